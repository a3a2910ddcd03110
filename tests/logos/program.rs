// The fixed part of the program that `random.rs` compiles against each side.

use logos::{Lexer, Logos, Source};
use std::fmt::{Debug, Write};

fn take_one_more<'s, T: Logos<'s>>(lexer: &mut Lexer<'s, T>) {
    let end = lexer.span().end;
    if end < lexer.source().len() {
        lexer.bump(lexer.source().find_boundary(end + 1) - end);
    }
}

fn take_next_item<'s, T: Logos<'s>>(lexer: &mut Lexer<'s, T>) -> bool {
    lexer.span().start % 3 > 0 || matches!(lexer.next(), Some(Ok(_)))
}

/// Prints a line with each item and its span, for each way of scanning `source`.
fn show<'s, T>(name: &str, source: &'s T::Source, also_in_part: bool)
where
    T: Logos<'s, Extras = ()> + Clone + Debug,
{
    println!("{name} whole:{}", items(T::lexer(source), |_| {}));
    println!("{name} handled:{}", items(T::lexer(source), handle));
    if also_in_part {
        println!("{name} partial:{}", items(Lexer::<T>::new_partial(source), |_| {}));
    }
}

/// What parsers do between items.
fn handle<'s, T: Logos<'s, Extras = ()> + Clone>(lexer: &mut Lexer<'s, T>) {
    match lexer.span().end % 401 % 97 {
        2 => take_one_more(lexer),
        3 => *lexer = lexer.clone().morph(),
        5 => *lexer = lexer.clone(),
        _ => {}
    }
}

fn items<'s, T: Logos<'s> + Debug>(mut lexer: Lexer<'s, T>, after: fn(&mut Lexer<'s, T>)) -> String {
    let mut line = String::new();
    loop {
        let item = lexer.next();
        write!(line, " {item:?}@{:?}", lexer.span()).unwrap();
        if item.is_none() {
            return line;
        }
        after(&mut lexer);
    }
}
