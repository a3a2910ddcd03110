//! Finds the single bytes, the gap, the comment and the words that the runtime's `shortcuts.rs` describes.

mod comment;
mod keywords;
mod words;

pub use comment::Comment;
pub use keywords::Keywords;
pub use words::Word;

use super::Unit;
use super::alphabet::{Alphabet, ClassId};
use super::fuse::{Band, State};
use super::ranges;

const GAP: u32 = u32::MAX;
/// Counting down.
const WORD: u32 = u32::MAX - 1;
const OTHER: u32 = u32::MAX - 7;
const FIRST_GUARDED: u16 = 0x8000;

// A follower's bits, after the one for each word.
const FOLLOWS_GAP: u16 = 1 << 3;
const IN_FIRST_WORD: u16 = 1 << 4;
const FOLLOWS_ANY: u16 = 1 << 7;
const FOLLOWS_FIRST_GROUP: u16 = 1 << 8;
const ESCAPABLE_IN_FIRST_WORD: u16 = 1 << 12;

/// The runtime spells out this many of each.
const MOST_SCAN_STATES: usize = 4;
const MOST_WORDS: usize = 3;
const MOST_RANGES: usize = 7;

pub struct Shortcuts {
    pub openings: [u32; 256],
    pub followers: [u16; 256],
    pub has_gap: bool,
    pub gap_has_followers: bool,
    pub comment: Option<Comment>,
    pub words: Vec<Word>,
    pub is_bytewise: bool,
    pub later: Vec<Shortcuts>,
}

impl Default for Shortcuts {
    fn default() -> Self {
        Self {
            openings: [OTHER; 256],
            followers: [FOLLOWS_ANY; 256],
            has_gap: false,
            gap_has_followers: false,
            comment: None,
            words: Vec::new(),
            is_bytewise: false,
            later: Vec::new(),
        }
    }
}

/// Those of the initial scan state, which hold those of the next few. `actions` are the states'.
pub fn find(states: &[State], actions: &[u16], alphabet: &Alphabet) -> Shortcuts {
    if states.len() > 0x1_0000 {
        return Shortcuts::default();
    }
    let last = if alphabet.unit == Unit::Char { char::MAX.into() } else { 0xFF };
    let finder = |scan| Finder {
        states,
        actions,
        scan,
        first_from: states.partition_point(|state| state.band < Band::FirstSkip),
        classes: (0..0x80).map(|byte| alphabet.classes_between(byte, byte)[0].0).collect(),
        high_classes: alphabet.classes_between(0x80, last),
    };
    let scan_count = states.partition_point(|state| state.band == Band::Restart);
    let later = (1..scan_count.min(MOST_SCAN_STATES)).map(|scan| find_in(finder(scan))).collect();
    Shortcuts { later, ..find_in(finder(0)) }
}

fn find_in(finder: Finder) -> Shortcuts {
    let mut shortcuts = Shortcuts::default();
    shortcuts.add_gap(&finder);
    shortcuts.comment = comment::find(&finder, |byte| shortcuts.openings[usize::from(byte)] != GAP);
    let singles = Vec::from_iter((0..0x80).filter_map(|byte| finder.single_byte(byte)));
    // A byte that few others continue is mostly alone, and is quicker as that than as a word.
    shortcuts.add_single_bytes(&singles, 6);
    // Letters are most of a text. A rule for any other byte would make many bytes single, but rare ones.
    let is_single = |&letter: &u8| shortcuts.openings[usize::from(letter)] as i32 >= 0;
    shortcuts.is_bytewise = (b'a'..=b'z').filter(is_single).count() >= 20;
    shortcuts.add_words(&finder);
    shortcuts.add_single_bytes(&singles, 32);
    shortcuts
}

impl Shortcuts {
    /// The index of the word that `byte` opens, if that has keywords.
    pub fn word_with_keywords(&self, byte: u8) -> Option<usize> {
        let index = WORD.checked_sub(self.openings[usize::from(byte)])? as usize;
        self.words.get(index)?.keywords.as_ref().map(|_| index)
    }

    fn add_gap(&mut self, finder: &Finder) {
        let mut gap = finder.closed_gap();
        if !gap[finder.classes[usize::from(b' ')]]
            && let Some((members, followers)) = finder.open_gap()
        {
            followers
                .iter()
                .for_each(|&follower| self.followers[usize::from(follower)] |= FOLLOWS_GAP);
            (gap, self.gap_has_followers) = (members, true);
        }
        (0..0x80)
            .filter(|&byte| gap[finder.classes[byte]])
            .for_each(|byte| self.openings[byte] = GAP);
        self.has_gap = self.openings.contains(&GAP);
    }

    /// Bytes share a bit for their followers if those are of the same kind. A byte that is marked
    /// needlessly only sends the token to the table.
    fn add_single_bytes(&mut self, singles: &[SingleByte], most_followers: usize) {
        for SingleByte { byte, rule, followers } in singles {
            let ascii = &followers[..followers.partition_point(u8::is_ascii)];
            if self.openings[*byte] != OTHER || ascii.len() > most_followers {
                continue;
            }
            let kinds = [u8::is_ascii_alphabetic, u8::is_ascii_digit, u8::is_ascii_whitespace];
            let kind = kinds.iter().position(|is_of_kind| ascii.iter().any(is_of_kind));
            let group = FOLLOWS_FIRST_GROUP << kind.unwrap_or(kinds.len());
            let bit = if followers.is_empty() { 0 } else { group };
            followers.iter().for_each(|&follower| self.followers[usize::from(follower)] |= bit);
            self.openings[*byte] = u32::from(*rule) << 16 | u32::from(bit);
        }
    }

