//! Lints and generated code. That this compiles, with rustc and with clippy, is most of the test.

#![deny(warnings)]

use scanner_runtime::Scanner;

#[deprecated]
fn width(text: &str) -> usize {
    text.len()
}

#[test]
fn allow_and_expect_reach_the_callbacks() {
    #[derive(Scanner, Debug, PartialEq)]
    #[allow(deprecated)]
    #[expect(non_snake_case)]
    #[scanner(skip(" ", |Lexer| width(Lexer.slice()) > 0))]
    enum OnEnum {
        #[regex("a+", |lexer| width(lexer.slice()))]
        Run { Width: usize },
    }

    #[derive(Scanner, Debug, PartialEq)]
    enum OnVariant<'s> {
        #[allow(deprecated, reason = "the test")]
        #[regex("a+", |lexer| width(lexer.slice()))]
        Run(usize),
        #[expect(non_snake_case)]
        #[token("b", |Lexer| Lexer.slice())]
        Text { Text: &'s str },
        #[allow(unused_variables)]
        #[token(" ", skip, |lexer| true)]
        Space,
        #[regex("c+", #[expect(deprecated)] |lexer| width(lexer.slice()))]
        Expected(usize),
    }

    assert!(OnEnum::lexer(" aa").eq([Ok(OnEnum::Run { Width: 2 })]));
    use OnVariant::*;
    assert!(OnVariant::lexer("aa bc").eq([Run(2), Text { Text: "b" }, Expected(1)].map(Ok)));
}

/// Grammars under the strictest settings.
pub mod strict {
    #![forbid(deprecated, let_underscore, nonstandard_style, unused)]
    #![forbid(elided_lifetimes_in_paths, explicit_outlives_requirements, missing_docs)]
    #![forbid(missing_copy_implementations, missing_debug_implementations, redundant_imports)]
    #![forbid(redundant_lifetimes, single_use_lifetimes, trivial_casts, trivial_numeric_casts)]
    #![forbid(unreachable_pub, unsafe_code, unused_imports, unused_lifetimes)]
    #![forbid(unused_import_braces, unused_qualifications, unused_results)]
    #![forbid(clippy::all, clippy::pedantic, clippy::nursery)]
    #![forbid(clippy::allow_attributes, clippy::as_conversions, clippy::shadow_reuse)]
    #![forbid(clippy::missing_trait_methods, clippy::wildcard_enum_match_arm)]
    #![deny(clippy::exhaustive_enums)]

    use core::str::FromStr;
    use scanner_runtime::{Lexer, Scanner};

    /// Every kind of rule.
    #[derive(Scanner, Clone, Copy, Debug, PartialEq, Eq)]
    #[scanner(states(Text), max_token_len = 99, extras = u8, crate = scanner_runtime)]
    #[scanner(kind = Kind)]
    #[scanner(skip = (" ", state(Initial, Text), priority = 1, count))]
    #[scanner(skip = ("\t", state(Text), priority = 1, count))]
    #[scanner(reject = ("!", "no", state(Text)), reject = (r"\?", "no", state(Text)))]
    #[non_exhaustive]
    pub enum Token<'s> {
        /// Borrowed.
        #[regex("[a-z]+", |lexer| lexer.slice())]
        #[regex("[A-Z]+", followed_by = " *[(]")]
        #[regex("_+", followed_by = "=", not_followed_by = "x")]
        Word(&'s str),
        /// Parsed.
        #[regex("[0-9]+")]
        #[regex("-[0-9]+", |lexer| lexer.slice().parse(), push = Text)]
        #[regex("~[0-9]+", |lexer| Ok(!lexer.slice()[1..].parse::<i32>()?))]
        Number(i32),
        /// Old.
        #[token("\"", count, state(Text), pop)]
        #[token("'", begin = Text)]
        #[deprecated]
        Quote,
        /// Skipped.
        #[token("\n", skip)]
        #[token("\r", skip, count)]
        Line,
        /// The end.
        #[eof]
        End,
    }

    const fn count<'s>(lexer: &mut Lexer<'s, Token<'s>>) {
        lexer.extras += 1;
    }

    /// Generic.
    #[derive(Scanner, Clone, Copy, Debug)]
    #[non_exhaustive]
    pub enum Generic<N: FromStr> {
        /// Parsed.
        #[regex("[0-9]+")]
        #[regex("-[0-9]+")]
        Number(N),
    }

    /// Groups, and the rules that have no pattern.
    #[derive(Scanner, Clone, Copy, Debug)]
    #[scanner(states(Text), state_enum(Mode, derive(PartialOrd)), split_errors, keep_bom)]
    #[scanner(kind = Part)]
    #[scanner(error((), |_, lexer| lexer.bump(0)), reject_eof = ("no", state(Text)))]
    #[scanner(reject = ("!", "no", state(Text), pop, consume = false))]
    #[non_exhaustive]
    pub enum Parts<'s, N: FromStr> {
        /// Several.
        #[regex(r"(\d)-(\d+)(?:,(\w+))?")]
        #[regex("<([0-9])([0-9]+)(a)?", |_| true, consume = false, push = Text)]
        Range(N, u8, Option<&'s str>),
        /// Between.
        #[state(*)]
        #[fallback]
        Text(&'s str),
        /// The end.
        #[eof(state(Text), |_| ())]
        End,
    }

    /// Nothing but a tag.
    #[derive(Scanner, Clone, Copy, Debug)]
    #[scanner(bytes, kind = OldKind)]
    #[deprecated]
    #[non_exhaustive]
    pub enum Old {
        /// Plain.
        #[token("+")]
        Plus,
    }
}

#[test]
fn rules_written_as_assignments() {
    let mut lexer = strict::Token::lexer("a -1\t!");
    assert_eq!(format!("{:?}", lexer.state()), "Initial");
    assert_eq!(lexer.nth(1), Some(Ok(strict::Token::Number(-1))));
    assert_eq!(format!("{:?}", lexer.state()), "Text");
    assert_eq!((lexer.next().unwrap().unwrap_err().message(), lexer.extras), ("no", 2));
}
