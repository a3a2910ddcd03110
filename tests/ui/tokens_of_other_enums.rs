use scanner_runtime::{Scanner, Tokens};

#[derive(Scanner, Clone, Copy)]
enum WithField {
    #[regex("[0-9]+")]
    Number(u32),
}

#[derive(Scanner, Clone, Copy)]
enum Borrowing<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
}

#[derive(Clone, Default)]
struct NotComparable;

#[derive(Scanner, Clone, Copy)]
#[scanner(extras = NotComparable)]
enum WithExtras {
    #[token("a")]
    Letter,
}

#[derive(Scanner)]
enum NotCopy {
    #[token("a")]
    Letter,
}

fn main() {
    Tokens::<WithField>::new("");
    Tokens::<Borrowing>::new("");
    Tokens::<WithExtras>::new("");
    Tokens::<NotCopy>::new("");
}
