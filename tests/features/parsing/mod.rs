//! What a hand-written parser uses.

#![deny(warnings)]

mod kinds;
mod peeking;
