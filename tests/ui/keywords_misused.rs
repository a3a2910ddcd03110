use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(rename_all = "snake", ignore(ascii))]
enum Token {
    #[token(ignore(case), ignore(ascii_case))]
    Twice,
    #[regex]
    Bare,
}

fn main() {}
