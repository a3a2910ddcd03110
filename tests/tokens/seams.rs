//! Dependencies across the end of a page that random edits would seldom meet.

use crate::check::{Checked, Text, assert_fresh};
use scanner_runtime::{Lexer, Scanner, Span, Tokens};

/// The items in a page that a whole scan makes.
const PAGE: usize = 4096;

/// Puts each item of `text`'s first few at the end of the first page in turn, and makes the edits.
fn check<T: Checked>(text: &str, edits: &[(Span, &str)]) {
    for commas in PAGE - 4..=PAGE {
        let mut text = ",".repeat(commas) + text;
        let mut tokens = Tokens::<T>::new(T::Text::of(&text));
        for (range, typed) in edits {
            let range = commas + range.start..commas + range.end;
            text.replace_range(range.clone(), typed);
            tokens.edit(T::Text::of(&text), range.clone(), typed.len());
            assert_fresh(&tokens, &text, (commas, range, typed));
        }
    }
}

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
enum Markup {
    #[token(",")]
    Comma,
    #[regex("<[^>]*>")]
    Tag,
    #[regex(r"\b-")]
    Hyphen,
    #[regex("!,{20}!")]
    #[token("!")]
    Bang,
    #[fallback]
    Text,
}

#[test]
fn a_fallback_depends_on_all_of_the_token_that_ends_it() {
    check::<Markup>(&format!("a<{}>", "b".repeat(300)), &[(302..303, "")]);
}

#[test]
fn a_search_cut_short_by_an_earlier_failure_looked_as_far_as_that() {
    let commas = ",".repeat(3 * PAGE);
    check::<Markup>(
        &format!("<{commas}<{commas}"),
        &[(0..1, ","), (6 * PAGE + 2..6 * PAGE + 2, ">")],
    );
}

#[test]
fn a_short_way_back_and_the_character_before_count() {
    check::<Markup>(&format!("!{}", ",".repeat(30)), &[(21..21, "!")]);
    check::<Markup>("𝐀-,,", &[(0..4, "😀"), (0..4, "𝐀")]);
}

#[test]
fn callbacks_that_take_unusual_ways() {
    #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
    #[scanner(reject("x", "no x"))]
    enum Token {
        #[token(",")]
        #[token("n", |lexer| lexer.next().transpose().map(drop))]
        #[token("j", jump)]
        #[token("s", start_afresh)]
        #[token("l", |lexer| lexer.span().start % 2 == 0)]
        Any,
    }
    fn jump(lexer: &mut Lexer<Token>) {
        let text = ",".repeat(5 * PAGE);
        let mut other = Token::lexer(&text);
        other.nth(5 * PAGE - 1);
        lexer.rewind(other.checkpoint());
    }
    fn start_afresh(lexer: &mut Lexer<Token>) {
        let end = lexer.span().end;
        *lexer = Token::lexer(lexer.source());
        lexer.bump(end);
    }
    let commas = ",".repeat(PAGE * 3 / 2);
    check::<Token>(&format!("{commas}nx"), &[(0..0, ",")]);
    check::<Token>(&format!("s{commas}{commas}l"), &[(1..1, ",")]);
    // At first the checkpoint lies past the end.
    let text = format!("{commas}j{commas}");
    check::<Token>(&text, &[(3 * PAGE + 1..3 * PAGE + 1, &commas), (0..0, ",")]);
}
