//! Lays the fused automaton out as the runtime's `table/mod.rs` describes. Numbers are packed into
//! byte strings, because rustc is slow to read one token per cell.

use super::alphabet::{Alphabet, ClassId};
use super::context::{Contexts, PAIRS};
use super::dfa::Accept;
use super::fuse::{Band, Fused, State};
use super::hashing::Map;
use super::limits::{Fault, MAX_RULES};
use super::nfa::{class_ranges, is_wide};
use super::shortcuts::{self, Shortcuts};
use super::{Rule, Unit, ranges};
use regex_syntax::hir::Class;

const GUARDED: u16 = 0x8000;
const NO_ACCEPT: u16 = 0xFFFF;

pub struct Table {
    pub unit: Unit,
    pub state_count: u32,
    pub skip_from: u32,
    pub first_from: u32,
    pub skip_until: u32,
    pub stuck_from: u32,
    pub columns: Vec<u8>,
    pub cells: Vec<u8>,
    pub actions: Vec<u8>,
    pub runs: Vec<u8>,
    pub run_indices: Vec<u8>,
    pub starts: Vec<u8>,
    pub scan_count: u32,
    pub scans: Vec<u8>,
    pub wide: Vec<u8>,
    /// Whether some lead byte does not decide its character's column.
    pub needs_stand_ins: bool,
    pub word: Vec<u8>,
    pub guards: Vec<Vec<Guard>>,
    pub excluded: Vec<Excluded>,
    pub shortcuts: Shortcuts,
    /// For inspection: each state's number in the minimal DFA.
    pub origins: Vec<u8>,
    pub minimal_state_count: usize,
}

/// A `not_followed_by` class: what it is a class of, and its ranges.
type Excluded = (Unit, Vec<u8>);

pub struct Guard {
    pub rule: u16,
    pub neighbours: u128,
    pub excluded: Option<u16>,
}

pub fn encode(fused: &Fused, alphabet: &Alphabet, rules: &[Rule]) -> Result<Table, Fault> {
    let states = fused.states.as_slice();
    let band_start = |band| states.partition_point(|state| state.band < band) as u32;
    let mut cells = Cells::new(states.len());
    let class_columns = (0..alphabet.len())
        .map(|class| cells.column(states.iter().map(|state| state.row[class])))
        .collect::<Result<Vec<_>, _>>()?;
    let mut columns = byte_columns(states, alphabet, &class_columns, &mut cells)?;
    let needs_stand_ins = add_stand_ins(alphabet, &class_columns, &mut columns);
    let (runs, run_indices) = runs(states, &columns, &cells);
    let anchored = fused.starts.iter().zip(0..).any(|(starts, scan)| *starts != [scan; PAIRS]);
    let (actions, guarded) = actions(states, rules)?;
    let (guards, excluded) = guards(&guarded, rules);
    Ok(Table {
        unit: alphabet.unit,
        state_count: states.len() as u32,
        skip_from: band_start(Band::InnerSkip),
        first_from: band_start(Band::FirstSkip),
        skip_until: band_start(Band::First),
        stuck_from: band_start(Band::Stuck),
        columns: pack(columns.into_iter()),
        runs,
        run_indices,
        cells: cells.finish(),
        shortcuts: shortcuts::find(states, &actions, alphabet),
        actions: actions.into_iter().flat_map(u16::to_le_bytes).collect(),
        starts: pack(fused.starts.iter().flatten().copied().filter(|_| anchored)),
        scan_count: fused.starts.len() as u32,
        scans: (states.iter().filter(|_| fused.starts.len() > 1))
            .flat_map(|state| (state.scan.0 as u16).to_le_bytes())
            .collect(),
        wide: wide_columns(alphabet, &class_columns, states.len() as u32),
        needs_stand_ins,
        word: pack_pairs(&alphabet.word),
        guards,
        excluded,
        origins: pack(states.iter().map(|state| state.origin.0)),
        minimal_state_count: fused.minimal_state_count,
    })
}

fn pack(numbers: impl Iterator<Item = u32>) -> Vec<u8> {
    let mut bytes = Vec::new();
    numbers.for_each(|number| bytes.extend_from_slice(&number.to_le_bytes()));
    bytes
}

