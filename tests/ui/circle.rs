use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(states(Number))]
enum Begins {
    #[regex("[0-9.]", consume = false, begin = Number)]
    Start,
    #[regex("[0-9]+", state(Number))]
    Digits,
    #[regex("[^0-9]", state(Number), consume = false, begin = Initial)]
    End,
}

#[derive(Scanner)]
#[scanner(states(Inner), skip("ab?", state(Inner), consume = false, pop))]
enum Pushes {
    #[token("ab", consume = false, push = Inner)]
    Open,
}

#[derive(Scanner)]
enum Stays {
    #[token("a", consume = false)]
    Letter,
}

fn main() {}
