use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(states(Comment))]
enum Token {
    #[token("/*", push = Coment)]
    Open,
    #[state(Text)]
    #[token("*/", pop)]
    Close,
}

fn main() {
    Token::lexer("");
}
