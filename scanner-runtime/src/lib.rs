#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]
#![warn(missing_docs, missing_debug_implementations)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod base;
#[cfg(feature = "alloc")]
mod block;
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
mod raw;
#[cfg(feature = "alloc")]
mod stream;
#[doc(hidden)]
mod table;
#[cfg(feature = "alloc")]
mod tokens;
#[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "most of it serves blocks"))]
mod vector;
mod walk;

pub use base::error::{Error, ErrorKind};
pub use base::location::Location;
pub use base::scan_state::ScanState;
pub use base::source::{Source, Span};
pub use base::stack::MAX_STATE_DEPTH;
pub use glue::callback::{Filter, Instead, Skip};
#[cfg(feature = "alloc")]
pub use inspect::BackUp;
pub use inspect::{Inspection, Rule};
pub use lexer::adaptors::{Spanned, Triples};
pub use lexer::checkpoint::Checkpoint;
pub use lexer::pieces::ScanStates;
pub use lexer::scanner::{HasEof, HasNoFields, Lexer, Scanner, Streamable};
pub use parsing::expecting::ExpectError;
pub use parsing::kinds::{HasKind, HasToken, Kinds, KindsIter, TokenKind, UnknownKind};
pub use parsing::peeking::Peeking;
pub use parsing::queue::MAX_LOOK_AHEAD;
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
    pub use crate::base::frame::ByteOrderMark;
    pub use crate::base::scan_state::{ScanId, ScanState};
    pub use crate::base::source::part;
    #[cfg(feature = "std")]
    pub use crate::base::steps::count_steps;
    pub use crate::engine::{Automaton, Change, Engine, Event, Form, Setup, Walk};
    pub use crate::glue::action::{
        act, apply_or_gather, change_state, complete_fallback, drop_context, drop_last,
        offer_groups, reject, rescan_rejected, rescan_unless_failed, with_held, with_prefix,
    };
    pub use crate::glue::callback::{
        ReturnedOption, ReturnedOther, ReturnedResult, call_for_error, call_for_field,
        call_for_unit,
    };
    pub use crate::glue::field::{Field, ParseField};
    pub use crate::glue::groups::{Extent, Group, Plan, Search, from_groups};
    pub use crate::glue::inference::{FailsOtherwise, FailsWithOwnError, Inference};
    #[cfg(feature = "logos")]
    pub use crate::glue::matches::Matches;
    #[cfg(not(feature = "forbid_unsafe"))]
    pub use crate::glue::pick::{Fieldless, is_worth_picking, pick, pick_fieldless};
    pub use crate::glue::radix::{from_radix, read_radix};
    pub use crate::inspect::Description;
    pub use crate::lexer::next::{Actions, Step, next};
    pub use crate::lexer::scanner::{HasNoFields, Outcome};
    pub use crate::lexer::tags::{Conversion, MayFail, Tag, act_for_kind, tag_unless_failed};
    pub use crate::parsing::bits::Bits;
    pub use crate::parsing::kinds::{debug_set, display_set, kind_of_number};
    pub use crate::table::cache::Cache;
    pub use crate::table::recovery::{BadCharacters, Recovery};
    pub use crate::table::shortcuts::{Keywords, Shortcuts, Target, Word};
    pub use crate::table::stand_ins::StandIns;
    pub use crate::table::{Guard, Parts, RuleId, Table, Unit};
    pub use crate::vector::InstructionSet;
    pub use crate::walk::direct::{Cursor, Found, Run};
    pub use crate::walk::program::GroupQuery;
    pub use crate::{Error, HasEof, Lexer, Scanner, Streamable};
    pub use crate::{HasKind, HasToken, Kinds, KindsIter, TokenKind, UnknownKind};
}
