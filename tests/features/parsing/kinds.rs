//! The option `kind`: its enum, its set and what they display as.

use scanner_runtime::{HasKind, HasToken, Kinds, Scanner, TokenKind};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = r" +", kind = Kind)]
enum Token<'s> {
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[regex("[a-z]+")]
    #[scanner(label = "a name")]
    Name(&'s str),
    #[regex("(?<value>[0-9]+)")]
    WholeNumber { value: u32 },
    #[eof]
    End,
}

fn labels<K: TokenKind>() -> Vec<String> {
    K::ALL.iter().map(K::to_string).collect()
}

#[test]
fn a_kind_is_a_variant_without_its_fields() {
    use Kind::*;
    let kinds = Vec::from_iter(Token::lexer("), a 1").flatten().map(|token| token.kind()));
    assert_eq!(kinds, [Close, Comma, Name, WholeNumber, End]);
    assert_eq!(kinds, Kind::ALL);
    assert!(kinds.is_sorted());
    assert_eq!(format!("{Name:?} {Comma:>4}"), "Name  `,`");
    assert_eq!(labels::<Kind>(), ["`)`", "`,`", "a name", "whole number", "end of input"]);
    assert_eq!([Close, Name, End].map(Kind::text), [Some(")"), None, None]);
    assert_eq!((u16::from(Name), Kind::try_from(3_u16)), (2, Ok(WholeNumber)));
    assert_eq!(Kind::try_from(5_u16).unwrap_err().to_string(), "no kind has the number 5");
}

#[test]
fn sets() {
    use Kind::*;
    const ENDERS: KindSet = KindSet::of(&[End, Close]);
    const MORE: KindSet = ENDERS.union(KindSet::of(&[Comma]));
    assert!(ENDERS.contains(End) && !ENDERS.contains(Comma));
    assert_eq!(Vec::from_iter(MORE.iter()), [Close, Comma, End]);
    assert_eq!([Comma | ENDERS, ENDERS | Comma, MORE | ENDERS, End | Comma | Close], [MORE; 4]);
    assert_eq!((MORE.len(), MORE.is_empty(), KindSet::default().is_empty()), (3, false, true));
    assert_eq!(KindSet::from_iter(MORE), MORE);
    assert_eq!(format!("{ENDERS:?}"), "{Close, End}");

    let mut set = KindSet::EMPTY;
    let shown = [Name, Comma, Close].map(|kind| {
        set |= kind;
        set.to_string()
    });
    assert_eq!(shown, ["a name", "`,` or a name", "`)`, `,` or a name"]);
    assert_eq!(KindSet::EMPTY.to_string(), "nothing");
}

#[test]
fn what_kinds_display_as() {
    #[derive(Scanner)]
    #[scanner(bytes, states(Other), kind = Kind)]
    #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
    enum Token {
        #[token("\r\n\x1b\\\"é")]
        Controls,
        #[token(b"\xFFa")]
        Binary,
        #[token("+")]
        #[regex(r"\+", state(Other))]
        Plus,
        #[token("-")]
        #[token("−")]
        HTTPMinus2Sign,
        #[token("select", ignore(case))]
        Select,
        #[token("{}")]
        #[scanner(label = concat!("{a}", " \"pair\""))]
        Braces,
        #[token(" ", skip)]
        Space,
        #[token("?")]
        #[fallback]
        LEFT_OVER,
        #[eof(state(Other))]
        Cut,
        #[eof]
        #[scanner(label = "the end")]
        r#in,
    }
    let expected = r#"`\r\n\u{1b}\"é`|`\xffa`|`+`|http minus2 sign|`select`|{a} "pair"|` `|left over|end of input|the end"#;
    assert_eq!(labels::<Kind>().join("|"), expected);
    let texts = Vec::from_iter(Kind::ALL.iter().filter_map(|kind| kind.text()));
    assert_eq!(texts, ["\r\n\x1b\\\"é", "+", "select", "{}", " "]);
}

#[test]
fn a_label_that_kinds_share_is_shown_once() {
    #[derive(Scanner)]
    #[scanner(kind = Kind)]
    enum Token {
        #[token("+")]
        #[scanner(label = "an operator")]
        Plus,
        #[token(";")]
        Semicolon,
        #[token("-")]
        #[scanner(label = "an operator")]
        Minus,
    }
    assert_eq!(KindSet::of(Kind::ALL).to_string(), "an operator or `;`");
}

#[test]
fn variants_may_have_the_names_of_generated_items() {
    #[derive(Scanner)]
    #[scanner(kind(Kind, derive(Clone, PartialOrd, std::fmt::Debug)))]
    #[allow(dead_code, clippy::upper_case_acronyms, clippy::enum_variant_names)]
    #[repr(u8)]
    enum Token {
        #[token("all")]
        ALL = 9,
        Error = 7,
        Set,
        Token = 1,
        Kind,
        Output,
        Item,
        None,
    }
    assert_eq!(<Kind as TokenKind>::ALL.len(), 8);
    assert_eq!((Token::ALL.kind(), u16::from(Kind::Error)), (Kind::ALL, 1));
}

#[test]
fn a_set_holds_any_number_of_kinds() {
    macro_rules! many {
        ($($name:ident)*) => {
            #[derive(Scanner)]
            #[scanner(kind = Kind)]
            enum Token { $(#[token(stringify!($name))] $name,)* }
        };
    }
    many!(A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9
          D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9
          G0 G1 G2 G3 G4 G5);
    for &kind in Kind::ALL {
        assert_eq!(Vec::from_iter(KindSet::from(kind)), [kind]);
    }
    assert_eq!((Kind::G4 | Kind::G3 | Kind::A0).to_string(), "`A0`, `G3` or `G4`");
    assert_eq!(KindSet::of(Kind::ALL).len(), 66);
}

#[test]
fn generic_code_goes_between_tokens_and_kinds() {
    fn count<'s, K: HasToken>(text: &'s str, kinds: impl Kinds<K>) -> usize
    where
        K::Token<'s>: Scanner<'s, Source = str, Extras = ()>,
    {
        K::Token::lexer(text).flatten().filter(|token| kinds.includes(token.kind())).count()
    }
    assert_eq!((count("a, b", Kind::Name), count("a, b", Kind::Name | Kind::End)), (2, 3));

    #[derive(Scanner)]
    #[scanner(kind = Sort)]
    enum Generic<N, const WIDTH: usize> {
        #[regex("[0-9]+")]
        Number(N),
    }
    let token = Generic::<u8, 1>::lexer("1").next().unwrap().unwrap();
    assert_eq!((token.kind(), HasKind::kind(&token)), (Sort::Number, Sort::Number));
}
