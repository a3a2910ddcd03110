use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[token("a")]
    A,
    #[eof]
    End,
    #[eof]
    Finish,
}

fn main() {
    Token::lexer("");
}
