//! What a hand-written parser needs: kinds of token, sets of them, and look-ahead.

pub mod bits;
pub mod expecting;
pub mod kinds;
pub mod peeking;
pub mod queue;
mod tried;
#[cfg(feature = "alloc")]
mod trivia;
