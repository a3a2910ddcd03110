use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[0-9]*")]
    Number,
    #[token("")]
    Nothing,
}

fn main() {
    Token::lexer("");
}
