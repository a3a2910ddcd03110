use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(skip " +", subpattern digit = "[0-9]", utf8 = false)]
enum Token {
    #[regex("(?&digit)", logos::skip)]
    Digit,
    #[token("a", ignore(ascii_case))]
    A,
    #[regex("#.*", allow_greedy = true)]
    Comment,
}

fn main() {
    Token::lexer(b"");
}
