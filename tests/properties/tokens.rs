//! `Tokens` against the plain lexer, for random grammars, edits and cuts.

#[path = "../tokens/check.rs"]
mod check;

use crate::dynamic::automata::{Change, Unit};
use crate::dynamic::{Compiled, Installed, State, apply, install, installed};
use crate::grammar::{Effect, Features, Grammar, Rule};
use crate::{is_slow, seeds};
use check::{Checked, Text, assert_fresh, cut_randomly, edit_randomly, panic_if_due};
use fastrand::Rng;
use scanner_runtime::__private::{Description, HasNoFields, Outcome, RuleId};
use scanner_runtime::{Error, Lexer, Scanner, Span, Tokens};

/// The first two rules of each grammar only name a token.
const PLAIN: usize = 2;

/// `Dynamic` as an enum without fields. The last variant stands for all further rules.
macro_rules! kinds {
    ($name:ident, $source:ty, $extras:ty) => {
        kinds!($name, $source, $extras, A B C D E F G H I J);
    };
    ($name:ident, $source:ty, $extras:ty, $($variant:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        enum $name { $($variant),* }

        impl $name {
            fn of(rule: usize) -> Self {
                let all = [$(Self::$variant),*];
                all[rule.min(all.len() - 1)]
            }
        }

        impl HasNoFields for $name {}

        impl<'s> Scanner<'s> for $name {
            type Source = $source;
            type Extras = $extras;
            type Error = Error;
            type State = State;
            type __KindSet = bool;
            type __Grammar = Installed;

            const PLAIN_RULES: u16 = PLAIN as u16;

            fn __description() -> &'static Description {
                &Description::EMPTY
            }

            fn __plain(rule: RuleId, _: &'s $source, _: Span) -> Self {
                Self::of(rule.0.into())
            }

            fn __only_begins(RuleId(id): RuleId) -> Option<Self> {
                let rule = &installed().grammar.rules[usize::from(id)];
                (size_of::<$extras>() == 0 && only_begins(rule)).then(|| Self::of(id.into()))
            }

            fn __apply(rule: RuleId, lexer: &mut Lexer<'s, Self>, start: usize) -> Outcome<Self, Error> {
                panic_if_due();
                let shift = lexer.extras.exchange(rule);
                apply(rule, lexer, start, |rule| Self::of(rule + shift))
            }
        }
    };
}

kinds!(OfText, str, ());
kinds!(OfBytes, [u8], ());
kinds!(OfTextWithExtras, str, Vec<u16>);
kinds!(OfBytesWithExtras, [u8], Vec<u16>);

/// Extras that carry something from each rule with an action to later ones.
trait Memory {
    /// Takes in `rule`, and gives a number that changes its token.
    fn exchange(&mut self, rule: RuleId) -> usize;
}

impl Memory for () {
    fn exchange(&mut self, _: RuleId) -> usize {
        0
    }
}

/// A stack, like that of indents: a rule closes those above it.
impl Memory for Vec<u16> {
    fn exchange(&mut self, RuleId(rule): RuleId) -> usize {
        let depth = self.len();
        self.retain(|&open| open < rule);
        self.push(rule);
        depth
    }
}

#[test]
fn tokens_equal_a_fresh_scan_after_any_cuts_and_edits() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let (mut tried, mut checked) = (0, 0);
    for (seed, mut rng) in seeds(80) {
        tried += 1;
        let Some(compiled) = install(with_plain_rules(&mut rng)) else { continue };
        checked += 1;
        pool.broadcast(|_| compiled.select());
        pool.install(|| match compiled.grammar.unit {
            Unit::Char => check::<OfText>(seed, &mut rng, compiled),
            Unit::Byte => check::<OfBytes>(seed, &mut rng, compiled),
        });
        pool.install(|| match compiled.grammar.unit {
            Unit::Char => check::<OfTextWithExtras>(seed, &mut rng, compiled),
            Unit::Byte => check::<OfBytesWithExtras>(seed, &mut rng, compiled),
        });
    }
    assert!(2 * checked > tried, "only {checked} of {tried} grammars were checked");
}

fn check<T: Checked>(seed: u64, rng: &mut Rng, Compiled { grammar, .. }: &Compiled) {
    let is_slow = is_slow(grammar, rng);
    let long = if is_slow { 700 } else { 4000 };
    for (length, edits) in [(20, 10), (long, 20)] {
        let text = grammar.input(rng, length);
        let tokens = if rng.bool() {
            Tokens::<T>::new(T::Text::of(&text))
        } else {
            cut_randomly(rng, &text)
        };
        let snippets = Vec::from_iter((0..10).map(|_| grammar.input(rng, 1)));
        let snippet = |rng: &mut Rng| rng.choice(&snippets).unwrap().clone();
        edit_randomly(rng, (text, tokens), edits, snippet, (seed, grammar));
    }
    if !is_slow && size_of::<T::Extras>() == 0 && grammar.rules.iter().any(only_begins) {
        // Long enough for blocks.
        let text = grammar.input(rng, 4000).repeat(33);
        assert_fresh(&Tokens::<T>::new(T::Text::of(&text)), &text, (seed, grammar));
    }
}

fn only_begins(rule: &Rule) -> bool {
    matches!((rule.effect, rule.change, &rule.followed_by), (Effect::Emit, Change::Begin(_), None))
}

fn with_plain_rules(rng: &mut Rng) -> Grammar {
    let is_plain = |rule: &Rule| {
        (rule.effect, rule.change) == (Effect::Emit, Change::Stay) && rule.followed_by.is_none()
    };
    loop {
        let mut grammar = Grammar::random(rng, Features::All);
        grammar.rules.sort_by_key(|rule| !is_plain(rule));
        if grammar.rules.get(PLAIN - 1).is_some_and(is_plain) {
            return grammar;
        }
    }
}
