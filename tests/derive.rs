//! The kinds of enum, and of surroundings, that the derive must cope with.

#![forbid(unsafe_code)]
#![deny(warnings)]

use scanner_runtime::Scanner;

#[test]
fn generic_enums() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = " ")]
    enum Token<'text, N, const WIDTH: usize>
    where
        N: Copy,
    {
        #[regex("[0-9]+")]
        Number(N),
        #[regex("[a-z]+", |lexer| lexer.slice().get(..WIDTH))]
        Prefix(&'text str),
        #[token("+")]
        Plus,
    }
    let tokens: Vec<_> = Token::<f32, 2>::lexer("12 + abc").flatten().collect();
    assert_eq!(tokens, [Token::Number(12.0), Token::Plus, Token::Prefix("ab")]);
    assert_eq!(
        Token::<u8, 1>::stream(&b"xyz"[..]).next_token().unwrap().unwrap().0,
        Ok(Token::Prefix("x"))
    );
}

#[test]
fn discriminants_raw_identifiers_and_unused_variants() {
    #[derive(Scanner, Clone, Copy)]
    #[scanner(states(r#in))]
    #[allow(non_camel_case_types)]
    #[repr(u16)]
    enum r#type {
        #[token("a", begin = r#in)]
        r#fn = 700,
        Unscanned = 5,
        #[token("b", state(r#in))]
        Error = 3,
    }
    let mut lexer = r#type::lexer("ab");
    assert_eq!(Vec::from_iter(lexer.by_ref().flatten().map(|token| token as u16)), [700, 3]);
    assert_eq!((lexer.state(), r#type::Unscanned as u16), (typeState::r#in, 5));
    assert_eq!(r#type::inspect().rules().next().unwrap().name(), "fn");
}

#[test]
fn fieldless_enums_of_every_layout() {
    macro_rules! check_layout {
        ($(#[$repr:meta])? $first:literal, $last:literal) => {{
            #[derive(Scanner, Debug)]
            $(#[$repr])?
            enum Token {
                #[token("a")]
                #[token("A")]
                First = $first,
                #[token(" ", skip)]
                Space,
                #[token("b", |_| true)]
                Called,
                #[token("c", |_| true)]
                #[token("C")]
                Both,
                #[token("d", priority = 1)]
                Last = $last,
            }
            impl Drop for Token {
                fn drop(&mut self) {}
            }
            let names = Vec::from_iter(Token::lexer("dA bcCa").flatten().map(|t| format!("{t:?}")));
            assert_eq!(names, ["Last", "First", "Called", "Both", "Both", "First"]);
        }};
    }
    check_layout!(0, 4);
    check_layout!(251, 255);
    check_layout!(7, 0);
    check_layout!(
        #[repr(i8)]
        -2,
        2
    );
    check_layout!(
        #[repr(u16)]
        254,
        258
    );
    check_layout!(
        #[repr(u32)]
        0xFFFF_FFFB,
        0xFFFF_FFFF
    );
    check_layout!(
        #[repr(u64)]
        0,
        4
    );
    check_layout!(
        #[repr(C)]
        0,
        4
    );
    check_layout!(
        #[repr(align(4))]
        0,
        4
    );

    #[derive(Scanner, Debug, PartialEq)]
    enum Single {
        #[token("a")]
        Only,
    }
    assert_eq!(Single::lexer("a").next(), Some(Ok(Single::Only)));
}

#[test]
fn enums_written_by_macros() {
    macro_rules! tokens {
        ($name:ident, $skip:literal, $priority:literal, $(#[$meta:meta] $unit:ident),*; $field:ty, $pattern:expr, $callback:expr) => {
            #[derive(Scanner, Debug, PartialEq)]
            #[scanner(skip = $skip)]
            enum $name {
                $(#[$meta] $unit,)*
                #[regex($pattern, $callback, priority = $priority)]
                Length($field),
                #[regex("[0-9]", |lexer| lexer.slice().parse())]
                Digit($field),
            }
        };
    }
    tokens!(Token, " ", -1, #[token("a")] A, #[eof] End; usize, "[a-z]+", |lexer| lexer.slice().len());
    let tokens: Vec<_> = Token::lexer("a abc 7").flatten().collect();
    assert_eq!(tokens, [Token::A, Token::Length(3), Token::Digit(7), Token::End]);
}

#[test]
fn tokens_that_own_memory_are_each_dropped_once() {
    thread_local!(static DROPS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
    #[derive(Scanner)]
    enum Token {
        #[token("a")]
        A,
        #[token("b")]
        B,
    }
    impl Drop for Token {
        fn drop(&mut self) {
            DROPS.set(DROPS.get() + 1);
        }
    }
    assert_eq!((Token::lexer("aba").count(), DROPS.get()), (3, 3));
}

mod hostile {
    #![no_implicit_prelude]
    #![allow(dead_code, non_camel_case_types, clippy::enum_variant_names)]

    pub mod facade {
        pub use ::scanner_runtime as lexing;
    }
    struct Result;
    struct Option;
    struct Some;
    struct u16;
    struct usize;
    const TABLE: () = ();

    fn lexer(_: &mut facade::lexing::Lexer<Token>) {}

    #[derive(facade::lexing::Scanner)]
    #[scanner(crate = facade::lexing, states(Self_), max_token_len = 9)]
    pub enum Token {
        #[token("a", lexer, push = Self_)]
        Source,
        #[regex("b+", state(*), followed_by = "b*c+", not_followed_by = "x")]
        State(u8),
        #[regex(r"c\b", state(*), pop)]
        Extras,
        #[eof]
        Token,
    }
}

#[test]
fn a_renamed_runtime_and_shadowed_names() {
    let spans: Vec<_> =
        hostile::Token::lexer("abbc").spanned().map(|(item, span)| (item.is_ok(), span)).collect();
    assert_eq!(spans, [(true, 0..1), (false, 1..3), (true, 3..4), (true, 4..4)]);
}
