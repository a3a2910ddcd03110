//! Blocks: the tokens of several kilobytes at once, with no branch on the input.
//!
//! Pass 1 records the DFA state after each byte, and pass 2 turns the record into a queue of tokens.
//! Each of those is a true run of the automaton from where it starts, in the scan state that its DFA
//! state tells. So the queue is a cache: a token is good whenever it follows on from the lexer's
//! position in the lexer's scan state, however the lexer got there.

mod density;
mod lanes;
mod pack;
mod queue;
mod record;
mod scan;
mod schedule;
mod seams;
mod size;

pub use density::Taking;
pub use queue::{Preview, Queue};
pub use scan::{BlockGrammar, Request};
pub use schedule::{Blocks, WARM_UP};
