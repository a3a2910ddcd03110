//! A callback is any expression, and `Self` in an option is the enum.

#![deny(warnings)]

use scanner_runtime::{Lexer, Scanner};
use std::collections::HashMap;

#[test]
fn no_expression_swallows_the_next_argument() {
    fn pair<A, B>(_: &mut Lexer<Token>) -> bool {
        size_of::<A>() < size_of::<B>()
    }
    fn longer_than(least: usize) -> impl Fn(&mut Lexer<Token>) -> bool {
        move |lexer| lexer.slice().len() > least
    }
    trait Judge<A, B> {
        fn judge(_: &mut Lexer<Token>) {}
    }
    impl Judge<u8, u8> for Token {}
    macro_rules! accept {
        () => {
            |_| true
        };
    }
    const TABLE: [fn(&mut Lexer<Token>) -> bool; 1] = [pair::<u8, u16>];

    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(extras = HashMap<u8, fn(u8, u8) -> u8>, states(After))]
    enum Token {
        #[token("a", |l| l.slice().len() as u32 * 2 < 9, begin = After)]
        #[token("b", |l| 1 << l.slice().len() < 3 || l.span().end > 7, begin = After)]
        #[token("c", |l: &mut Lexer<'s, Self>| -> Result<(), ()> { l.bump(0); Ok(()) }, begin = After)]
        #[token("d", pair::<u8, u16>, begin = After)]
        #[token("e", longer_than(0), begin = After)]
        #[token("f", callback = longer_than(0), begin = After)]
        #[token("g", <Self as Judge<u8, u8>>::judge, begin = After)]
        #[token("h", if size_of::<u8>() < 2 { pair::<u8, u16> } else { pair::<u8, u8> }, begin = After)]
        #[token("i", &pair::<u8, u16>, begin = After)]
        #[token("j", accept!(), begin = After)]
        #[token("k", TABLE[0], begin = After)]
        #[token("l", move |l| match l.slice().len() { 1 => 2, _ => 9 } < 3, begin = After)]
        #[token("m", |l| if let 1 | 2 = l.slice().len() { l.span().start < 1 } else { false }, begin = After)]
        #[token("n", |l| l.slice().len() | l.span().end < 4 && HashMap::<u8, u8>::new().is_empty(), begin = After)]
        #[token("o", |l| Some(l.slice().find('o')? < 1), begin = After)]
        #[token("p", |l| 'done: { if l.span().start < 1 { break 'done true } false }, begin = After)]
        #[token("q", *TABLE.first().unwrap(), begin = After)]
        #[token("r", pair::<u8, u16> as fn(&mut Lexer<'s, Self>) -> bool, begin = After)]
        First,
        #[token("!", state(After))]
        Second,
    }
    for letter in 'a'..='r' {
        let items = Vec::from_iter(Token::lexer(&format!("{letter}!")));
        assert_eq!(items, [Ok(Token::First), Ok(Token::Second)], "{letter}");
    }
}

#[test]
fn a_closure_that_only_slices_makes_a_plain_rule() {
    use scanner_runtime::Lexer as OnlyNamedInACallback;

    #[derive(Scanner, Debug, PartialEq)]
    enum Token<'s> {
        #[regex("a+", |l| l.slice())]
        #[regex("b+", callback = |lexer| { lexer.slice() })]
        #[regex("c+", |l: &mut OnlyNamedInACallback<'s, Self>| -> &'s str { l.slice() })]
        Whole(&'s str),
        #[regex("d+", |l| l.slice().split_at(1).1)]
        #[regex("e+", |l| { l.bump(1); l.slice() })]
        Other(&'s str),
    }
    use Token::*;
    let tokens = Vec::from_iter(Token::lexer("aabccdde!").flatten());
    assert_eq!(tokens, [Whole("aa"), Whole("b"), Whole("cc"), Other("d"), Other("e!")]);
    assert_eq!(Token::PLAIN_RULES, 3);
}

#[test]
fn self_in_options() {
    #[derive(Debug, PartialEq)]
    struct After<T>(Option<T>);
    impl<T> From<scanner_runtime::Error> for After<T> {
        fn from(_: scanner_runtime::Error) -> Self {
            Self(None)
        }
    }
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(extras = (Option<Self>,), error = After<Self>, skip(" ", Self::refuse))]
    enum Token<'s> {
        #[regex("[a-z]+", |l| { l.extras.0 = Some(Self::Word(l.slice())); l.slice() })]
        Word(&'s str),
    }
    impl<'s> Token<'s> {
        fn refuse(lexer: &mut Lexer<'s, Self>) -> Result<(), After<Self>> {
            Err(After(lexer.extras.0))
        }
    }
    let tea = Token::Word("tea");
    assert_eq!(Vec::from_iter(Token::lexer("tea ")), [Ok(tea), Err(After(Some(tea)))]);
}

