//! JavaScript, whose regular expressions are found by rescanning.

mod grammar;
mod slashes;

pub use grammar::JavaScript;

use super::{Language, Layout, Piece};
use grammar::JavaScriptState;
use scanner_runtime::{Lexer, Stream};
use slashes::Slashes;

impl Language for JavaScript {
    type Layout = Slashes;

    const RESCANS: bool = true;

    fn rescan(lexer: &mut Lexer<Self>) {
        lexer.rescan();
        lexer.push_state(JavaScriptState::Regex);
    }

    fn rescan_stream<R>(stream: &mut Stream<Self, R>) {
        stream.rescan();
        stream.push_state(JavaScriptState::Regex);
    }
}

impl Layout<JavaScript> for Slashes {
    fn refuses(&self, token: JavaScript) -> bool {
        self.starts_regex(token)
    }

    fn push(
        &mut self,
        piece: Piece<JavaScript>,
        emit: &mut impl FnMut(Piece<JavaScript>),
    ) -> Result<(), &'static str> {
        self.pass(piece.token, piece.text);
        emit(piece);
        Ok(())
    }
}
