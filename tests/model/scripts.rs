//! The callback of every rule that has one: it runs one of a case's scripts.

use crate::program::{Caller, Op, Run, Seen, Subject};
use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::panic::resume_unwind;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    pub ops: Vec<Op>,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Emit,
    Skip,
    /// Any verdict, by all that the script saw. So even a kind or an error shows a difference.
    BySight,
}

#[derive(Clone, Default, PartialEq)]
pub struct Extras {
    pub scripts: Rc<[Script]>,
    pub count: usize,
}

impl Extras {
    pub fn count(&mut self) -> Seen {
        self.count = (self.count + 1) % 3;
        Seen::Number(Some(self.count))
    }
}

pub enum Verdict {
    /// With a hash of all that the script saw.
    Emit(u64),
    Skip,
    /// With a message, and perhaps a part of the slice.
    Fail(&'static str, Option<Range<usize>>),
}

impl Verdict {
    /// What a callback for a rule without a field returns.
    pub fn accepts(seen: u64) -> bool {
        seen % 7 != 1
    }
}

/// The payload of [`Op::Panic`].
pub struct ScriptPanic;
/// The payload that stops callbacks which go round for ever.
pub struct OutOfFuel;

thread_local! {
    /// How many more callbacks may run.
    pub static FUEL: Cell<u64> = const { Cell::new(0) };
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// Callbacks nested deeper do nothing, which bounds the stack and the work.
const DEEPEST: usize = 2;

/// The token's last byte chooses the script.
pub fn run_script(lexer: &mut dyn Subject) -> Verdict {
    struct Depth(usize);
    impl Drop for Depth {
        fn drop(&mut self) {
            DEPTH.set(self.0);
        }
    }
    FUEL.set(FUEL.get().checked_sub(1).unwrap_or_else(|| resume_unwind(Box::new(OutOfFuel))));
    let (mut run, depth) = (Run::new(Caller::Callback), Depth(DEPTH.replace(DEPTH.get() + 1)));
    let Seen::Text(Some(text)) = lexer.call(&Op::Slice, &mut run) else { unreachable!() };
    let scripts = lexer.extras().scripts;
    let Script { ops, ending } = &scripts[usize::from(*text.last().unwrap_or(&0)) % scripts.len()];
    run.all(lexer, if depth.0 < DEEPEST { ops } else { &[] });

    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    for seen in &mut run.seen {
        // The manual forbids deciding by an error's span, which `Tokens` moves with the text.
        if let Seen::Item(Err(failure), ..) = seen {
            failure.span = 0..failure.span.len();
        }
        format!("{seen:?}").hash(&mut hasher);
    }
    let seen = if ops.is_empty() { text.len() as u64 } else { hasher.finish() % 10_000 };
    match (ending, seen % 8) {
        (Ending::Emit, _) | (Ending::BySight, 0..3) => Verdict::Emit(seen),
        (Ending::Skip, _) | (Ending::BySight, 3) => Verdict::Skip,
        (_, 4) => Verdict::Fail("part", Some(1..2)),
        (_, number) => Verdict::Fail(["one", "two", "three"][number as usize % 3], None),
    }
}
