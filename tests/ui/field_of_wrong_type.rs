use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[a-z]+")]
    Word(Vec<char>),
}

fn main() {
    Token::lexer("");
}
