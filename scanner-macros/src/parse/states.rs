//! The list in `#[state(..)]`, or in a rule's `state(..)`.

use super::Options;
use super::arguments::{self, Argument};
use crate::automata::ScanId;
use crate::mistakes::Mistakes;
use quote::ToTokens;

/// Scan states, each as it is numbered in the first dialect.
#[derive(Clone)]
pub enum States {
    All,
    Listed(Vec<ScanId>),
}

impl States {
    pub fn parse(
        whole: impl ToTokens,
        names: &[Argument],
        options: &Options,
        mistakes: &mut Mistakes,
    ) -> Self {
        match names {
            [] => mistakes.add(whole, "expected the names of states, or `*` for all"),
            [only] if Self::is_all(only) => return Self::All,
            _ => {}
        }
        let mut states: Vec<_> =
            names.iter().filter_map(|name| mistakes.take(options.state(name))).collect();
        states.sort();
        states.dedup();
        Self::Listed(states)
    }

    pub fn listed(&self, options: &Options) -> Vec<ScanId> {
        match self {
            Self::All => {
                (0..=options.states.len()).map(|state| options.layout().id(state, 0)).collect()
            }
            Self::Listed(states) => states.clone(),
        }
    }

    pub fn is_all(argument: &Argument) -> bool {
        matches!(argument.tokens(), [only] if arguments::is(only, '*'))
    }

    pub fn union(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        match (first, second) {
            (Some(Self::Listed(mut states)), Some(Self::Listed(more))) => {
                states.extend(more);
                states.sort();
                states.dedup();
                Some(Self::Listed(states))
            }
            (None, only) | (only, None) => only,
            _ => Some(Self::All),
        }
    }
}
