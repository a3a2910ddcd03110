use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(error(String, "text"), split_errors = true, state_enum(Mode, Ord))]
enum Token {
    #[token("a", consume = no)]
    Letter,
}

#[derive(Scanner)]
#[scanner(error(String, |error, _| error.kind()))]
enum Other {
    #[token("a")]
    Letter,
}

fn main() {}
