//! `#[scanner(...)]` on the enum.

use super::arguments::{self, Argument, Shape};
use super::dialects::Dialects;
use super::renaming::Renaming;
use super::sets::{self, Set};
use super::subpatterns::Subpatterns;
use super::{fragments, logos, rule, set_once};
use crate::automata::pattern::Case;
use crate::automata::{ScanId, Unit};
use crate::mistakes::{Mistakes, fail, unknown};
use proc_macro2::TokenStream;
use std::cell::RefCell;
use std::collections::HashMap;
use syn::ext::IdentExt;
use syn::{Attribute, Ident, LitInt, Path, Type};

const NAMES: [&str; 22] = [
    "skip",
    "more",
    "reject",
    "reject_eof",
    "states",
    "state_enum",
    "dialects",
    "kind",
    "sets",
    "subpattern",
    "include",
    "rename_all",
    "ignore",
    "extras",
    "error",
    "split_errors",
    "keep_bom",
    "bytes",
    "direct",
    "max_token_len",
    "size_limit",
    "crate",
];

#[derive(Default)]
pub struct Options {
    /// The scan states after `Initial`.
    pub states: Vec<Ident>,
    /// The doc comments of each of them.
    pub state_docs: Vec<TokenStream>,
    state_numbers: HashMap<String, usize>,
    /// Each place where a rule names a state.
    pub state_mentions: RefCell<Vec<Ident>>,
    pub state_enum: Option<GeneratedEnum>,
    pub dialects: Dialects,
    pub kind: Option<GeneratedEnum>,
    /// Whether `kind` was written, even with a mistake.
    pub mentions_kind: bool,
    pub sets: Vec<Set>,
    pub subpatterns: Subpatterns,
    pub renaming: Option<Renaming>,
    /// For the rules that have no `ignore` of their own.
    pub case: Option<Case>,
    pub extras: Option<Type>,
    pub error: Option<Type>,
    /// Makes an `error` of each of the runtime's.
    pub error_callback: Option<TokenStream>,
    pub split_errors: Option<()>,
    pub keep_bom: Option<()>,
    unit: Option<Unit>,
    direct: Option<()>,
    pub max_token_len: Option<usize>,
    pub size_limit: Option<usize>,
    pub runtime: Option<Path>,
}

/// What the user asks of an enum that the derive writes.
pub struct GeneratedEnum {
    pub name: Ident,
    pub docs: TokenStream,
    pub derives: Vec<Path>,
}

/// The options, and the rules among them, which can be read once the states are known.
pub fn parse(attributes: &[Attribute], mistakes: &mut Mistakes) -> (Options, Vec<Argument>) {
    let mut options = Options::default();
    let mut rules = Vec::new();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("scanner")) {
        let arguments = arguments::of_attribute(attribute, "#[scanner(skip = \" +\")]");
        for argument in mistakes.take(arguments).unwrap_or_default() {
            let Some((_, argument)) = argument.split_docs(mistakes) else { continue };
            if let Some(message) = logos::option(&argument) {
                mistakes.add(&argument, message);
                options.follow_logos(&argument);
            } else if matches!(
                argument.name().as_deref(),
                Some("skip" | "more" | "reject" | "reject_eof")
            ) {
                rules.push(argument);
            } else {
                let result = options.set(&argument, mistakes);
                mistakes.take(result);
            }
        }
    }
    (options, rules)
}

impl Options {
    pub fn has_large_grammar_option(&self) -> bool {
        self.renaming.is_some()
            || self.case.is_some()
            || !self.sets.is_empty()
            || !self.dialects.declared.is_empty()
            || !self.subpatterns.files.is_empty()
    }

    pub fn unit(&self) -> Unit {
        self.unit.unwrap_or(Unit::Char)
    }

    pub fn is_direct(&self) -> bool {
        self.direct.is_some() || cfg!(feature = "__direct")
    }

