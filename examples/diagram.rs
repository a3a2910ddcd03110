//! Prints what there is to know about a scanner for the relational operators.
//!
//! `cargo run --example diagram -- graphviz | dot -Tsvg` draws it.

use scanner_runtime::Scanner;

#[derive(Scanner)]
enum Relation {
    #[token("<")]
    Less,
    #[token("<=")]
    LessOrEqual,
    #[token("<>")]
    NotEqual,
    #[token("=")]
    Equal,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterOrEqual,
}

fn main() -> Result<(), &'static str> {
    let scanner = Relation::inspect();
    match std::env::args_os().nth(1).as_ref().map(|part| part.to_str()) {
        None => {
            let (states, classes) = (scanner.state_count(), scanner.class_count());
            println!("{states} states, {classes} classes, {} bytes\n", scanner.table_bytes());
            for rule in scanner.rules() {
                println!("{}: {rule}", rule.name());
            }
            println!("\nStates that can back up: {:?}\n", scanner.backing_up());
            print!("{}\n{}\n{}", scanner.tables(), scanner.graphviz(), scanner.mermaid());
        }
        Some(Some("graphviz")) => print!("{}", scanner.graphviz()),
        Some(Some("mermaid")) => print!("{}", scanner.mermaid()),
        Some(Some("tables")) => print!("{}", scanner.tables()),
        Some(_) => return Err("usage: diagram [graphviz|mermaid|tables]"),
    }
    Ok(())
}
