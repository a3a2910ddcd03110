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
        #[regex("b+|[0-9]", state(*), followed_by = "b*c+", not_followed_by = "x")]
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

#[test]
fn a_state_may_have_only_an_end() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(states(Done, Cut), reject_eof = ("cut short", state(Cut)))]
    enum Token {
        #[token(".", begin = Done)]
        #[token(",", begin = Cut)]
        Stop,
        #[state(Done)]
        #[eof]
        Finished,
    }
    let items = |text| Vec::from_iter(Token::lexer(text).map(|it| it.map_err(|it| it.message())));
    assert_eq!(items("."), [Ok(Token::Stop), Ok(Token::Finished)]);
    assert_eq!(items("..."), [Ok(Token::Stop), Err("unexpected character"), Ok(Token::Finished)]);
    assert_eq!(items(","), [Ok(Token::Stop), Err("cut short")]);

    #[derive(Scanner, Debug, PartialEq)]
    enum Nothing {
        #[eof(state(*))]
        End,
    }
    assert_eq!(Vec::from_iter(Nothing::lexer("a").map(Result::ok)), [None, Some(Nothing::End)]);
}

#[test]
fn states_and_options_take_doc_comments() {
    macro_rules! with_states {
        ($($(#[$docs:meta])* $state:ident),*) => {
            #[derive(Scanner, Debug, PartialEq)]
            #[scanner(states($($(#[$docs])* $state),*))]
            #[scanner(
                states(
                    /** If a < b, or | c. */
                    #[doc = concat!("A second", " line.")]
                    Last,
                ),
                /// Blanks.
                skip = " ",
                subpattern(
                    /// A quote.
                    quote = "'"
                ),
                state_enum(
                    /// Where the lexer is.
                    Mode
                )
            )]
            enum Token {
                #[regex("(?&quote)", state(*), begin = Quoted)]
                Quote,
            }
        };
    }
    with_states!(
        Plain,
        /// Inside quotes.
        Quoted
    );
    let mut lexer = Token::lexer(" '");
    assert_eq!((lexer.next(), lexer.state()), (Some(Ok(Token::Quote)), Mode::Quoted));
}

#[test]
fn fields_that_own_their_text() {
    use std::{borrow::Cow, rc::Rc, sync::Arc};
    type Name = Rc<str>;
    type Text<'a> = Cow<'a, str>;

    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = " ")]
    enum Token<'s> {
        #[regex("[a-z]+")]
        Borrowed(Text<'s>),
        #[regex("[A-Z]+")]
        Lasting(Cow<'static, str>),
        #[regex("([0-9])([0-9])([0-9])?")]
        Parts(Box<str>, Name, Option<Arc<str>>),
        #[regex("'(.*)'", group = 1)]
        Raw(Cow<'s, [u8]>),
        #[fallback]
        Rest(Box<[u8]>),
    }
    use Token::*;
    let tokens: Vec<_> = Token::lexer("ab CD 12 345 'x' ?").flatten().collect();
    assert!(matches!(
        tokens[..],
        [Borrowed(Cow::Borrowed("ab")), Lasting(Cow::Owned(_)), _, _, Raw(Cow::Borrowed(b"x")), _]
    ));
    assert_eq!(tokens[1..3], [Lasting("CD".into()), Parts("1".into(), "2".into(), None)]);
    assert_eq!(tokens[3], Parts("3".into(), "4".into(), Some("5".into())));
    assert_eq!(tokens[5], Rest(b"?"[..].into()));
    assert_eq!(
        Token::stream(&b"ab"[..]).next_token().unwrap().unwrap().0,
        Ok(Borrowed("ab".into()))
    );

    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(bytes)]
    enum Packet {
        #[regex(b"t.")]
        Text(Arc<str>),
        #[regex(b"b.")]
        Bytes(Vec<u8>),
        #[regex(b"p(.)(.)(.)")]
        Parts(Rc<[u8]>, Arc<[u8]>, Cow<'static, [u8]>),
    }
    let items =
        Packet::lexer(b"tat\xFFb\xFFp\xFF12").map(|item| item.map_err(|error| error.kind()));
    assert!(items.eq([
        Ok(Packet::Text("ta".into())),
        Err(scanner_runtime::ErrorKind::InvalidValue),
        Ok(Packet::Bytes(b"b\xFF".into())),
        Ok(Packet::Parts([0xFF].into(), [b'1'].into(), b"2".into())),
    ]));
}

#[test]
fn a_closure_can_use_the_question_mark() {
    use scanner_runtime::{ErrorKind::*, Filter};

    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = " ")]
    enum Token {
        #[regex("[0-9]+", |lexer| Ok(lexer.slice().parse::<u8>()? / 2))]
        #[regex("#[0-9]+", |lexer| Ok(Filter::Emit(lexer.slice()[1..].parse()?)))]
        #[regex("-[0-9]*", |lexer| Some(lexer.slice()[1..].parse::<u8>().ok()? + 1))]
        #[regex("%[0-9]+", |lexer| { lexer.slice()[1..2].parse::<u8>()?; lexer.slice()[1..].parse() })]
        Number(u8),
        #[regex("[a-z]+", |lexer| {
            lexer.slice().find('a').ok_or("no a")?;
            lexer.slice().find('b').ok_or(lexer.error("no b"))?;
            Ok(())
        })]
        Word,
    }
    let items = Token::lexer("8 300 #7 -1 - %9 ab b a")
        .map(|item| item.map_err(|error| (error.kind(), error.span(), error.message())));
    assert_eq!(
        Vec::from_iter(items),
        [
            Ok(Token::Number(4)),
            Err((InvalidValue, 2..5, "value is malformed or out of range")),
            Ok(Token::Number(7)),
            Ok(Token::Number(2)),
            Err((Rejected, 12..13, "invalid token")),
            Ok(Token::Number(9)),
            Ok(Token::Word),
            Err((Rejected, 20..21, "no a")),
            Err((Rejected, 22..23, "no b")),
        ]
    );

    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(error = String)]
    enum Own {
        #[regex("[a-z]", |lexer| Ok(lexer.slice().find('a').ok_or("no a")? + 1))]
        Letter(usize),
    }
    assert!(Own::lexer("ab").eq([Ok(Own::Letter(1)), Err("no a".into())]));
}
