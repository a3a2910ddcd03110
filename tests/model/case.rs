//! A grammar, an input and a program, and how the reference and the real thing differ on them.

use crate::actual::Stored;
use crate::expected;
use crate::grammars::Derive;
use crate::program::{Caller, Op, Run, Seen, Subject};
use crate::reference::Reference;
use crate::scripts::{Extras, FUEL, OutOfFuel, Script};
use scanner_runtime::__private::Setup;
use scanner_runtime::{DEFAULT_TOKEN_LIMIT, ErrorKind};
use std::cell::Cell;
use std::fmt::{self, Debug};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};
use std::sync::Once;

#[derive(Clone)]
pub struct Case {
    pub derive: &'static Derive,
    /// The input is the first, the second `repeats` times, and the third.
    pub pieces: [Vec<&'static str>; 3],
    pub repeats: usize,
    pub way: Way,
    pub ops: Vec<Op>,
    pub scripts: Vec<Script>,
}

#[derive(Clone, Debug)]
pub enum Way {
    Slice(Setup),
    /// The input is cut into pieces of these sizes, in turn.
    Stream {
        sizes: Vec<usize>,
        limit: Option<usize>,
    },
    Tokens(Vec<Edit>),
}

#[derive(Clone, Debug)]
pub struct Edit {
    /// The offset wraps round at the text's end.
    pub at: usize,
    pub removed: usize,
    pub inserted: String,
}

pub enum Finding {
    Agrees,
    /// The program never ends, even on the reference.
    Endless,
    Differs(String),
}

impl Case {
    pub fn text(&self) -> &'static str {
        let [head, middle, tail] = self.pieces.each_ref().map(|pieces| pieces.concat());
        (head + &middle.repeat(self.repeats) + &tail).leak()
    }

    pub fn extras(&self) -> Extras {
        Extras { scripts: self.scripts.clone().into(), count: 0 }
    }

    pub fn compare(&self) -> Finding {
        let text = self.text();
        let result = match &self.way {
            &Way::Slice(setup) => {
                let run = |subject: &mut dyn Subject| self.run(Caller::Parser, subject);
                let actual = || run(&mut *(self.derive.lexer)(text, self.extras(), setup));
                compare(text, || run(&mut self.reference(text)), actual)
            }
            Way::Stream { sizes, limit } => self.compare_stream(text, sizes, *limit),
            Way::Tokens(edits) => self.compare_tokens(text, edits),
        };
        result.err().unwrap_or(Finding::Agrees)
    }

    pub fn run(&self, caller: Caller, subject: &mut dyn Subject) -> Vec<Seen> {
        let mut run = Run::new(caller);
        run.all(subject, &self.ops);
        run.seen
    }

    pub fn stream(&self, text: &'static str, sizes: &[usize], limit: Option<usize>) -> Vec<Seen> {
        let (mut rest, limit) = (text.as_bytes(), limit.unwrap_or(DEFAULT_TOKEN_LIMIT));
        let pieces = sizes.iter().cycle().map_while(|&size| {
            (!rest.is_empty()).then(|| rest.split_off(..size.min(rest.len())).unwrap())
        });
        self.run(
            Caller::StreamParser,
            &mut *(self.derive.stream)(pieces.collect(), limit, self.extras()),
        )
    }

    fn reference(&self, text: &'static str) -> Reference {
        Reference::new(&self.derive.grammar, text.as_bytes(), self.extras())
    }

    /// Up to a limit's error, a stream is as the whole input. The error is the same for every cut.
    fn compare_stream(
        &self,
        text: &'static str,
        sizes: &[usize],
        limit: Option<usize>,
    ) -> Result<(), Finding> {
        let whole = || self.run(Caller::StreamParser, &mut expected::Stream(self.reference(text)));
        let Some(most) = limit else {
            return compare(text, whole, || self.stream(text, sizes, None));
        };
        let mut expected = on_reference(text, whole)?;
        let uncut = on_real(text, || self.stream(text, &[usize::MAX], limit))?;
        let is_halt = |seen: &Seen| matches!(seen, Seen::Item(Err(it), ..) if it.kind == ErrorKind::StreamLimit);
        let before_halt = &uncut[..uncut.iter().position(is_halt).unwrap_or(uncut.len())];
        if before_halt.len() < uncut.len() {
            expected.truncate(before_halt.len());
        }
        first_difference(&expected, before_halt)?;
        if before_halt.iter().any(|seen| matches!(seen, Seen::Span(span) if span.len() > most)) {
            return Err(Finding::Differs("an item is longer than the limit".into()));
        }
        first_difference(&uncut, &on_real(text, || self.stream(text, sizes, limit))?)
    }

