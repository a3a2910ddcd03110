use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[0-9]+")]
    Number(u8, u8),
}

fn main() {
    Token::lexer("");
}
