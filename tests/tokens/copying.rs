//! Copying from blocks, for each way in which a token can lie in memory. The texts are so short that
//! the lexer they are compared with uses no blocks.

use crate::check::{Checked, assert_fresh};
use scanner_runtime::{Scanner, Tokens};

macro_rules! grammar {
    ($(#[$repr:meta])? $($word:literal, $number:literal, $sign:literal)?; $($option:tt)*) => {
        #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
        #[scanner(skip = " +", skip = "#[^\n]*\n", $($option)*)]
        $(#[$repr])?
        enum Token {
            #[regex(r"\p{L}+")]
            Word $(= $word)?,
            #[regex("[0-9]+")]
            #[regex("[0-9]+%", |lexer| lexer.slice().len() < 3)]
            Number $(= $number)?,
            #[regex("[,;]")]
            Sign $(= $sign)?,
        }
    };
}

fn check<T: Checked<Text = str>>(size: usize) {
    assert_eq!(size_of::<Option<T>>(), size);
    let pieces = ["a", ",", "é ", "12", ";", "word ", "# no, token\n"];
    let plain = |count| String::from_iter(pieces.into_iter().cycle().take(count));
    // An action or an error at each place in a chunk, and then after several whole chunks.
    for (count, rare) in (60..140).chain([400]).zip([" 1% ", " 100% ", "@"].into_iter().cycle()) {
        let text = (plain(count) + rare).repeat(2000 / count);
        assert_fresh(&Tokens::<T>::new(&text), &text, (count, rare));
    }
    // A first block and a last one of any length.
    let text = plain(3000);
    let lengths = (990..1130).chain((1130..text.len()).step_by(61));
    for text in lengths.filter_map(|length| text.get(..length)) {
        assert_fresh(&Tokens::<T>::new(text), text, text.len());
    }
}

#[test]
fn tokens_of_one_byte() {
    grammar!(;);
    check::<Token>(1);
}

#[test]
fn tokens_whose_bytes_leave_only_255_free() {
    grammar!(#[repr(u8)] 254, 0, 128;);
    check::<Token>(1);
}

#[test]
fn tokens_of_two_bytes() {
    grammar!(#[repr(u16)] 256, 1, 0x8001;);
    check::<Token>(2);
}

#[test]
fn tokens_of_no_size() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(skip = " +")]
    enum Token {
        #[regex(r"\p{L}+|[0-9]+|[,;#\n]")]
        #[regex("[0-9]+%", |lexer| lexer.slice().len() < 3)]
        Any,
    }
    check::<Token>(1);
}

#[test]
fn a_table_of_over_256_states() {
    grammar!(; skip = "~{300}");
    check::<Token>(1);
}