    pub fn state_names(&self) -> Vec<String> {
        let declared = self.states.iter().map(|state| state.unraw().to_string());
        std::iter::once("Initial".to_owned()).chain(declared).collect()
    }

    /// The state that `argument` names, in the first dialect.
    pub fn state(&self, argument: &Argument) -> syn::Result<ScanId> {
        let written: Ident = argument.parse("the name of a state")?;
        let name = written.unraw().to_string();
        if let Some(id) = self.state_named(&name) {
            self.state_mentions.borrow_mut().push(written);
            return Ok(id);
        }
        let message = unknown("state", &name, &self.state_names());
        let note = format!("note: `#[scanner(states({name}))]` on the enum declares a state");
        fail(argument, format!("{message}\n{note}"))
    }

    pub fn has_state(&self, argument: &Argument) -> bool {
        let name = argument.parse::<Ident>("");
        name.is_ok_and(|name| self.state_named(&name.unraw().to_string()).is_some())
    }

    fn state_named(&self, name: &str) -> Option<ScanId> {
        let number = if name == "Initial" { 0 } else { *self.state_numbers.get(name)? };
        Some(self.layout().id(number, 0))
    }

    fn set(&mut self, argument: &Argument, mistakes: &mut Mistakes) -> syn::Result<()> {
        let a_type = || argument.value("Type")?.parse_type();
        match argument.name().as_deref() {
            Some("states") => for_each_documented(argument, "A, B", mistakes, |name, docs| {
                self.add_state(name, docs)
            }),
            Some("subpattern") => {
                for_each_documented(argument, "name = \"...\"", mistakes, |definition, _| {
                    self.subpatterns.define(definition)
                })
            }
            Some("include") => {
                self.subpatterns.include(argument, mistakes);
                Ok(())
            }
            Some("dialects") => for_each_documented(argument, "A, B", mistakes, |name, docs| {
                self.dialects.add(name, docs)
            }),
            Some("sets") => for_each_documented(argument, "A, B", mistakes, |set, docs| {
                sets::declare(&mut self.sets, set, docs)
            }),
            Some("rename_all") => {
                set_once(&mut self.renaming, Renaming::parse(argument)?, argument)
            }
            Some("ignore") => set_once(&mut self.case, rule::ignored_case(argument)?, argument),
            Some("extras") => set_once(&mut self.extras, a_type()?, argument),
            Some("state_enum") => {
                let chosen = generated_enum(argument, "states", "Ord, PartialOrd", mistakes)?;
                set_once(&mut self.state_enum, chosen, argument)
            }
            Some("kind") => {
                self.mentions_kind = true;
                set_once(&mut self.kind, kind_enum(argument, mistakes)?, argument)
            }
            Some("label") => fail(argument, "`label` belongs on a variant, not on the enum"),
            Some("error") if argument.shape() == Shape::Call => self.set_error(argument),
            Some("error") => set_once(&mut self.error, a_type()?, argument),
            Some("split_errors") => set_once(&mut self.split_errors, argument.word()?, argument),
            Some("direct") => set_once(&mut self.direct, argument.word()?, argument),
            Some("keep_bom") => set_once(&mut self.keep_bom, argument.word()?, argument),
            Some("bytes") => set_once(&mut self.unit, Unit::Byte, argument).and(argument.word()),
            Some("max_token_len") => set_once(&mut self.max_token_len, count(argument)?, argument),
            Some("size_limit") => set_once(&mut self.size_limit, count(argument)?, argument),
            Some("crate") => {
                let path = argument.value("path")?.parse("a path, without quotes")?;
                set_once(&mut self.runtime, path, argument)
            }
            Some(name) => fail(argument.head(), unknown("option", name, &NAMES)),
            None => fail(argument, "expected an option, such as `skip = \" +\"`"),
        }
    }

