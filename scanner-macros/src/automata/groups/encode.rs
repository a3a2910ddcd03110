//! Writes the automaton for tags in the format that the runtime's `glue/groups/search.rs` describes.
//!
//! The token is known to match, so a transition that would fail is never taken and its cell may
//! hold anything. That lets classes share a column, which usually spares decoding a character, and
//! it turns the `\w+` of `(?:(\w+)=)+` into a search for `=`.

use super::super::Unit;
use super::super::alphabet::Alphabet;
use super::super::limits::{Budget, Fault};
use super::layout::{Layout, SCRATCH_SLOT};
use super::threads::{ActionId, Automaton, Bank, NO_ACTION, State, StateId, Transition};

/// How many positions a search may keep on the call stack.
pub const MAX_SLOTS: usize = 16_384;
/// A cell has 24 bits for the index of another, and 24 for its action.
const MAX_INDEX: usize = (1 << 24) - 1;
/// In a program, the source that stands for the current position, and the step that ends it.
const POSITION: u16 = u16::MAX;
const STOP: [u16; 2] = [0, 0];

/// The first two columns of a text scanner's table.
const CONTINUATION_COLUMN: usize = 0;
const DECODE_COLUMN: usize = 1;

pub struct Search {
    pub slot_count: usize,
    pub tag_count: usize,
    pub end_column: usize,
    pub byte_columns: [u8; 256],
    pub wide_columns: Vec<u8>,
    pub cells: Vec<u8>,
    pub programs: Vec<u8>,
}

/// What the walk does after a cell's action.
#[derive(Clone, Copy)]
enum Then {
    Step,
    Run,
    Seek(u8),
    Finish,
    Probe,
    Decode,
}

/// What is left to do from a state, however the token goes on.
#[derive(Clone, Copy, PartialEq)]
enum Prospect {
    Unknown,
    OnlyAtEnd(ActionId),
    Varies,
}

/// For each state, the transition on one class or on several that never disagree.
type Column = Vec<Option<Transition>>;

pub fn encode(
    automaton: &Automaton,
    alphabet: &Alphabet,
    layout: &Layout,
    budget: &mut Budget,
) -> Result<Search, Fault> {
    let slot_count = layout.first_tag_slot() + automaton.bank_count * layout.tags.len();
    if slot_count > MAX_SLOTS {
        return Err(Fault::GroupSlots);
    }
    let (actions, programs) = encode_actions(automaton, layout, slot_count);
    let (columns, column_of) = merge_columns(automaton, alphabet.len(), budget)?;
    let reserved = if alphabet.unit == Unit::Char { 2 } else { 0 };
    let end_column = reserved + columns.len();
    let row = |state: StateId| state.0 * (end_column + 1);
    let row_cells = row(StateId(automaton.states.len()));
    budget.spend(4 * row_cells)?;

    let prospects = prospects(automaton);
    let lone_bytes = lone_bytes(alphabet);
    let thens: Vec<_> = (automaton.states.iter().zip(&prospects).enumerate())
        .map(|(id, (state, &prospect))| on_arrival(StateId(id), state, prospect, &lone_bytes))
        .collect();
    let go = |Transition { action, next }| cell(row(next), actions[action.0], thens[next.0]);
    let (mut cells, mut probes) = (Vec::new(), Vec::new());
    for (id, state) in automaton.states.iter().enumerate() {
        let stay = Transition { action: NO_ACTION, next: StateId(id) };
        match state {
            State::Read { end, .. } => {
                cells.extend(&[go(stay), cell(0, SCRATCH_SLOT, Then::Decode)][..reserved]);
                cells.extend(columns.iter().map(|column| go(column[id].unwrap_or(stay))));
                let action = match prospects[id] {
                    Prospect::OnlyAtEnd(action) => action,
                    _ => end.unwrap_or(NO_ACTION),
                };
                cells.push(cell(0, actions[action.0], Then::Step));
            }
            State::Probe(states) => {
                let probe = cell(row_cells + probes.len(), SCRATCH_SLOT, Then::Probe);
                cells.extend(&[go(stay), probe][..reserved]);
                cells.extend(std::iter::repeat_n(probe, columns.len() + 1));
                probes.extend(states.iter().map(|&to| cell(row(to), SCRATCH_SLOT, Then::Step)));
            }
        }
    }
    cells.extend(probes);
    if cells.len().max(slot_count + programs.len()) > MAX_INDEX {
        return Err(Fault::TableFormat);
    }
    let column_of: Vec<_> = column_of.iter().map(|column| Some(reserved + (*column)?)).collect();
    let (byte_columns, wide_columns) = map_input(alphabet, &column_of);
    Ok(Search {
        slot_count,
        tag_count: layout.tags.len(),
        end_column,
        byte_columns,
        wide_columns,
        cells: cells.into_iter().flat_map(u64::to_le_bytes).collect(),
        programs: programs.into_iter().flatten().flat_map(u16::to_le_bytes).collect(),
    })
}

