//! Finds a rule's capture groups within a token that is already known to match.
//!
//! `layout` places each edge of a group at a fixed distance from the token's start, its end, a
//! delimiter or a *tag*, a position that only an automaton can find. If there are tags, `threads`
//! builds that, and `encode` writes it as the table that the runtime's `glue/groups` walks.

mod encode;
mod layout;
mod names;
mod program;
mod threads;

pub use encode::{MAX_SLOTS, Search};
pub use layout::{Edge, Extent, always_takes_part};
pub use names::{Group, list, names, without_names};
pub use program::Program;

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
    /// Those that were asked for, in that order.
    pub groups: Vec<Extent>,
    pub cuts: Vec<(Edge, u8)>,
    pub middle: [Edge; 2],
    pub search: Option<Search>,
    pub slot_count: usize,
}

pub struct Plans {
    pub any: Plan,
    /// A quicker plan for ASCII tokens, in which a class such as `\d` has a fixed length.
    pub ascii: Option<Plan>,
}

/// Where a rule's fields get their text.
pub struct Captures {
    /// The group of each field, unless the rule has none for it.
    pub fields: Vec<Option<GroupId>>,
    /// These find the groups that there are, in that order.
    pub plans: Plans,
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
        let cost = |layout: &Layout| (layout.tags.len(), layout.cuts.len());
        let ascii = (cost(&ascii) < cost(&any)).then_some(ascii);
        Ok(Plans {
            any: self.tabulate(any)?,
            ascii: ascii.map(|layout| self.tabulate(layout)).transpose()?,
        })
    }

    fn tabulate(&mut self, layout: Layout) -> Result<Plan, Fault> {
        let search = (!layout.tags.is_empty()).then(|| self.search(&layout)).transpose()?;
        let slot_count =
            search.as_ref().map_or(layout.first_tag_slot(), |search| search.slot_count);
        let Layout { groups, cuts, middle, .. } = layout;
        Ok(Plan { groups, cuts, middle, search, slot_count })
    }

    fn search(&mut self, layout: &Layout) -> Result<Search, Fault> {
        let budget = &mut self.budget;
        let rules = [Rule::alone(layout.searched.clone())];
        let nfa = Nfa::with_marks(&rules, self.unit, budget).map_err(|error| error.fault)?;
        let alphabet = Alphabet::new(&nfa, &rules, budget)?;
        let automaton = threads::determinize(&nfa, &alphabet, &layout.tags, budget)?;
        encode::encode(&automaton, &alphabet, layout, budget)
    }
}
