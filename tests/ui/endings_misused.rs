use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(states(Text), reject_eof("no states"))]
#[scanner(reject_eof("one", state(Text)), reject_eof("two", state(*)))]
enum Token {
    #[token("a", state(*))]
    Letter,
    #[eof(state(Text))]
    End,
    #[eof(state(Initial, Text))]
    Finish,
    #[eof(state(Txet), pop)]
    Last,
}

fn main() {}
