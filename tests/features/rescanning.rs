//! `consume = false` and `rescan`.

use crate::common;
use scanner_runtime::__private::count_steps;
use scanner_runtime::{ErrorKind, Filter, Lexer, Scanner, Skip};

#[test]
fn two_states_hand_over_to_each_other() {
    #[derive(Scanner, Debug)]
    #[scanner(states(Digits), skip = "\n")]
    #[scanner(skip = ("(?s).", state(Digits), consume = false, begin = Initial))]
    enum Token {
        #[regex("[a-zé]+")]
        Word,
        #[regex("[0-9]", consume = false, begin = Digits)]
        Start,
        #[regex("[0-9]", state(Digits), consume = true)]
        Digit,
    }
    let items = [("Word", "a"), ("Start", ""), ("Digit", "1"), ("Digit", "2"), ("Word", "é")];
    check!(Token, "a12é", items);
    assert_eq!(Token::lexer("a12").spanned().nth(1).unwrap().1, 1..1);
}

#[derive(Scanner, Debug)]
#[scanner(states(Text, Block), skip = "\n")]
#[scanner(reject(";", "unterminated string", state(Text), pop, consume = false))]
#[allow(dead_code)]
enum Nested<'s> {
    #[token("'", push = Text)]
    #[token("(", state(Initial, Block), push = Block)]
    Open,
    #[token(";")]
    Semicolon,
    #[token(";", state(Block), pop, consume = false)]
    #[token(")", pop, consume = false)]
    Close,
    #[regex("[a-z]([a-z]*)", group = 1, consume = false, push = Text)]
    Ahead(&'s str),
    #[regex("[a-z]+", state(Text), pop)]
    Word,
}

#[test]
fn one_character_closes_all_that_is_open() {
    let (open, close) = (("Open", "("), ("Close", ""));
    check!(Nested, "((;", [open, open, close, close, ("Semicolon", ";")]);
}

#[test]
fn a_rejected_match_is_an_empty_error() {
    check!(Nested, "';", [("Open", "'"), ("!Rejected", ""), ("Semicolon", ";")]);
}

