use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    Word,
}

fn main() {
    Token::lexer("");
}
