//! The fused transition table. This is the one description of its format, which is private.
//!
//! **Fusing.** Where the DFA would die, the cell holds the state that the same byte leads to at the
//! start of a token. Such *first* states are entered in no other way, so a walk never stops: each
//! first state it passes marks a token's start, and the state before tells the previous token's
//! rule. If that state does not simply accept, the token is *unresolved* and is scanned again by
//! a walk that can back up, decode characters or test anchors.
//!
//! **State numbers** run in bands, so that each question is a comparison:
//!
//! | From         | States                                                             |
//! |--------------|--------------------------------------------------------------------|
//! | 0            | one *restart* state for each scan state; its row begins a token    |
//! |              | inner states, and the start states of anchored rules               |
//! | `skip_from`  | inner states that accept text to drop                              |
//! | `first_from` | first states that accept text to drop                              |
//! | `skip_until` | other first states                                                 |
//! | `stuck_from` | one first state for each scan state, for a byte that begins nothing |
//!
//! **Cells** are the narrowest of `u8`, `u16` and `u32` that holds a state, stored column by column:
//! the next state is `cells[columns[byte] + state]`. All numbers are little-endian.
//!
//! **Text** needs no rows for the middle of a character. A lead byte makes the character's
//! transition, and continuation bytes stay put. Where the lead byte does not decide, as within `\w`,
//! the cell is a restart or stuck state, which leaves the token unresolved; `wide` then gives the
//! column of the decoded character. The bytes that UTF-8 never uses have such columns too, so that
//! one of them can [stand in](Table::stand_in) for the lead byte.

mod cells;
mod format;
mod numbers;
mod recovery;
mod shortcuts;

pub use cells::Cells;
pub use format::*;
pub use numbers::*;
pub use recovery::*;
pub use shortcuts::*;
