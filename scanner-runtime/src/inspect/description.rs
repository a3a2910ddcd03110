//! What the table leaves out because scanning does not need it. This is the one description of
//! the format, which is private.
//!
//! Nearly all is in byte strings of little-endian `u32`s, since the compiler takes far longer over
//! an expression for each rule. They are read in place.

use scanner_driver::Change;
use scanner_driver::table::{RuleId, ScanId};

#[doc(hidden)]
#[derive(Debug)]
pub struct Description {
    /// Each rule's name, pattern and error, end to end.
    pub text: &'static str,
    /// A `Record` for each rule, in the order in which they win ties.
    pub rules: &'static [u8],
    /// A `Record` for each `#[fallback]`, `#[eof]` and `reject_eof`.
    pub unmatched: &'static [u8],
    /// Two numbers for each `Node` of the NFA: the next node times 8 plus the variant, and a list.
    pub nodes: &'static [u8],
    /// Lists of numbers, each after its length. A list is known by the index of that.
    pub lists: &'static [u8],
    /// With dialects, each is `State_Dialect`.
    pub scan_states: &'static [&'static str],
    pub dialects: &'static [&'static str],
    pub max_token_len: usize,
    /// For each state of the table, the minimal DFA's state that it copies, or 0.
    pub origins: &'static [u8],
    pub minimal_state_count: usize,
}

type Number = [u8; 4];

/// Eight numbers, in this order. The first four are offsets in the text.
#[derive(Clone, Copy)]
pub struct Record {
    pub name: u32,
    pub pattern: u32,
    /// What a `reject` or `reject_eof` gives, as written.
    pub error: u32,
    pub end: u32,
    pub is_literal: bool,
    pub id: RuleId,
    pub entry: NodeId,
    details: u32,
}

/// A list: the role, the flags from the lowest bit up, the change and its state, the priority in two
/// halves, `context_end`, and then the scan states.
#[derive(Clone, Copy)]
pub struct Details {
    pub role: Role,
    pub has_callback: bool,
    pub rescans: bool,
    pub is_on_enum: bool,
    /// Whether a match ends the ways of matching that it is preferred to.
    pub is_lazy: bool,
    /// Whether its `followed_by` takes at least a character.
    pub needs_context: bool,
    /// It names its state in the first dialect.
    pub change: Change,
    pub priority: i64,
    /// The rule's nodes below this one are those of its `followed_by`.
    pub context_end: NodeId,
    scans: &'static [Number],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Token,
    Skip,
    More,
    Reject,
    Fallback,
    /// An `#[eof]` that names its states.
    Eof,
    /// The `#[eof]` of all other states. It lists none.
    PlainEof,
    RejectEof,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub u32);

pub enum Node {
    Accept,
    Read(Set, NodeId),
    /// The preferred branch is first.
    Fork(&'static [Number]),
    /// A bit for each pair of neighbours between which it holds.
    Anchor(u64, NodeId),
    UnlessByte(Set, NodeId),
    UnlessCharacter(Set, NodeId),
}

/// Ascending inclusive ranges of characters or bytes.
#[derive(Clone, Copy)]
pub struct Set(&'static [[Number; 2]]);

impl Description {
    pub const EMPTY: Self = Self {
        text: "",
        rules: &[],
        unmatched: &[],
        nodes: &[],
        lists: &[],
        scan_states: &["Initial"],
        dialects: &[],
        max_token_len: usize::MAX,
        origins: &[],
        minimal_state_count: 0,
    };

    #[inline]
    pub(super) fn details(&self, record: Record) -> Details {
        use Role::*;
        let (list, number) = (self.list(record.details), u32::from_le_bytes);
        let (flag, state) = (|bit: u32| number(list[1]) >> bit & 1 == 1, scan_id(&list[3]));
        let roles = [Token, Skip, More, Reject, Fallback, Eof, PlainEof, RejectEof];
        let changes = [Change::Stay, Change::Begin(state), Change::Push(state), Change::Pop];
        Details {
            role: roles[number(list[0]) as usize],
            has_callback: flag(0),
            rescans: flag(1),
            is_on_enum: flag(2),
            is_lazy: flag(3),
            needs_context: flag(4),
            change: changes[number(list[2]) as usize],
            priority: wide(&list[4..]) as i64,
            context_end: NodeId::of(&list[6]),
            scans: &list[7..],
        }
    }

    #[inline]
    pub(super) fn node(&self, id: NodeId) -> Node {
        let [head, list] = self.nodes.as_chunks().0.as_chunks().0[id.0 as usize];
        let (head, list) = (u32::from_le_bytes(head), self.list(u32::from_le_bytes(list)));
        let (set, next) = (Set(list.as_chunks().0), NodeId(head >> 3));
        match head & 7 {
            0 => Node::Accept,
            1 => Node::Read(set, next),
            2 => Node::Fork(list),
            3 => Node::Anchor(wide(list), next),
            4 => Node::UnlessByte(set, next),
            _ => Node::UnlessCharacter(set, next),
        }
    }

    #[inline]
    fn list(&self, index: u32) -> &'static [Number] {
        let rest = &self.lists.as_chunks().0[index as usize..];
        &rest[1..=u32::from_le_bytes(rest[0]) as usize]
    }
}

impl Record {
    #[inline]
    pub fn all(records: &'static [u8]) -> impl ExactSizeIterator<Item = Self> + Clone {
        records.as_chunks().0.as_chunks().0.iter().map(|numbers| {
            let [name, pattern, error, end, literal, id, entry, details] =
                numbers.map(u32::from_le_bytes);
            let (id, entry) = (RuleId(id as u16), NodeId(entry));
            Self { name, pattern, error, end, is_literal: literal == 1, id, entry, details }
        })
    }
}

impl Details {
    #[inline]
    pub fn scans(&self) -> impl Iterator<Item = ScanId> + use<> {
        self.scans.iter().map(scan_id)
    }

    #[inline]
    pub fn is_in(&self, scan: ScanId) -> bool {
        self.scans().any(|own| own == scan)
    }
}

impl NodeId {
    #[inline]
    pub fn of(number: &Number) -> Self {
        Self(u32::from_le_bytes(*number))
    }
}

impl Set {
    #[inline]
    pub fn ranges(self) -> impl ExactSizeIterator<Item = (u32, u32)> {
        self.0.iter().map(|&[low, high]| (u32::from_le_bytes(low), u32::from_le_bytes(high)))
    }

    #[inline]
    pub fn contains(self, unit: u32) -> bool {
        let index = self.0.partition_point(|&[_, high]| u32::from_le_bytes(high) < unit);
        self.0.get(index).is_some_and(|&[low, _]| u32::from_le_bytes(low) <= unit)
    }
}

#[inline]
fn scan_id(number: &Number) -> ScanId {
    ScanId(u32::from_le_bytes(*number) as u16)
}

#[inline]
fn wide(halves: &[Number]) -> u64 {
    u64::from(u32::from_le_bytes(halves[0])) | u64::from(u32::from_le_bytes(halves[1])) << 32
}
