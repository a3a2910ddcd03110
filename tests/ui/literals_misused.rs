use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(states(Line), more = "x*", reject_eof("open", state(Line)))]
enum Token<'s> {
    #[regex("a+", radix = 37)]
    Base(u8),
    #[regex("b+", radix = 16)]
    Text(&'s str),
    #[regex("c+", radix = 16, |_| 1)]
    Called(u8),
    #[regex("d+", radix = 16)]
    Float(f64),
    #[eof(pop)]
    End,
    #[eof(state(Line), pop)]
    LineEnd,
}

fn main() {}
