//! The derive and the lexer, a module for each feature.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod callback_forms;
mod callbacks;
mod cases;
mod context;
mod derive;
mod end_of_input;
mod errors;
mod explanations;
mod fallback;
mod feeding;
mod forwarding;
mod groups;
mod inspection;
mod large_grammars;
mod linear_time;
mod literals;
mod many_rules;
mod matching;
mod own_errors;
mod parsing;
mod repeated_work;
mod replaced_lexer;
mod rescanning;
mod samples;
mod states;

// Some lints apply only to exported items.
pub mod lints;
