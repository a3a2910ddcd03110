use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(dialects(Old, New))]
enum Token {
    #[regex("[A-Za-z]+", dialect(New))]
    Name,
    #[token]
    WinsInOld,
    #[token(dialect(New))]
    Dead,
}

fn main() {}
