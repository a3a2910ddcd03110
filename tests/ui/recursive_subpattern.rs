use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(subpattern(item = "x|(?&list)", list = r"\((?&item)*\)"))]
enum Token {
    #[regex("(?&list)")]
    List,
}

fn main() {
    Token::lexer("");
}
