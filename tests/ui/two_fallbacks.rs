use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[token("a")]
    Letter,
    #[fallback]
    Text,
    #[fallback]
    Other,
    #[fallback(priority = 1)]
    Pair(u8, u8),
}

fn main() {}
