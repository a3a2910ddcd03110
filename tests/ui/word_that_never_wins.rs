use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(ignore(ascii_case))]
enum Token {
    #[token]
    Select,
    #[token(any("from", "select", "where", "FROM"))]
    Keyword,
}

fn main() {}
