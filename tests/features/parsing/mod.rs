//! What a hand-written parser uses.

#![deny(warnings)]

mod expected;
mod kinds;
mod peeking;
mod trivia;
