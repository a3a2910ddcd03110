use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[a&&b]")]
    Both,
    #[regex("a^b")]
    Anchored,
}

fn main() {
    Token::lexer("");
}
