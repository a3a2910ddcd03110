//! Looking at a scanner's rules and automaton. A program that does not is linked without any of it.
//!
//! The files below mark every function `inline`, so that only their users compile them. With the
//! collections that they use, they are as much code as the rest of the runtime.

#[cfg(feature = "alloc")]
mod automaton;
#[cfg(feature = "alloc")]
mod label;
#[cfg(feature = "alloc")]
mod render;

#[cfg(feature = "alloc")]
pub use automaton::BackUp;

use crate::table::Table;
use core::fmt;

/// What the table leaves out because scanning does not need it.
#[doc(hidden)]
#[derive(Debug)]
pub struct Description {
    /// In order of accept ID, each rule's name, its pattern, whether that is literal text, and its
    /// ID in the table.
    pub rules: &'static [(&'static str, &'static str, bool, u16)],
    pub scan_states: &'static [&'static str],
    /// For each state of the table, a `u32`: the minimal DFA's state that it copies, or 0.
    pub origins: &'static [u8],
    pub minimal_state_count: usize,
}

impl Description {
    pub const EMPTY: Self =
        Self { rules: &[], scan_states: &[], origins: &[], minimal_state_count: 0 };
}

/// A scanner's rules and its minimal DFA, from [`Scanner::inspect`](crate::Scanner::inspect).
///
/// States are numbered from 1, the same way in every method.
#[derive(Clone, Copy)]
pub struct Inspection {
    table: &'static Table,
    description: &'static Description,
}

/// One rule. It displays as a parser would name it: `` `;` `` for a `#[token]`, otherwise its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    name: &'static str,
    pattern: &'static str,
    is_literal: bool,
}

impl Inspection {
    pub(crate) fn new(table: &'static Table, description: &'static Description) -> Self {
        Self { table, description }
    }

    /// The rules, in the order in which they win ties.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule> + Clone + use<> {
        let rules = self.description.rules.iter();
        rules.map(|&(name, pattern, is_literal, _)| Rule { name, pattern, is_literal })
    }

    /// The number of states in the minimal DFA, not counting the dead state.
    pub fn state_count(&self) -> usize {
        self.description.minimal_state_count
    }

    /// The bytes of constant data that scanning uses.
    pub fn table_bytes(&self) -> usize {
        let parts = self.table.parts();
        let arrays = [
            parts.columns,
            parts.cells,
            parts.actions,
            parts.runs,
            parts.run_indices,
            parts.starts,
            parts.wide,
            parts.word,
        ];
        let excluded = parts.excluded.iter().map(|(_, ranges)| *ranges);
        arrays.into_iter().chain(excluded).map(<[u8]>::len).sum::<usize>()
            + parts.guards.iter().map(|&guards| size_of_val(guards)).sum::<usize>()
    }
}

impl fmt::Debug for Inspection {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Inspection"))
            .field("rules", &self.rules().len())
            .field("states", &self.state_count())
            .field("table_bytes", &self.table_bytes())
            .finish()
    }
}

impl Rule {
    /// The variant's name, or `skip` or `reject` for a rule on the enum.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The pattern as written. Bytes outside ASCII in a byte string show as `\xNN`.
    pub fn pattern(&self) -> &'static str {
        self.pattern
    }

    /// Whether the pattern is the literal text of a `#[token]`.
    pub fn is_literal(&self) -> bool {
        self.is_literal
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_literal {
            return formatter.write_str(self.name);
        }
        formatter.write_str("`")?;
        self.pattern.chars().try_for_each(|character| match character {
            '\\' | '\'' | '"' => write!(formatter, "{character}"),
            _ => write!(formatter, "{}", character.escape_debug()),
        })?;
        formatter.write_str("`")
    }
}
