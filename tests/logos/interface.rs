//! Each option, argument and method. `logos_peer.rs` runs this same file on logos.

use logos::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span, SpannedIter};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe, catch_unwind};

/// Compares each item and its span, written as `Token@0..1`, or `!error@0..1`.
#[track_caller]
pub fn check<'s, T: Logos<'s> + Debug>(lexer: Lexer<'s, T>, expected: &str) {
    let items = lexer.spanned().map(|(item, span)| match item {
        Ok(token) => format!("{token:?}@{span:?}"),
        Err(error) => format!("!{error:?}@{span:?}"),
    });
    assert_eq!(Vec::from_iter(items).join(" "), expected);
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip " +")]
enum Word<'a> {
    #[regex("[a-z]+")]
    Name(&'a str),
    #[token("if")]
    If,
    #[token("==é")]
    Sign,
}

#[test]
fn priorities_come_from_the_patterns() {
    #[derive(Logos, Debug)]
    enum Token {
        #[regex(".", priority = 1)]
        Any,
        #[regex("[0-9]+")]
        Number,
        #[regex("[0-9]{2}|xyz")]
        Pair,
        // A token counts bytes and a regex characters, so this has 4 and the next 2.
        #[token("é")]
        Bytes,
        #[regex("é")]
        Dead,
        #[regex("[a&&b]")]
        Empty,
    }
    check(Token::lexer("1-12é123"), "Number@0..1 Any@1..2 Pair@2..4 Bytes@4..6 Number@6..9");
    check(Word::lexer("if iffy"), r#"If@0..2 Name("iffy")@3..7"#);
}

#[test]
fn an_error_covers_what_could_have_begun_a_token() {
    check(Word::lexer("??€"), "!()@0..1 !()@1..2 !()@2..5");
    check(Word::lexer("==if="), "!()@0..2 If@2..4 !()@4..5");
    // The first byte of `è` is also that of `é`.
    check(Word::lexer("==è==€"), "!()@0..4 !()@4..6 !()@6..9");
    check(Word::lexer("\u{FEFF}if"), "!()@0..3 If@3..5");
}

#[test]
fn anchors_and_lazy_repeats() {
    #[derive(Logos, Debug)]
    #[logos(skip r"\s")]
    enum Token {
        #[regex("a$")]
        Last,
        #[regex("(?m)b$")]
        EndsLine,
        #[regex("(?Rm)c$")]
        EndsAnyLine,
        #[regex(r"d(?-u:\b)")]
        EndsWord,
        #[regex("<.*?>")]
        Tag,
        #[regex("#.*", allow_greedy = true)]
        Comment,
    }
    check(Token::lexer("a\na"), "!()@0..1 Last@2..3");
    check(Token::lexer("b\nb\r\nc\r\n"), "EndsLine@0..1 !()@2..3 EndsAnyLine@5..6");
    check(Token::lexer("dd <> <> #x"), "!()@0..1 EndsWord@1..2 Tag@3..8 Comment@9..11");
}

#[test]
fn case_bytes_and_subpatterns() {
    #[derive(Logos, Debug)]
    #[logos(utf8 = false, subpattern high = b"[\x80-\xFF]", subpattern pair = "(?&high){2}")]
    #[logos(subpattern digit = "0-9", export_dir = "target/unused", crate = logos)]
    #[logos(skip("z", ignore(case)))]
    enum Token<'s> {
        #[token("k.", ignore(case))]
        Folded,
        #[token(b"s\xFF", ignore(case))]
        Ascii,
        #[regex("!(?&pair)")]
        High(&'s [u8]),
        // This is pasted as text, so the class also holds the characters of `(?u:)`.
        #[regex("[(?&digit)]+")]
        Pasted,
    }
    check(Token::lexer("K.\u{212A}.k!".as_bytes()), "Folded@0..2 Folded@2..6 !()@6..7 !()@7..8");
    check(
        Token::lexer(b"S\xFF!\x80\x811u\xC3"),
        "Ascii@0..2 High([33, 128, 129])@2..5 Pasted@5..7 !()@7..8",
    );
    check(Token::lexer(b"zZ"), "!()@1..2");
    let Some(Ok(Token::High(bytes))) = Token::lexer(b"!\xFE\xFF").next() else { panic!() };
    assert_eq!(bytes, b"!\xFE\xFF");
}

#[test]
fn every_result_of_a_callback() {
    fn is_loud(lexer: &Lexer<Token>) -> bool {
        lexer.slice().ends_with('!')
    }
    fn either<T>(lexer: &Lexer<Token>, value: T) -> Result<T, u8> {
        if is_loud(lexer) { Err(7) } else { Ok(value) }
    }
    fn filter<T>(lexer: &Lexer<Token>, value: T) -> Filter<T> {
        if is_loud(lexer) { Filter::Skip } else { Filter::Emit(value) }
    }
    fn three_ways<T>(lexer: &Lexer<Token>, value: T) -> FilterResult<T, u8> {
        match lexer.slice().len() {
            1 => FilterResult::Emit(value),
            2 => FilterResult::Error(7),
            _ => FilterResult::Skip,
        }
    }
    fn ok_or_skip(lexer: &mut Lexer<Token>) -> Result<Skip, u8> {
        either(lexer, Skip)
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(error(u32, |lexer| lexer.span().len() as u8 + 100))]
    #[logos(extras = u8)]
    #[logos(skip("1", |lexer| lexer.extras += 1))]
    #[logos(skip("2", callback = |_| Skip, priority = 9))]
    #[logos(skip("3!?", |lexer| { either(lexer, ()) }))]
    #[logos(skip("4!?", ok_or_skip))]
    enum Token {
        #[token("a", |_| ())]
        #[regex("b!?", is_loud)]
        #[regex("c!?", |lexer| { either(lexer, ()).ok() })]
        #[regex("d!?", |lexer| { either(lexer, ()) })]
        #[regex("e!?", |lexer| { filter(lexer, ()) })]
        #[regex("f!*", |lexer| { three_ways(lexer, ()) })]
        #[token("g", logos::skip)]
        #[regex("h!?", ok_or_skip)]
        #[token("i", |_| Token::Other)]
        #[regex("j!?", |lexer| { either(lexer, Token::Other) })]
        #[regex("k!?", |lexer| { filter(lexer, Token::Other) })]
        #[regex("l!*", |lexer| { three_ways(lexer, Token::Other) })]
        Unit,
        #[token("m", priority = 2, callback = |lexer| lexer.extras)]
        #[regex("n!?", |lexer| { either(lexer, 1).ok() })]
        #[regex("o!?", |lexer| { either(lexer, 2) })]
        #[regex("p!?", |lexer| { filter(lexer, 3) })]
        #[regex("q!*", |lexer| { three_ways(lexer, 4) })]
        #[token("r", |lexer| let twice = 2 * lexer.extras; twice + 5)]
        Field(u8),
        #[regex("s!?", |lexer| { either(lexer, Some(6)).ok() })]
        Optional(Option<u8>),
        Other,
    }
    let cases = [
        ("a?", "Unit@0..1 !101@1..2"),
        ("bb!", "!101@0..1 Unit@1..3"),
        ("cc!", "Unit@0..1 !102@1..3"),
        ("dd!", "Unit@0..1 !7@1..3"),
        ("e!e", "Unit@2..3"),
        ("f!!ff!", "Unit@3..4 !7@4..6"),
        ("ghh!", "!7@2..4"),
        ("ijj!", "Other@0..1 Other@1..2 !7@2..4"),
        ("k!k", "Other@2..3"),
        ("l!!ll!", "Other@3..4 !7@4..6"),
        ("11234mr", "Field(2)@5..6 Field(9)@6..7"),
        ("3!4!", "!7@0..2 !7@2..4"),
        ("nn!oo!", "Field(1)@0..1 !102@1..3 Field(2)@3..4 !7@4..6"),
        ("p!pq!!qq!", "Field(3)@2..3 Field(4)@6..7 !7@7..9"),
        ("ss!", "Optional(Some(6))@0..1 !102@1..3"),
    ];
    cases.iter().for_each(|(input, expected)| check(Token::lexer(input), expected));
}

#[test]
fn rules_with_the_same_callback_keep_their_variants() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("a[0-9]+", |lexer| lexer.slice()[1..].parse().ok())]
        A(u8),
        #[regex("b[0-9]+", |lexer| lexer.slice()[1..].parse().ok())]
        B(u8),
        #[regex("c[0-9]+", |lexer| lexer.slice()[1..].parse().ok())]
        C(u16),
        #[token("d", |_| true)]
        D,
        #[token("e", |_| true)]
        E,
    }
    check(
        Token::lexer("b1a2c300b300ed"),
        "B(1)@0..2 A(2)@2..4 C(300)@4..8 !()@8..12 E@12..13 D@13..14",
    );
}

