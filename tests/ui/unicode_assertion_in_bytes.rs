use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(bytes)]
enum Token {
    #[regex(r"a\b.")]
    A,
}

fn main() {
    Token::lexer(b"");
}
