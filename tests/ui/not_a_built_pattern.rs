use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex(include_str!("name.regex"))]
    Name,
    #[token(concat!("@", NAME))]
    At,
    #[token("if", ignor(case), states(Initial))]
    If,
}

fn main() {}
