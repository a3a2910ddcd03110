use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[token("a")]
    A,
}

fn main() {
    let _ = Token::lexer("").next_or_eof();
}
