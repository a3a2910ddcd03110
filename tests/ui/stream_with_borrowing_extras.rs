use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(extras = Vec<&'s str>)]
enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::stream(std::io::stdin());
}
