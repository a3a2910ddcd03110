//! Finds the words of a table.
//!
//! With the rules `if` and `[a-z]+`, any run of `[a-z]` after a letter leads to the name's looping
//! state, or to one that acts just like it, except for `if`. So `[a-z]` is a word with one keyword.
//! The search knows nothing of names: it tries each looping state, and follows every path from each
//! first byte until that state is reached.

use super::super::fuse::{Band, State};
use super::super::hashing::Map;
use super::keywords::{self, Keywords};
use super::{Finder, MOST_RANGES, ranges};

/// These bound the search. Past them a token is walked through the table, as any can be.
const MOST_LOOPS: usize = 24;
const LONGEST_PREFIX: usize = 64;
const MOST_PREFIXES: usize = 10_000;
const MOST_STEPS: usize = 1_000_000;
/// A word of this many different bytes is text, whose runs are too long for keywords to pay.
const BROAD: usize = 90;

pub struct Word {
    pub ranges: Vec<u8>,
    pub target: u32,
    pub keywords: Option<Keywords>,
    pub closer: Option<(u8, u16)>,
    pub is_text: bool,
    pub has_escapes: bool,
    pub is_signed: bool,
    pub fraction: Option<u32>,
}

/// A looping state, and the words that lead to it.
pub struct Candidate<'a> {
    finder: &'a Finder<'a>,
    state: usize,
    /// The ASCII bytes that a word goes on over, and the classes of the others.
    members: Vec<u8>,
    outside: Vec<usize>,
    is_member: [bool; 0x80],
    fold: u8,
    pub firsts: Vec<u8>,
    /// Every text that has yet to reach the looping state, folded, and the state that it is in.
    prefixes: Vec<(Vec<u8>, usize)>,
    /// The indices of those that are keywords.
    keywords: Vec<usize>,
    /// For each state tried, unless some path from it goes astray.
    paths: Map<usize, Option<Paths>>,
    /// Whether two bytes that fold alike have led different ways.
    minds_case: bool,
}

struct Paths {
    /// The folded bytes that do not lead straight to the looping state, and where they do lead.
    onward: Vec<(u8, usize)>,
    prefix_count: usize,
    /// Whether a word that ends here differs from one in the looping state, as far as ASCII shows.
    is_keyword: bool,
}

/// The best first: those with the most first bytes, where a quote counts for more than the digits.
pub fn candidates<'a>(finder: &'a Finder<'a>) -> Vec<Candidate<'a>> {
    let loops = |&state: &usize| {
        let State { band, scan, row, .. } = &finder.states[state];
        *band == Band::Inner && scan.0 == finder.scan && row.contains(&(state as u32))
    };
    let steps_left = &mut { MOST_STEPS };
    let mut candidates: Vec<_> = ((0..finder.first_from).filter(loops).take(MOST_LOOPS))
        .map(|state| {
            let folded = Candidate::new(finder, state, 0x20, steps_left);
            let is_futile = folded.minds_case || !folded.members.iter().any(u8::is_ascii_uppercase);
            let exact = is_futile.then(|| Candidate::new(finder, state, 0, steps_left));
            exact.filter(|exact| exact.firsts.len() >= folded.firsts.len()).unwrap_or(folded)
        })
        .collect();
    candidates.sort_by_key(|word| {
        usize::MAX - word.firsts.len() - 12 * usize::from(word.firsts.contains(&b'"'))
    });
    candidates
}

impl<'a> Candidate<'a> {
    fn new(finder: &'a Finder<'a>, state: usize, fold: u8, steps_left: &mut usize) -> Self {
        let class = |byte: u8| finder.classes[usize::from(byte)];
        // A key is padded with zeros, so none may be part of a word.
        let stays =
            |byte: u8| (1..0x80).contains(&byte) && finder.step(state, class(byte)) == Some(state);
        let ranges = ranges::best(stays, MOST_RANGES);
        let is_member: [bool; 0x80] =
            std::array::from_fn(|byte| ranges.iter().any(|range| range.contains(byte as u8)));
        let (members, others): (Vec<u8>, Vec<u8>) =
            (0..0x80).partition(|&byte| is_member[byte as usize]);
        let mut outside = Vec::from_iter(others.into_iter().map(class));
        outside.sort();
        outside.dedup();
        let (firsts, prefixes, keywords, paths, minds_case) = Default::default();
        let mut word = Self {
            finder,
            state,
            members,
            outside,
            is_member,
            fold,
            firsts,
            prefixes,
            keywords,
            paths,
            minds_case,
        };
        if word.members.len() > 1 {
            word.add_firsts(steps_left);
        }
        word
    }

