use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(skip = " +")]
enum Token {
    #[regex(r"\s+")]
    Space,
}

fn main() {
    Token::lexer("");
}
