//! Literals, long tokens and the state stack.

mod closing;
mod more;
mod parts;
mod radix;
mod stack;
mod unescape;
mod unescape_oracles;
mod whole_token;
