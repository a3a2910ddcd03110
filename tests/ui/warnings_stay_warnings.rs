#![deny(warnings, deprecated)]

#[derive(scanner_runtime::Scanner)]
pub enum Token {
    #[regex("[a-zA-Z]+")]
    Name,
    #[token("key", ignore(case))]
    Key,
    #[regex(r"-\b")]
    Minus,
    #[regex(r"-\w+")]
    Flag,
}

// Only a build that fails has its messages compared.
const _: u8 = ();

fn main() {}
