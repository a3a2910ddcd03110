//! The examples, run as programs.

mod c_escapes;
mod example_arguments;
mod languages;
mod tokenize;
