use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token<'s> {
    #[regex("a+")]
    A(&'s str),
}

fn main() {
    let mut feeder = Token::feeder();
    let first = feeder.next_token().unwrap().0;
    feeder.feed(b"a");
    drop(first);
}
