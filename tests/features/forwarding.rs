//! Grammars that `macro_rules` macros write.

#![deny(warnings)]

use scanner_runtime::{Lexer, Scanner};

#[test]
fn arguments_and_options_in_any_kind_of_fragment() {
    macro_rules! check_kinds {
        ($dollar:tt $($kind:ident)*) => {$({
            macro_rules! tokens {
                ($dollar($dollar option:$kind),*; $dollar($dollar name:ident $dollar text:literal $dollar argument:$kind),*) => {
                    #[derive(Scanner, Debug, PartialEq)]
                    #[scanner($dollar($dollar option),*)]
                    enum Token {
                        #[regex("[a-z]+")]
                        Word,
                        $dollar(#[token($dollar text, $dollar argument)] $dollar name,)*
                        #[token(")", state(Inner), pop)]
                        Close,
                    }
                };
            }
            tokens! {
                states(Inner), skip = " ", reject("!", "no"), max_token_len = 4, bytes;
                From "from" priority = 2, Any "a1" ignore(case), Dash "-" skip,
                Open "(" push = Inner, Dot "." state(Inner), Zero "0" followed_by = "A"
            }
            use Token::*;
            let items = Vec::from_iter(Token::lexer(b"from -0A1(.)! abcde ab").map(Result::ok));
            let tokens = [From, Zero, Any, Open, Dot, Close].map(Some);
            assert_eq!((&items[..6], &items[6..]), (&tokens[..], &[None, None, Some(Word)][..]));
        })*};
    }
    check_kinds!($ meta expr stmt);
}

#[test]
fn parts_of_arguments_in_fragments() {
    macro_rules! inner {
        ($ignore:path, $case:expr, $state:ty, $target:pat, $rank:expr, $extras:ty, $runtime:path, $none:vis, $call:block) => {
            #[derive(Scanner, Debug, PartialEq)]
            #[scanner(states($state), extras = $extras, crate = $runtime, $none)]
            enum Token {
                #[regex("[a-z]+", priority = $rank)]
                Word,
                #[token("go", $ignore($case), begin = $target)]
                Go,
                #[state($state)]
                #[token("!", $call)]
                Bang,
            }
        };
    }
    macro_rules! outer {
        ($rank:literal, $case:path) => {
            inner!(ignore, $case, After, After, $rank, Result<u8, ()>, ::scanner_runtime, , {
                let count = 7;
                move |lexer| lexer.extras = Ok(count)
            });
        };
    }
    outer!(-1, case);
    let mut lexer = Token::lexer_with_extras("GO!", Err(()));
    assert_eq!(Vec::from_iter(lexer.by_ref().flatten()), [Token::Go, Token::Bang]);
    assert_eq!(lexer.extras, Ok(7));
    assert!(Token::lexer_with_extras("go", Err(())).eq([Ok(Token::Go)]));
}

#[test]
fn fragments_in_a_callback_keep_their_precedence() {
    macro_rules! tokens {
        ($sum:expr, $number:ty, $negative:literal) => {
            #[derive(Scanner, Debug, PartialEq)]
            enum Token {
                #[regex("a+", |lexer| lexer.slice().len() * $sum)]
                Bare(usize),
                #[regex("b+", |lexer| { let length = lexer.slice().len(); length * $sum })]
                Braced(usize),
                #[regex("c+", |_| Result::<$number, ()>::Ok(<$number>::MAX - $negative.abs()), priority = 1)]
                Signed($number),
            }
        };
    }
    tokens!(1 + 2, i8, -7_i8);
    let tokens = Vec::from_iter(Token::lexer("aabbc").flatten());
    assert_eq!(tokens, [Token::Bare(6), Token::Braced(6), Token::Signed(120)]);
}

#[test]
fn a_forwarded_callback_may_have_the_name_of_an_argument() {
    fn push(_: &mut Lexer<Token>) -> u8 {
        1
    }
    fn begin(value: u8) -> impl Fn(&mut Lexer<Token>) -> u8 {
        move |_| value
    }
    macro_rules! tokens {
        ($($text:literal $callback:expr),*; $block:block) => {
            #[derive(Scanner, Debug, PartialEq)]
            enum Token { $(#[token($text, $callback)])* #[token("c", $block)] Value(u8) }
        };
    }
    tokens!("a" push, "b" begin(2); { begin(3) });
    assert!(Token::lexer("abc").flatten().eq([1, 2, 3].map(Token::Value)));
}

#[test]
fn patterns_and_messages_built_by_concat_and_stringify() {
    macro_rules! directives {
        ($digit:expr; $($name:ident)*) => {
            #[derive(Scanner, Debug, PartialEq)]
            #[scanner(skip = concat!(' ', "+"), subpattern(digit = $digit))]
            #[scanner($(reject(concat!("#", stringify!($name)), concat!("write @", stringify!($name)))),*)]
            enum Token {
                $(#[token(concat!("@", stringify!($name)), ignore(case))] $name,)*
                #[regex(::core::concat!("(?&digit){", 2, "}",), followed_by = std::stringify!(px))]
                Size,
                #[token(stringify!(px), not_followed_by = concat!["[", $digit, "]"])]
                Unit,
            }
        };
    }
    directives!(concat!("[", 0, '-', 9, "]"); Media Import);
    use Token::*;
    assert!(Token::lexer("@import @MEDIA 12px").eq([Import, Media, Size, Unit].map(Ok)));
    assert_eq!(Token::lexer("#Media").next().unwrap().unwrap_err().message(), "write @Media");
}

#[test]
fn built_text_is_what_rustc_builds() {
    macro_rules! check {
        ($($text:expr),*) => {$({
            #[derive(Scanner)]
            enum Token {
                #[token($text)]
                Only,
            }
            assert_eq!(Token::inspect().rules().next().unwrap().pattern(), $text);
        })*};
    }
    macro_rules! check_fragment {
        ($expression:expr, $type:ty) => {
            check!(stringify!($expression), stringify!($type), concat!(stringify!($type), -1));
        };
    }
    check!(concat!(0x1F, 1_000u32, -2, 1_0.50, 1E+3f32, -0.5, 2f32, true, '\n', r"\d", "\u{e9}"));
    check!(stringify!(+=), stringify!(r#type), stringify!(a::b<c>), stringify!(f(x, "y") 'a));
    check_fragment!(1 + 2, Vec<&'static str>);
}
