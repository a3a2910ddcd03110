//! What parsers and callbacks do, as data, and the record of what they see.

use crate::scripts::{Extras, ScriptPanic};
use scanner_runtime::{Error, ErrorKind, Location};
use std::any::Any;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Most call the method of the same name. A state or a group is its number, and a set of kinds has
/// a bit for each.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Next,
    /// `Next` so many times, or up to the end.
    Take(usize),
    /// `Next`, and the item's location.
    Locate,
    Span,
    Slice,
    States,
    Begin(usize),
    /// A state, and how many times.
    Push(usize, usize),
    Pop,
    Checkpoint,
    /// To the checkpoint so many before the last.
    Rewind(usize),
    Clone(Vec<Op>),
    /// Runs these on a clone, and puts that in the lexer's place.
    AssignClone(Vec<Op>),
    /// Takes so many items as another enum.
    Morph(usize),
    /// Goes on with a new lexer over the remainder, as an editor does with the next line.
    Resume,
    /// Runs these on a `Peeking`, and then calls `into_lexer`.
    Peeking(Vec<Op>),
    Peek(usize),
    At(u64),
    Expect(u64),
    SkipUntil(u64),
    WithTrivia(u64),
    Trivia,
    Bump(usize),
    BumpThrough(&'static str),
    /// Bumps through the next line that is the token's text, as for a heredoc.
    BumpThroughSlice,
    Truncate(usize),
    Rescan,
    Group(usize),
    LookAhead(&'static str),
    Remainder,
    /// Changes the extras, and looks at them.
    Count,
    /// Puts a lexer over [`INCLUDED`] in this one's place.
    Include,
    Panic,
    /// Forgets all that only saves time, which must change no item.
    DropCaches,
}

pub static INCLUDED: &str = "ab 1é #a";
pub const RESUMED_AT: Location = Location { line: 7, column: 3 };

/// What [`Op::BumpThroughSlice`] searches for.
pub fn closing_line(slice: &[u8]) -> String {
    format!("\n{}\n", String::from_utf8_lossy(slice))
}

pub type Item = Result<Token, Failure>;
pub type Trivia = Vec<(Token, Range<usize>)>;

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub kind: usize,
    pub debug: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    /// Only if the grammar or a callback has worded it.
    pub message: String,
}

impl From<&Error> for Failure {
    fn from(error: &Error) -> Self {
        let is_worded = error.kind() == ErrorKind::Rejected || error.message().starts_with("open ");
        let message = if is_worded { error.message() } else { "" };
        Self { kind: error.kind(), span: error.span(), message: message.into() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Seen {
    Nothing,
    /// With its text, and the state after it.
    Item(Item, Vec<u8>, usize),
    Peeked(Option<Item>),
    Trivia(Trivia),
    Unexpected {
        span: Range<usize>,
        expected: Vec<usize>,
        found: Option<Result<usize, Failure>>,
    },
    Span(Range<usize>),
    Text(Option<Vec<u8>>),
    Location(Location),
    /// The state, the depth and the outer state.
    States(usize, Option<(usize, Option<usize>)>),
    Number(Option<usize>),
    Panicked,
}

/// The reference or the real thing, as a lexer, a `Peeking` or a stream.
pub trait Subject {
    /// Carries out one of the operations that [`Run`] does not break up.
    fn call(&mut self, op: &Op, run: &mut Run) -> Seen;

    /// Where the last item starts, if that is certain in a stream too.
    fn location(&self) -> Option<Location>;

    fn extras(&self) -> Extras;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Caller {
    Parser,
    StreamParser,
    Callback,
}

pub struct Run {
    caller: Caller,
    pub seen: Vec<Seen>,
    checkpoints: Vec<Box<dyn Any>>,
}

impl Run {
    pub fn new(caller: Caller) -> Self {
        Self { caller, seen: Vec::new(), checkpoints: Vec::new() }
    }

    pub fn all(&mut self, subject: &mut dyn Subject, ops: &[Op]) -> Seen {
        for op in ops {
            self.one(subject, op);
            let looks: &[Op] = match self.caller {
                Caller::Parser => &[Op::Span, Op::Slice, Op::States],
                Caller::StreamParser => &[Op::States],
                // To ask for the span would make every item of `Tokens` depend on its place.
                Caller::Callback => &[Op::Slice, Op::States],
            };
            looks.iter().for_each(|look| _ = self.one(subject, look));
        }
        Seen::Nothing
    }

    /// Tells whether there may be more items.
    fn one(&mut self, subject: &mut dyn Subject, op: &Op) -> bool {
        let seen = match op {
            &Op::Take(count) => return (0..count).all(|_| self.one(subject, &Op::Next)),
            &Op::Push(state, count @ 2..) => {
                (0..count).for_each(|_| _ = subject.call(&Op::Push(state, 1), self));
                Seen::Nothing
            }
            Op::Locate => {
                let index = self.seen.len();
                self.one(subject, &Op::Next);
                let location =
                    matches!(self.seen[index], Seen::Item(..)).then(|| subject.location());
                location.flatten().map_or(Seen::Nothing, Seen::Location)
            }
            _ if self.caller == Caller::Callback => subject.call(op, self),
            _ => catch_unwind(AssertUnwindSafe(|| subject.call(op, self))).unwrap_or_else(
                |payload| {
                    if payload.is::<ScriptPanic>() {
                        Seen::Panicked
                    } else {
                        resume_unwind(payload)
                    }
                },
            ),
        };
        let is_item = matches!(seen, Seen::Item(..));
        self.seen.push(seen);
        if is_item && self.caller != Caller::Callback {
            self.one(subject, &Op::Span);
        }
        self.seen.last() != Some(&Seen::Nothing)
    }

    pub fn keep(&mut self, checkpoint: impl Any) {
        self.checkpoints.push(Box::new(checkpoint));
    }

    pub fn kept<C: Any>(&self, back: usize) -> Option<&C> {
        self.checkpoints.iter().rev().take(back + 1).next_back()?.downcast_ref()
    }
}

/// For an operation that shows nothing.
impl From<()> for Seen {
    fn from((): ()) -> Self {
        Self::Nothing
    }
}