    /// Does what a logos spelling meant, where ignoring it would cause further errors.
    fn follow_logos(&mut self, argument: &Argument) {
        match argument.name().as_deref() {
            Some("subpattern") => _ = argument.tail().map(|tail| self.subpatterns.define(&tail)),
            Some("utf8" | "source") if !logos::means_text(argument) => self.unit = Some(Unit::Byte),
            _ => {}
        }
    }

    fn set_error(&mut self, argument: &Argument) -> syn::Result<()> {
        const USAGE: &str = "Type, |error, lexer| ...";
        let inner = argument.inner(USAGE)?;
        set_once(&mut self.error, inner[0].parse_type()?, argument)?;
        let callback = match &inner[1..] {
            [] => return Ok(()),
            [named] if named.name().as_deref() == Some("callback") && !named.is_callback() => {
                named.value("path")?
            }
            [callback] if callback.is_callback() => callback.clone(),
            _ => {
                let help = format!("help: write `error({USAGE})`");
                return fail(argument, format!("expected a type and a callback\n{help}"));
            }
        };
        self.error_callback = Some(fragments::expression(callback.tokens()));
        Ok(())
    }

    fn add_state(&mut self, argument: &Argument, docs: TokenStream) -> syn::Result<()> {
        let name: Ident = argument.parse("the name of a state")?;
        if name.unraw() == "Initial" {
            return fail(
                name,
                "every scanner has the state `Initial`\nhelp: remove it from the list",
            );
        }
        if self.state_numbers.contains_key(&name.unraw().to_string()) {
            return fail(
                &name,
                format!("the state `{name}` is declared twice\nhelp: keep only one"),
            );
        }
        self.state_numbers.insert(name.unraw().to_string(), self.states.len() + 1);
        self.states.push(name);
        self.state_docs.push(docs);
        Ok(())
    }
}

/// Gives `add` each entry of the list `option(..)`, and its doc comments.
fn for_each_documented(
    option: &Argument,
    example: &str,
    mistakes: &mut Mistakes,
    mut add: impl FnMut(&Argument, TokenStream) -> syn::Result<()>,
) -> syn::Result<()> {
    for entry in option.inner(example)? {
        let Some((docs, entry)) = entry.split_docs(mistakes) else { continue };
        mistakes.take(add(&entry, docs));
    }
    Ok(())
}

fn kind_enum(argument: &Argument, mistakes: &mut Mistakes) -> syn::Result<GeneratedEnum> {
    if argument.shape() == Shape::Call {
        return generated_enum(argument, "kinds", "Serialize", mistakes);
    }
    let name = argument.value("Kind")?.parse("a name for the enum of kinds")?;
    Ok(GeneratedEnum { name, docs: TokenStream::new(), derives: Vec::new() })
}

/// Reads `option(Name, derive(..))`. `example` is a list of derives that would make sense.
fn generated_enum(
    argument: &Argument,
    what: &str,
    example: &str,
    mistakes: &mut Mistakes,
) -> syn::Result<GeneratedEnum> {
    let usage = format!("Name, derive({example})");
    let inner = argument.inner(&usage)?;
    let (docs, name) =
        inner[0].split_docs(mistakes).unwrap_or((TokenStream::new(), inner[0].clone()));
    let (name, mut derives) = (name.parse(&format!("a name for the enum of {what}"))?, Vec::new());
    for list in &inner[1..] {
        if list.name().as_deref() != Some("derive") {
            let help = format!("help: write `{}({usage})`", argument.head());
            return fail(list, format!("expected `derive(..)`\n{help}"));
        }
        for path in list.inner(example)? {
            derives.push(path.parse("the path of a derive")?);
        }
    }
    Ok(GeneratedEnum { name, docs, derives })
}

fn count(argument: &Argument) -> syn::Result<usize> {
    const EXPECTED: &str = "a whole number from 1 to 4294967295";
    let literal: LitInt = argument.value("100")?.parse(EXPECTED)?;
    match literal.base10_parse::<u32>() {
        Ok(count @ 1..) => Ok(count as usize),
        _ => fail(literal, format!("expected {EXPECTED}")),
    }
}
