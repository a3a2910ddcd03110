//! What generated code calls to turn a match into an item.

pub mod action;
pub mod callback;
pub mod field;
pub mod groups;
pub mod inference;
#[cfg(feature = "logos")]
pub mod matches;
#[cfg(not(feature = "forbid_unsafe"))]
pub mod pick;
pub mod radix;
pub mod unescape;
