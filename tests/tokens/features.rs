//! Random edits and cuts, for each thing that can make an item depend on more than its own text.

use crate::check::{Checked, Text, cut_randomly, edit_randomly};
use fastrand::Rng;
use scanner_runtime::{Error, Filter, Lexer, Scanner, Tokens};

/// Texts are mostly `common` pieces. Each of the `rare` ones comes about once in a few pages, so
/// that what it affects lies far away.
pub fn check<T: Checked>(common: &[&str], rare: &[&str]) {
    let rounds: u64 = std::env::var("SCANNER_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for seed in 0..8 * rounds {
        let rng = &mut Rng::with_seed(seed);
        let piece = |rng: &mut Rng, odds: usize| {
            let pieces = if rng.usize(..odds) == 0 { rare } else { common };
            rng.choice(pieces).unwrap().to_string()
        };
        let (count, odds) = [(5, 2), (600, 5), (1200, 60), (1500, 300)][seed as usize % 4];
        // A whole scan makes larger pages.
        let is_whole = matches!(seed % 8, 0 | 2);
        let count = if is_whole { 4 * count } else { count };
        let text = String::from_iter((0..count).map(|_| piece(rng, odds)));
        let tokens =
            if is_whole { Tokens::<T>::new(T::Text::of(&text)) } else { cut_randomly(rng, &text) };
        edit_randomly(rng, (text, tokens), 40, |rng| piece(rng, 2), seed);
    }
}

#[test]
fn comments_and_strings_that_open_and_close() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(skip = r"\s+", skip = r"/\*([^*]|\*+[^*/])*\*+/")]
    enum Token {
        #[regex(r"\w+")]
        Word,
        #[regex("'[^']*'")]
        Quoted,
        #[regex("[/*.]")]
        #[token("...")]
        Sign,
        #[regex(r"<[^>]*>")]
        Tag,
        #[token("<")]
        Less,
        #[eof]
        End,
    }
    let rare = ["/*", "*/", "'", "<", "<", ">", "@", "\u{FEFF}", "語"];
    check::<Token>(&["a ", "é", "..", " ", "bc\n", "* "], &rare);
}

#[test]
fn the_direct_form() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(direct, states(Inner), skip = (" +", state(*)), skip = r"/\*[^*]*\*/")]
    enum Token {
        #[regex("[a-zé]+", state(*))]
        Word,
        #[regex("[/.]")]
        #[token("....")]
        #[token("(", push = Inner)]
        #[token(")", state(Inner), pop)]
        Sign,
        #[regex("'[^']*'")]
        Quoted,
    }
    check::<Token>(&["a ", "é", "..", " ", "(b)"], &["/*", "*/", "'", "(", ")", "@", "\u{FEFF}"]);
}

#[test]
fn anchors_and_context() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(skip = "[ \n]")]
    enum Token {
        #[regex(r"\A#")]
        Shebang,
        #[regex("^-")]
        Bullet,
        #[regex(r"\b[.]")]
        Dot,
        #[regex(r"!\z")]
        Last,
        #[regex("f", followed_by = r"[^()]*\)")]
        Call,
        #[regex("g+", followed_by = r"g[^;]*;")]
        Statement,
        #[regex("[a-z😀é]", priority = 0)]
        #[regex(r"[-#.!();]", priority = 0)]
        Other,
    }
    let common = ["a", "é", "😀", ".", "-", "\n", " ", "#", "!"];
    check::<Token>(&common, &["f", "(", ")", "gg", ";", "\u{FEFF}"]);
}

#[test]
fn states_empty_tokens_and_endings() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(states(Block, Text, Digits), skip = (" ", state(Initial, Block)))]
    #[scanner(skip = ("(?s).", state(Digits), consume = false, pop))]
    #[scanner(reject_eof("unterminated string", state(Text)))]
    enum Token {
        #[regex("[a-z]+", state(Initial, Block, Text))]
        Word,
        #[token("(", state(Initial, Block), push = Block)]
        #[token("'", state(Initial, Block), push = Text)]
        Open,
        #[token(")", state(Initial, Block), pop)]
        #[token("'", state(Text), pop)]
        #[token(";", state(Block), pop, consume = false)]
        Close,
        #[token(";")]
        Semicolon,
        #[regex("[0-9]", state(Initial, Block), consume = false, push = Digits)]
        Number,
        #[regex("[0-9]", state(Digits))]
        Digit,
        #[eof(state(Block), close_block)]
        Dedent,
        #[eof]
        End,
    }
    fn close_block(lexer: &mut Lexer<Token>) {
        lexer.pop_state();
        lexer.rescan();
    }
    let deep = "(".repeat(700);
    check::<Token>(&["a ", "1 ", "23", "(b)"], &["(", ")", ";", ";", "'", &deep]);
}

#[test]
fn a_fallback_ends_where_a_long_token_starts() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(bytes, keep_bom)]
    enum Token {
        #[regex(r"\{\{[^}]*\}\}")]
        Tag,
        #[token(",")]
        Comma,
        #[fallback]
        Text,
    }
    let long = format!("x{{{{{}}}}}", "y".repeat(300));
    check::<Token>(&["a,", ",", "é", &long, "b,", "c,", "d,"], &["{{", "}}", "}", "\u{FEFF}"]);
}

