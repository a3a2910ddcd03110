use scanner_runtime::Scanner;

struct Opaque;

#[derive(Scanner)]
enum Token {
    #[regex("([0-9]+)([a-z]+)")]
    Measure(u32, Opaque),
}

fn main() {}
