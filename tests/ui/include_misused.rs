use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(include = "missing.patterns", include = ".", include = patterns)]
enum Token {
    #[regex("(?&name)")]
    Name,
}

fn main() {}