    pub fn to_word(&self) -> Option<Word> {
        let finder = self.finder;
        let target = |state: usize| state as u32 | u32::from(finder.actions[state]) << 16;
        let keywords: Vec<_> =
            self.keywords().map(|(text, state)| (text.clone(), target(*state))).collect();
        let longest_prefix = self.prefixes.iter().map(|(text, _)| text.len()).max()?;
        // With nothing to hash, a run may as well take every byte that acts like its members.
        let takes = |class: usize| {
            let mut states = self.prefixes.iter().map(|&(_, state)| state).chain([self.state]);
            keywords.is_empty() && states.all(|state| finder.step(state, class) == Some(self.state))
        };
        let (takes_zero, takes_high) =
            (takes(finder.classes[0]), finder.high_classes.iter().all(|class| takes(class.0)));
        let is_in_run = |byte| match byte {
            0 => takes_zero,
            0x80.. => takes_high,
            _ => self.is_member[byte as usize],
        };
        let ranges = ranges::best(is_in_run, usize::MAX);
        let (keywords, closer) = match keywords.is_empty() {
            true => (None, (0..0x80).find_map(|byte| Some((byte, self.rule_closed_by(byte)?)))),
            false => (Some(keywords::hash(&keywords, longest_prefix, self.fold)?), None),
        };
        Some(Word {
            ranges: ranges::encode(&ranges, ranges.len()),
            target: target(self.state),
            keywords,
            closer,
            is_text: self.is_text(),
            has_escapes: self.is_text()
                && !self.is_member[usize::from(b'\\')]
                && (0..0x80).any(|byte| self.is_escapable(byte)),
            is_signed: self.is_signed(),
            fraction: self.fraction().map(target),
        })
    }

    /// Whether `byte` may continue a token after the word. Outside ASCII the table decides.
    pub fn may_follow(&self, byte: u8, word: &Word) -> bool {
        let fraction = word.fraction.map(|target| target as u16 as usize);
        self.finder.classes.get(usize::from(byte)).is_none_or(|&class| {
            let mut ends =
                self.keywords().map(|&(_, state)| state).chain([self.state]).chain(fraction);
            !self.is_member[byte as usize]
                && ends.any(|state| self.finder.step(state, class).is_some())
        })
    }

    /// Whether a `\` and `byte` lead from the looping state back to it.
    pub fn is_escapable(&self, byte: u8) -> bool {
        let finder = self.finder;
        let step = |state, byte: u8| finder.step(state, *finder.classes.get(usize::from(byte))?);
        step(self.state, b'\\').and_then(|escaped| step(escaped, byte)) == Some(self.state)
    }

    fn is_text(&self) -> bool {
        self.members.len() >= BROAD
    }

    fn is_number(&self) -> bool {
        let stays = |class: usize| self.finder.step(self.state, class) == Some(self.state);
        self.keywords.is_empty()
            && self.members == b"0123456789"
            && !stays(self.finder.classes[0])
            && !self.finder.high_classes.iter().any(|class| stays(class.0))
    }

    /// Whether a `-` before the word changes nothing.
    fn is_signed(&self) -> bool {
        let finder = self.finder;
        let class = |byte: u8| finder.classes[usize::from(byte)];
        let origin = |state: Option<usize>| state.map(|state| finder.states[state].origin);
        let sign = finder.first(class(b'-'));
        let is_alike = |&first: &u8| {
            origin(sign.and_then(|sign| finder.step(sign, class(first))))
                == origin(finder.first(class(first)))
        };
        self.is_number() && self.firsts.iter().all(is_alike)
    }

    /// The state that a `.` and any digits after the word lead to.
    fn fraction(&self) -> Option<usize> {
        let finder = self.finder;
        let step = |state, byte: u8| finder.step(state, finder.classes[usize::from(byte)]);
        let point = step(self.state, b'.').filter(|_| self.is_number())?;
        let fraction = step(point, b'0')?;
        let leads_there =
            |&digit: &u8| [step(point, digit), step(fraction, digit)] == [Some(fraction); 2];
        self.members.iter().all(leads_there).then_some(fraction)
    }

