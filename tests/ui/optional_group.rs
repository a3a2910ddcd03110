use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token<'s> {
    #[regex("(?<whole>[0-9]+)(,(?<part>[0-9]+))?")]
    Number { whole: u8, part: u8 },
    #[regex("'([a-z])*'", group = 1)]
    Quoted(&'s str),
}

fn main() {}
