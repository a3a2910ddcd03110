//! A scanner whose grammar is compiled while the test runs, by the macro's own compiler.

#[path = "../../scanner-macros/src/automata/mod.rs"]
#[allow(dead_code, unused_imports, unexpected_cfgs, reason = "the macro uses the rest")]
pub mod automata;

use crate::grammar::{Effect, Grammar};
use automata::pattern::{Case, Source, as_class, can_be_empty};
use automata::{Change, Delivery, Finding, ScanId, Split, Unit};
use scanner_runtime::__private::{self as private, Description, Outcome, RuleId, Table};
use scanner_runtime::{Error, Lexer, Scanner, Span, Streamable};
use std::cell::Cell;
use std::marker::PhantomData;

const CONTEXT_STATES: usize = 64;

pub struct Compiled {
    pub grammar: Grammar,
    pub findings: Vec<Finding>,
    /// Of the fused table.
    pub state_count: u32,
    table: Table,
    pub shortcuts: private::Shortcuts,
    splits: Vec<Option<Trim>>,
    rows: private::RowCache,
    stand_ins: Option<Box<private::StandIns>>,
}

enum Trim {
    Keep(usize),
    Drop(usize),
    Search(Box<[Table; 2]>),
}

thread_local! {
    static CURRENT: Cell<Option<&'static Compiled>> = const { Cell::new(None) };
}

/// Makes `grammar` the one that [`Dynamic`] scans on this thread. `None` if the macro would refuse
/// it for a reason other than a rule that never wins.
pub fn install(grammar: Grammar) -> Option<&'static Compiled> {
    let unit = grammar.unit;
    let parse = |text: &String| {
        Source { text: text.clone(), unit: Unit::Char }.parse(Case::Sensitive, unit).expect(text)
    };
    let rules: Vec<_> = (grammar.rules.iter().zip(0..))
        .map(|(rule, label)| automata::Rule {
            label,
            pattern: parse(&rule.pattern),
            followed_by: rule.followed_by.as_ref().map(parse),
            not_followed_by: rule.not_followed_by.as_ref().map(|c| as_class(&parse(c)).expect(c)),
            scan_states: rule.states.iter().copied().map(ScanId).collect(),
            change: rule.change,
            delivery: match (rule.effect, rule.change, &rule.followed_by) {
                (Effect::Skip, Change::Stay, None) => Delivery::Discard,
                _ => Delivery::Deliver,
            },
        })
        .collect();
    if rules.iter().any(|rule| can_be_empty(&rule.pattern)) {
        return None;
    }
    let mut compiled =
        automata::compile(&rules, grammar.scan_count, unit, grammar.size_limit).ok()?;
    let is_too_large = |split: &Split| matches!(split, Split::Search { context, .. } if context.state_count as usize > CONTEXT_STATES);
    if compiled.splits.iter().flatten().any(is_too_large) {
        return None;
    }
    let trim = |split| match split {
        Split::TokenLength(length) => Trim::Keep(length),
        Split::ContextLength(length) => Trim::Drop(length),
        Split::Search { token, context } => Trim::Search(Box::new([load(*token), load(*context)])),
    };
    let splits = compiled.splits.into_iter().map(|split| split.map(trim)).collect();
    let shortcuts = load_shortcuts(std::mem::take(&mut compiled.table.shortcuts));
    let stand_ins = compiled.table.needs_stand_ins.then(|| Box::new(private::StandIns::new()));
    let (state_count, table) = (compiled.table.state_count, load(compiled.table));
    let compiled = Compiled {
        grammar,
        findings: compiled.findings,
        state_count,
        table,
        shortcuts,
        splits,
        rows: Default::default(),
        stand_ins,
    };
    let compiled = &*Box::leak(Box::new(compiled));
    compiled.select();
    Some(compiled)
}

pub fn installed() -> &'static Compiled {
    CURRENT.get().unwrap()
}

impl Compiled {
    pub fn select(&'static self) {
        CURRENT.set(Some(self));
    }
}

fn load(table: automata::Table) -> Table {
    let unit = |unit| if unit == Unit::Char { private::Unit::Char } else { private::Unit::Byte };
    let guard = |guard: &automata::Guard| private::Guard {
        rule: RuleId(guard.rule),
        neighbours: guard.neighbours,
        excluded: guard.excluded,
    };
    let guards = table.guards.iter().map(|list| &*Vec::from_iter(list.iter().map(guard)).leak());
    let excluded =
        table.excluded.into_iter().map(|(read_as, ranges)| (unit(read_as), &*ranges.leak()));
    let parts = private::Parts {
        unit: unit(table.unit),
        state_count: table.state_count,
        skip_from: table.skip_from,
        first_from: table.first_from,
        skip_until: table.skip_until,
        stuck_from: table.stuck_from,
        columns: (&*table.columns.leak()).try_into().unwrap(),
        cells: table.cells.leak(),
        actions: table.actions.leak(),
        runs: table.runs.leak(),
        run_indices: table.run_indices.leak(),
        starts: table.starts.leak(),
        scan_count: table.scan_count,
        scans: table.scans.leak(),
        wide: table.wide.leak(),
        needs_stand_ins: table.needs_stand_ins,
        word: table.word.leak(),
        guards: Vec::from_iter(guards).leak(),
        excluded: Vec::from_iter(excluded).leak(),
    };
    Table::new(parts)
}

