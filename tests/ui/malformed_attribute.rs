use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(reject("x"))]
enum Token {
    #[regex]
    Bare,
    #[token('+')]
    Plus,
    #[regex("a", priority = high)]
    A,
}

fn main() {
    Token::lexer("");
}
