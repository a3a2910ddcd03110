//! Scan states: the user's, as opposed to the table's DFA states.

use core::fmt::Debug;

/// A scan state's number; 0 is `Initial`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScanId(pub u16);

#[doc(hidden)]
pub trait ScanState: Copy + Debug + Eq {
    fn id(self) -> ScanId;
    fn from_id(id: ScanId) -> Self;
}

impl ScanState for () {
    fn id(self) -> ScanId {
        ScanId(0)
    }

    fn from_id(_: ScanId) {}
}
