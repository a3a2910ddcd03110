//! Extras: an indent stack, waiting heredocs, and some that never agree.

use crate::check::assert_fresh;
use crate::features::check;
use crate::two_threads;
use scanner_runtime::{Error, Filter, Lexer, Scanner, Tokens};
use std::cell::Cell;
use std::collections::VecDeque;

thread_local! {
    static MARGINS: Cell<usize> = const { Cell::new(0) };
}

#[derive(Scanner)]
#[scanner(kind = Kind, extras = Vec<usize>, skip = " +")]
#[expect(dead_code, reason = "only the kinds are read")]
enum Indented<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
    #[regex("\r?\n *", margin)]
    Newline,
    Indent,
    #[eof(close_block)]
    Dedent,
}

fn margin<'s>(lexer: &mut Lexer<'s, Indented<'s>>) -> Indented<'s> {
    MARGINS.set(MARGINS.get() + 1);
    let width = lexer.slice().matches(' ').count();
    let open = lexer.extras.last().copied().unwrap_or(0);
    if width > open {
        lexer.extras.push(width);
        Indented::Indent
    } else if width < open {
        lexer.extras.pop();
        lexer.rescan();
        Indented::Dedent
    } else {
        Indented::Newline
    }
}

fn close_block<'s>(lexer: &mut Lexer<'s, Indented<'s>>) -> Filter<()> {
    if lexer.extras.pop().is_none() {
        return Filter::Skip;
    }
    lexer.rescan();
    Filter::Emit(())
}

#[test]
fn an_indent_stack() {
    check::<Kind>(&["a ", "b", "\n    c", "\r\n      d"], &["\na", "\n  b", "\n ", "  ", "@"]);
}

#[test]
fn a_rescan_stops_once_the_extras_agree() {
    let mut text = "a\n  b\n    c\n  d\n".repeat(20_000);
    let mut tokens = Tokens::<Kind>::new(&text);
    for round in 0..20 {
        let at = 160_002 + round;
        text.insert(at, ' ');
        MARGINS.set(0);
        tokens.edit(&text, at..at, 1);
        assert!((1..if round == 0 { 8000 } else { 400 }).contains(&MARGINS.get()), "{round}");
    }
    assert_fresh(&tokens, &text, ());
}

#[test]
fn the_given_extras_outlast_edits_at_the_start() {
    let mut tokens = Tokens::<Kind>::with_extras("", vec![2, 4]);
    assert_eq!(tokens.len(), 2);
    for (text, range, length) in [("a\n  b", 0..0, 5), ("\n  b", 0..1, 0), ("", 0..4, 0)] {
        tokens.edit(text, range, length);
        let fresh = Indented::lexer_with_extras(text, vec![2, 4]).spanned();
        assert!(tokens.clone().iter().eq(fresh.map(|(item, at)| (item.map(|it| it.kind()), at))));
    }
}

#[test]
fn threads_are_right_whether_or_not_they_guess_the_extras() {
    let word = "w".repeat(200);
    let text = format!("\n{word}\n  {word}").repeat(3000) + &format!("\n    {word}").repeat(6000);
    assert_fresh(&two_threads().install(|| Tokens::<Kind>::new_parallel(&text)), &text, ());
}

#[test]
fn waiting_heredocs() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(extras = VecDeque<String>, states(Body), skip = " +")]
    #[scanner(reject_eof("unterminated heredoc", state(Body)))]
    enum Shell {
        #[regex("[a-zA-Z]+")]
        Word,
        #[regex("<<[A-Z]", |lexer| lexer.extras.push_back(lexer.slice()[2..].into()))]
        Heredoc,
        #[token("\n", |lexer| if !lexer.extras.is_empty() { lexer.begin(ShellState::Body) })]
        Newline,
        #[regex("[^\n]*\n|[^\n]+", state(Body), body_line)]
        Line,
        Close,
    }
    fn body_line(lexer: &mut Lexer<Shell>) -> Shell {
        if lexer.extras[0] != lexer.slice().trim() {
            return Shell::Line;
        }
        lexer.extras.pop_front();
        if lexer.extras.is_empty() {
            lexer.begin(ShellState::Initial);
        }
        Shell::Close
    }
    check::<Shell>(&["a ", "b", "\n"], &["<<A", "<<B", "\nA\n", "\nB\n"]);
}

#[test]
fn extras_that_count_or_hold_places() {
    #[derive(Clone, Default, PartialEq)]
    struct Seen {
        count: usize,
        offset: usize,
        error: Option<Error>,
    }
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(extras = Seen, skip = " ")]
    enum Token {
        #[token("a")]
        #[token("c", |lexer| lexer.extras.count += 1)]
        #[token("o", |lexer| lexer.extras.offset = lexer.span().start)]
        #[token("e", keep_error)]
        #[token("?", report)]
        Any,
    }
    fn keep_error(lexer: &mut Lexer<Token>) -> Result<(), Error> {
        Err(lexer.extras.error.insert(lexer.error("kept")).clone())
    }
    fn report(lexer: &mut Lexer<Token>) -> Result<Filter<()>, Error> {
        let Seen { count, offset, error } = &mut lexer.extras;
        let parity = if (*count + *offset) % 2 == 0 { Filter::Emit(()) } else { Filter::Skip };
        error.take().map_or(Ok(parity), Err)
    }
    for keeper in ["c", "o", "e"] {
        check::<Token>(&["a", "a", " "], &[keeper, "?"]);
    }
}
