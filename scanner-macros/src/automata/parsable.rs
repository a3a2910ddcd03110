//! Whether any text that a pattern matches parses as a primitive type.
//!
//! Each type's `FromStr` is a small automaton, whose states are [`Progress`]. The search walks the
//! pattern's NFA and that automaton together. It takes every anchor to hold, so it may find a text
//! that cannot occur, but never misses one.

use super::hashing::Map;
use super::limits::{Budget, DEFAULT_SIZE_LIMIT};
use super::nfa::{Laziness, Nfa, Step};
use super::{Rule, Unit};
use regex_syntax::hir::Hir;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    Integer { is_signed: bool, bits: u32, radix: u32 },
    Float,
    Bool,
    Char,
}

/// How far a text has come towards a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Start,
    Sign {
        is_minus: bool,
    },
    /// The digits after any leading zeros, and how they compare with as many of the type's limit.
    Digits {
        is_minus: bool,
        count: usize,
        order: Ordering,
    },
    Whole,
    LonePoint,
    Fraction,
    ExponentMark,
    ExponentSign,
    Exponent,
    /// What is left of a word such as `true`.
    Word(&'static [u8]),
    /// How many more bytes the character takes.
    Character(u32),
}

/// Stands for all the characters outside ASCII, which no type tells apart.
const WIDE: u32 = 0x100;

/// A pattern too large to search counts as one that parses.
pub fn may_parse(pattern: &Hir, unit: Unit, primitive: Primitive) -> bool {
    search(pattern, unit, &Parser::new(primitive, Syntax::FromStr))
}

/// The same for a number that the argument `radix` fills.
pub fn may_parse_with_radix(pattern: &Hir, unit: Unit, primitive: Primitive) -> bool {
    search(pattern, unit, &Parser::new(primitive, Syntax::Radix))
}

fn search(pattern: &Hir, unit: Unit, parser: &Parser) -> bool {
    let budget = &mut Budget::new(DEFAULT_SIZE_LIMIT);
    let Ok(nfa) = Nfa::new(&[Rule::alone(pattern.clone())], unit, Laziness::Ignore, budget) else {
        return true;
    };
    let (mut seen, mut pending) = (Map::default(), vec![(nfa.entries[0], Progress::Start)]);
    while let Some((node, progress)) = pending.pop() {
        if budget.spend(100).is_err() {
            return true;
        }
        if seen.insert((node, progress), ()).is_some() {
            continue;
        }
        match &nfa.nodes[node.0 as usize].step {
            Step::Accept if progress.is_complete() => return true,
            Step::Accept => {}
            // The last branch, which leaves a greedy repeat, is tried first.
            Step::Fork(branches) => pending.extend(branches.iter().map(|&next| (next, progress))),
            Step::Assert(_, next) | Step::Mark(_, next) => pending.push((*next, progress)),
            Step::Read(set, next) => {
                let (ranges, last) =
                    (&nfa.sets[set.0], if unit == Unit::Char { 0x7F } else { 0xFF });
                let wide = ranges.last().is_some_and(|&(_, high)| high > last).then_some(WIDE);
                let narrow = ranges.iter().flat_map(|&(low, high)| low..=high.min(last));
                let steps = narrow.chain(wide).filter_map(|symbol| parser.step(progress, symbol));
                pending.extend(steps.map(|progress| (*next, progress)));
            }
        }
    }
    false
}

