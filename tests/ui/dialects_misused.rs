use scanner_runtime::Scanner;

#[derive(Scanner)]
#[scanner(dialects(Postgres, MySql, MySql))]
enum Token {
    #[token(dialect(Postgress))]
    Misspelt,
    #[token(dialects(MySql))]
    Plural,
    #[eof(dialect(MySql))]
    End,
}

#[derive(Scanner)]
#[scanner(dialects(Old, New))]
enum Unused {
    #[token(dialect(New))]
    A,
}

fn main() {}
