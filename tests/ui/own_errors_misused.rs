use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(reject = ("a", |_| "a closure"), reject = ("b", priority = 1), reject = ("c", 3))]
#[scanner(reject = ("d", Some(1)), reject = ("e", "message", |_| ()))]
enum Token {
    #[regex("'.'", unfinished = 1)]
    Char,
}

fn main() {}
