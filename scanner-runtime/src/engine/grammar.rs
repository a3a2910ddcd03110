//! What the derive tells the engine of a grammar, beyond its automaton.

use crate::cache::{RowCache, StandIns};
use scanner_driver::Automaton;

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