fn cell(next: usize, action: usize, then: Then) -> u64 {
    let (code, byte) = match then {
        Then::Step => (0, 0),
        Then::Run => (1, 0),
        Then::Seek(byte) => (2, byte),
        Then::Finish => (3, 0),
        Then::Probe => (4, 0),
        Then::Decode => (5, 0),
    };
    next as u64 | (action as u64) << 24 | u64::from(byte) << 48 | code << 56
}

/// Each action's number in a cell, and the programs of those that do more than set one slot.
fn encode_actions(
    automaton: &Automaton,
    layout: &Layout,
    slot_count: usize,
) -> (Vec<usize>, Vec<[u16; 2]>) {
    let slot = |bank: Bank, tag| layout.first_tag_slot() + bank.0 * layout.tags.len() + tag;
    let mut programs = Vec::new();
    let numbers = automaton.actions.iter().map(|action| match (&*action.copies, &*action.sets) {
        ([], []) => SCRATCH_SLOT,
        ([], &[(bank, tag)]) => slot(bank, tag.0),
        (copies, sets) => {
            let number = slot_count + programs.len();
            programs.extend(copies.iter().map(|&(to, from)| [to, from].map(|b| slot(b, 0) as u16)));
            programs.extend(sets.iter().map(|&(bank, tag)| [slot(bank, tag.0) as u16, POSITION]));
            programs.push(STOP);
            number
        }
    });
    (numbers.collect(), programs)
}

/// The columns, and the column of each class that a token can hold.
fn merge_columns(
    automaton: &Automaton,
    class_count: usize,
    budget: &mut Budget,
) -> Result<(Vec<Column>, Vec<Option<usize>>), Fault> {
    let mut columns: Vec<Column> = Vec::new();
    let mut column_of = Vec::new();
    for class in 0..class_count {
        let taken: Vec<_> = (automaton.states.iter().enumerate())
            .filter_map(|(id, state)| match state {
                State::Read { by_class, .. } => Some((id, by_class[class]?)),
                State::Probe(_) => None,
            })
            .collect();
        if taken.is_empty() {
            column_of.push(None);
            continue;
        }
        budget.spend(taken.len() * columns.len())?;
        let agrees =
            |column: &Column| taken.iter().all(|&(id, own)| column[id].is_none_or(|to| to == own));
        let index = columns.iter().position(agrees).unwrap_or(columns.len());
        if index == columns.len() {
            columns.push(vec![None; automaton.states.len()]);
        }
        taken.iter().for_each(|&(id, own)| columns[index][id] = Some(own));
        column_of.push(Some(index));
    }
    Ok((columns, column_of))
}

