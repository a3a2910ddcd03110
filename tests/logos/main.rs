//! `scanner-logos`, which is called `logos` here as its users call it, beside logos itself.

mod differences;
mod grammar;
mod interface;
mod mistakes;
mod older;
mod random;
mod rustc;
