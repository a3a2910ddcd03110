use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex(r"(#+)a\1")]
    Fenced,
}

fn main() {
    Token::lexer("");
}
