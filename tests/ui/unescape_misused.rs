use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token<'s> {
    #[regex("a.", unescape = json)]
    Borrowed(&'s str),
    #[regex("b.", unescape = jsno)]
    Misspelt(String),
    #[regex("c.", unescape = doubled("'"))]
    Quote(String),
    #[regex("d.", unescape = c)]
    Unit,
    #[regex("e.", unescape = rust, |lexer| lexer.slice().to_owned())]
    Callback(String),
}

fn main() {}
