use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(states(Inner))]
enum Token {
    #[regex("^[a-z]+", begin = Inner)]
    First,
    #[state(Inner)]
    #[regex("[a-z]+$")]
    Last,
    #[state(Inner)]
    #[regex(r"\Bx\z")]
    Ex,
}

fn main() {
    Token::lexer("");
}
