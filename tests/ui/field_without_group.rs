use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(subpattern(pair = "([a-z]+)=([a-z]+)"))]
enum Token<'s> {
    #[regex("(?<hour>[0-9]+):([0-9]+)")]
    Time { hour: u8, minute: u8 },
    #[regex("(?&pair)")]
    Pair(&'s str, &'s str),
    #[regex("'([^']*)'", group = 2)]
    Quoted(&'s str),
    #[regex("<(?<name>[a-z]+)>", group = nmae)]
    Tag(&'s str),
}

fn main() {}
