use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(kind = Kind, sets(NAMES, NAMES, EMPTY, BLANK = ""))]
enum Token {
    #[token]
    #[scanner(sets(NAME))]
    A,
    #[token]
    #[scanner(sets(NAMES = "a name"))]
    B,
}

#[derive(Scanner)]
#[scanner(sets(NAMES))]
enum WithoutKinds {
    #[token]
    A,
}

fn main() {}