#[test]
fn fields_are_filled_from_the_match() {
    check!(Nested, "abc", [(r#"Ahead("bc")"#, ""), ("Word", "abc")]);
}

#[test]
fn a_change_of_state_that_fails_consumes_the_match() {
    check!(Nested, ");", [("!StrayPop", ")"), ("Semicolon", ";")]);
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(extras = usize)]
enum Outline {
    #[regex("[a-z]+")]
    Word,
    #[regex("\n *", margin)]
    Newline,
    Indent,
    #[eof(close_blocks)]
    Dedent,
}

fn margin(lexer: &mut Lexer<Outline>) -> Outline {
    let width = lexer.slice().len() - 1;
    if width == lexer.extras {
        return Outline::Newline;
    }
    lexer.rescan();
    let goes_in = width > lexer.extras;
    lexer.extras = if goes_in { lexer.extras + 1 } else { lexer.extras - 1 };
    if goes_in { Outline::Indent } else { Outline::Dedent }
}

fn close_blocks(lexer: &mut Lexer<Outline>) -> Filter<()> {
    let Some(depth) = lexer.extras.checked_sub(1) else { return Filter::Skip };
    lexer.extras = depth;
    lexer.rescan();
    Filter::Emit(())
}

#[test]
fn one_match_gives_several_tokens() {
    let (word, indent, dedent) = (("Word", "a"), ("Indent", ""), ("Dedent", ""));
    let deep = [word, indent, indent, ("Newline", "\n  "), word, dedent, dedent];
    check_once!(Outline, "a\n  a", deep);
    let closed = [&deep[..], &[("Newline", "\n"), word]].concat();
    check_once!(Outline, "a\n  a\na", closed);

    let source = "a\n  a\n".repeat(5000);
    let expected = common::scan::<Outline>(&source, common::SETUPS[0]);
    assert_eq!(expected.len(), 8 * 5000);
    for setup in common::SETUPS {
        assert!(common::scan::<Outline>(&source, setup) == expected, "{setup:?}");
        let steps = count_steps(|| Outline::lexer(&source).__with_setup(setup).for_each(drop));
        assert!(steps < 100 * source.len() as u64, "{setup:?}: {steps}");
    }
}

#[test]
fn rescan_gives_back_what_the_callback_took() {
    #[derive(Scanner, Debug)]
    #[scanner(states(Plain), skip = ("\n", state(*), begin = Initial))]
    enum Token {
        #[token("a", |lexer| { lexer.next(); lexer.rescan() }, begin = Plain)]
        Ahead,
        #[token("b")]
        #[regex("[ab]", state(Plain))]
        Letter,
        #[token("c", |lexer| lexer.truncate(0))]
        Nothing,
    }
    check!(
        Token,
        "cab",
        [("!InvalidOffset", "c"), ("Ahead", ""), ("Letter", "a"), ("Letter", "b")]
    );
}

#[test]
fn a_callback_that_always_gives_back_its_match_gets_an_error() {
    #[derive(Scanner, Debug)]
    #[scanner(more("[a-z]+", |lexer| lexer.truncate(1)))]
    #[scanner(skip = ("[0-9]", |lexer| lexer.rescan()))]
    enum Token {
        #[token(";")]
        End,
    }
    let items = [("!Stalled", "ab"), ("End", ";"), ("!Stalled", "1"), ("!Stalled", "2")];
    check_once!(Token, "ab;12", items);
    let steps = count_steps(|| assert_eq!(Token::lexer(&"1".repeat(100)).count(), 100));
    assert!(steps < 100_000, "only the first may take long, but all took {steps} steps");
}

#[test]
fn a_callback_that_always_assigns_an_earlier_lexer_gets_an_error() {
    #[derive(Clone, Default)]
    struct Saved<'s>(Option<Box<Lexer<'s, Token<'s>>>>);

    #[derive(Scanner, Debug)]
    #[scanner(extras = Saved<'s>, skip = ("<", save), skip = (">", restore))]
    #[scanner(skip = ("@", |lexer| *lexer = Token::lexer(lexer.source())))]
    enum Token<'s> {
        #[token(";")]
        End(#[expect(dead_code)] &'s str),
    }
    fn save<'s>(lexer: &mut Lexer<'s, Token<'s>>) {
        lexer.extras.0 = None;
        lexer.extras.0 = Some(Box::new(lexer.clone()));
    }
    fn restore<'s>(lexer: &mut Lexer<'s, Token<'s>>) {
        let saved = lexer.extras.clone();
        *lexer = *saved.0.clone().unwrap();
        lexer.extras = saved;
    }
    let kinds = |source| Vec::from_iter(Token::lexer(source).map(|item| Some(item.err()?.kind())));
    assert_eq!(kinds("@;"), [Some(ErrorKind::Stalled), None]);
    assert_eq!(kinds("<>;"), [Some(ErrorKind::Stalled), None]);
}

#[test]
fn tokens_without_end_at_one_place_come_to_an_end() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Token {
        #[token("a", |lexer| lexer.rescan())]
        Again,
        #[eof(callback = |lexer| lexer.rescan())]
        End,
    }
    let errors = Token::lexer("a").filter_map(Result::err).map(|error| error.kind());
    assert!(errors.eq([ErrorKind::Stalled; 2]));
}

#[test]
fn an_end_that_pushes_what_it_pops_comes_to_an_end() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(states(Loud, Quiet))]
    enum Token {
        #[token("a", push = Loud)]
        #[token("b", push = Quiet)]
        Open,
        #[eof(state(Loud), pop, callback = |lexer| lexer.push_state(TokenState::Loud))]
        #[eof(state(Quiet), pop, callback = |lexer| { lexer.push_state(TokenState::Quiet); Skip })]
        Close,
    }
    for source in ["a", "b"] {
        let last = Token::lexer(source).take(100_000).last().unwrap();
        assert_eq!(last.map_err(|it| (it.kind(), it.span())), Err((ErrorKind::Stalled, 1..1)));
    }
}

#[test]
fn each_byte_may_open_a_block_that_is_closed_at_one_place() {
    #[derive(Scanner, Clone, Debug, PartialEq)]
    #[scanner(extras = usize, skip = (r"\(", |lexer| lexer.extras += 1))]
    enum Token {
        #[token("]", |lexer| {
            lexer.extras -= 1;
            if lexer.extras > 0 {
                lexer.rescan();
            }
        })]
        Close,
    }
    let source = "(".repeat(200_000) + "]";
    assert!(Token::lexer(&source).eq(std::iter::repeat_n(Token::Close, 200_000).map(Ok)));
}
