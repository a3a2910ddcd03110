use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("((a{1000}){1000}){1000}")]
    Billion,
    #[token("b")]
    B,
}

fn main() {
    Token::lexer("");
}
