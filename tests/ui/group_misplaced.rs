use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("(a)", group = 1)]
    Unit,
    #[regex("(b)", |_| 1, group = 1)]
    Called(u8),
    #[regex("([0-9])([0-9])", group = 1)]
    Pair(u8, u8),
}

fn main() {}