#[test]
fn callbacks_that_read_past_their_token() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(skip = " ", split_errors)]
    enum Token {
        #[regex("[a;]")]
        Plain,
        #[token("r", |lexer| parity(lexer.remainder().find(';')))]
        #[token("l", |lexer| parity(lexer.look_ahead(|rest| rest.find(';'))))]
        #[token("c", clone_on)]
        #[token("n", take_and_give_back)]
        #[token("w", go_and_rewind)]
        #[token("b", |lexer| lexer.bump(900))]
        #[token("t", bump_and_truncate)]
        Even,
        Odd,
    }
    fn parity(number: Option<usize>) -> Option<Token> {
        Some(if number?.is_multiple_of(2) { Token::Even } else { Token::Odd })
    }
    /// The distance to a semicolon, which it bumps over.
    fn count_on(lexer: &mut Lexer<Token>) -> Option<usize> {
        (0..300).find(|_| {
            lexer.bump(1);
            lexer.slice().ends_with(';')
        })
    }
    fn clone_on(lexer: &mut Lexer<Token>) -> Option<Token> {
        parity(count_on(&mut lexer.clone()))
    }
    fn take_and_give_back(lexer: &mut Lexer<Token>) -> Option<Token> {
        let count = count_on(lexer);
        lexer.truncate(1);
        parity(count)
    }
    fn go_and_rewind(lexer: &mut Lexer<Token>) -> Option<Token> {
        let checkpoint = lexer.checkpoint();
        let count = count_on(lexer);
        lexer.rewind(checkpoint);
        parity(count)
    }
    fn bump_and_truncate(lexer: &mut Lexer<Token>) -> Option<Token> {
        lexer.bump(700);
        let count = lexer.slice().matches('a').count();
        lexer.truncate(1);
        parity(Some(count))
    }
    for reader in ["r", "l", "c", "n", "w", "b", "t"] {
        check::<Token>(&["a", "a", " "], &[reader, reader, ";", "é", "@@"]);
    }
}

#[test]
fn callbacks_that_depend_on_their_place() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(skip = "[ \n]")]
    enum Token {
        #[token("a")]
        Plain,
        #[token("s", |lexer| parity(lexer.span().start))]
        #[token("l", |lexer| parity(lexer.location().line))]
        #[token("c", |lexer| parity(lexer.checkpoint().offset()))]
        #[token("w", |lexer| parity(lexer.source().matches('a').count()))]
        #[token("e", |lexer| Err::<(), _>(lexer.error("refused")))]
        #[token("n", |lexer| lexer.next().transpose().map(drop))]
        #[token("o", |_| Token::lexer("@").next().transpose().map(drop))]
        Even,
    }
    fn parity(number: usize) -> Filter<()> {
        if number.is_multiple_of(2) { Filter::Emit(()) } else { Filter::Skip }
    }
    for asker in ["s", "l", "c", "w", "e", "n@", "o"] {
        check::<Token>(&["a", "a", " ", "\n"], &[asker, asker, "\n", "a", " "]);
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Mistake {
    At(usize),
    Placeless,
}

impl From<Error> for Mistake {
    fn from(error: Error) -> Self {
        Self::At(error.span().start)
    }
}

#[test]
fn errors_of_another_type_keep_their_spans_right() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(skip = " ", error = Mistake, reject("x", "no x"), max_token_len = 9)]
    enum Converted {
        #[regex("a+")]
        #[token("e", |lexer| Err::<(), _>(lexer.error("refused")))]
        #[token("p", |_| Err::<(), _>(Mistake::Placeless))]
        #[token("f", |_| false)]
        Letter,
    }
    check::<Converted>(&["a", "a ", " "], &["e", "p", "f", "x", "@", "aaaaaaaaa"]);

    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(skip = " ", error(Mistake, |error, _| Mistake::At(error.span().end)))]
    enum Made {
        #[token("a")]
        #[token("f", |_| false)]
        Letter,
    }
    check::<Made>(&["a", "a ", " "], &["f", "@"]);
}

#[test]
fn tokens_and_gaps_longer_than_a_page() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(skip = " +")]
    enum Token {
        #[regex("a+")]
        Run,
        #[token(",")]
        Comma,
    }
    let rng = &mut Rng::with_seed(0);
    let piece = |rng: &mut Rng, lengths: &[usize]| {
        rng.choice(["a", " ", "@", "a,"]).unwrap().repeat(*rng.choice(lengths).unwrap())
    };
    let long = ["a".repeat(65_535), ",".into(), " ".repeat(70_000), "a".repeat(70_000)].concat();
    let text = String::from_iter((0..20).map(|_| piece(rng, &[1, 300, 5000]))) + "," + &long;
    let tokens = cut_randomly::<Token>(rng, &text);
    edit_randomly(rng, (text, tokens), 20, |rng| piece(rng, &[1, 2, 100]), ());
}
