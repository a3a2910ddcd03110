use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(subpattern(digit = "[0-9]"))]
enum Token {
    #[regex("[a-f(?&digit)]+")]
    Hex,
}

fn main() {
    Token::lexer("");
}