    fn compare_tokens(&self, first: &'static str, edits: &[Edit]) -> Result<(), Finding> {
        let fresh = |text: &'static str| -> Vec<Stored> {
            let mut lexer = self.reference(text);
            let next = || Some((lexer.next()?.map(|token| token.kind), lexer.place.span.clone()));
            std::iter::from_fn(next).collect()
        };
        let expected = on_reference(first, || fresh(first))?;
        let mut tokens = on_real(first, || (self.derive.tokens)(first, self.extras()))?;
        first_difference(&expected, &tokens.items())?;
        let mut text = first;
        for edit in edits {
            let range = edit.range(text);
            text = [&text[..range.start], &edit.inserted, &text[range.end..]].concat().leak();
            compare(
                text,
                || fresh(text),
                || {
                    tokens.edit(text, range, edit.inserted.len());
                    tokens.items()
                },
            )?;
        }
        Ok(())
    }
}

impl Edit {
    pub fn range(&self, text: &str) -> Range<usize> {
        let boundary = |near: usize| (0..=near).rfind(|&at| text.is_char_boundary(at)).unwrap();
        let at = self.at % (text.len() + 1);
        boundary(at)..boundary(at + self.removed)
    }
}

fn compare<T: Debug + PartialEq>(
    text: &str,
    expected: impl FnOnce() -> Vec<T>,
    actual: impl FnOnce() -> Vec<T>,
) -> Result<(), Finding> {
    first_difference(&on_reference(text, expected)?, &on_real(text, actual)?)
}

fn on_reference<T>(text: &str, work: impl FnOnce() -> T) -> Result<T, Finding> {
    FUEL.set(200 + 2 * text.len() as u64);
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        assert!(payload.is::<OutOfFuel>(), "the reference panicked");
        Finding::Endless
    })
}

/// A stream runs callbacks again, so it gets more fuel.
fn on_real<T>(text: &str, work: impl FnOnce() -> T) -> Result<T, Finding> {
    FUEL.set(20_000 + 50 * text.len() as u64);
    catch_quietly(work).map_err(|payload| {
        Finding::Differs(match payload.downcast_ref::<String>() {
            _ if payload.is::<OutOfFuel>() => "it hangs".into(),
            message => format!("it panics: {message:?}"),
        })
    })
}

/// Shrinking meets the same panic hundreds of times, so none is printed.
fn catch_quietly<T>(work: impl FnOnce() -> T) -> std::thread::Result<T> {
    thread_local!(static IS_QUIET: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = take_hook();
        set_hook(Box::new(move |info| {
            if !IS_QUIET.get() {
                usual(info)
            }
        }));
    });
    IS_QUIET.set(true);
    let result = catch_unwind(AssertUnwindSafe(work));
    IS_QUIET.set(false);
    result
}

fn first_difference<T: Debug + PartialEq>(expected: &[T], actual: &[T]) -> Result<(), Finding> {
    let count = expected.len().max(actual.len());
    let Some(at) = (0..count).find(|&at| expected.get(at) != actual.get(at)) else { return Ok(()) };
    let (expected, actual) = (expected.get(at), actual.get(at));
    Err(Finding::Differs(format!("observation {at} is {actual:?}\n  and should be {expected:?}")))
}

impl Debug for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { derive, pieces, repeats, way, ops, scripts } = self;
        let [head, middle, tail] = pieces.each_ref().map(|pieces| pieces.concat());
        writeln!(formatter, "  grammar: {}", derive.name)?;
        writeln!(formatter, "  input:   {head:?} + {repeats} * {middle:?} + {tail:?}")?;
        write!(formatter, "  way:     {way:?}\n  parser:  {ops:?}\n  scripts: {scripts:?}")
    }
}