    fn add_words(&mut self, finder: &Finder) {
        for candidate in words::candidates(finder) {
            let is_free = |&byte: &u8| self.openings[usize::from(byte)] == OTHER;
            let (firsts, index) = (
                Vec::from_iter(candidate.firsts.iter().copied().filter(is_free)),
                self.words.len(),
            );
            if firsts.is_empty() || index == MOST_WORDS {
                continue;
            }
            let Some(word) = candidate.to_word() else { continue };
            firsts.iter().for_each(|&byte| self.openings[usize::from(byte)] = WORD - index as u32);
            for (byte, bits) in (0..=u8::MAX).zip(&mut self.followers) {
                *bits |= u16::from(candidate.may_follow(byte, &word)) << index;
                *bits |= (u16::from(ranges::holds(&word.ranges, byte)) * IN_FIRST_WORD) << index;
                let is_escapable = word.has_escapes && candidate.is_escapable(byte);
                *bits |= (u16::from(is_escapable) * ESCAPABLE_IN_FIRST_WORD) << index;
            }
            self.words.push(word);
        }
    }
}

/// A byte that is a token unless one of its `followers` comes next.
struct SingleByte {
    byte: usize,
    rule: u16,
    followers: Vec<u8>,
}

struct Finder<'a> {
    states: &'a [State<'a>],
    actions: &'a [u16],
    /// Also the number of its restart state.
    scan: usize,
    first_from: usize,
    /// Of each ASCII byte.
    classes: Vec<usize>,
    high_classes: Vec<ClassId>,
}

impl Finder<'_> {
    /// Where a token in `state` goes on to.
    fn step(&self, state: usize, class: usize) -> Option<usize> {
        let next = self.states[state].row[class] as usize;
        if next < self.first_from { Some(next) } else { None }
    }

    fn first(&self, class: usize) -> Option<usize> {
        Some(self.states[self.scan].row[class] as usize)
            .filter(|&first| self.states[first].band != Band::Stuck)
    }

    fn class_count(&self) -> usize {
        self.states[0].row.len()
    }

    /// The rule of a token that ends in `state`, unless it depends on its neighbours or is dropped.
    fn rule(&self, state: usize) -> Option<u16> {
        let is_kept = matches!(self.states[state].band, Band::First | Band::Inner);
        Some(self.actions[state]).filter(|&action| is_kept && action < FIRST_GUARDED)
    }

    fn single_byte(&self, byte: usize) -> Option<SingleByte> {
        let first = self.first(self.classes[byte])?;
        Some(SingleByte { byte, rule: self.rule(first)?, followers: self.followers(first) })
    }

    /// The bytes that may continue a token in `state`.
    fn followers(&self, state: usize) -> Vec<u8> {
        let goes_on = |class: usize| self.step(state, class).is_some();
        let goes_high = self.high_classes.iter().any(|class| goes_on(class.0));
        let ascii = (0..0x80).filter(|&byte| goes_on(self.classes[usize::from(byte)]));
        let mut followers = Vec::from_iter(ascii);
        if goes_high {
            followers.extend(0x80..=u8::MAX);
        }
        followers
    }

    fn skips(&self, state: usize) -> bool {
        matches!(self.states[state].band, Band::FirstSkip | Band::InnerSkip)
    }

    /// For each class, whether it begins only skipped text that is made of such classes alone.
    fn closed_gap(&self) -> Vec<bool> {
        let skips = |state| self.skips(state);
        let mut gap: Vec<_> =
            (0..self.class_count()).map(|class| self.first(class).is_some_and(skips)).collect();
        // A few states are plenty for white space, and keep the work linear in the classes.
        let stays_in = |gap: &[bool], first: usize| {
            let (mut seen, mut done) = (vec![first], 0);
            while let Some(&state) = seen.get(done) {
                for (class, next) in
                    (0..gap.len()).filter_map(|class| Some((class, self.step(state, class)?)))
                {
                    if !gap[class] || !skips(next) || seen.len() > 4 {
                        return false;
                    }
                    seen.extend((!seen.contains(&next)).then_some(next));
                }
                done += 1;
            }
            true
        };
        for _ in 0..4 {
            let mut firsts = Vec::from_iter(
                (0..gap.len()).filter(|&class| gap[class]).filter_map(|class| self.first(class)),
            );
            firsts.sort();
            firsts.dedup();
            firsts.retain(|&first| !stays_in(&gap, first));
            if firsts.is_empty() {
                return gap;
            }
            for (class, is_gap) in gap.iter_mut().enumerate() {
                *is_gap &=
                    self.first(class).is_some_and(|first| firsts.binary_search(&first).is_err());
            }
        }
        vec![false; gap.len()]
    }

    /// The classes that go round the state which skips spaces, and the bytes that lead on from it.
    /// A run of those classes is one token, so the table can be given all of it if it goes on.
    fn open_gap(&self) -> Option<(Vec<bool>, Vec<u8>)> {
        let space = self.classes[usize::from(b' ')];
        let state = self
            .step(self.first(space)?, space)
            .filter(|&state| self.states[state].band == Band::InnerSkip)?;
        let is_like_state = |first: usize| {
            self.states[first].band == Band::FirstSkip
                && self.states[first].origin == self.states[state].origin
        };
        let is_member = |class| {
            self.step(state, class) == Some(state) && self.first(class).is_some_and(is_like_state)
        };
        let members = Vec::from_iter((0..self.class_count()).map(is_member));
        let mut followers = self.followers(state);
        followers.retain(|&byte| {
            self.classes.get(usize::from(byte)).is_none_or(|&class| !members[class])
        });
        Some((members, followers))
    }
}
