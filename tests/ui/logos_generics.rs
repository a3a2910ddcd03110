use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(type S = &str)]
enum Typed<S> {
    #[regex("[a-z]+")]
    Word(S),
}

#[derive(Scanner)]
#[scanner(lifetime = 's)]
enum Second<'a, 's> {
    #[regex("[a-z]+")]
    Word(&'s str),
    Known(&'a u8),
}

#[derive(Scanner)]
#[scanner(lifetime = none, utf8 = true)]
enum Unrelated<'a> {
    #[token("a")]
    A,
    Known(&'a u8),
}

fn main() {}
