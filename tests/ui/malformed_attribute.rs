use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(reject("x"))]
enum Token {
    #[token]
    Bare,
    #[token('+')]
    Plus,
    #[regex("a", priority = high)]
    A,
}

fn main() {
    Token::lexer("");
}
