//! What a hand-written parser needs: kinds of token, sets of them, and look-ahead.

pub mod bits;
pub mod kinds;
