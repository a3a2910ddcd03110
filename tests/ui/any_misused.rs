use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[token(any())]
    Nothing,
    #[token(any("a", 'b'))]
    Character,
    #[token(any("c", ""))]
    Empty,
    #[regex(any("d", "e"))]
    Regex,
}

fn main() {}
