//! From bytes to one match, in three ways that give the same one.
//!
//! The careful [`matcher`] defines it. The [`token`] walk and a [`direct`] scanner's code are
//! quicker, and may decline a token, which then goes to the matcher.

#[doc(hidden)]
pub mod direct;
#[cfg(feature = "alloc")]
pub mod failures;
#[cfg(not(feature = "alloc"))]
#[path = "no_failures.rs"]
pub mod failures;
pub mod input;
pub mod matcher;
pub mod program;
pub mod runs;
pub mod substring;
pub mod token;
pub mod trailing;
