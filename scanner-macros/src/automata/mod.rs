//! Rules to a fused table: NFA, classes, DFA, minimal DFA, table. Nothing here knows of syn.
//!
//! A text scanner's input is known to be UTF-8, so its automata read whole characters and a class
//! such as `\w` is one transition. A `bytes` scanner's automata read bytes, and spell Unicode
//! classes out in UTF-8.

mod alphabet;
mod context;
mod dfa;
pub mod direct;
mod empty_cycles;
mod encode;
mod folding;
mod fuse;
pub mod groups;
mod hashing;
mod layout;
mod limits;
pub mod listing;
mod minimize;
mod nearly_shadowed;
mod nfa;
mod ordinary;
pub mod parsable;
pub mod pattern;
mod ranges;
#[cfg(feature = "logos")]
pub mod ranked;
mod shadow;
mod shortcuts;
mod split;
pub mod unfinished;
mod utf8;

pub use empty_cycles::EmptyCycle;
pub use encode::{Guard, Table};
pub use folding::MAX_FOLDED;
pub use layout::ScanLayout;
pub use limits::{BuildError, DEFAULT_SIZE_LIMIT, Fault, MAX_DIALECTS, MAX_RULES, MAX_SCAN_STATES};
pub use nearly_shadowed::NearlyShadowed;
pub use shadow::{Example, Finding};
pub use shortcuts::{Comment, Keywords, Shortcuts, Word};
pub use split::Split;

use alphabet::Alphabet;
use dfa::Dfa;
use limits::Budget;
use nfa::Nfa;
use regex_syntax::hir::{Class, Hir};
use shadow::{Contest, Inputs};

/// What one transition reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
}

/// A rule's accept ID: its index in the list given to [`compile`]. The lowest wins a tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

/// A scan state in one dialect, as [`ScanLayout`] numbers them; 0 is `Initial`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ScanId(pub usize);

/// What a rule does to the scan state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Stay,
    Begin(ScanId),
    Push(ScanId),
    Pop,
}

/// Whether generated code has to see a rule's matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Deliver,
    Discard,
    /// It sees them, and then has their text scanned again.
    Rescan,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub pattern: Hir,
    pub followed_by: Option<Hir>,
    pub not_followed_by: Option<Class>,
    pub scan_states: Vec<ScanId>,
    pub change: Change,
    pub delivery: Delivery,
    /// What the table calls the rule.
    pub label: u16,
}

impl Rule {
    /// A rule for an automaton that has only to match `pattern`.
    fn alone(pattern: Hir) -> Self {
        Self {
            pattern,
            followed_by: None,
            not_followed_by: None,
            scan_states: vec![ScanId(0)],
            change: Change::Stay,
            delivery: Delivery::Deliver,
            label: 0,
        }
    }
}

pub struct Compiled {
    pub table: Table,
    pub minimal: direct::Minimal,
    /// For each rule with trailing context, how to find where its token ends.
    pub splits: Vec<Option<Split>>,
    /// For each rule whose fields take groups, how to find those. The caller plans them.
    pub groups: Vec<Option<groups::Captures>>,
    /// For each rule with groups and a callback, how that can find them. The caller writes these too.
    pub programs: Vec<Option<groups::Program>>,
    /// For each state of the table, the rule that words an error there. The caller finds these.
    pub unfinished: Vec<Option<RuleId>>,
    pub empty_cycle: Option<EmptyCycle>,
    pub findings: Vec<Finding>,
    pub nearly_shadowed: Vec<NearlyShadowed>,
    /// For each rule, those that lose an equally long match to it.
    pub beats: Vec<Vec<RuleId>>,
    pub listing: listing::Listing,
}

/// Compiles `rules`, none of which may match the empty string.
pub fn compile(
    rules: &[Rule],
    layout: impl Into<ScanLayout>,
    unit: Unit,
    size_limit: usize,
) -> Result<Compiled, BuildError> {
    let (layout, budget) = (layout.into(), &mut Budget::new(size_limit));
    let nfa = Nfa::new(rules, unit, nfa::Laziness::Honour, budget)?;
    let (table, alphabet, [dfa, minimal]) = tabulate(&nfa, rules, layout, budget)?;
    let splits = (rules.iter().enumerate())
        .map(|(id, rule)| {
            split::plan(rule, unit, budget).map_err(|error| error.fault.blame(RuleId(id)))
        })
        .collect::<Result<_, _>>()?;
    let empty_cycle = empty_cycles::find(&dfa, &alphabet, rules, layout, budget)?;
    let contest = Contest::new(&dfa, &alphabet, rules.len(), Inputs::All);
    // Last, so that the steps it takes cannot make a grammar too large.
    let nearly_shadowed = nearly_shadowed::find(&contest, rules, budget);
    Ok(Compiled {
        table,
        splits,
        groups: Vec::new(),
        programs: Vec::new(),
        unfinished: Vec::new(),
        empty_cycle,
        findings: contest.findings(),
        nearly_shadowed,
        beats: contest.beats(),
        listing: listing::Listing::new(&nfa, rules),
        minimal: direct::Minimal::new(minimal, alphabet, rules),
    })
}

/// Also gives the DFA, as it was built and made minimal.
fn tabulate(
    nfa: &Nfa,
    rules: &[Rule],
    layout: ScanLayout,
    budget: &mut Budget,
) -> Result<(Table, Alphabet, [Dfa; 2]), BuildError> {
    let blame_largest = |fault: Fault| fault.blame(nfa.largest_rule());
    let alphabet = Alphabet::new(nfa, rules, budget).map_err(blame_largest)?;
    let dfa = dfa::determinize(nfa, &alphabet, rules, layout.count(), budget)?;
    let minimal = minimize::minimize(&dfa);
    let fused = fuse::fuse(&minimal, &alphabet, rules, layout, budget).map_err(blame_largest)?;
    let table = encode::encode(&fused, &alphabet, rules).map_err(blame_largest)?;
    Ok((table, alphabet, [dfa, minimal]))
}
