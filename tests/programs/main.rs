//! The examples, run as programs.

mod example_arguments;
mod languages;
mod tokenize;
