//! A target with no vector code of its own.

pub use super::portable::count_within;

pub const IS_ACCELERATED: bool = false;