fn load_shortcuts(shortcuts: automata::Shortcuts) -> private::Shortcuts {
    let keywords = |keywords: automata::Keywords| private::Keywords {
        longest_prefix: keywords.longest_prefix,
        fold: keywords.fold,
        seed: keywords.seed,
        shifts: keywords.shifts.leak(),
        entries: keywords.entries.leak(),
    };
    let word = |word: automata::Word| private::Word {
        ranges: word.ranges.leak(),
        target: private::Target(word.target),
        keywords: word.keywords.map(keywords),
        closer: word.closer.map(|(byte, rule)| (byte, RuleId(rule))),
        is_text: word.is_text,
        has_escapes: word.has_escapes,
        is_signed: word.is_signed,
        fraction: word.fraction.map(private::Target),
    };
    private::Shortcuts {
        openings: Box::leak(Box::new(shortcuts.openings)),
        followers: Box::leak(Box::new(shortcuts.followers)),
        has_gap: shortcuts.has_gap,
        gap_has_followers: shortcuts.gap_has_followers,
        comment: shortcuts.comment.map(|automata::Comment { opener, ranges }| private::Comment {
            opener: opener.leak(),
            ranges: ranges.leak(),
        }),
        words: Vec::from_iter(shortcuts.words.into_iter().map(word)).leak(),
        is_bytewise: shortcuts.is_bytewise,
        later: Vec::from_iter(shortcuts.later.into_iter().map(load_shortcuts)).leak(),
    }
}

/// The grammar that is installed on this thread.
pub enum Installed {}

impl private::Automaton for Installed {
    fn table() -> &'static Table {
        &installed().table
    }

    fn shortcuts() -> &'static private::Shortcuts {
        &installed().shortcuts
    }
}

impl private::Grammar for Installed {
    const HAS_ACTIONS: bool = true;

    fn row_cache() -> &'static private::RowCache {
        &installed().rows
    }

    fn stand_ins() -> Option<&'static private::StandIns> {
        installed().stand_ins.as_deref()
    }
}

/// The token of the rule with this index.
pub struct Dynamic<S: ?Sized>(pub usize, PhantomData<S>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State(pub usize);

impl private::ScanState for State {
    fn id(self) -> private::ScanId {
        private::ScanId(self.0 as u16)
    }

    fn from_id(id: private::ScanId) -> Self {
        Self(id.0.into())
    }
}

pub trait Text: scanner_runtime::Source + AsRef<[u8]> {}
impl Text for str {}
impl Text for [u8] {}

impl<S: Text + ?Sized> Streamable for Dynamic<S> {
    type Input = S;
    type Context = ();
    type Token<'b> = Self;
}

impl<'s, S: Text + ?Sized> Scanner<'s> for Dynamic<S> {
    type Source = S;
    type Extras = ();
    type Error = Error;
    type State = State;
    type __KindSet = bool;
    type __Grammar = Installed;

    fn __description() -> &'static Description {
        &Description::EMPTY
    }

    const PLAIN_RULES: u16 = 0;

    fn __plain(_: RuleId, _: &'s S, _: Span) -> Self {
        unreachable!("no rule is plain")
    }

    fn __apply(rule: RuleId, lexer: &mut Lexer<'s, Self>, start: usize) -> Outcome<Self, Error> {
        apply(rule, lexer, start, |id| Self(id, PhantomData))
    }
}

/// Acts on a match as generated code would. `token` is given the rule's index.
pub fn apply<'s, T: Scanner<'s, Source: Text, Error = Error>>(
    RuleId(id): RuleId,
    lexer: &mut Lexer<'s, T>,
    start: usize,
    token: impl Fn(usize) -> T,
) -> Outcome<T, Error> {
    let (compiled, id) = (installed(), usize::from(id));
    match &compiled.splits[id] {
        None => {}
        Some(Trim::Keep(length)) => lexer.truncate(*length),
        Some(Trim::Drop(length)) => private::drop_last(lexer, *length),
        Some(Trim::Search(tables)) => {
            let [token, context] = &**tables;
            if !private::drop_context::<_, CONTEXT_STATES>(lexer, start, token, context) {
                return Outcome::Skip;
            }
        }
    }
    let rule = &compiled.grammar.rules[id];
    let change = match rule.change {
        Change::Stay => private::Change::Stay,
        Change::Begin(ScanId(id)) => private::Change::Begin(private::ScanId(id as u16)),
        Change::Push(ScanId(id)) => private::Change::Push(private::ScanId(id as u16)),
        Change::Pop => private::Change::Pop,
    };
    let produce = |lexer: &mut Lexer<'s, T>| {
        match rule.effect {
            Effect::Skip => return Outcome::Skip,
            Effect::Emit => {}
            Effect::BumpThroughSpace => {
                let space = lexer.look_ahead(|rest| rest.as_ref().iter().position(|&b| b == b' '));
                lexer.bump(space.map_or(0, |at| at + 1));
            }
            Effect::KeepAsciiFirst if lexer.slice().as_ref()[0].is_ascii() => lexer.truncate(1),
            Effect::KeepAsciiFirst => {}
        }
        Outcome::Emit(token(id))
    };
    private::act(lexer, start, usize::MAX, change, produce)
}
