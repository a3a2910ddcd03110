use scanner_runtime::Scanner;

type Text<'s> = &'s str;

#[derive(Scanner)]
enum Token<'s> {
    #[regex("a.", unescape = json)]
    Borrowed(Text<'s>),
}

fn main() {}
