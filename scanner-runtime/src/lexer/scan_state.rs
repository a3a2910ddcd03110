//! Scan states: the user's, as opposed to the table's DFA states.

use core::fmt::Debug;
use scanner_driver::table::ScanId;

/// The enum that the option `states` generates, or `()` for a scanner without that option. Only the
/// derive can implement this.
///
/// ```
/// use scanner_runtime::{ScanState, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(states(Inside))]
/// enum Token {
///     #[token("(", push = Inside)]
///     Open,
///     #[token(")", state(Inside), pop)]
///     Close,
/// }
///
/// fn describe(state: impl ScanState) -> String {
///     format!("in {state:?}")
/// }
///
/// assert_eq!(describe(Token::lexer("()").state()), "in Initial");
/// ```
pub trait ScanState: Copy + Debug + Eq {
    #[doc(hidden)]
    fn id(self) -> ScanId;
    #[doc(hidden)]
    fn from_id(id: ScanId) -> Self;
}

impl ScanState for () {
    fn id(self) -> ScanId {
        ScanId(0)
    }

    fn from_id(_: ScanId) {}
}
