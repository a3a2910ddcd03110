//! Literals, long tokens and the state stack.

mod closing;
mod more;
mod parts;
mod radix;
mod stack;
mod whole_token;
