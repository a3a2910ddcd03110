//! The option `dialects`, and a rule's argument `dialect`.

use super::Options;
use super::arguments::{Argument, Shape};
use crate::automata::{MAX_DIALECTS, ScanId, ScanLayout};
use crate::mistakes::{Mistakes, fail, unknown};
use proc_macro2::TokenStream;
use std::cell::RefCell;
use syn::Ident;
use syn::ext::IdentExt;

#[derive(Default)]
pub struct Dialects {
    /// Each with its doc comments. The first is the default.
    pub declared: Vec<(Ident, TokenStream)>,
    /// Each place where a rule names a dialect.
    pub mentions: RefCell<Vec<Ident>>,
}

impl Dialects {
    pub(super) fn add(&mut self, argument: &Argument, docs: TokenStream) -> syn::Result<()> {
        let name: Ident = argument.parse("the name of a dialect")?;
        if self.index(&name).is_some() {
            let problem = format!("the dialect `{name}` is declared twice");
            return fail(name, format!("{problem}\nhelp: keep only one"));
        }
        if self.declared.len() == MAX_DIALECTS {
            let problem = format!("a scanner can have at most {MAX_DIALECTS} dialects");
            return fail(name, format!("{problem}\nhelp: tell the rest apart in callbacks"));
        }
        self.declared.push((name, docs));
        Ok(())
    }

    pub fn names(&self) -> Vec<String> {
        self.declared.iter().map(|(name, _)| name.unraw().to_string()).collect()
    }

    /// Whether `argument` lists a rule's dialects. Where none are declared, `dialect(..)` is a call
    /// that gives a callback.
    pub(super) fn are_listed_by(&self, argument: &Argument) -> bool {
        !self.declared.is_empty()
            && argument.name().as_deref() == Some("dialect")
            && argument.shape() == Shape::Call
    }

    /// Whether `argument` is a call that has nothing but dialects in it.
    pub(super) fn are_all_in(&self, argument: &Argument) -> bool {
        let is_dialect = |it: &Argument| it.parse("").is_ok_and(|name| self.index(&name).is_some());
        argument.inner("").is_ok_and(|items| items.iter().all(is_dialect))
    }

    /// The ascending numbers of those in `dialect(A, B)`.
    pub(super) fn parse(
        &self,
        argument: &Argument,
        mistakes: &mut Mistakes,
    ) -> syn::Result<Vec<usize>> {
        let number = |name: &Argument| {
            let name: Ident = name.parse("the name of a dialect")?;
            let Some(index) = self.index(&name) else {
                return fail(&name, unknown("dialect", &name.unraw().to_string(), &self.names()));
            };
            self.mentions.borrow_mut().push(name);
            Ok(index)
        };
        if self.declared.is_empty() {
            let help = "help: declare them on the enum, as in `#[scanner(dialects(A, B))]`";
            return fail(argument, format!("this enum has no dialects\n{help}"));
        }
        let names = argument.inner("A, B")?;
        let mut numbers = Vec::from_iter(names.iter().filter_map(|it| mistakes.take(number(it))));
        numbers.sort();
        numbers.dedup();
        Ok(numbers)
    }

    fn index(&self, name: &Ident) -> Option<usize> {
        self.declared.iter().position(|(known, _)| known.unraw() == name.unraw())
    }
}

impl Options {
    pub fn layout(&self) -> ScanLayout {
        ScanLayout { states: self.states.len() + 1, dialects: self.dialects.declared.len().max(1) }
    }

    /// Each of `states` in each of `dialects`, or in all.
    pub(super) fn in_dialects(&self, states: &[ScanId], dialects: Option<&[usize]>) -> Vec<ScanId> {
        let layout = self.layout();
        let all = Vec::from_iter(0..layout.dialects);
        let copies = |&state: &ScanId| {
            let dialects = dialects.unwrap_or(&all).iter();
            dialects.map(move |&dialect| layout.id(layout.state_of(state), dialect))
        };
        states.iter().flat_map(copies).collect()
    }

    /// For each of the table's scan states, an identifier such as `Initial` or `Initial_MySql`.
    pub fn scan_names(&self) -> Vec<String> {
        let (states, dialects) = (self.state_names(), self.dialects.names());
        if dialects.is_empty() {
            return states;
        }
        let copies = |state| dialects.iter().map(move |dialect| format!("{state}_{dialect}"));
        states.iter().flat_map(copies).collect()
    }

    /// For a message: "`Initial`", or "`Initial` of the dialect `MySql`".
    pub fn describe(&self, scan: ScanId) -> String {
        let layout = self.layout();
        let declared = layout.state_of(scan).checked_sub(1).map(|index| self.states[index].unraw());
        let state = declared.map_or("Initial".to_owned(), |state| state.to_string());
        match self.dialects.declared.get(layout.dialect_of(scan)) {
            Some((dialect, _)) => format!("`{state}` of the dialect `{}`", dialect.unraw()),
            None => format!("`{state}`"),
        }
    }
}
