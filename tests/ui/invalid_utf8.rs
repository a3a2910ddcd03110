use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[token(b"\xFF")]
    Marker,
    #[regex("a(?-u:.)")]
    Any,
}

fn main() {
    Token::lexer("");
}
