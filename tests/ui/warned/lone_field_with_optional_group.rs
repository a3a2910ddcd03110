use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
enum Token<'s> {
    #[regex("a(?<text>b)?")]
    Word { text: &'s str },
}

fn main() {
    let words = [Token::Word { text: "ab" }, Token::Word { text: "a" }];
    assert_eq!(Token::lexer("aba").flatten().collect::<Vec<_>>(), words);
}
