use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[0-9]+(\\.[0-9]+")]
    Real,
    #[regex("語+[z-a]")]
    Backwards,
    #[regex(r"\p{Klingon}")]
    Script,
    #[regex("+")]
    Plus,
}

fn main() {
    Token::lexer("");
}
