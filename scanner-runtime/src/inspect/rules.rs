//! A scanner's rules, and the sizes of its automaton.

use core::fmt;
use scanner_driver::table::{RuleId, Table};

/// What the table leaves out because scanning does not need it. The rules are two literals, since
/// the compiler takes far longer over an expression for each.
#[doc(hidden)]
#[derive(Debug)]
pub struct Description {
    /// Each rule's name and pattern, end to end.
    pub text: &'static str,
    /// In order of accept ID, five `u32`s for each rule: where in `text` its name starts, its pattern
    /// starts and that ends, 1 if the pattern is literal text, and its ID in the table.
    pub rules: &'static [u8],
    pub scan_states: &'static [&'static str],
    /// For each state of the table, a `u32`: the minimal DFA's state that it copies, or 0.
    pub origins: &'static [u8],
    pub minimal_state_count: usize,
}

impl Description {
    pub const EMPTY: Self =
        Self { text: "", rules: &[], scan_states: &[], origins: &[], minimal_state_count: 0 };

    pub(super) fn rules(&self) -> impl ExactSizeIterator<Item = (RuleId, Rule)> + Clone + use<> {
        let text = self.text;
        self.rules.as_chunks().0.as_chunks().0.iter().map(move |numbers| {
            let [start, middle, end, is_literal, id] = numbers.map(u32::from_le_bytes);
            let part = |from: u32, to: u32| &text[from as usize..to as usize];
            let (name, pattern) = (part(start, middle), part(middle, end));
            (RuleId(id as u16), Rule { name, pattern, is_literal: is_literal == 1 })
        })
    }
}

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    name: &'static str,
    pattern: &'static str,
    is_literal: bool,
}

impl Inspection {
    pub(crate) fn new(table: &'static Table, description: &'static Description) -> Self {
        Self { table, description }
    }

    /// The rules, in the order in which they win ties.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule> + Clone + use<> {
        self.description.rules().map(|(_, rule)| rule)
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
        self.name
    }

    /// The pattern as written. Bytes outside ASCII in a byte string show as `\xNN`.
    pub fn pattern(&self) -> &'static str {
        self.pattern
    }

    /// Whether the pattern is the literal text of a `#[token]`.
    pub fn is_literal(&self) -> bool {
        self.is_literal
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_literal {
            return formatter.write_str(self.name);
        }
        formatter.write_str("`")?;
        self.pattern.chars().try_for_each(|character| match character {
            '\\' | '\'' | '"' => write!(formatter, "{character}"),
            _ => write!(formatter, "{}", character.escape_debug()),
        })?;
        formatter.write_str("`")
    }
}
