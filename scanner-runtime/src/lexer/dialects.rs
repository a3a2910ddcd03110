//! Dialects. The table has each scan state once for each, as `state * dialects + dialect`, so the
//! dialect is part of the position, and whatever keeps that keeps the dialect.

use super::scanner::{Lexer, Scanner};
use crate::engine::Engine;
use core::fmt::Debug;
use scanner_driver::table::ScanId;
use scanner_driver::{Change, Position};

/// A token enum with the option `dialects`. The derive implements this.
///
/// ```
/// use scanner_runtime::{HasDialects, Scanner};
///
/// #[derive(Scanner, Debug, PartialEq)]
/// #[scanner(dialects(Old, New))]
/// enum Token {
///     #[token(dialect(New))]
///     Async,
///     #[regex("[A-Za-z]+")]
///     Name,
/// }
///
/// fn first<'s, T>(text: &'s str, dialect: T::Dialect) -> Option<T>
/// where
///     T: Scanner<'s, Source = str, Extras = ()> + HasDialects,
/// {
///     T::lexer(text).with_dialect(dialect).next()?.ok()
/// }
///
/// assert_eq!(first("Async", TokenDialect::Old), Some(Token::Name));
/// assert_eq!(first("Async", TokenDialect::New), Some(Token::Async));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no dialects",
    note = "declare them on the enum, as in `#[scanner(dialects(A, B))]`"
)]
pub trait HasDialects {
    /// The enum that the option generates.
    type Dialect: Copy + Debug + Default + Eq + Send + Sync + 'static;

    #[doc(hidden)]
    fn __dialect_id(dialect: Self::Dialect) -> DialectId;

    #[doc(hidden)]
    fn __dialect(id: DialectId) -> Self::Dialect;
}

/// A dialect's place in the option's list.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DialectId(pub u8);

impl DialectId {
    pub(crate) const DEFAULT: Self = Self(0);

    #[inline(always)]
    pub(crate) fn of<'s, T: Scanner<'s>>(position: &Position) -> Self {
        Self((position.scan.0 % const { count::<T>() }) as u8)
    }

    /// The same scan state as `scan`, in this dialect.
    #[inline(always)]
    fn beside<'s, T: Scanner<'s>>(self, scan: ScanId) -> ScanId {
        ScanId(scan.0 - scan.0 % const { count::<T>() } + self.0 as u16)
    }

    /// Moves `position`, with all that it has pushed, to this dialect.
    #[inline]
    pub(crate) fn apply<'s, T: Scanner<'s>>(self, position: &mut Position) {
        if !position.has_pushed() || self == Self::of::<T>(position) {
            position.scan = self.beside::<T>(position.scan);
            return;
        }
        // Each pass reverses the stack. No push can fail, since that many have been open before.
        for _ in 0..2 {
            let mut old = position.clone();
            position.clear_states();
            position.scan = self.beside::<T>(old.scan);
            while old.change_state(T::__table(), Change::Pop).is_ok() {
                _ = position.change_state(T::__table(), Change::Push(self.beside::<T>(old.scan)));
            }
        }
    }
}

const fn count<'s, T: Scanner<'s>>() -> u16 {
    if T::DIALECTS.is_empty() { 1 } else { T::DIALECTS.len() as u16 }
}

/// `change` names its state in the first dialect. The result names it in that of `position`.
#[inline(always)]
pub fn in_own_dialect<'s, T: Scanner<'s>>(change: Change, position: &Position) -> Change {
    if const { count::<T>() == 1 } {
        return change;
    }
    let own = |state: ScanId| ScanId(state.0 + DialectId::of::<T>(position).0 as u16);
    match change {
        Change::Begin(state) => Change::Begin(own(state)),
        Change::Push(state) => Change::Push(own(state)),
        Change::Stay | Change::Pop => change,
    }
}

/// The engine of a lexer for `T`, in the initial state of `U`.
#[inline(always)]
pub fn morph<'s, T: Scanner<'s>, U: Scanner<'s>>(engine: Engine) -> Engine {
    if const { T::DIALECTS.is_empty() && U::DIALECTS.is_empty() } {
        return engine.for_other_table();
    }
    let own = DialectId::of::<T>(&engine.position).0;
    let mut engine = engine.for_other_table();
    let number = match T::DIALECTS.get(usize::from(own)) {
        Some(name) => {
            engine.dialect_before_morph = own;
            U::DIALECTS.iter().position(|other| other == name)
        }
        None => Some(engine.dialect_before_morph.into()).filter(|&it| it < U::DIALECTS.len()),
    };
    engine.position.scan = ScanId(number.unwrap_or(0) as u16);
    engine
}

impl<'s, T: Scanner<'s> + HasDialects> Lexer<'s, T> {
    /// Scans in `dialect` from here on. The scan state and those pushed stay as they are.
    #[inline]
    #[must_use]
    pub fn with_dialect(mut self, dialect: T::Dialect) -> Self {
        T::__dialect_id(dialect).apply::<T>(&mut self.engine.position);
        self
    }

    /// The dialect that the lexer scans in.
    #[inline]
    pub fn dialect(&self) -> T::Dialect {
        T::__dialect(DialectId::of::<T>(&self.engine.position))
    }
}
