//! The derives. Between them they use every attribute and argument, in pairs that are likely to clash.

use crate::actual::{self, Store, Stream, Text, field, recover, state_number, unit};
use crate::attributes::{Grammar, Tree};
use crate::program::{Seen, Subject};
use crate::scripts::Extras;
use scanner_runtime::__private::Setup;
use scanner_runtime::{Error, Fed, Feeder, Scanner, Tokens};
use std::borrow::Cow;
use std::sync::LazyLock;

/// The reference splits fields at every comma.
type CowString<'s> = Cow<'s, str>;

/// From the pieces and the limit.
type MakeStream = fn(Vec<&'static [u8]>, usize, Extras) -> Box<dyn Subject>;

/// The reference takes the name of a constant for its value.
const CARET: &str = "CARET";

pub struct Derive {
    pub name: &'static str,
    /// What inputs are made of.
    pub pieces: &'static [&'static str],
    pub grammar: LazyLock<Grammar>,
    /// The grammar of a new lexer, if `grammar` is that of another dialect than the default.
    pub default_dialect: Option<&'static Derive>,
    pub lexer: fn(&'static str, Extras, Setup) -> Box<dyn Subject>,
    pub stream: MakeStream,
    pub tokens: fn(&str, Extras) -> Box<dyn Store>,
    pub inspect: fn() -> scanner_runtime::Inspection,
    /// From the text and the first scan state.
    pub explain: fn(&str, usize) -> String,
}

/// The grammar of the enum that `Op::Morph` goes through.
pub fn morph_target(from: &Grammar) -> &'static Grammar {
    if from.is_bytes { &plain_bytes::DERIVE.grammar } else { &plain::DERIVE.grammar }
}

/// Gives each definition both to the derive and to the reference. One with dialects lists those after
/// the first, each with its number.
macro_rules! grammars {
    ($($name:ident $pieces:tt $(also [$($number:literal $dialect:ident),*])? { $($definition:tt)* })*) => {
        pub static DERIVES: &[&Derive] = &[$(&$name::DERIVE, $($(&$name::$dialect,)*)?)*];

        $(pub mod $name {
            use super::*;

            #[derive(Scanner, Clone, Debug)]
            #[scanner(kind = Kind, extras = Extras)]
            #[allow(dead_code, reason = "only `Debug` reads the fields")]
            $($definition)*

            const NAME: &str = stringify!($name);
            const PIECES: &[&str] = &$pieces;

            fn definition() -> Tree {
                tree!(($($definition)*))
            }

            pub static DERIVE: Derive = derive!(NAME, 0, None, with_extras);
            $($(
                #[allow(non_upper_case_globals, reason = "it is named after its dialect")]
                pub static $dialect: Derive = derive!(
                    concat!(stringify!($dialect), " dialect"),
                    $number,
                    Some(&DERIVE),
                    with_dialect_and_extras,
                    TokenDialect::$dialect
                );
            )*)?
        })*
    };
}

macro_rules! derive {
    ($name:expr, $number:literal, $default:expr, $tokens:ident $(, $dialect:expr)?) => {
        Derive {
            name: $name,
            pieces: PIECES,
            grammar: LazyLock::new(|| Grammar::read(&definition(), $number)),
            default_dialect: $default,
            lexer: |text, extras, setup| {
                let lexer = Token::lexer_with_extras(Text::of(text), extras);
                Box::new(lexer.__with_setup(setup)$(.with_dialect($dialect))?)
            },
            stream: |pieces, limit, extras| {
                let feeder = Feeder::with_extras(Fed, extras).with_limit(limit);
                Box::new(Stream::<Token>::new(pieces, feeder$(.with_dialect($dialect))?, |feeder| {
                    let (item, place) = feeder.next_token()?;
                    let (text, state) = (Text::bytes(place.slice()), state_number(place.state()));
                    let seen = Seen::Item(actual::item(&item), text.into(), state);
                    Some((seen, place.span(), place.location()))
                }))
            },
            tokens: |text, extras| Box::new(Tokens::<Kind>::$tokens(text, $($dialect,)? extras)),
            inspect: Token::inspect,
            explain: |text, state| {
                let mut lexer = Token::lexer(Text::of(text))$(.with_dialect($dialect))?;
                lexer.begin(actual::state(state));
                lexer.explain().to_string()
            },
        }
    };
}

