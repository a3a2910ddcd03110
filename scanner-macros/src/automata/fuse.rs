//! Fuses "this token ends" and "the next begins" into one transition.
//!
//! With the rules `a+` and `b`, the minimal DFA dies on `b` after `a`. The fused automaton goes to
//! a copy of the `b` state that only a token's first byte can enter, so a walk never has to stop,
//! and the tokens can be read off the states it passed. The runtime's `table/mod.rs` has the format.

use super::alphabet::{Alphabet, ClassId};
use super::context::{Contexts, PAIRS};
use super::dfa::{Accept, DEAD, Dfa, StateId};
use super::hashing::Map;
use super::limits::{Budget, Fault};
use super::{Change, Delivery, Rule, ScanId, ScanLayout, Unit};

const INITIAL: ScanId = ScanId(0);

/// The ranges that states are numbered in, lowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Band {
    Restart,
    Inner,
    InnerSkip,
    FirstSkip,
    First,
    Stuck,
}

pub struct State<'a> {
    pub band: Band,
    pub scan: ScanId,
    /// The minimal DFA's state that this is a copy of.
    pub origin: StateId,
    pub accepts: &'a [Accept],
    /// The next state for each class.
    pub row: Vec<u32>,
    /// The next state on a UTF-8 continuation byte.
    pub continuation: u32,
}

pub struct Fused<'a> {
    pub states: Vec<State<'a>>,
    /// For each scan state, the state to start in for each pair of kinds.
    pub starts: Vec<[u32; PAIRS]>,
    pub minimal_state_count: usize,
}

pub fn fuse<'a>(
    dfa: &'a Dfa,
    alphabet: &Alphabet,
    rules: &[Rule],
    layout: ScanLayout,
    budget: &mut Budget,
) -> Result<Fused<'a>, Fault> {
    foresee_cost(dfa, budget.clone())?;
    let mut builder = Builder { dfa, rules, states: Vec::new(), ids: Map::default() };
    let scans = || (0..dfa.starts.len()).map(ScanId);
    for scan in scans() {
        builder.id(scan, Role::Restart, DEAD);
    }
    budget.spend(dfa.starts.len() * dfa.class_count * 4)?;
    let restart_rows: Vec<_> = scans().map(|scan| builder.restart_row(scan)).collect();
    let starts = scans().map(|scan| builder.starts(scan)).collect();
    let mut pushers = likely_pushers(rules, layout);
    // `Initial` needs no push to be entered, so if it pushes itself, that is for brackets. Those far
    // outnumber its other pushes.
    let mut initial_nests = vec![false; layout.dialects];
    for rule in rules.iter().filter(|rule| rule.change == Change::Push(INITIAL)) {
        for &scan in rule.scan_states.iter().filter(|&&scan| layout.state_of(scan) == 0) {
            (initial_nests[layout.dialect_of(scan)], pushers[scan.0]) = (true, scan);
        }
    }
    let reads_wide = wide_classes(alphabet);

    let mut done = 0;
    while let Some(&(role, State { scan, origin, accepts, .. })) = builder.states.get(done) {
        budget.spend(dfa.class_count)?;
        let next_scan = match accepts.first().map(|accept| rules[accept.rule.0].change) {
            None | Some(Change::Stay) => scan,
            // The `pop` that ends code within a string will be taken for a bracket's, and the string's
            // closing quote then for an opening one. Staying in the string gets back in step there.
            Some(Change::Push(INITIAL)) if initial_nests[layout.dialect_of(scan)] => scan,
            Some(Change::Begin(target) | Change::Push(target)) => layout.entered(target, scan),
            Some(Change::Pop) => pushers[scan.0],
        };
        builder.states[done].1.row = match role {
            Role::Restart | Role::Stuck => restart_rows[scan.0].clone(),
            Role::Start => dfa.row(origin).iter().map(|&to| builder.first(scan, to)).collect(),
            Role::First | Role::Inner => builder.row(scan, origin, &restart_rows[next_scan.0]),
        };
        builder.states[done].1.continuation =
            if role == Role::Inner { done } else { scan.0 } as u32;
        done += 1;
        // A first state that a multi-byte character enters needs a twin for the other bytes.
        if matches!(role, Role::Restart) {
            for &class in &reads_wide {
                let origin = builder.states[restart_rows[scan.0][class.0] as usize].1.origin;
                if origin != DEAD {
                    builder.id(scan, Role::Inner, origin);
                }
            }
        }
    }
    Ok(builder.finish(starts))
}

/// Each scan state gets its own copy of the states that it reaches. Counting them refuses a grammar
/// with thousands of scan states much sooner than copying does.
fn foresee_cost(dfa: &Dfa, mut budget: Budget) -> Result<(), Fault> {
    let most = dfa.starts.len().saturating_mul(dfa.next.len());
    if budget.clone().spend(most).is_ok() {
        return Ok(());
    }
    let mut seen_in = vec![usize::MAX; dfa.accepts.len()];
    let mut copies = 0;
    for (scan, starts) in dfa.starts.iter().enumerate() {
        if scan == 0 || starts[0] != dfa.starts[scan - 1][0] {
            let mut pending = vec![starts[0]];
            copies = 0;
            while let Some(state) = pending.pop() {
                for &target in dfa.row(state) {
                    if target.0 != DEAD.0 && seen_in[target.0 as usize] != scan {
                        seen_in[target.0 as usize] = scan;
                        pending.push(target);
                        copies += 1;
                    }
                }
            }
        }
        budget.spend(copies * dfa.class_count)?;
    }
    Ok(())
}

