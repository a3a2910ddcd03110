//! What the derive tells the driver of a grammar.

use crate::matched::Match;
use crate::table::{ScanId, Shortcuts, Table};
use crate::walk::direct::Cursor;

/// A type that stands for a grammar, so that the quick walks have its numbers as constants.
pub trait Automaton {
    const FORM: Form = Form::Table;
    /// For the first few scan states of a direct scanner, the rule of each byte that is always a
    /// whole token, or 0xFF.
    const SINGLE_BYTES: &'static [[u8; 256]] = &[];

    /// Whether the code also measures errors, so that a whole input needs neither the table nor the
    /// matcher. A small device is better off without them.
    const IS_CODE_ALONE: bool = !cfg!(feature = "alloc") && matches!(Self::FORM, Form::Code);

    fn table() -> &'static Table;

    #[inline(always)]
    fn shortcuts() -> &'static Shortcuts {
        &Shortcuts::NONE
    }

    /// The DFA as code: passes skipped text, and takes one token.
    fn run_code(_: &mut Cursor<'_>, _: ScanId) -> Match {
        Match::DECLINED
    }
}

/// How the DFA is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Table,
    /// As code that leaves some tokens to the table.
    CodeAndTable,
    Code,
}
