use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[token("if", priorty = 1)]
    If,
}

fn main() {
    Token::lexer("");
}
