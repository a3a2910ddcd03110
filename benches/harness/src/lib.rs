//! The work that every lexer is given, and how it is timed. It knows none of the lexers.

pub mod consumers;
mod entries;
pub mod habits;
pub mod json;
mod lexer;
pub mod race;

pub use entries::{Scan, ScanPieces};
pub use lexer::{Field, Group, Lexer, Morph, Token, TokenWithField, string_length};
