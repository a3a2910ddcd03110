//! Longest match and error spans for plain grammars, by regex-automata's DFA.

use crate::dynamic::automata::Unit;
use crate::grammar::{Effect, Grammar};
use crate::scan::Item;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use scanner_runtime::ErrorKind;

pub struct Oracle<'a> {
    grammar: &'a Grammar,
    dfa: DFA,
    cache: Cache,
}

impl<'a> Oracle<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let patterns: Vec<_> = grammar.rules.iter().map(|rule| &rule.pattern).collect();
        let config = DFA::config().match_kind(MatchKind::All).cache_capacity(1 << 28);
        let dfa = DFA::builder().configure(config).build_many(&patterns).unwrap();
        Self { grammar, cache: dfa.create_cache(), dfa }
    }

    pub fn scan(&mut self, text: &str) -> Vec<Item> {
        let is_text = self.grammar.unit == Unit::Char;
        let is_boundary = |at: &usize| !is_text || text.is_char_boundary(*at);
        let next_boundary = |at: usize| (at + 1..).find(is_boundary).unwrap();
        let (bytes, mut items, mut at) = (text.as_bytes(), Vec::new(), 0);
        while at < bytes.len() {
            let start = at;
            match self.longest(&bytes[at..]) {
                Ok((rule, length)) => {
                    at += length;
                    if self.grammar.rules[rule].effect != Effect::Skip {
                        items.push((Ok(rule), start..at));
                    }
                }
                Err(_) if at == 0 && text.starts_with('\u{FEFF}') => at = 3,
                Err(read) => {
                    at = (0..=at + read).rfind(is_boundary).unwrap().max(next_boundary(at));
                    while at < bytes.len() {
                        let character = &bytes[at..next_boundary(at)];
                        if !self.longest(character).is_err_and(|read| read < character.len()) {
                            break;
                        }
                        at += character.len();
                    }
                    items.push((Err(ErrorKind::NoMatch), start..at));
                }
            }
        }
        items
    }

    /// The winning rule and its length, or how many bytes were read before the DFA died.
    fn longest(&mut self, bytes: &[u8]) -> Result<(usize, usize), usize> {
        let Self { dfa, cache, .. } = self;
        let mut state =
            dfa.start_state(cache, &start::Config::new().anchored(Anchored::Yes)).unwrap();
        let (mut best, mut read) = (None, 0);
        loop {
            state = match bytes.get(read) {
                Some(&byte) => dfa.next_state(cache, state, byte).unwrap(),
                None => dfa.next_eoi_state(cache, state).unwrap(),
            };
            // This DFA reports a match one byte late.
            if state.is_match() {
                let rules =
                    (0..dfa.match_len(cache, state)).map(|i| dfa.match_pattern(cache, state, i));
                best = rules.min().map(|rule| (rule.as_usize(), read));
            }
            if state.is_dead() || read == bytes.len() {
                return best.ok_or(read);
            }
            read += 1;
        }
    }
}
