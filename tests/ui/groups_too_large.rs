use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(size_limit = 100)]
enum Token<'s> {
    #[regex("([ab]{1,30}?)(?:a|(b))([ab]{1,30})")]
    Run(&'s str, Option<&'s str>, &'s str),
}

fn main() {}
