use scanner_runtime::Scanner;

#[derive(Scanner)]
struct Token;

fn main() {
    Token::lexer("");
}