#[test]
fn error_types_from_elsewhere_and_variants_named_like_the_traits_types() {
    #[derive(Logos, Debug)]
    #[logos(error = String)]
    enum Plain {
        #[token("e", |_| u8::try_from(300).map(drop).map_err(|_| "too large"))]
        Error,
        #[token("s")]
        Source,
    }
    #[derive(Logos, Debug)]
    #[logos(error(&'s str, callback = |lexer| lexer.slice()))]
    enum Nothing {}

    check(Plain::lexer("es?"), r#"!"too large"@0..1 Source@1..2 !""@2..3"#);
    check(Nothing::lexer("aé"), r#"!"a"@0..1 !"é"@1..3"#);
}

#[test]
fn lifetimes_and_type_parameters() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(extras = Vec<&'s str>, type Text = &str, type Number = u8)]
    enum Implicit<'a, Text, Number> {
        #[token("a", |lexer| { lexer.extras.push(lexer.slice()); lexer.slice() })]
        Own(&'a str),
        #[token("b")]
        Text(Text),
        #[token("c", |_| 3)]
        Number(Number),
    }
    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = 'source, extras = &'names str)]
    enum Chosen<'names, 'source> {
        #[token("a", |lexer| lexer.extras)]
        Name(&'names str),
        #[token("b")]
        Text(&'source str),
    }
    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = none, extras = &'s str, type Fixed = &'static str)]
    enum Apart<'s, Fixed> {
        #[token("a", |lexer| lexer.extras)]
        Name(&'s str),
        #[token("b", |_| "fixed")]
        Fixed(Fixed),
    }

    let text = String::from("abc");
    let mut lexer = Implicit::lexer(&text);
    let tokens = Vec::from_iter(lexer.by_ref().flatten());
    assert_eq!(tokens, [Implicit::Own("a"), Implicit::Text("b"), Implicit::Number(3)]);
    assert_eq!(lexer.extras, ["a"]);
    check(Chosen::lexer_with_extras(&text[..2], "x"), r#"Name("x")@0..1 Text("b")@1..2"#);
    let tokens = Vec::from_iter(Apart::lexer_with_extras(&text, "x").flatten());
    drop(text);
    assert_eq!(tokens, [Apart::Name("x"), Apart::Fixed("fixed")]);
}

#[test]
fn arguments_from_macro_rules() {
    macro_rules! tokens {
        ($option:meta; $($name:ident $text:literal $priority:literal $callback:path),*) => {
            #[derive(Logos, Debug)]
            #[$option]
            enum Token { $(#[token($text, $callback, priority = $priority)] $name),* }
        };
    }
    fn keep(_: &mut Lexer<Token>) {}
    tokens!(logos(skip " "); Low "a" 1 keep, High "a" 2 keep, Gone "b" 1 logos::skip);
    check(Token::lexer("b a"), "High@2..3");
}

#[test]
fn the_lexers_methods() {
    let mut lexer = Lexer::<Word>::new("if aé b  ");
    assert_eq!((lexer.span(), lexer.slice()), (0..0, ""));
    assert_eq!(lexer.nth(1), Some(Ok(Word::Name("a"))));
    assert_eq!((lexer.source(), lexer.remainder()), ("if aé b  ", "é b  "));
    assert_eq!(format!("{lexer:?}"), r#"Lexer { source: "if aé b  ", extras: (), .. }"#);
    for bad in [1, 7] {
        let panic = catch_unwind(AssertUnwindSafe(|| lexer.clone().bump(bad))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"Invalid Lexer bump"));
    }
    let mut spanned: SpannedIter<Word> = lexer.spanned();
    spanned.bump(2);
    assert_eq!(spanned.slice(), "aé");
    assert_eq!(spanned.clone().next(), Some((Ok(Word::Name("b")), Span { start: 7, end: 8 })));
    // `lex` starts where the span does.
    assert_eq!((Word::lex(&mut spanned), spanned.span()), (Some(Ok(Word::Name("a"))), 3..4));
    assert_eq!((spanned.by_ref().count(), spanned.span(), spanned.next()), (2, 10..10, None));

    fn is_shareable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: &T) {}
    is_shareable(&spanned);
}

#[test]
fn morphing() {
    #[derive(Logos, Clone, Debug)]
    #[logos(extras = u8)]
    enum Small {
        #[regex("[a-z]")]
        Letter,
    }
    #[derive(Logos, Debug)]
    #[logos(extras = u32)]
    enum Large {
        #[regex("[a-z]+")]
        Letters,
    }
    let mut small = Lexer::<Small>::with_extras("abc", 4);
    small.next();
    assert_eq!(small.clone().morph_with_extras::<Large>(9).extras, 9);
    assert_eq!(small.clone().morph_default_extras::<Large>().extras, 0);
    assert_eq!(small.clone().morph_map_extras::<Large, _>(|n| u32::from(n) * 100).extras, 400);
    let large = small.morph::<Large>();
    assert_eq!((large.extras, large.span()), (4, 0..1));
    check(large, "Letters@1..3");
}

#[test]
fn partial_input() {
    let stop = |text| {
        let mut lexer = Lexer::<Word>::partial_with_extras(text, ()).morph::<Word>();
        (lexer.by_ref().count(), lexer.next(), lexer.span())
    };
    assert_eq!(stop("a if"), (1, None, 2..2));
    assert_eq!(stop("a  "), (1, None, 1..1));
    assert_eq!(stop("a=="), (1, None, 1..1));
    assert_eq!(stop("a==é"), (2, None, 5..5));
    check(Lexer::<Word>::new_partial("=??"), "!()@0..1 !()@1..2 !()@2..3");
}

#[test]
fn an_impl_by_hand() {
    #[derive(Debug)]
    struct Length(usize);

    impl<'s> Logos<'s> for Length {
        type Extras = ();
        type Source = String;
        type Error = ();

        fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
            let length = lexer.remainder().split_inclusive(',').next()?.len();
            lexer.bump(length);
            Some(Ok(Self(length)))
        }
    }
    let text = String::from("ab,c");
    check(Length::lexer(&text), "Length(3)@0..3 Length(1)@3..4");
    assert_eq!(Length::lexer(&text).flatten().map(|length| length.0).sum::<usize>(), 4);
}

#[test]
fn sources() {
    let (text, bytes) = ("aé", &b"abc"[..]);
    assert_eq!((text.read(0), text.read::<u8>(3)), (Some(b'a'), None));
    assert_eq!((bytes.read(1), bytes.read::<&[u8; 2]>(2)), (Some(b"bc"), None));
    assert_eq!((text.slice(1..3), text.slice(1..2)), (Some("é"), None));
    assert_eq!((text.is_boundary(2), text.find_boundary(2)), (false, 3));
    assert_eq!((bytes.is_boundary(3), bytes.is_boundary(4)), (true, false));
    assert_eq!((Source::len(&Box::<str>::from(text)), bytes.find_boundary(2)), (3, 2));
}
