use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[token("a", not_followed_by = "bc")]
    A,
}

fn main() {
    Token::lexer("");
}
