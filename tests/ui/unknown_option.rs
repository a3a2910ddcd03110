use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(extra = u8, colour)]
enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("");
}
