//! Literals, long tokens and the state stack.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod closing;
mod more;
mod parts;
mod radix;
mod stack;
