use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Token {
    #[regex("[0-9.]+", |lexer| lexer.slice().parse())]
    Address(std::net::Ipv4Addr),
}

fn main() {
    Token::lexer("");
}
