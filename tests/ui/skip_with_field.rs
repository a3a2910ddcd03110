use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex(" +", skip)]
    Space(usize),
}

fn main() {
    Token::lexer("");
}
