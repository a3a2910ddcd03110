// The program that `direct.rs` compiles, less its call of `grammars!`.

use scanner_runtime::__private::{Automaton, ScanState};
use scanner_runtime::{Error, Lexer, Scanner};
use std::ops::Range;

fn bump_through_space<'s, T: Scanner<'s, Source: AsRef<[u8]>>>(lexer: &mut Lexer<'s, T>) {
    let space = lexer.look_ahead(|rest| rest.as_ref().iter().position(|&byte| byte == b' '));
    lexer.bump(space.map_or(0, |at| at + 1));
}

fn keep_ascii_first<'s, T: Scanner<'s, Source: AsRef<[u8]>>>(lexer: &mut Lexer<'s, T>) {
    if lexer.slice().as_ref()[0].is_ascii() {
        lexer.truncate(1);
    }
}

fn show(item: Result<usize, Error>, span: Range<u64>, state: u16) {
    print!("{item:?} {span:?} {state}\t");
}

macro_rules! grammars {
    ($($name:ident { $definition:item })*) => {
        $(mod $name {
            use super::*;
            $definition

            pub fn scan(text: &str) {
                let mut lexer = Token::lexer(text.as_ref());
                while let Some(item) = lexer.next() {
                    let span = lexer.span().start as u64..lexer.span().end as u64;
                    show(item.map(|token| token as usize), span, lexer.state().id().0);
                }
                println!();
                let (mut feeder, mut rest) = (Token::feeder(), text.as_bytes());
                for size in [1, 13, 2, 40, 1, 1, 9, 150].into_iter().cycle().skip(text.len() % 8) {
                    let is_last = rest.is_empty();
                    feeder.feed(rest.split_off(..size.min(rest.len())).unwrap());
                    if is_last {
                        feeder.finish();
                    }
                    while let Some((item, place)) = feeder.next_token() {
                        show(item.map(|token| token as usize), place.span(), place.state().id().0);
                    }
                    if is_last {
                        return println!();
                    }
                }
            }
        })*

        fn main() {
            $(println!("{:?}", <$name::Token as Scanner>::__Grammar::FORM);)*
            for line in std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap().lines() {
                let mut numbers = line.split_whitespace().map(|number| number.parse().unwrap());
                let grammar: u8 = numbers.next().unwrap();
                let text = String::from_utf8(numbers.collect()).unwrap();
                [$($name::scan),*][usize::from(grammar)](&text);
            }
        }
    };
}
