//! What also runs with neither optimisation nor debug assertions, as in a release's build script.
//! A stack overflow here ends the process, so these tests have one of their own.

mod lexer;
mod stack_use;