    fn keywords(&self) -> impl Iterator<Item = &(Vec<u8>, usize)> {
        self.keywords.iter().map(|&index| &self.prefixes[index])
    }

    fn rule_closed_by(&self, byte: u8) -> Option<u16> {
        let finder = self.finder;
        let last = finder.step(self.state, finder.classes[usize::from(byte)])?;
        finder
            .rule(last)
            .filter(|_| (0..finder.class_count()).all(|class| finder.step(last, class).is_none()))
    }

    /// Adds each byte from which every path leads to the looping state. Letters come first, in case
    /// there is no room for all.
    fn add_firsts(&mut self, steps_left: &mut usize) {
        let mut taken = [None; 0x80];
        for byte in (1..0x80).rev() {
            let Some(first) = self.finder.first(self.finder.classes[usize::from(byte)]) else {
                continue;
            };
            let Some(count) = self.count_prefixes(first, 1, steps_left) else { continue };
            let is_keyword = self.paths[&first].as_ref().is_some_and(|paths| paths.is_keyword);
            let folded = byte | self.fold;
            if let Some(twin) = taken[usize::from(folded)] {
                self.firsts.extend((twin == first).then_some(byte));
                self.minds_case |= twin != first;
            } else if self.prefixes.len() + count <= MOST_PREFIXES
                && count <= MOST_PREFIXES / 8
                && (!self.is_text() || count == 1 && !is_keyword)
            {
                taken[usize::from(folded)] = Some(first);
                self.firsts.push(byte);
                self.list_prefixes(vec![folded], first);
            }
        }
    }

    fn count_prefixes(
        &mut self,
        state: usize,
        length: usize,
        steps_left: &mut usize,
    ) -> Option<usize> {
        if !self.paths.contains_key(&state) {
            // A path that comes back to this state finds it astray.
            self.paths.insert(state, None);
            *steps_left = steps_left.checked_sub(self.members.len() + self.outside.len())?;
            let onward = self.onward(state).filter(|_| length <= LONGEST_PREFIX)?;
            let mut prefix_count = 1_usize;
            for &(_, next) in &onward {
                prefix_count = prefix_count.saturating_add(self.count_prefixes(
                    next,
                    length + 1,
                    steps_left,
                )?);
            }
            let finder = self.finder;
            let differs =
                |&class: &usize| finder.step(state, class) != finder.step(self.state, class);
            let is_keyword = finder.actions[state] != finder.actions[self.state]
                || self.outside.iter().any(differs);
            self.paths.insert(
                state,
                Some(Paths { onward, prefix_count: prefix_count.min(MOST_PREFIXES), is_keyword }),
            );
        }
        Some(self.paths[&state].as_ref()?.prefix_count)
    }

    fn onward(&mut self, state: usize) -> Option<Vec<(u8, usize)>> {
        let (row, classes) = (&self.finder.states[state].row[..], &self.finder.classes[..]);
        let mut onward = Vec::new();
        for &byte in &self.members {
            let next = row[classes[byte as usize]] as usize;
            if next >= self.finder.first_from {
                return None;
            } else if next != self.state {
                let twin = Some(byte ^ self.fold).filter(|&twin| self.is_member[twin as usize]);
                if twin.is_some_and(|twin| row[classes[usize::from(twin)]] as usize != next) {
                    self.minds_case = true;
                    return None;
                }
                onward.extend(
                    twin.is_none_or(|twin| twin <= byte).then_some((byte | self.fold, next)),
                );
            }
        }
        Some(onward)
    }

    fn list_prefixes(&mut self, text: Vec<u8>, state: usize) {
        let mut done = self.prefixes.len();
        self.prefixes.push((text, state));
        while let Some((text, state)) = self.prefixes.get(done).cloned() {
            if let Some(Paths { onward, is_keyword, .. }) = &self.paths[&state] {
                let longer = |&(byte, next): &(u8, usize)| ([&text[..], &[byte]].concat(), next);
                self.prefixes.extend(onward.iter().map(longer));
                self.keywords.extend(is_keyword.then_some(done));
            }
            done += 1;
        }
    }
}
