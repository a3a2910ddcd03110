use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[a-z]")]
    Letter,
    #[regex("[0-9]")]
    Digit,
    #[regex("[a-f0-9]")]
    Hex,
}

fn main() {
    Token::lexer("");
}
