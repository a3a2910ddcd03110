use scanner_runtime::{Lexer, Scanner};

#[derive(Scanner)]
enum Token {
    #[regex("[0-9]+", float)]
    Number(u32),
    #[token("a", float)]
    A,
    #[token("b", plain)]
    B,
    #[token("c", plain)]
    C,
}

fn float(_: &mut Lexer<Token>) -> f32 {
    1.5
}

fn plain(_: &str) {}

fn main() {}