impl Progress {
    /// `inf` is a whole word, as well as the start of `infinity`.
    fn is_complete(self) -> bool {
        use Progress::*;
        matches!(
            self,
            Digits { .. } | Whole | Fraction | Exponent | Character(0) | Word(b"" | b"inity")
        )
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    FromStr,
    /// Also `_`, a prefix such as `0x`, and `-0` for an unsigned type.
    Radix,
}

struct Parser {
    syntax: Syntax,
    primitive: Primitive,
    /// The digits of an integer's largest value and of its smallest, the highest first.
    limits: [Vec<u32>; 2],
}

impl Parser {
    fn new(primitive: Primitive, syntax: Syntax) -> Self {
        let Primitive::Integer { is_signed, bits, radix } = primitive else {
            return Self { syntax, primitive, limits: Default::default() };
        };
        let largest = u128::MAX >> (128 - bits + u32::from(is_signed));
        let digits = |limit: u128| {
            let powers = (0..=limit.ilog(radix.into())).rev().map(|n| u128::from(radix).pow(n));
            powers.map(|power| (limit / power % u128::from(radix)) as u32).collect()
        };
        let smallest = if is_signed { digits(largest + 1) } else { Vec::new() };
        Self { syntax, primitive, limits: [digits(largest), smallest] }
    }

    fn step(&self, progress: Progress, symbol: u32) -> Option<Progress> {
        use Progress::*;
        let byte = u8::try_from(symbol).ok();
        let has_radix = self.syntax == Syntax::Radix;
        match (self.primitive, progress) {
            _ if has_radix && byte == Some(b'_') => Some(progress),
            (Primitive::Char, Start) => {
                Some(Character(byte.map_or(0, |lead| lead.leading_ones().saturating_sub(1))))
            }
            (Primitive::Char, Character(left)) => left.checked_sub(1).map(Character),
            (Primitive::Bool, _) => spell(progress, byte?, [b"true", b"false"]),
            (Primitive::Float, _) => float_step(progress, byte?.to_ascii_lowercase()),
            (Primitive::Integer { is_signed, radix, .. }, _) => match (progress, byte?) {
                (Start, b'+') => Some(Sign { is_minus: false }),
                (Start, b'-') if is_signed || has_radix => Some(Sign { is_minus: true }),
                (Digits { is_minus, count: 0, .. }, letter)
                    if has_radix
                        && matches!((radix, letter | 0x20), (16, b'x') | (8, b'o') | (2, b'b')) =>
                {
                    Some(Sign { is_minus })
                }
                (_, byte) => self.add_digit(progress, char::from(byte).to_digit(radix)?),
            },
            _ => None,
        }
    }

    fn add_digit(&self, progress: Progress, digit: u32) -> Option<Progress> {
        let (is_minus, count, order) = match progress {
            Progress::Digits { is_minus, count, order } => (is_minus, count, order),
            _ => (progress == Progress::Sign { is_minus: true }, 0, Ordering::Equal),
        };
        if count == 0 && digit == 0 {
            return Some(Progress::Digits { is_minus, count, order });
        }
        let limit = &self.limits[usize::from(is_minus)];
        let (order, count) = (order.then(digit.cmp(limit.get(count)?)), count + 1);
        (count < limit.len() || order.is_le()).then_some(Progress::Digits {
            is_minus,
            count,
            order,
        })
    }
}

fn float_step(progress: Progress, byte: u8) -> Option<Progress> {
    use Progress::*;
    Some(match (progress, byte) {
        (Start, b'+' | b'-') => Sign { is_minus: false },
        (Start | Sign { .. } | Whole, b'0'..=b'9') => Whole,
        (Start | Sign { .. }, b'.') => LonePoint,
        (Whole, b'.') | (LonePoint | Fraction, b'0'..=b'9') => Fraction,
        (Whole | Fraction, b'e') => ExponentMark,
        (ExponentMark, b'+' | b'-') => ExponentSign,
        (ExponentMark | ExponentSign | Exponent, b'0'..=b'9') => Exponent,
        _ => return spell(progress, byte, [b"infinity", b"nan"]),
    })
}

/// A step into or through one of `words`, which start with different letters.
fn spell(progress: Progress, byte: u8, words: [&'static [u8]; 2]) -> Option<Progress> {
    let rest = |word: &'static [u8]| word.strip_prefix(&[byte]).map(Progress::Word);
    match progress {
        Progress::Start | Progress::Sign { .. } => words.into_iter().find_map(rest),
        Progress::Word(left) => rest(left),
        _ => None,
    }
}
