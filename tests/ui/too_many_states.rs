use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[a-z]+!")]
    Word,
    #[regex("[ab]*a[ab]{30}")]
    Window,
}

fn main() {
    Token::lexer("");
}
