//! All the items of a text, kept compactly and brought up to date as it is edited.
//!
//! They lie in [pages](page), each of which records how the scan stood at its start. A scan that
//! comes to stand there in the same way would give the same items from then on, so it can take the
//! pages instead. That serves both an [edit] and the joining of sections that threads have scanned.

mod copying;
mod edit;
mod iter;
mod list;
mod page;
mod pages;
#[cfg(feature = "rayon")]
mod parallel;
mod stops;
mod storable;
mod writer;

pub use edit::Changed;
pub use iter::TokensIter;
pub use list::Tokens;
pub use storable::{Compact, Storable};
