//! What the derive tells the engine of a grammar, beyond its automaton.

use crate::cache::{RowCache, StandIns};
use crate::vector::Widest;
use core::marker::PhantomData;
use scanner_driver::Automaton;
use scanner_driver::table::{DfaState, Table};
use scanner_driver::walk::Helper;

pub trait Grammar: Automaton {
    /// Whether any rule does more than name a token or skip.
    const HAS_ACTIONS: bool;
    /// Whether there is any `more` rule.
    const HAS_MORE: bool = false;

    fn row_cache() -> &'static RowCache;

    /// Present if the table needs stand-ins.
    #[inline(always)]
    fn stand_ins() -> Option<&'static StandIns> {
        None
    }
}

/// Gives the driver the grammar's cache of stand-ins, and the widest vectors.
pub struct Cached<G>(PhantomData<G>);

impl<G: Grammar> Helper for Cached<G> {
    #[inline(always)]
    fn stand_in(table: &Table, text: &[u8]) -> u8 {
        match G::stand_ins() {
            Some(stand_ins) => stand_ins.get(table, text),
            None => table.stand_in(text),
        }
    }

    #[inline(always)]
    fn pass_long_run(table: &Table, state: DfaState, bytes: &[u8]) -> usize {
        Widest::pass_long_run(table, state, bytes)
    }
}
