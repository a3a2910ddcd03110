use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(states(Comment))]
enum Token {
    #[token("/*", push = Comment)]
    Open,
}

fn main() {
    Token::lexer("");
}
