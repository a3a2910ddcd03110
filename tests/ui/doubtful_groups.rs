use scanner_runtime::Scanner;

#[derive(Scanner)]
pub enum Token<'s> {
    #[regex("a(?<text>b)?")]
    Word { text: &'s str },
    #[regex("c(?<text>d)?", group = 0)]
    Quiet { text: &'s str },
    #[regex("(([0-9])+),([0-9]+)")]
    Point(u8, u8),
}

// Only a build that fails has its messages compared.
const _: u8 = ();

fn main() {}
