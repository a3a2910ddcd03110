use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[a-zA-Z]+")]
    Name,
    #[token("select", ignore(case))]
    Select,
    #[token("from", ignore(case))]
    From,
    #[regex("(?s).")]
    Other,
}

fn main() {
    Token::lexer("");
}
