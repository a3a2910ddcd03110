//! Safe code can write the trait and the table by hand. It may then get nonsense or a panic, but no
//! undefined behaviour: `.ci/sanitizer` runs this to see more than the assertions do.

use crate::common;
use fastrand::Rng;
use scanner_runtime::__private::{
    Automaton, Description, Grammar, Outcome, Parts, RowCache, RuleId, StandIns, Table, Unit,
};
use scanner_runtime::{Error, Lexer, Scanner, Span};
use std::cell::{Cell, RefCell};
use std::panic::catch_unwind;

thread_local!(static TABLES: RefCell<Vec<&'static Table>> = const { RefCell::new(Vec::new()) });
thread_local!(static ROWS: Cell<&'static RowCache> = Cell::new(Box::leak(Box::default())));

struct Forged;

impl Automaton for Forged {
    /// Not even the same table each time.
    fn table() -> &'static Table {
        TABLES.with_borrow_mut(|tables| {
            let switch = usize::from(fastrand::u16(..500) == 0);
            tables.rotate_left(switch);
            tables[0]
        })
    }
}

/// Nor a cache for each table.
impl Grammar for Forged {
    const HAS_ACTIONS: bool = true;

    fn row_cache() -> &'static RowCache {
        ROWS.get()
    }

    fn stand_ins() -> Option<&'static StandIns> {
        static STAND_INS: StandIns = StandIns::new();
        Some(&STAND_INS)
    }
}

impl<'s> Scanner<'s> for Forged {
    type Source = [u8];
    type Extras = ();
    type Error = Error;
    type State = ();
    type __KindSet = bool;
    type __Grammar = Self;
    const PLAIN_RULES: u16 = u16::MAX;

    fn __description() -> &'static Description {
        &Description::EMPTY
    }

    fn __plain(_: RuleId, _: &'s [u8], _: Span) -> Self {
        Self
    }

    fn __apply(_: RuleId, _: &mut Lexer<'s, Self>, _: usize) -> Outcome<Self, Error> {
        Outcome::Skip
    }
}

fn random_parts(rng: &mut Rng) -> Parts {
    let (state_count, padded, width) = [(40, 256, 1), (256, 256, 1), (300, 512, 2)][rng.usize(..3)];
    let mut noise = |length| &*Vec::from_iter((0..length).map(|_| rng.u8(..))).leak();
    let (cells, starts, wide) = (noise((3 * state_count + padded) * width), noise(99), noise(99));
    let runs = noise(32 * 1024);
    let actions = [&[0xFF; 2], noise(510)].concat().leak();
    let columns = (0..256).flat_map(|_| (rng.u32(..4) * state_count as u32).to_le_bytes());
    Parts {
        columns: (&*Vec::from_iter(columns).leak()).try_into().unwrap(),
        unit: if rng.bool() { Unit::Char } else { Unit::Byte },
        state_count: state_count as u32,
        skip_from: rng.u32(..600),
        first_from: rng.u32(..padded as u32),
        skip_until: rng.u32(..600),
        stuck_from: rng.u32(..600),
        cells,
        actions,
        runs,
        run_indices: starts,
        needs_stand_ins: true,
        starts,
        scan_count: 1,
        scans: starts,
        wide,
        word: wide,
        guards: &[],
        excluded: &[],
    }
}

#[test]
fn parts_that_would_be_indexed_out_of_bounds_are_refused() {
    let good = random_parts(&mut Rng::with_seed(0));
    let is_refused = |parts| catch_unwind(|| Table::new(parts)).is_err();
    assert!(!is_refused(good));
    assert!(is_refused(Parts { cells: &good.cells[1..], ..good }));
    assert!(is_refused(Parts { columns: &[0xFF; 1024], ..good }));
    assert!(is_refused(Parts { state_count: 70_000, ..good }));
    assert!(is_refused(Parts { actions: &[0; 512], ..good }));

    let last = good.columns.as_chunks().0.iter().map(|&at| u32::from_le_bytes(at)).max().unwrap();
    for byte in [0, 1, 2, 3, 4, 130, 255] {
        for column in [last, last + 1, 0x7FFF_FFFF, 0x8000_0000, u32::MAX] {
            let columns = Box::leak(Box::new([0; 1024]));
            columns.as_chunks_mut().0[byte] = column.to_le_bytes();
            assert_eq!(is_refused(Parts { columns, ..good }), column != last, "{byte}: {column}");
        }
    }
}

#[test]
fn random_tables_stay_within_the_input() {
    // Each setup gets even seeds, with one table, and odd seeds, with two.
    let setups = common::SETUPS.into_iter().flat_map(|setup| [setup; 8]);
    for (seed, setup) in (0..).zip(setups) {
        let mut rng = Rng::with_seed(seed);
        fastrand::seed(seed);
        ROWS.set(Box::leak(Box::default()));
        let table = |_| &*Box::leak(Box::new(Table::new(random_parts(&mut rng))));
        let tables = (0..1 + seed % 2).map(table);
        TABLES.set(tables.collect());
        let input: Vec<u8> = (0..60_000).map(|_| rng.u8(..)).collect();
        let mut lexer = Forged::lexer(&input).__with_setup(setup);
        for _ in 0..input.len() {
            lexer.next();
            assert!(
                lexer.span().start <= lexer.span().end && lexer.span().end <= input.len(),
                "seed {seed}"
            );
        }
    }
}
