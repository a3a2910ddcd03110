use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(skip = "(", bytez, states(Idle))]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[token("if")]
    If,
    #[regex("[0-9]+", |_| "text")]
    Number(u8),
}

fn main() {
    Token::lexer("");
}
