use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(extras = u8, extras = u16, states(A, A))]
enum Token {
    #[token("a", priority = 1, priority = 2, begin = A, pop)]
    A,
}

fn main() {
    Token::lexer("");
}
