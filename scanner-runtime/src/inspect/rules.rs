//! A scanner's rules, and the sizes of its automaton.

use super::description::{Description, Record};
use core::fmt;
use scanner_driver::table::Table;

/// A scanner's rules and its minimal DFA, from [`Scanner::inspect`](crate::Scanner::inspect).
///
/// States are numbered from 1, the same way in every method.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// assert_eq!(Token::inspect().rules().len(), 2);
/// println!("{} bytes of tables", Token::inspect().table_bytes());
/// ```
#[derive(Clone, Copy)]
pub struct Inspection {
    pub(super) table: &'static Table,
    pub(super) description: &'static Description,
}

/// One rule. It displays as a parser would name it: `` `;` `` for a `#[token]`, otherwise its name.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let rule = Token::inspect().rules().next().unwrap();
/// assert_eq!((rule.name(), rule.pattern()), ("Word", "[a-z]+"));
/// ```
#[derive(Clone, Copy)]
pub struct Rule {
    pub(super) inspection: Inspection,
    pub(super) record: Record,
}

impl Inspection {
    pub(crate) fn new(table: &'static Table, description: &'static Description) -> Self {
        Self { table, description }
    }

    /// The rules, in the order in which they win ties.
    #[inline]
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule> + Clone + use<> {
        self.rules_in(self.description.rules)
    }

    #[inline]
    pub(super) fn rules_in(
        self,
        records: &'static [u8],
    ) -> impl ExactSizeIterator<Item = Rule> + Clone {
        Record::all(records).map(move |record| Rule { inspection: self, record })
    }

    /// The number of states in the minimal DFA, not counting the dead state.
    pub fn state_count(&self) -> usize {
        self.description.minimal_state_count
    }

    /// The bytes of constant data that scanning uses.
    pub fn table_bytes(&self) -> usize {
        let parts = self.table.parts();
        let arrays = [
            parts.columns,
            parts.cells,
            parts.actions,
            parts.runs,
            parts.run_indices,
            parts.starts,
            parts.wide,
            parts.word,
        ];
        let excluded = parts.excluded.iter().map(|(_, ranges)| *ranges);
        arrays.into_iter().chain(excluded).map(<[u8]>::len).sum::<usize>()
            + parts.guards.iter().map(|&guards| size_of_val(guards)).sum::<usize>()
    }
}

impl fmt::Debug for Inspection {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Inspection"))
            .field("rules", &self.rules().len())
            .field("states", &self.state_count())
            .field("table_bytes", &self.table_bytes())
            .finish()
    }
}

impl Rule {
    /// The variant's name, or `skip` or `reject` for a rule on the enum.
    pub fn name(&self) -> &'static str {
        &self.inspection.description.text[self.record.name as usize..self.record.pattern as usize]
    }

    /// The pattern as written. Bytes outside ASCII in a byte string show as `\xNN`.
    pub fn pattern(&self) -> &'static str {
        &self.inspection.description.text[self.record.pattern as usize..self.record.error as usize]
    }

    /// Whether the pattern is the literal text of a `#[token]`.
    pub fn is_literal(&self) -> bool {
        self.record.is_literal
    }
}

impl PartialEq for Rule {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let parts = |rule: &Self| (rule.name(), rule.pattern(), rule.is_literal());
        parts(self) == parts(other)
    }
}

impl Eq for Rule {}

impl fmt::Debug for Rule {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Rule").field("name", &self.name()))
            .field("pattern", &self.pattern())
            .field("is_literal", &self.is_literal())
            .finish()
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_literal() {
            return formatter.write_str(self.name());
        }
        formatter.write_str("`")?;
        self.pattern().chars().try_for_each(|character| match character {
            '\\' | '\'' | '"' => write!(formatter, "{character}"),
            _ => write!(formatter, "{}", character.escape_debug()),
        })?;
        formatter.write_str("`")
    }
}
