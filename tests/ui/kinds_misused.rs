use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(kind = Kind, kind = Other, label = "a token")]
enum Token {
    #[token("a")]
    #[scanner(label = "one", label = "two")]
    Twice,
    #[scanner(label = name)]
    Unquoted,
    #[scanner(label = "")]
    Empty,
    #[scanner(lable = "a name")]
    Misspelt,
    #[scanner(kind = Kind)]
    Misplaced,
}

#[derive(Scanner)]
enum NoKinds {
    #[token("a")]
    #[scanner(label = "a letter")]
    Letter,
}

#[derive(Scanner)]
#[scanner(kind = "Quoted", kind(Sort, Debug), kind = Same)]
enum Same {
    #[token("a")]
    Letter,
}

fn main() {
    Token::Twice.kind();
}
