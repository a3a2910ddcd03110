use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(subpattern(digit = "[0-9]"))]
enum Token {
    #[regex("(?&digits)+")]
    Number,
}

fn main() {
    Token::lexer("");
}
