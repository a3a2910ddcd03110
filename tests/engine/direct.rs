//! The direct form, where it differs from the table's. `.ci/full` also runs the other files on it.

use scanner_runtime::__private::{Automaton, Form};
use scanner_runtime::{Lexer, Scanner};

/// Every text of up to `most` of `pieces`.
fn texts(pieces: &[&str], most: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    for _ in 0..most {
        let longer =
            texts.iter().flat_map(|text| pieces.iter().map(move |piece| [text, *piece].concat()));
        texts = longer.chain([String::new()]).collect();
    }
    texts
}

macro_rules! items {
    ($token:ty, $text:expr) => {
        Vec::from_iter(<$token>::lexer($text.as_ref()).spanned().map(|item| format!("{item:?}")))
    };
}

/// The grammar has this form, and gives the table's items for every short text, alone and between
/// runs that a vector takes.
macro_rules! same_items {
    ($name:ident, $form:ident, $pieces:expr, $(#[$option:meta])* { $($variants:tt)* }) => {
        #[test]
        fn $name() {
            #[derive(Scanner, Debug)]
            $(#[$option])*
            enum Tabled { $($variants)* }

            #[derive(Scanner, Debug)]
            #[scanner(direct)]
            $(#[$option])*
            enum Direct { $($variants)* }

            assert_eq!(<Direct as Scanner>::__Grammar::FORM, Form::$form);
            let pieces: &[&str] = &$pieces;
            let runs = pieces.iter().flat_map(|piece| [15, 16, 17, 18, 34].map(|count| piece.repeat(count)));
            let around = texts(pieces, 1);
            let long = runs.flat_map(|run| {
                Vec::from_iter(around.iter().flat_map(|before| {
                    around.iter().map(|after| format!("{before}{run}{after}{run}")).collect::<Vec<_>>()
                }))
            });
            for text in texts(pieces, 4).into_iter().chain(long) {
                assert_eq!(items!(Direct, text), items!(Tabled, text), "{text:?}");
            }
        }
    };
}

same_items! { json_needs_no_table, Code,
    ["\"", "\\u00", "1", "e", ".", "-", "tru", ",", " ", "é", "\u{FEFF}"],
    #[scanner(skip = "[ \t\r\n]+")] {
        #[regex(r"[{}\[\]:,]")] Punctuation,
        #[regex("true|false|null")] Keyword,
        #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number,
        #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] Text,
    }
}

same_items! { split_errors_and_a_kept_mark, Code, ["a", "b", "?", "é", " ", "\u{FEFF}"],
    #[scanner(split_errors, keep_bom, skip = " ")] { #[token("aab")] Word }
}

same_items! { errors_in_bytes, Code, ["a", "b", "?", "é", "\u{FEFF}"],
    #[scanner(bytes)] { #[token("ab")] Word, #[regex(b"\xA9+")] Tail }
}

same_items! { a_run_of_every_byte, Code, ["#", "a", "\0", "é"],
    { #[regex("#(?s:.)*")] Rest, #[token("a")] Letter }
}

same_items! { a_run_of_many_ranges, Code, ["a", "b", "s", "u", "é"],
    { #[regex("[acegikmoqs]+")] Odd }
}

same_items! { a_few_characters_outside_ascii, Code, ["→", "⇒", "é", "è", "=", "\u{D7FF}", "\u{E000}"],
    {
        #[regex("→=?|⇒")] Arrow,
        #[regex("é[^é=]*")] Rest,
        #[regex("[\u{D000}-\u{D7FF}]+")] BelowSurrogates,
        #[regex("=[\u{E000}-\u{F000}]")] AboveSurrogates,
    }
}

same_items! { a_cycle_with_two_ways_in, Code, ["'", "\\", "a", "é"],
    { #[regex(r"'([^'\\]|\\.)+'")] Character }
}

same_items! { cycles_that_copying_cannot_untangle, CodeAndTable, ["a", "b", "c", "d", "e", "f"],
    { #[regex("[a-e]*(aa|bb|cc|dd|ee)f")] Pair }
}

same_items! { a_long_way_back, CodeAndTable, ["/", "*", "a", "bcd", "ef"],
    {
        #[regex("[/*a]")] One,
        #[regex(r"/\*([^*]|\*+[^*/])*\*+/")] Comment,
        #[token("abcdefbcd")] Long,
    }
}

same_items! { a_fallback, CodeAndTable, ["a", "b", "é"],
    { #[token("ab")] Word, #[fallback] Other }
}

same_items! { names_that_the_code_also_uses, Code, ["a", "bc", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"],
    #[scanner(states(Initial2, Found))]
    #[allow(non_camel_case_types, clippy::upper_case_acronyms)] {
        #[regex("a(bc)*", push = Found)] Some,
        #[regex("b(bc)*", begin = Initial2)] SOME,
        #[regex("c(bc)*", |_| ())] r#loop,
        #[regex("d(bc)*", state(*))] Größe,
        #[regex("e(bc)*", state(*), pop)] InFound,
        #[regex("f(bc)*")] __SCANNER_SHORTCUTS,
        #[regex("g(bc)*")] Token,
        #[regex("h(bc)*")] Loop,
        #[regex("i(bc)*")] #[regex("j(bc)*", |_| ())] Rule,
        #[regex("k(bc)*")] Rule_2,
        #[regex("l(bc)*")] élan,
    }
}

same_items! { nothing_but_skipped_text, Code, ["a", "b", "c"],
    #[scanner(skip = "ab?")] { #[eof] End }
}

same_items! { runs_with_a_hyphen, Code, ["a", "b", "c", "d", "+", ",", "-", ".", "0"],
    { #[regex(r"a[+\-0]*")] Apart, #[regex(r"b[+\-.]*")] First, #[regex("c[,-]*")] Last, #[regex(r"d[\-0]*")] Lone }
}

same_items! { runs_that_end_at_the_last_byte, Code, ["<", ">", "\0", "a", "b", "c", "e", "\x7F", "é"],
    { #[regex(r"<[^\x00ace>]*>")] Gaps, #[regex(r">[\x00ace\x7F]*")] Members, #[regex(r"b[ac\x7F-\x{10FFFF}]*")] Late }
}

/// The code's steps are not counted, so these are sizes at which a quadratic scan would take hours.
#[test]
fn backing_up_is_linear() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(direct, skip = " ")]
    enum Token {
        #[regex("[ac/*]")]
        One,
        #[regex(r"a*b|(cc)*b|/\*([^*]|\*+[^*/])*\*+/")]
        Long,
    }
    for (unit, tokens) in [("a", 1), ("c", 1), ("/* ", 2)] {
        let source = unit.repeat(400_000);
        let ones = Token::lexer(&source).filter(|item| *item == Ok(Token::One));
        assert_eq!(ones.count(), 400_000 * tokens);
    }
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(direct, skip = " +")]
enum Code {
    #[regex("[0-9]+(e[0-9]+)?")]
    Number,
    #[token("<")]
    Open,
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = " +")]
enum Tabled {
    #[regex("[a-z]")]
    Letter,
    #[token(">")]
    Close,
    #[token("#", count_numbers)]
    Count(usize),
}

/// Takes `Code`'s tokens up to a `<`, with no clone.
fn count_numbers(lexer: &mut Lexer<Tabled>) -> usize {
    let mut inner = std::mem::replace(lexer, Tabled::lexer("")).morph::<Code>();
    let count = inner.by_ref().take_while(|item| *item != Ok(Code::Open)).count();
    *lexer = inner.morph();
    count
}

#[test]
fn morphs_to_and_from_a_table_that_scans_blocks() {
    let source = format!("1 22 <{}>", "a b ".repeat(5000)).repeat(3);
    let mut code = Code::lexer(&source);
    for _ in 0..3 {
        assert!(code.by_ref().take(3).eq([Code::Number, Code::Number, Code::Open].map(Ok)));
        let mut tabled = code.morph::<Tabled>();
        assert_eq!(tabled.position(|item| item != Ok(Tabled::Letter)), Some(10_000));
        code = tabled.morph();
    }
    assert_eq!((code.next(), code.span()), (None, source.len()..source.len()));
}

#[test]
fn code_without_a_matcher_waits_for_the_rest_of_a_stream() {
    for size in 1..20 {
        let (mut feeder, mut items) = (Tabled::feeder(), Vec::new());
        for piece in b"a #1 22e33 ?? 4444444444 5e6<b".chunks(size).map(Some).chain([None]) {
            match piece {
                Some(piece) => feeder.feed(piece),
                None => feeder.finish(),
            }
            items.extend(std::iter::from_fn(|| feeder.next_token().map(|(item, _)| item)));
        }
        assert_eq!(items, [Tabled::Letter, Tabled::Count(5), Tabled::Letter].map(Ok), "{size}");
    }
}
