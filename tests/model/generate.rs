//! Random cases. Each draws on only a few kinds of operation, so that those meet often.

use crate::case::{Case, Edit, Way};
use crate::grammars::{DERIVES, Derive};
use crate::program::Op;
use crate::scripts::{Ending, Script};
use fastrand::Rng;
use scanner_runtime::__private::{InstructionSet, Setup};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Slice,
    Stream,
    Tokens,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Short,
    /// Several blocks, if those are forced.
    Medium,
    /// Enough for a user's lexer to take blocks.
    Long,
}

/// Who carries an operation out.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Lexer,
    Peeking,
    Stream,
    Callback(Mode),
}

pub struct Generator {
    pub rng: Rng,
    pub derive: &'static Derive,
    /// A bit for each arm of [`Self::op`] that this case may use.
    allowed: u64,
}

const KINDS_OF_OP: u32 = 26;

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let allowed = if rng.bool() { rng.u64(..) } else { rng.u64(..) & rng.u64(..) };
        Self { rng, derive: DERIVES[seed as usize % DERIVES.len()], allowed: allowed | 1 }
    }

    pub fn case(&mut self, mode: Mode, size: Size) -> Case {
        let count = if size == Size::Short { self.rng.usize(..14) } else { 150 };
        let pieces = [self.pieces(3), (0..count).map(|_| self.piece()).collect(), self.pieces(3)];
        let (length, stride) = match size {
            Size::Short => (0, 0),
            Size::Medium => (9000, 300),
            Size::Long => (140_000, 4000),
        };
        let repeats = 1 + length / pieces[1].concat().len().max(1);
        let way = self.way(mode, size);
        let place = if mode == Mode::Stream { Place::Stream } else { Place::Lexer };
        let mut ops = Vec::new();
        for _ in 0..if mode == Mode::Tokens { 0 } else { self.rng.usize(1..20) } {
            ops.extend(self.ops(place, 2, 1));
            ops.extend((stride > 0).then(|| Op::Take(self.rng.usize(..stride))));
        }
        ops.extend((mode != Mode::Tokens).then_some(Op::Take(length + 40)));
        let mut scripts = self.scripts(mode);
        let is_unfit = |op: &Op| match op {
            // These would end a long scan early, or keep it from ending.
            Op::Include | Op::Rescan => size != Size::Short,
            // An error callback that panics would hide the limit's error.
            Op::Panic => matches!(way, Way::Stream { limit: Some(_), .. }),
            _ => false,
        };
        scripts.iter_mut().for_each(|script| script.ops.retain(|op| !is_unfit(op)));
        Case { derive: self.derive, pieces, repeats, way, ops, scripts }
    }

    pub fn piece(&mut self) -> &'static str {
        self.rng.choice(self.derive.pieces).unwrap()
    }

    pub fn pieces(&mut self, most: usize) -> Vec<&'static str> {
        (0..self.rng.usize(..=most)).map(|_| self.piece()).collect()
    }

    pub fn scripts(&mut self, mode: Mode) -> Vec<Script> {
        let endings = [Ending::Emit, Ending::Emit, Ending::Skip, Ending::BySight];
        let script = |_| Script {
            ops: self.ops(Place::Callback(mode), 4, 1),
            ending: endings[self.rng.usize(..4)],
        };
        Vec::from_iter((0..3).map(script))
    }

    fn way(&mut self, mode: Mode, size: Size) -> Way {
        use InstructionSet::{Avx2, Avx512, Portable, Sse2};
        let instructions = self.rng.choice([Portable, Sse2, Avx2, Avx512]).unwrap();
        match (mode, size) {
            (Mode::Slice, Size::Short) => {
                Way::Slice(if self.rng.u8(..8) == 0 { Setup::MATCHER } else { Setup::DEFAULT })
            }
            (Mode::Slice, Size::Medium) => Way::Slice(Setup::blocks(instructions)),
            (Mode::Slice, Size::Long) => Way::Slice(Setup::DEFAULT),
            (Mode::Stream, _) => {
                let longest = if size == Size::Short { self.rng.usize(1..8) } else { 9000 };
                let limit =
                    (size == Size::Short && self.rng.u8(..3) == 0).then(|| self.rng.usize(1..10));
                Way::Stream {
                    sizes: Vec::from_iter((0..5).map(|_| self.rng.usize(1..=longest))),
                    limit,
                }
            }
            (Mode::Tokens, _) => {
                let count = if size == Size::Long { 1 } else { 4 };
                let edit = |_| Edit {
                    at: self.rng.usize(..1 << 20),
                    removed: self.rng.usize(..4),
                    inserted: self.pieces(2).concat(),
                };
                Way::Tokens(Vec::from_iter((0..count).map(edit)))
            }
        }
    }

    /// Up to `most` operations, with others nested `depth` deep.
    pub fn ops(&mut self, place: Place, most: usize, depth: usize) -> Vec<Op> {
        let count = self.rng.usize(..=most);
        std::iter::repeat_with(|| self.op(place, depth)).flatten().take(count).collect()
    }

    /// `None` if the draw is not allowed in this case, or by the manual in this place.
    fn op(&mut self, place: Place, depth: usize) -> Option<Op> {
        use Place::{Callback, Lexer, Peeking, Stream};
        let kind = self.rng.u32(..KINDS_OF_OP);
        let (small, state) =
            (self.rng.usize(..4), self.rng.usize(..self.derive.grammar.states.len()));
        let kinds = self.rng.u64(..) & self.rng.u64(..);
        let sees_rest = matches!(place, Lexer | Callback(Mode::Slice | Mode::Tokens));
        let is_lexer = matches!(place, Lexer | Callback(_));
        Some(match kind {
            _ if self.allowed >> kind & 1 == 0 => return None,
            0 => Op::Next,
            1 => Op::Locate,
            2 => Op::Begin(state),
            3 => Op::Push(state, if small == 0 { 40 } else { 1 }),
            4 => Op::Pop,
            5 | 6 if place != Stream => {
                [Op::Checkpoint, Op::Rewind(small / 2)][self.rng.usize(..2)].clone()
            }
            7 if depth > 0 && (sees_rest || place == Peeking) => {
                Op::Clone(self.ops(place, 4, depth - 1))
            }
            8 if depth > 0 && sees_rest => Op::AssignClone(self.ops(place, 3, depth - 1)),
            9 if is_lexer => Op::Morph(small),
            10 if place == Lexer => Op::Resume,
            11 if place == Lexer => Op::Peeking(self.ops(Peeking, 14, depth)),
            12 | 13 if place == Peeking => Op::Peek(small),
            14 if place == Peeking => Op::At(kinds),
            15 if place == Peeking => Op::Expect(kinds),
            16 if place == Peeking => Op::SkipUntil(kinds),
            18 if place == Peeking => Op::WithTrivia(kinds),
            19 | 20 if place == Peeking => Op::Trivia,
            12 if is_lexer => Op::Bump(small),
            13 if is_lexer => Op::BumpThrough(self.piece()),
            14 if is_lexer => Op::BumpThroughSlice,
            15 if is_lexer => Op::Truncate(small),
            16 if is_lexer => Op::LookAhead(self.piece()),
            17 if place != Peeking => Op::Rescan,
            18 | 19 if is_lexer => Op::Group(small),
            20 if sees_rest => Op::Remainder,
            21 if sees_rest => Op::Count,
            22 if place == Callback(Mode::Slice) => Op::Include,
            23 if matches!(place, Callback(Mode::Slice | Mode::Stream)) => Op::Panic,
            24 if is_lexer => Op::Span,
            25 if is_lexer => Op::DropCaches,
            _ => return None,
        })
    }
}
