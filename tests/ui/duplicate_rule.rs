use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[token("+")]
    #[regex("[+]")]
    Plus,
}

fn main() {
    Token::lexer("");
}