#[test]
fn extras_that_name_self_stream_unless_they_borrow() {
    trait Language {
        type Count;
        type Last;
    }
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(extras = Vec<Self>)]
    enum Owned {
        #[token("a")]
        A,
    }
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(extras = <Self as Language>::Count)]
    enum Counted<'s> {
        #[token("a")]
        A(&'s str),
    }
    impl Language for Counted<'_> {
        type Count = usize;
        type Last = ();
    }
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(extras = <Self as Language>::Last)]
    enum Kept<'s> {
        #[token("a", |lexer| lexer.extras = lexer.slice())]
        A,
        #[token("b")]
        B(&'s str),
    }
    impl<'s> Language for Kept<'s> {
        type Count = ();
        type Last = &'s str;
    }
    assert_eq!(Owned::stream(&b"a"[..]).next_token().unwrap().unwrap().0, Ok(Owned::A));
    assert_eq!(Counted::stream(&b"a"[..]).next_token().unwrap().unwrap().0, Ok(Counted::A("a")));
    let mut lexer = Kept::lexer("a");
    assert_eq!((lexer.next(), lexer.extras), (Some(Ok(Kept::A)), "a"));
}

/// The enums of `ui/logos_generics.rs`, changed as the errors there say.
#[test]
fn the_help_for_logos_generics_leads_to_a_working_scanner() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Typed<'s> {
        #[regex("[a-z]+")]
        Word(&'s str),
    }
    #[derive(Scanner, Debug, PartialEq)]
    enum Second<'s, 'a> {
        #[regex("[a-z]+")]
        Word(&'s str),
        #[token("1", |_| &1)]
        Known(&'a u8),
    }
    #[derive(Scanner, Debug, PartialEq)]
    #[expect(dead_code)]
    enum Unrelated<'s, 'a> {
        #[token("1", |_| &1)]
        Known(&'a u8),
        Unused(&'s ()),
    }
    assert!(Typed::lexer("a").eq([Ok(Typed::Word("a"))]));
    assert!(Second::lexer("a1").eq([Ok(Second::Word("a")), Ok(Second::Known(&1))]));
    assert!(Unrelated::lexer("1").eq([Ok(Unrelated::Known(&1))]));
}

#[test]
fn more_callbacks_than_one_function_holds() {
    macro_rules! tokens {
        ($($tens:literal)*) => { tokens!(@ $($tens 0 $tens 1 $tens 2 $tens 3 $tens 4 $tens 5 $tens 6)*); };
        (@ $($tens:literal $ones:literal)*) => {
            #[derive(Scanner, Debug, PartialEq)]
            #[scanner(states(After))]
            enum Token<'text, N: From<u8>, const MORE: u8> where N: Copy {
                $(#[token(concat!($tens, $ones), |_| N::from(10 * $tens + $ones + MORE))])*
                Number(N),
                #[token("!", |l| { l.begin(Self::State::After); Self::inspect().rules().len() > 0 })]
                Bang,
                #[token("?", state(After), priority = 1, begin = Initial)]
                Text(&'text str),
            }
        };
    }
    tokens!(0 1 2 3 4 5 6 7 8 9);
    for number in (0..100).filter(|number| number % 10 < 7) {
        let text = format!("!?{number:02}");
        let tokens = [Token::Bang, Token::Text("?"), Token::Number(number + 1)];
        assert!(Token::<u32, 1>::lexer(&text).eq(tokens.map(Ok)), "{number}");
    }
}