fn prospects(automaton: &Automaton) -> Vec<Prospect> {
    let mut predecessors = vec![Vec::new(); automaton.states.len()];
    let mut news = Vec::new();
    for (id, state) in automaton.states.iter().enumerate() {
        let State::Read { by_class, end } = state else {
            news.push((id, Prospect::Varies));
            continue;
        };
        news.extend(end.map(|action| (id, Prospect::OnlyAtEnd(action))));
        for transition in by_class.iter().flatten() {
            match transition.action {
                NO_ACTION => predecessors[transition.next.0].push(id),
                _ => news.push((id, Prospect::Varies)),
            }
        }
    }
    let mut prospects = vec![Prospect::Unknown; automaton.states.len()];
    while let Some((id, found)) = news.pop() {
        prospects[id] = match prospects[id] {
            known if known == found || known == Prospect::Varies => continue,
            Prospect::Unknown => found,
            _ => Prospect::Varies,
        };
        news.extend(predecessors[id].iter().map(|&earlier| (earlier, prospects[id])));
    }
    prospects
}

fn on_arrival(id: StateId, state: &State, prospect: Prospect, lone_bytes: &[Option<u8>]) -> Then {
    let stay = Some(Transition { action: NO_ACTION, next: id });
    match state {
        _ if prospect != Prospect::Varies => Then::Finish,
        State::Read { by_class, .. } if by_class.contains(&stay) => {
            let mut exits = (by_class.iter().zip(lone_bytes))
                .filter(|&(&transition, _)| transition.is_some() && transition != stay);
            match (exits.next(), exits.next()) {
                (Some((_, &Some(byte))), None) => Then::Seek(byte),
                _ => Then::Run,
            }
        }
        _ => Then::Step,
    }
}

/// For each class that is just one byte, that byte.
fn lone_bytes(alphabet: &Alphabet) -> Vec<Option<u8>> {
    let limit = if alphabet.unit == Unit::Char { 0x80 } else { 0x100 };
    let mut members = vec![0; alphabet.len()];
    for (at, class) in alphabet.classes.iter().enumerate() {
        let end = alphabet.starts.get(at + 1).copied().unwrap_or(u32::MAX);
        members[class.0] += end - alphabet.starts[at];
    }
    (members.iter().zip(&alphabet.samples))
        .map(|(&count, &sample)| (count == 1 && sample < limit).then_some(sample as u8))
        .collect()
}

/// The column of each byte, and of each range of characters if some byte does not settle it.
fn map_input(alphabet: &Alphabet, column_of: &[Option<usize>]) -> ([u8; 256], Vec<u8>) {
    let mut needs_ranges = false;
    let byte_columns = std::array::from_fn(|byte| {
        let byte = byte as u32;
        let (low, high) = match byte {
            _ if byte < 0x80 || alphabet.unit == Unit::Byte => (byte, byte),
            0xC2..=0xDF => ((byte & 0x1F) << 6, (byte & 0x1F) << 6 | 0x3F),
            0xE0..=0xEF => (((byte & 0x0F) << 12).max(0x800), (byte & 0x0F) << 12 | 0xFFF),
            0xF0..=0xF4 => (((byte & 0x07) << 18).max(0x1_0000), (byte & 0x07) << 18 | 0x3_FFFF),
            _ => return CONTINUATION_COLUMN as u8,
        };
        let classes = alphabet.classes_between(low, high);
        let mut columns = classes.iter().filter_map(|class| column_of[class.0]);
        // A byte that no token holds may have any column.
        let first = columns.next().unwrap_or(0);
        u8::try_from(first).ok().filter(|_| columns.all(|other| other == first)).unwrap_or_else(
            || {
                needs_ranges = true;
                DECODE_COLUMN as u8
            },
        )
    });
    let mut ranges: Vec<_> = (alphabet.starts.iter().zip(&alphabet.classes))
        .filter_map(|(&start, class)| Some([start, column_of[class.0]? as u32]))
        .filter(|_| needs_ranges)
        .collect();
    ranges.dedup_by_key(|[_, column]| *column);
    (byte_columns, ranges.into_iter().flatten().flat_map(u32::to_le_bytes).collect())
}
