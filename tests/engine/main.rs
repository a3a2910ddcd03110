//! What also runs optimised, on other processors and under a sanitizer.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod direct;
mod driver_alone;
mod forged_tables;
mod long_runs;
mod stream_callbacks;
mod streams;
