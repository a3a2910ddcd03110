//! When to scan a block, and when to leave the text to the token walk.
//!
//! For tokens that are taken one by one, blocks start only well into a long input, on text that is
//! dense with tokens or with their parts. They stop when the text gets sparse or the lexer keeps
//! leaving the queue, and the pause before the next try grows.

use super::density::{self, Taking};
use super::queue::Queue;
use super::scan::{Request, Workspace};
use super::size::BLOCK;
use crate::steps;
use alloc::boxed::Box;
use core::ops::Range;
use scanner_driver::table::DfaState;

/// How far a lexer walks before it thinks of blocks.
pub const WARM_UP: usize = BLOCK / 2;
/// The first block of an input finds the processor's caches cold, and takes several times as long.
const SHORTEST_INPUT: u64 = 2 * BLOCK as u64;
/// Actions gain less from blocks and often leave the queue, so a try is worth it only on more text.
const SHORTEST_INPUT_WITH_ACTIONS: u64 = 16 * BLOCK as u64;
/// On less text than this, a block's seams cost more than it gains.
const SHORTEST_BLOCK: usize = BLOCK / 16;
const LONGEST_PAUSE: usize = WARM_UP * 64;
/// So many misses are allowed beyond those that popped tokens have paid for.
const FREE_MISSES: usize = 16;

#[derive(Default)]
pub struct Blocks {
    pub queue: Queue,
    /// How tokens leave the queue, once blocks have started.
    taking: Option<Taking>,
    workspace: Option<Box<Workspace>>,
    pace: Pace,
    /// How often the lexer has left the queue of this block, and how many tokens it has popped.
    misses: usize,
    popped: usize,
    /// How many blocks in a row have had few tokens.
    sparse_blocks: u8,
    /// The length of the last pause, or 0 if a block has paid since.
    pause: usize,
}

enum Pace {
    /// Up to this offset in the whole input.
    Walking(u64),
    /// From the block over these bytes, which are none once the queue is dropped.
    Popping(Range<usize>),
}

impl Default for Pace {
    fn default() -> Self {
        Self::Walking(0)
    }
}

impl Blocks {
    /// For a lexer whose blocks have not started: how far to walk, or `None` to start on them now.
    pub fn bytes_until_first_block(request: Request) -> Option<usize> {
        Self::bytes_until_block(request, Taking::OneByOne)
    }

    fn bytes_until_block(request: Request, taking: Taking) -> Option<usize> {
        let Request { grammar, bytes, offset, at, .. } = request;
        let shortest =
            if grammar.has_actions { SHORTEST_INPUT_WITH_ACTIONS } else { SHORTEST_INPUT };
        let is_short = offset + (bytes.len() as u64) < shortest;
        let gains_little =
            taking == Taking::OneByOne && (is_short || grammar.shortcuts.is_bytewise);
        if gains_little || bytes.len() - at < SHORTEST_BLOCK {
            return Some(LONGEST_PAUSE);
        }
        // With no memory of earlier tries, the pause grows with the position.
        (!is_dense_at(request, taking)).then_some((at / 2).clamp(WARM_UP, LONGEST_PAUSE))
    }

    /// Has the next plan scan a block, unless blocks have started in this way. Tells whether it will.
    pub fn start(&mut self, taking: Taking) -> bool {
        let is_new = self.taking.replace(taking) != Some(taking);
        if is_new {
            self.pace = Pace::Popping(0..0);
        }
        is_new
    }

    #[inline]
    pub fn has_started(&self) -> bool {
        self.taking.is_some()
    }

    /// Drops the queue, because the text has moved.
    pub fn follow_text(&mut self) {
        self.queue.clear();
        if let Pace::Popping(block) = &mut self.pace {
            *block = 0..0;
        }
    }

    /// Drops the queue, because the table has changed. One `morph` is often followed by more.
    pub fn leave_table(&mut self, at: u64) {
        if let Pace::Popping(_) = self.pace {
            self.workspace = None;
            self.take_pause(at);
        }
    }

    /// For a lexer that has found no token in the queue: how many bytes to walk before it asks again.
    /// With 0 it pops, or walks one token if the queue does not have that.
    pub fn plan(&mut self, request: Request) -> usize {
        let Request { bytes, at, is_forced, .. } = request;
        let (offset, taking) = (request.offset + at as u64, self.taking.unwrap_or_default());
        self.popped += self.queue.popped_since_seek();
        match self.pace {
            Pace::Popping(_) if self.queue.seek(at) => {
                self.misses += 1;
                let pays = self.misses <= self.popped / tokens_per_miss(taking) + FREE_MISSES;
                return if pays || is_forced { 0 } else { self.take_pause(offset) };
            }
            Pace::Popping(Range { start, end }) if start < end => {
                // Going on from the first half would scan most of the block again.
                if at < start.midpoint(end)
                    || (!is_forced && self.has_become_sparse(request, taking))
                {
                    return self.take_pause(offset);
                }
                self.pause = 0;
            }
            Pace::Popping(_) => {}
            Pace::Walking(until) if offset < until && until - offset <= LONGEST_PAUSE as u64 => {
                return (until - offset) as usize;
            }
            Pace::Walking(_) if is_forced => {}
            // The lexer has jumped here, and may soon jump again.
            Pace::Walking(until) if offset.abs_diff(until) > WARM_UP as u64 => {
                self.pace = Pace::Walking(offset + WARM_UP as u64);
                return WARM_UP;
            }
            Pace::Walking(_) if Self::bytes_until_block(request, taking).is_some() => {
                return self.take_pause(offset);
            }
            Pace::Walking(_) => {}
        }
        let rest = bytes.len() - at;
        if rest < SHORTEST_BLOCK {
            self.follow_text();
            return rest;
        }
        (self.pace, self.misses, self.popped) = (Pace::Popping(at..at + rest.min(BLOCK)), 0, 0);
        steps::add((request.grammar.scan)(
            self.workspace.get_or_insert_default(),
            &mut self.queue,
            request,
        ));
        0
    }

    /// A sample takes time, so only one in eight blocks with few tokens gets one.
    fn has_become_sparse(&mut self, request: Request, taking: Taking) -> bool {
        let is_sparse =
            !density::has_enough_tokens(request.grammar.shortcuts, taking, self.popped, BLOCK);
        self.sparse_blocks = if is_sparse { self.sparse_blocks % 8 + 1 } else { 0 };
        self.sparse_blocks == 4 && !is_dense_at(request, taking)
    }

    fn take_pause(&mut self, offset: u64) -> usize {
        self.queue.clear();
        self.pause = self.pause.saturating_mul(4).clamp(BLOCK, LONGEST_PAUSE);
        self.pace = Pace::Walking(offset + self.pause as u64);
        self.pause
    }
}

/// Leaving the queue loses what this many tokens from it gain.
fn tokens_per_miss(taking: Taking) -> usize {
    match taking {
        Taking::OneByOne => 16,
        Taking::InChunks => 8,
    }
}

fn is_dense_at(Request { grammar, bytes, at, scan, .. }: Request, taking: Taking) -> bool {
    density::is_dense(
        grammar.table,
        grammar.shortcuts,
        taking,
        &bytes[at..],
        DfaState::restart(scan),
    )
}
