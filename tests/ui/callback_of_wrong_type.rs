use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice())]
    Number(u32),
    #[token("a", |_| 1.5_f32)]
    A,
}

fn main() {
    Token::lexer("");
}
