use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[token("if")]
    If,
}

fn main() {
    Token::lexer("");
}
