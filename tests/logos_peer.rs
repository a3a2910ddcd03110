//! Runs the tests of `scanner-logos`'s interface on logos itself, which shows that they expect what
//! logos does.

extern crate logos_peer as logos;

#[path = "logos/interface.rs"]
mod interface;
