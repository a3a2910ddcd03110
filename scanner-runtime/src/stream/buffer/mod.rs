//! The input that a stream holds, and the way to lend it to a lexer. It is all that `forbid_unsafe` replaces in
//! a stream.

mod sizing;
#[cfg_attr(feature = "forbid_unsafe", path = "checked.rs")]
mod unchecked;

pub use unchecked::{Buffer, Lender, Loans, Parked};
