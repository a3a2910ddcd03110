//! Finds a rule's capture groups within a token that is already known to match.
//!
//! `layout` places each edge of a group at a fixed distance from the token's start, its end or a
//! *tag*, a position that has to be searched for. If there are tags, `threads` builds the automaton
//! that records them, and `encode` writes it as the table that the runtime's `glue/groups` walks.

mod encode;
mod layout;
mod names;
mod threads;

pub use encode::{MAX_SLOTS, Search};
pub use layout::{Edge, always_takes_part};
pub use names::{Group, list};

use super::alphabet::Alphabet;
use super::limits::{Budget, Fault};
use super::nfa::Nfa;
use super::{Rule, Unit};
use layout::Layout;
use regex_syntax::hir::Hir;

/// A group's number in its pattern, from 1. Group 0 is the whole match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GroupId(pub u32);

/// The tokens that a plan serves.
#[derive(Clone, Copy, PartialEq)]
enum Tokens {
    Any,
    Ascii,
}

/// How to find some groups of one pattern.
pub struct Plan {
    /// The start and the end of each group that was asked for.
    pub edges: Vec<[Edge; 2]>,
    pub search: Option<Search>,
}

impl Plan {
    /// The slots of a plan that has no search.
    pub const LEAST_SLOTS: usize = layout::FIRST_TAG_SLOT;
}

pub struct Plans {
    pub any: Plan,
    /// A quicker plan for ASCII tokens, in which a class such as `\d` has a fixed length.
    pub ascii: Option<Plan>,
}

/// Plans the groups of a grammar's rules, all within one budget.
pub struct Planner {
    unit: Unit,
    budget: Budget,
}

impl Planner {
    pub fn new(unit: Unit, size_limit: usize) -> Self {
        Self { unit, budget: Budget::new(size_limit) }
    }

    pub fn plan(&mut self, pattern: &Hir, wanted: &[GroupId]) -> Result<Plans, Fault> {
        let any = Layout::new(pattern, wanted, Tokens::Any);
        let ascii = Layout::new(pattern, wanted, Tokens::Ascii);
        let ascii = (ascii.tag_count < any.tag_count).then_some(ascii);
        Ok(Plans {
            any: self.tabulate(any)?,
            ascii: ascii.map(|layout| self.tabulate(layout)).transpose()?,
        })
    }

    fn tabulate(&mut self, layout: Layout) -> Result<Plan, Fault> {
        if layout.tag_count == 0 {
            return Ok(Plan { edges: layout.edges, search: None });
        }
        let budget = &mut self.budget;
        let rules = [Rule::alone(layout.searched.clone())];
        let nfa = Nfa::with_marks(&rules, self.unit, budget).map_err(|error| error.fault)?;
        let alphabet = Alphabet::new(&nfa, &rules, budget)?;
        let automaton = threads::determinize(&nfa, &alphabet, &layout.tags, budget)?;
        let search = encode::encode(&automaton, &alphabet, &layout, budget)?;
        Ok(Plan { edges: layout.edges, search: Some(search) })
    }
}
