#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
mod block;
#[doc(hidden)]
mod cache;
#[doc(hidden)]
mod engine;
#[doc(hidden)]
mod glue;
// The workspace's `docs/doctests.rs` runs the manual's code, which needs other crates.
#[cfg(all(doc, not(doctest)))]
pub mod guide;
mod inspect;
mod lexer;
mod parsing;
mod steps;
#[cfg(feature = "alloc")]
mod stream;
#[cfg(feature = "alloc")]
mod tokens;
#[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "most of it serves blocks"))]
mod vector;

pub use engine::Location;
pub use glue::callback::{Filter, Instead, Skip};
#[cfg(feature = "alloc")]
pub use inspect::{BackUp, Explanation};
pub use inspect::{Inspection, Rule};
pub use lexer::adaptors::{Spanned, Triples};
pub use lexer::checkpoint::Checkpoint;
pub use lexer::dialects::HasDialects;
pub use lexer::error::{Error, ErrorKind};
pub use lexer::pieces::ScanStates;
pub use lexer::scan_state::ScanState;
pub use lexer::scanner::{HasEof, HasNoFields, Lexer, Scanner, Streamable};
pub use lexer::source::{Source, Span};
pub use parsing::expecting::ExpectError;
pub use parsing::kinds::{FromText, HasKind, HasToken, Kinds, KindsIter, TokenKind, UnknownKind};
pub use parsing::peeking::Peeking;
pub use parsing::queue::MAX_LOOK_AHEAD;
#[doc(inline)]
pub use scanner_driver::MAX_STATE_DEPTH;
#[cfg(feature = "alloc")]
pub use stream::{DEFAULT_TOKEN_LIMIT, Fed, Feeder, Place, Stream};
#[cfg(feature = "alloc")]
pub use tokens::{Changed, Compact, Storable, Tokens, TokensIter};

#[cfg_attr(all(doc, not(doctest)), doc = scanner_macros::__guide_page!("attributes.md"))]
#[cfg_attr(
    not(doc),
    doc = "Turns a token enum into a scanner. See the manual's page \"Attributes\"."
)]
pub use scanner_macros::Scanner;

/// For generated code and this project's own tests. Anything here may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::cache::{RowCache, StandIns};
    pub use crate::engine::{Engine, Grammar, Setup, Walk};
    pub use crate::glue::action::*;
    pub use crate::glue::callback::{
        ReturnedOption, ReturnedOther, ReturnedResult, call_for_error, call_for_field,
        call_for_unit, reject_with,
    };
    pub use crate::glue::field::{Field, ParseField};
    pub use crate::glue::groups::{Extent, Group, Plan, Search, from_groups};
    pub use crate::glue::inference::{FailsOtherwise, FailsWithOwnError, Inference};
    #[cfg(feature = "logos")]
    pub use crate::glue::matches::Matches;
    #[cfg(not(feature = "forbid_unsafe"))]
    pub use crate::glue::pick::{Fieldless, is_worth_picking, pick, pick_fieldless};
    pub use crate::glue::radix::{MaybeNumber, NoNumber, from_radix, read_radix, require_number};
    pub use crate::glue::unescape::{self, Unescaper, read_unescaped};
    pub use crate::inspect::Description;
    pub use crate::lexer::dialects::{DialectId, HasDialects};
    pub use crate::lexer::group_program::GroupQuery;
    pub use crate::lexer::next::{Actions, Step, next};
    pub use crate::lexer::scanner::{EofRule, HasNoFields, Outcome};
    pub use crate::lexer::source::part;
    pub use crate::lexer::tags::{Conversion, MayFail, Tag, tag_unless_failed};
    pub use crate::parsing::bits::Bits;
    pub use crate::parsing::kinds::{debug_set, display_set, kind_of_number};
    #[cfg(feature = "std")]
    pub use crate::steps::count_steps;
    pub use crate::vector::InstructionSet;
    pub use crate::{Error, ErrorKind, HasEof, Lexer, ScanState, Scanner, Streamable};
    pub use crate::{FromText, HasKind, HasToken, Kinds, KindsIter, TokenKind, UnknownKind};
    pub use scanner_driver::table::{
        BadCharacters, ByteOrderMark, Comment, DfaState, Guard, Keywords, Parts, Recovery, RuleId,
        ScanId, Shortcuts, Table, Target, Unit, Word,
    };
    pub use scanner_driver::walk::direct::{Cursor, Run};
    pub use scanner_driver::{Automaton, Change, Form, Match};
}
