//! Scanning one block: both passes, over text that has been made ready for them.

use super::lanes;
use super::pack::Pack;
use super::queue::{Arrays, Queue};
use super::record::{Record, Recorded};
use super::seams::{RUN_UP, Seams};
use super::size::{BLOCK, LANES};
use crate::cache::{RowCache, StandIns};
use crate::vector::{self, Baseline, CHUNK, InstructionSet, Portable, Vector};
use alloc::vec::Vec;
use scanner_driver::table::ScanId;
use scanner_driver::table::Shortcuts;
use scanner_driver::table::{Table, Width};

/// Queues the tokens of a block, and returns the number of transitions made.
pub(super) type BlockScan = fn(&mut Workspace, &mut Queue, Request) -> usize;

/// What blocks need to know of a grammar.
pub struct BlockGrammar<'a> {
    pub table: &'a Table,
    pub shortcuts: &'a Shortcuts,
    row_cache: &'a RowCache,
    stand_ins: Option<&'a StandIns>,
    pub has_actions: bool,
    pub(super) scan: BlockScan,
}

/// Where the lexer stands.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub grammar: &'a BlockGrammar<'a>,
    pub bytes: &'a [u8],
    /// How much input came before the bytes.
    pub offset: u64,
    pub at: usize,
    pub scan: ScanId,
    /// Set by tests, which want blocks whether or not they pay.
    pub is_forced: bool,
    pub instructions: Option<InstructionSet>,
}

/// Memory that one block leaves for the next.
#[derive(Default)]
pub struct Workspace {
    record: Record,
    /// The block's text, if it needs stand-ins or padding.
    copy: Vec<u8>,
    /// The text of a short block, with its lanes apart.
    spread: Vec<u8>,
    seams: Seams,
}

impl<'a> BlockGrammar<'a> {
    /// `None` if the table is too large for blocks. Inlined where the table is a constant, this leaves
    /// the code for the other width of cell out of the binary.
    #[inline(always)]
    pub fn new(
        table: &'a Table,
        shortcuts: &'a Shortcuts,
        row_cache: &'a RowCache,
        stand_ins: Option<&'a StandIns>,
        has_actions: bool,
    ) -> Option<Self> {
        // These two are not generic, so they are compiled with the runtime and not with each grammar.
        #[inline(never)]
        fn narrow(workspace: &mut Workspace, queue: &mut Queue, request: Request) -> usize {
            scan::<u8>(workspace, queue, request)
        }
        #[inline(never)]
        fn wide(workspace: &mut Workspace, queue: &mut Queue, request: Request) -> usize {
            scan::<u16>(workspace, queue, request)
        }
        let scan = match table.width() {
            Width::U8 => narrow,
            Width::U16 => wide,
            Width::U32 => return None,
        };
        Some(Self { table, shortcuts, row_cache, stand_ins, has_actions, scan })
    }
}

fn scan<C: Recorded>(
    Workspace { record, copy, spread, seams }: &mut Workspace,
    queue: &mut Queue,
    Request { grammar, bytes, at, scan, instructions, .. }: Request,
) -> usize {
    let table = grammar.table;
    let (text, record) = (prepare(grammar, &bytes[at..], copy), record.states::<C>());
    let guesses = seams.guess(table, text, scan);
    lanes::walk(table, grammar.row_cache, text, guesses, record, spread);
    let record = &mut record[..text.len()];
    let steps = text.len() + seams.mend(table, text, guesses, record);
    let instructions = instructions.unwrap_or(InstructionSet::DEFAULT);
    let pack = |arrays: Arrays| vector::run(instructions, Pack { table, record, arrays });
    queue.fill(at..bytes.len(), pack);
    steps
}

/// A block of `rest`. If need be it is a copy, padded to whole chunks and with a stand-in for each lead byte.
fn prepare<'a>(grammar: &BlockGrammar, rest: &'a [u8], copy: &'a mut Vec<u8>) -> &'a [u8] {
    let text = &rest[..rest.len().min(BLOCK)];
    let stand_ins = grammar.stand_ins.filter(|_| !text.is_ascii());
    let length = text.len().next_multiple_of(CHUNK).max(LANES * RUN_UP);
    if stand_ins.is_none() && text.len() == length {
        return text;
    }
    copy.clear();
    copy.extend_from_slice(text);
    copy.resize(length, b'\n');
    let Some(stand_ins) = stand_ins else { return copy };
    for (index, chunk) in copy.as_chunks_mut::<CHUNK>().0.iter_mut().enumerate() {
        // Unoptimised, each vector instruction is a call.
        let mut leads = match cfg!(debug_assertions) {
            true => Portable.at_least(chunk, 0xC0),
            false => Baseline.at_least(chunk, 0xC0),
        };
        while leads != 0 {
            let at = leads.trailing_zeros() as usize;
            chunk[at] = stand_ins.get(grammar.table, &rest[index * CHUNK + at..]);
            leads &= leads - 1;
        }
    }
    copy
}