fn wide_classes(alphabet: &Alphabet) -> Vec<ClassId> {
    match alphabet.unit {
        Unit::Char => alphabet.classes_between(0x80, char::MAX.into()),
        Unit::Byte => Vec::new(),
    }
}

/// For each scan state, a guess at where `pop` returns to. A wrong guess only costs speed.
fn likely_pushers(rules: &[Rule], layout: ScanLayout) -> Vec<ScanId> {
    let initial_beside = |scan| layout.entered(INITIAL, ScanId(scan));
    let mut pushers = Vec::from_iter((0..layout.count()).map(initial_beside));
    // In reverse, so that the first rule and its first state have the last word.
    for rule in rules.iter().rev() {
        let Change::Push(target) = rule.change else { continue };
        for &pusher in rule.scan_states.iter().rev() {
            let target = layout.entered(target, pusher);
            if target != pusher {
                pushers[target.0] = pusher;
            }
        }
    }
    pushers
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    /// Between tokens, knowing nothing of the character before.
    Restart,
    /// Between tokens, in one context.
    Start,
    First,
    Inner,
    /// On a character that begins no token, or one that depends on the context.
    Stuck,
}

struct Builder<'a, 'r> {
    dfa: &'a Dfa,
    rules: &'r [Rule],
    states: Vec<(Role, State<'a>)>,
    ids: Map<(ScanId, Role, StateId), u32>,
}

impl<'a> Builder<'a, '_> {
    fn id(&mut self, scan: ScanId, role: Role, origin: StateId) -> u32 {
        *self.ids.entry((scan, role, origin)).or_insert_with(|| {
            let accepts = self.dfa.accepts[origin.0 as usize].as_slice();
            let skips = matches!(accepts, [Accept { rule, when: Contexts::ALL }]
                if self.rules[rule.0].delivery == Delivery::Discard);
            let band = match role {
                Role::Restart => Band::Restart,
                Role::Inner if skips => Band::InnerSkip,
                Role::Start | Role::Inner => Band::Inner,
                Role::First if skips => Band::FirstSkip,
                Role::First => Band::First,
                Role::Stuck => Band::Stuck,
            };
            let state = State { band, scan, origin, accepts, row: Vec::new(), continuation: 0 };
            self.states.push((role, state));
            self.states.len() as u32 - 1
        })
    }

    fn first(&mut self, scan: ScanId, target: StateId) -> u32 {
        self.id(scan, if target == DEAD { Role::Stuck } else { Role::First }, target)
    }

    /// The first states that every context agrees on.
    fn restart_row(&mut self, scan: ScanId) -> Vec<u32> {
        let dfa = self.dfa;
        let mut starts = dfa.starts[scan.0].to_vec();
        starts.dedup();
        self.first(scan, DEAD);
        (dfa.row(starts[0]).iter().enumerate())
            .map(|(class, &target)| {
                let agreed = starts.iter().all(|&start| dfa.row(start)[class] == target);
                self.first(scan, if agreed { target } else { DEAD })
            })
            .collect()
    }

    fn starts(&mut self, scan: ScanId) -> [u32; PAIRS] {
        let starts = self.dfa.starts[scan.0];
        let start = starts[0];
        if starts == [start; PAIRS] && self.dfa.accepts[start.0 as usize].is_empty() {
            self.states[scan.0].1.origin = start;
            return [scan.0 as u32; PAIRS];
        }
        starts.map(|start| self.id(scan, Role::Start, start))
    }

    fn row(&mut self, scan: ScanId, origin: StateId, restart_row: &[u32]) -> Vec<u32> {
        let mut row = restart_row.to_vec();
        let mut recent = (DEAD, 0);
        for (cell, &target) in row.iter_mut().zip(self.dfa.row(origin)) {
            if target.0 != DEAD.0 {
                if target.0 != recent.0.0 {
                    recent = (target, self.id(scan, Role::Inner, target));
                }
                *cell = recent.1;
            }
        }
        row
    }

    /// Links first states to their twins, and renumbers all states by band.
    fn finish(self, starts: Vec<[u32; PAIRS]>) -> Fused<'a> {
        let mut states: Vec<_> = self.states.into_iter().enumerate().collect();
        states.sort_by_key(|(_, (_, state))| state.band);
        let mut numbers = vec![0; states.len()];
        for (number, &(id, _)) in states.iter().enumerate() {
            numbers[id] = number as u32;
        }
        let renumber = |(_, (role, mut state)): (usize, (Role, State<'a>))| {
            let twin = self.ids.get(&(state.scan, Role::Inner, state.origin));
            if let (Role::First, Some(&twin)) = (role, twin) {
                state.continuation = twin;
            }
            state.continuation = numbers[state.continuation as usize];
            for cell in &mut state.row {
                *cell = numbers[*cell as usize];
            }
            state
        };
        Fused {
            states: states.into_iter().map(renumber).collect(),
            starts: starts.iter().map(|ids| ids.map(|id| numbers[id as usize])).collect(),
            minimal_state_count: self.dfa.accepts.len() - 1,
        }
    }
}
