use scanner_runtime::Scanner;

type Suffix = char;

#[derive(Scanner)]
enum Token {
    #[regex("([0-9])([0-9])", radix = 16)]
    Pair(Suffix, Suffix),
}

fn main() {
    Token::lexer("12").next();
}