/// Each number in 24 bits, which holds any character or class.
fn pack_pairs(pairs: &[(u32, u32)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for &(first, second) in pairs {
        bytes.extend_from_slice(&(u64::from(first) | u64::from(second) << 24).to_le_bytes()[..6]);
    }
    bytes
}

/// The distinct columns, end to end.
struct Cells {
    state_count: usize,
    width: usize,
    bytes: Vec<u8>,
    offsets: Map<Vec<u8>, u32>,
}

impl Cells {
    fn new(state_count: usize) -> Self {
        let width = match state_count {
            0..=0x100 => 1,
            0x101..=0x1_0000 => 2,
            _ => 4,
        };
        Self { state_count, width, bytes: Vec::new(), offsets: Map::default() }
    }

    /// Adds a column unless an equal one exists, and returns the index of its first cell.
    fn column(&mut self, targets: impl Iterator<Item = u32>) -> Result<u32, Fault> {
        let mut column = Vec::with_capacity(self.state_count * self.width);
        for target in targets {
            column.push(target as u8);
            if self.width > 1 {
                column.push((target >> 8) as u8);
            }
            if self.width > 2 {
                column.extend([(target >> 16) as u8, (target >> 24) as u8]);
            }
        }
        let end = u32::try_from(self.bytes.len() / self.width).map_err(|_| Fault::TableFormat)?;
        Ok(*self.offsets.entry(column).or_insert_with_key(|column| {
            self.bytes.extend_from_slice(column);
            end
        }))
    }

    fn get(&self, column: u32, state: usize) -> usize {
        let cell = &self.bytes[(column as usize + state) * self.width..][..self.width];
        cell.iter().rfold(0, |state, &byte| state << 8 | usize::from(byte))
    }

    fn finish(mut self) -> Vec<u8> {
        let padding = padded_count(self.state_count) - self.state_count;
        self.bytes.resize(self.bytes.len() + padding * self.width, 0);
        self.bytes
    }
}

fn padded_count(state_count: usize) -> usize {
    state_count.next_power_of_two().max(256)
}

fn byte_columns(
    states: &[State],
    alphabet: &Alphabet,
    class_columns: &[u32],
    cells: &mut Cells,
) -> Result<[u32; 256], Fault> {
    let mut columns = [0; 256];
    let mut known: Vec<(Vec<ClassId>, u32)> = Vec::new();
    for (byte, column) in (0..).zip(&mut columns) {
        let classes = match (alphabet.unit, byte) {
            (Unit::Byte, _) | (_, 0..=0x7F) => alphabet.classes_between(byte, byte),
            (_, 0xC2..=0xF4) => {
                let (low, high) = characters_led_by(byte);
                alphabet.classes_between(low, high)
            }
            _ => Vec::new(),
        };
        *column = if let [class] = classes[..] {
            class_columns[class.0]
        } else if let Some((_, column)) = known.iter().find(|(seen, _)| *seen == classes) {
            *column
        } else {
            let column = cells.column(shared_column(states, &classes).into_iter())?;
            known.push((classes, column));
            column
        };
    }
    Ok(columns)
}

/// The column for a byte that leads characters of several classes, or of none.
fn shared_column(states: &[State], classes: &[ClassId]) -> Vec<u32> {
    let first_from = states.partition_point(|state| state.band < Band::FirstSkip) as u32;
    let stuck_from = states.partition_point(|state| state.band < Band::Stuck);
    let cell = |state: &State| {
        let Some(class) = classes.first() else { return state.continuation };
        let target = state.row[class.0];
        if classes.iter().all(|class| state.row[class.0] == target) {
            target
        } else if classes.iter().all(|class| state.row[class.0] >= first_from) {
            // The token ends whichever character this is; only the next one is in doubt.
            (stuck_from + states[target as usize].scan.0) as u32
        } else {
            state.scan.0 as u32
        }
    };
    states.iter().map(cell).collect()
}

/// Gives the bytes that UTF-8 never uses the columns that no lead byte has, as far as they go.
/// Returns whether any character needs another byte to stand in for its lead byte.
fn add_stand_ins(alphabet: &Alphabet, class_columns: &[u32], columns: &mut [u32; 256]) -> bool {
    let (mut spare, mut is_needed) = ((0xF5..=0xFF).chain([0xC0, 0xC1]), false);
    for lead in (0xC2..=0xF4).filter(|_| alphabet.unit == Unit::Char) {
        let (low, high) = characters_led_by(lead);
        for column in alphabet.classes_between(low, high).iter().map(|class| class_columns[class.0])
        {
            is_needed |= column != columns[lead as usize];
            if !columns[0xC0..].contains(&column)
                && let Some(byte) = spare.next()
            {
                columns[byte] = column;
            }
        }
    }
    is_needed
}

/// The distinct sets of bytes on which a state stays put, and each state's index among them.
fn runs(states: &[State], columns: &[u32; 256], cells: &Cells) -> (Vec<u8>, Vec<u8>) {
    const RANGES: usize = 4;
    const NO_RUN: usize = 0xFF;
    let (mut runs, mut indices) = (Vec::new(), Vec::new());
    for (id, state) in
        states.iter().enumerate().take_while(|(_, state)| state.band < Band::FirstSkip)
    {
        if runs.len() < NO_RUN && state.row.contains(&(id as u32)) {
            let stays = |byte| cells.get(columns[usize::from(byte)], id) == id;
            let run = ranges::encode(&ranges::best(stays, RANGES), RANGES);
            let index = runs.iter().position(|known| *known == run).unwrap_or(runs.len());
            runs.extend((index == runs.len()).then_some(run));
            indices.resize(id, NO_RUN as u8);
            indices.push(index as u8);
        }
    }
    (runs.concat(), indices)
}

fn characters_led_by(byte: u32) -> (u32, u32) {
    let (bits, shift, least) = match byte {
        0xC2..=0xDF => (byte & 0x1F, 6, 0x80),
        0xE0..=0xEF => (byte & 0x0F, 12, 0x800),
        _ => (byte & 0x07, 18, 0x1_0000),
    };
    ((bits << shift).max(least), ((bits + 1) << shift) - 1)
}

/// Each run of non-ASCII characters that share a column: its first character, and the column.
fn wide_columns(alphabet: &Alphabet, class_columns: &[u32], state_count: u32) -> Vec<u8> {
    if alphabet.unit == Unit::Byte {
        return Vec::new();
    }
    let first = alphabet.starts.partition_point(|&start| start <= 0x80) - 1;
    let mut runs: Vec<_> = (first..alphabet.starts.len())
        .map(|run| {
            (alphabet.starts[run].max(0x80), class_columns[alphabet.classes[run].0] / state_count)
        })
        .collect();
    runs.dedup_by_key(|(_, column)| *column);
    pack_pairs(&runs)
}

/// Each state's action, and the distinct lists of accepts that depend on their context.
fn actions<'a>(
    states: &[State<'a>],
    rules: &[Rule],
) -> Result<(Vec<u16>, Vec<&'a [Accept]>), Fault> {
    let mut guarded = Vec::new();
    let mut numbers = Map::default();
    let mut actions = Vec::new();
    for state in states {
        let action = match state.accepts {
            [] => NO_ACCEPT,
            [Accept { rule, when: Contexts::ALL }] => rules[rule.0].label,
            accepts => *numbers.entry(accepts).or_insert_with(|| {
                guarded.push(accepts);
                GUARDED | (guarded.len() - 1) as u16
            }),
        };
        actions.push(action);
    }
    if guarded.len() > MAX_RULES {
        return Err(Fault::TableFormat);
    }
    actions.resize(states.len().max(256), NO_ACCEPT);
    Ok((actions, guarded))
}

fn guards(guarded: &[&[Accept]], rules: &[Rule]) -> (Vec<Vec<Guard>>, Vec<Excluded>) {
    let mut classes: Vec<&Class> = Vec::new();
    let mut guard = |accept: &Accept| {
        let class = rules[accept.rule.0].not_followed_by.as_ref();
        let excluded = class.map(|class| {
            classes.iter().position(|known| *known == class).unwrap_or_else(|| {
                classes.push(class);
                classes.len() - 1
            }) as u16
        });
        Guard { rule: rules[accept.rule.0].label, neighbours: accept.when.0, excluded }
    };
    let guards = guarded.iter().map(|accepts| accepts.iter().map(&mut guard).collect()).collect();
    let excluded = classes.into_iter().map(|class| {
        (if is_wide(class) { Unit::Char } else { Unit::Byte }, pack_pairs(&class_ranges(class)))
    });
    (guards, excluded.collect())
}
