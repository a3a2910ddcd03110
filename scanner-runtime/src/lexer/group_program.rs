//! Finds one capture group of a match, by running the pattern's NFA as Pike's virtual machine does.
//!
//! The macro cannot tell whether a callback asks for groups. So it writes a program, which costs
//! next to nothing to build, and not the quicker automaton that fields get. The macro's
//! `automata/groups/program.rs` describes the format.

use super::source::Span;
use scanner_driver::character::decode;

const BYTE: u64 = 0;
const BYTE_CLASS: u64 = 1;
const CHAR_CLASS: u64 = 2;
const SPLIT: u64 = 3;
const MARK: u64 = 4;
const LOOK: u64 = 5;
const MATCH: u64 = 6;

/// Names a capture group for [`Lexer::group`](crate::Lexer::group): a `usize` or a `&str`.
#[diagnostic::on_unimplemented(
    message = "a group is named by a `usize` or a `&str`, not by `{Self}`"
)]
pub trait GroupKey {
    #[doc(hidden)]
    fn key(&self) -> Key<'_>;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key<'a> {
    Number(usize),
    Name(&'a str),
}

impl GroupKey for usize {
    fn key(&self) -> Key<'_> {
        Key::Number(*self)
    }
}

impl GroupKey for &str {
    fn key(&self) -> Key<'_> {
        Key::Name(self)
    }
}

/// A group's number or 0, its name, and its distances from the match's ends if those are fixed.
type Entry = (usize, Option<&'static str>, Option<(u32, u32)>);

/// Which group of which match is wanted.
#[expect(missing_debug_implementations, reason = "only generated code sees it")]
pub struct GroupQuery<'a> {
    pub(crate) key: Key<'a>,
    pub(crate) bytes: &'a [u8],
    pub(crate) matched: Span,
    /// The pair of kinds of character around an offset.
    pub(crate) neighbours: &'a dyn Fn(usize) -> Option<usize>,
}

#[derive(Clone, Copy)]
struct Thread {
    step: usize,
    edges: [usize; 2],
}

const UNSET: usize = usize::MAX;
const FIRST: Thread = Thread { step: 0, edges: [UNSET; 2] };

/// Room for one thread in each of three lists, and the last offset at which a step was reached.
type Cell = ([Thread; 3], usize);
const EMPTY: Cell = ([FIRST; 3], UNSET);
/// The list of branches that are yet to be followed. The other two take turns as the current one.
const WAITING: usize = 2;

impl GroupQuery<'_> {
    /// `steps` holds `STEPS` steps.
    #[inline]
    pub fn find<const STEPS: usize>(
        &self,
        groups: &[Entry],
        steps: &[u8],
        classes: &[u8],
    ) -> Option<Span> {
        let group = groups.iter().position(|&(number, name, _)| match self.key {
            Key::Number(wanted) => wanted == number,
            Key::Name(wanted) => Some(wanted) == name,
        })?;
        if let Some((before, after)) = groups[group].2 {
            return Some(self.matched.start + before as usize..self.matched.end - after as usize);
        }
        let (steps, classes) = (steps.as_chunks().0, classes.as_chunks().0);
        let run = |cells: &mut [Cell]| Machine { query: self, group, steps, classes, cells }.run();
        #[cfg(feature = "alloc")]
        if STEPS > 64 {
            return run(&mut alloc::vec![EMPTY; STEPS]);
        }
        on_stack::<STEPS>(run)
    }
}

/// Apart, so that a caller which takes the heap has no such array in its frame.
#[inline(never)]
fn on_stack<const STEPS: usize>(run: impl FnOnce(&mut [Cell]) -> Option<Span>) -> Option<Span> {
    run(&mut [EMPTY; STEPS])
}

struct Machine<'a> {
    query: &'a GroupQuery<'a>,
    group: usize,
    steps: &'a [[u8; 8]],
    classes: &'a [[u8; 8]],
    cells: &'a mut [Cell],
}

impl Machine<'_> {
    fn run(&mut self) -> Option<Span> {
        let (mut list, mut count) = (0, 0);
        self.follow(FIRST, self.query.matched.start, list, &mut count);
        for at in self.query.matched.clone() {
            for index in 0..core::mem::take(&mut count) {
                let thread = self.cells[index].0[list];
                if let Some(step) = self.read(thread.step, &self.query.bytes[at..]) {
                    self.follow(Thread { step, ..thread }, at + 1, 1 - list, &mut count);
                }
            }
            list = 1 - list;
        }
        let mut threads = self.cells[..count].iter().map(|cell| cell.0[list]);
        let [start, end] = threads.find(|thread| split(self.steps[thread.step]).0 == MATCH)?.edges;
        (end != UNSET).then_some(start..end)
    }

    /// The step that comes after `step` has read the first byte of `rest`, if it can.
    fn read(&self, step: usize, rest: &[u8]) -> Option<usize> {
        let (operation, first, second) = split(self.steps[step]);
        let is_in_class = |code: u64| {
            let ranges = &self.classes[first as usize..second as usize];
            let index = ranges.partition_point(|&range| split(range).2 < code);
            ranges.get(index).is_some_and(|&range| split(range).1 <= code)
        };
        match operation {
            BYTE => (first..=second).contains(&rest[0].into()).then_some(step + 1),
            BYTE_CLASS => is_in_class(rest[0].into()).then_some(step + 1),
            CHAR_CLASS => {
                let character = decode(rest).filter(|&character| is_in_class(character.into()))?;
                Some(step + 5 - character.len_utf8())
            }
            _ => None,
        }
    }

    /// Adds to `list` all that `thread` reaches without reading, the preferred first.
    fn follow(&mut self, mut thread: Thread, at: usize, list: usize, count: &mut usize) {
        let mut waiting = 0;
        loop {
            while core::mem::replace(&mut self.cells[thread.step].1, at) != at {
                let step = self.steps[thread.step];
                match split(step) {
                    (SPLIT, first, second) => {
                        self.cells[waiting].0[WAITING] = Thread { step: second as usize, ..thread };
                        waiting += 1;
                        thread.step = first as usize;
                        continue;
                    }
                    (MARK, group, edge) if group as usize == self.group => {
                        thread.edges[edge as usize] = at
                    }
                    (MARK, ..) => {}
                    (LOOK, ..) => {
                        let pairs = u64::from_le_bytes(step) >> 4;
                        if (self.query.neighbours)(at).is_some_and(|pair| pairs >> pair & 1 == 0) {
                            break;
                        }
                    }
                    _ => {
                        self.cells[*count].0[list] = thread;
                        *count += 1;
                        break;
                    }
                }
                thread.step += 1;
            }
            let Some(left) = waiting.checked_sub(1) else { return };
            (waiting, thread) = (left, self.cells[left].0[WAITING]);
        }
    }
}

/// The operation and the two operands.
#[inline]
fn split(word: [u8; 8]) -> (u64, u64, u64) {
    let word = u64::from_le_bytes(word);
    (word & 0xF, word >> 4 & ((1 << 30) - 1), word >> 34)
}