/// The grammar of a new lexer for the enum that `grammar` belongs to.
pub fn in_default_dialect(grammar: &'static Grammar) -> &'static Grammar {
    let derive = DERIVES.iter().find(|derive| std::ptr::eq(&*derive.grammar, grammar)).unwrap();
    &derive.default_dialect.unwrap_or(derive).grammar
}

grammars! {
    plain ["a", "b", "if", "é", "12", " ", " ", "\u{A0}", "\n", "\r\n", "-", ">", "\"", "/*", "*/", "?", "\u{FEFF}"] {
        #[scanner(skip = r"\s+", skip = r"/\*([^*]|\*+[^*/])*\*+/")]
        pub enum Token {
            #[token("if")] If,
            #[regex(r"[a-zé][a-zé0-9]*")] Name,
            #[regex("[0-9]+")] Number,
            #[regex(r#""[^"\n]*""#)] Text,
            #[regex("-+>|[-/*]")] Sign,
        }
    }

    plain_bytes ["a", "b", "é", "1", " ", "\n", "'", "?", "\u{FEFF}"] {
        #[scanner(bytes, skip = b"[ \n]+")]
        pub enum Token {
            #[regex(b"[a-z]+")] Name,
            #[regex("é+")] Accents,
            #[regex(b"'[^']*'")] Text,
            #[regex(b"[0-9]")] Digit,
        }
    }

    literals ["x", "Let", "LET", "ſ", "s", "7", "99", "_", "$", "0x", "0X", "f", ".", ":", "=", "'", " ", "\n", "(*", "*)", "-"] {
        #[scanner(skip = "[ \n]+", reject = ("[0-9]+[a-z]", "a letter after a number"))]
        #[scanner(subpattern(digits = "[0-9][0-9_]*"), max_token_len = 12, size_limit = 9000)]
        #[scanner(crate = ::scanner_runtime, error = Error)]
        pub enum Token<'s> {
            #[regex("[a-zA-Zſ]+", priority = -1)] #[scanner(label = "a name")] Name(CowString<'s>),
            #[token("lets", ignore(case))] #[token("let", ignore(case))] Let,
            #[regex("-?(?&digits)", radix = 10)] Int(i16),
            #[regex(r"\$([0-9a-f_]+)", group = 1, radix = 16)] #[regex("-?0[xX][0-9a-f_]*", radix = 16)] Hex(i16),
            #[regex(r"(?<hour>[0-9]+):(?<minute>[0-9]+)(\.(?<second>[0-9]+))?")]
            Time { hour: i16, minute: i16, second: Option<i16> },
            #[regex("([a-z]*)=([a-z]*)x?")] Pair(&'s str, String),
            #[regex("'(?<inner>[^']*)'", group = inner)] Quoted(Box<str>),
            #[regex(r"\(\*(?s:.)*?\*\)", skip)] Comment,
            #[eof] End,
        }
    }

    context ["a", "b", "x", "é", "1", ".", "#", "=", ",", " ", "\n", "\r", "?", "\u{FEFF}", "do"] {
        #[scanner(skip = "[ \r\n]", split_errors)]
        pub enum Token<'s> {
            #[token("do", followed_by = "[a-z]?=[0-9],")] Do,
            #[regex(r"^#[a-z]*", unit)] Directive,
            #[regex(r"\A=")] First,
            #[regex(r",+$")] Last,
            #[regex(r"x{1,3}", followed_by = "x?1{1,2}", field)] Before(u64),
            #[regex(r"[0-9]+\.", not_followed_by = r"\.")] Real,
            #[regex("[0-9]+")] Int(i16),
            #[regex(r"\ba+\b")] Alone(&'s str),
            #[regex("[a-zé]", allow(shadowed))] Letter,
            #[regex("[.,=]")] Sign,
        }
    }

    callbacks ["a", "é", "#a", "#b", "#c", "!", "%", "k=", "=1", "\"", "\\", " ", " ", "\n", "\r\n", "-", ">", "?"] {
        #[scanner(skip = r"\s+", skip = ("%", unit))]
        pub enum Token<'s> {
            #[regex("[a-zé]+")] Name(&'s str),
            #[regex("#[a-z]+", field)] Seen(u64),
            #[token("!", callback = unit)] Bang,
            #[regex("([a-z]*)=([0-9])?", field)] Key(u64),
            #[regex(r#""([^"\\]|\\(?s:.))*""#)] Text,
            #[regex("-+>|-")] Sign,
            #[eof] End,
        }
    }

    states ["a", "(", ")", "{", "}", "\"", "#", "!", "^", "k=", " ", "\n", "?", "é"] {
        #[scanner(states(Text, Round, Line), state_enum(State), skip = (" +", state(Initial, Round)))]
        #[scanner(reject_eof = ("open string", state(Text)), reject = (r"\^", "caret", state(Round), pop))]
        pub enum Token<'s> {
            #[state(Initial, Round)] #[regex("[a-zé]+")] Name,
            #[token("(", state(Initial, Round), push = Round)] #[token("{", state(Text), push = Initial)] Open,
            #[token(")", state(Round), pop)] #[token("}", pop)] #[eof(state(Round), pop)] Close,
            #[token("\"", push = Text)] #[token("\"", state(Text), pop)] Quote,
            #[state(Text, Line)] #[regex("[a-z é]+")] Characters(&'s str),
            #[token("#", begin = Line)] Hash,
            #[token("\n", state(Line), consume = false, begin = Initial)] #[eof(state(Line))] LineEnd,
            #[token("\n")] Newline,
            #[token("!", state(*), field)] #[token("^", field, push = Round)] Seen(u64),
            #[regex("([a-z])=", state(Initial, Round), unit, begin = Text)] Key,
            #[eof] End,
        }
    }

    begins ["a", "1", "/", "/", ")", "(", "+", " ", "\n", "g", "?"] {
        #[scanner(states(AfterValue), skip = ("[ \n]+", state(*)))]
        pub enum Token {
            #[regex("[a-z]+|[0-9]+|[)]", state(*), begin = AfterValue)] Value,
            #[regex("[(+]", state(*), begin = Initial)] Operator,
            #[token("/", state(AfterValue), begin = Initial)] Slash,
            #[regex("/[^/\n]+/[a-z]*", begin = AfterValue)] Regex,
        }
    }

    comments ["/*", "/*", "*/", "*/", "*", "a", "é", " ", "\n", "\"", "\"", "?"] {
        #[scanner(states(Outer, Inner, Quoted), skip = "[ \n]+", max_token_len = 20)]
        #[scanner(more = (r"/\*", push = Outer), more = (r"/\*", state(Outer, Inner), push = Inner))]
        #[scanner(more = (r"\*/", state(Inner), pop), more = ("[^*/]+|[*/]", state(Outer, Inner)))]
        #[scanner(more = ("\"", begin = Quoted), more = ("[a-z ]+", state(Quoted)))]
        #[scanner(reject = ("\n", "line break", state(Quoted), begin = Initial, consume = false))]
        #[scanner(reject_eof = ("open comment", state(Inner)))]
        pub enum Token<'s> {
            #[token("*/", state(Outer), pop)] Comment(&'s str),
            #[token("\"", state(Quoted), begin = Initial)] Text(String),
            #[regex("[a-z]+")] Name,
            #[eof] End,
        }
    }

    prefixes ["@", "@", "&", "a", "k=", "1", "#7", "X", "!", ":", " ", "é", "?"] {
        #[scanner(skip = " +", more = "@", more = ("&", unit), max_token_len = 9)]
        pub enum Token<'s> {
            #[regex("[a-zé]+")] Name(&'s str),
            #[regex("([a-z]+)=([0-9])?", field)] Key(u64),
            #[regex("#([0-9]+)", group = 1)] Number(i16),
            #[regex("([a-z]*):([0-9]*)", unit)] Pair(&'s str, i16),
            #[regex("X+", followed_by = "[0-9]", field)] Before(u64),
            #[token("!", unit)] Bang,
            #[regex("[0-9]")] Digit,
        }
    }

    terminators ["1", "23", "//", "<", "a", ";", "!", " ", "\n", "?"] {
        #[scanner(states(Number, Line, Angle), skip = "[ \n]+", max_token_len = 5)]
        #[scanner(more = ("[0-9]", push = Number), more = ("[0-9]", state(Number)))]
        #[scanner(more = ("//", begin = Line), more = ("[^\n]+", state(Line)))]
        #[scanner(more = ("<", push = Angle), more = ("[a-z]", state(Angle)))]
        #[scanner(skip = ("[0-9]", state(Angle), consume = false, pop))]
        pub enum Token<'s> {
            #[regex("[^0-9]", state(Number), consume = false, pop)] #[eof(state(Number), pop)] Int(i16),
            #[token("\n", state(Line), begin = Initial)] #[eof(state(Line))] Comment,
            #[token(";", state(Angle), consume = false, pop)] Tag(&'s str),
            #[token("!", state(Angle), consume = false, pop, field)] Seen(u64),
            #[regex("[a-z;!]")] Other,
        }
    }

    fallbacks ["{{", "}}", "{", "<", ">", "a", "é", "@", "#", " ", "\n", "\u{FEFF}"] {
        #[scanner(states(Code), keep_bom, more = "@", skip = (" +", state(Code)))]
        pub enum Token<'s> {
            #[token("{{", push = Code)] Open,
            #[token("}}", state(Code), pop)] Close,
            #[regex("<[a-z ]+>")] Tag,
            #[regex("^#", state(*), unit)] Heading,
            #[regex("[a-z]+", state(Code))] Name,
            #[fallback] Text(&'s str),
            #[state(Code)] #[fallback(field)] Stray(u64),
        }
    }

    recovery ["a", "b", "\\", "9", "99", "(", ")", "!", "'", " ", "\n", "é", "?", "^"] {
        #[scanner(states(Inner), error(Error, recover), skip = ("[ \n]+", state(*)), max_token_len = 6)]
        #[scanner(reject = (r"\^", "caret", state(*)))]
        pub enum Token {
            #[regex("[a-z]+|'[^']*'", state(*), unfinished = "open quote")] Name,
            #[regex(r"\\[a-z]", state(*), unescape = json)] Escape(String),
            #[regex("[0-9]+", state(*))] Int(i16),
            #[token("(", state(*), push = Inner)] Open,
            #[token(")", state(*), pop)] Close,
            #[token("!", state(*), unit)] Bang,
            #[eof(state(Inner), pop, field)] Unclosed(u64),
            #[eof(unit)] End,
        }
    }

    bytes ["a", "é", "1", "[", "]", "@", "!", "k=", " ", "\n", "?", "\u{FEFF}"] {
        #[scanner(bytes, states(List), skip = (b"[ \n]+", state(*)), more = (b"@", state(*)))]
        pub enum Token<'s> {
            #[regex(b"[a-z]+", state(*))] Name(&'s [u8]),
            #[regex(b"[\\x80-\\xFF]", state(List))] High(&'s str),
            #[regex(b"[0-9]+", not_followed_by = b"[a-z]")] Int(i16),
            #[token(b"[", state(*), push = List)] Open,
            #[token(b"]", state(List), pop)] Close,
            #[regex(b"([a-z]+)=|!", state(*), field)] Seen(u64),
        }
    }

    direct ["if", "in", "a", "é", "1", ".", "{", "}", "\"", "#a", "#b", "@", " ", "\n", "-", ">", "?", "\u{FEFF}"] {
        #[scanner(direct, states(Text), skip = "[ \n]+", more = "@")]
        pub enum Token<'s> {
            #[token("if")] If,
            #[token("in")] In,
            #[regex("[a-zé]+")] Name(&'s str),
            #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
            #[regex("-+>|-")] Sign,
            #[regex(r"\.[a-zé]*>", unfinished = "open dot")] Dotted,
            #[token("\"", push = Text)] #[token("\"", state(Text), pop)] Quote,
            #[token("{", state(Text), push = Initial)] Open,
            #[token("}", pop)] Close,
            #[regex("[^\"{#]+", state(Text))] Characters,
            #[regex("#([a-z])", state(*), field)] Seen(u64),
        }
    }

    keywords ["not_in", "NOT_IN", "ask", "aſk", "Sky", "ſky", "<>", "!=", "NE", "x", "X", "'", "1", "_", " ", "\n", "é"] {
        #[scanner(skip = "[ \n]+", include = "tests/model/shared.patterns", rename_all = "snake_case")]
        #[scanner(ignore(ascii_case), sets(WORDS = "a word", SIGNS))]
        pub enum Token<'s> {
            #[token] #[scanner(sets(WORDS))] NotIn,
            #[token(field)] #[scanner(sets(WORDS))] Ask(u64),
            #[token(ignore(case))] Sky,
            #[token(any("<>", "!=", "ne"))] #[scanner(sets(SIGNS, WORDS))] NotEqual(&'s str),
            #[token(any("x", "1_1"), followed_by = "'", unit)] Prefix,
            #[regex("(?-i)X'(?&digit)*'")] Hex,
            #[regex("(?&name)")] Name,
        }
    }

    dialects ["if", "a", "#", "#", "(", ")", "\"", "'", "!", "@", "^", " ", "\n", "?"] also [1 Middle, 2 New] {
        #[scanner(dialects(Old, Middle, New), states(Round, Text), rename_all = "snake_case")]
        #[scanner(skip = ("[ \n]+", state(Initial, Round)), more = ("@", state(*), dialect(New)))]
        #[scanner(reject = (r"\^", "caret", dialect(Old, Middle)))]
        pub enum Token<'s> {
            #[token(dialect(Middle, New), state(*))] If,
            #[regex("[a-z]+", state(*))] Name(&'s str),
            #[token("#", state(*), dialect(Old))] Hash,
            #[regex("#[^\n]*", state(Initial, Round), dialect(Middle))] Comment,
            #[token("(", state(*), push = Round)] #[token("^", dialect(New), push = Initial)] Open,
            #[token(")", state(*), pop)] #[eof(state(Round), dialect(New), pop)] Close,
            #[token(any("\"", "'"), dialect(Old, New), begin = Text)] #[token("\"", state(Text), begin = Initial)] Quote,
            #[token("!", state(*), field)] Seen(u64),
            #[fallback(state(Text), dialect(New))] Stray,
        }
    }

    strings ["\"", "\"", "'", "'", "\\n", "\\", "a", "é", "1", "<", "<", ">", "{", "@", "^", "!", " ", "\n", "?"] {
        #[scanner(states(Angle), skip = ("[ \n]+", state(*)), more = ("@", state(*)), max_token_len = 14)]
        #[scanner(more = ("<", push = Angle), more = (r"[a-z\\]", state(Angle)), skip = (r"\{[a-z]*!", unfinished = "open note"))]
        #[scanner(reject = (r"\^", CARET), reject = (r"\^", CARET, state(Angle), consume = false, pop))]
        #[scanner(reject_eof = (CARET, state(Angle)))]
        pub enum Token<'s> {
            #[regex(r#""(([^"\\\n]|\\[^\n])*)""#, group = 1, unescape = json, unfinished = "open string")]
            #[token(">", state(Angle), pop, unescape = json)] Text(CowString<'s>),
            #[regex("'(([^'\n]|'')*)'", state(*), group = 1, unescape = doubled('\''), unfinished = "open quote")] Quoted(String),
            #[regex(r"\{([a1\\n]*)>([0-9]+)?", unescape = json, unfinished = "open pair", priority = 1)] Pair(Box<str>, Option<i16>),
            #[regex("[a-z]+")] Name,
            #[token("!", state(*), field)] Seen(u64),
        }
    }

    characters ["a", "b", "\\", "\"", "n", " ", "é", "\n", "!"] {
        pub enum Token {
            #[regex(r#"[^"\\!\n]"#)] Character,
            #[regex(r#"\\[n"\\]"#)] Escape,
            #[token("\"")] Quote,
            #[token("!", unit)] Bang,
        }
    }
}

#[test]
fn sets_hold_the_variants_that_join_them() {
    use keywords::{DERIVE, KindSet};
    let numbers = |set: KindSet| Vec::from_iter(set.iter().map(|kind| u16::from(kind).into()));
    let actual =
        [("WORDS".into(), numbers(KindSet::WORDS)), ("SIGNS".into(), numbers(KindSet::SIGNS))];
    assert_eq!(DERIVE.grammar.sets, actual);
}

#[test]
fn from_text_finds_the_variant_with_that_word_alone() {
    use keywords::{DERIVE, Kind};
    let variants = &DERIVE.grammar.variants;
    let words = variants.iter().flat_map(|variant| &variant.words).map(String::as_str);
    for text in words.chain(DERIVE.pieces.iter().copied()) {
        let expected = variants.iter().position(|variant| variant.words == [text]);
        assert_eq!(Kind::from_text(text).map(|kind| u16::from(kind).into()), expected, "{text:?}");
    }
}
