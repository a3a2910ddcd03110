use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("a(?=b)")]
    Ahead,
    #[regex("a(?!b)")]
    NotAhead,
    #[regex("(?<=a)b")]
    Behind,
}

fn main() {
    Token::lexer("");
}
