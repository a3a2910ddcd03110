//! What each variant is called as a kind: `#[scanner(label = "...")]`, its literal, or its name.

use super::arguments::{self, Argument};
use super::{Grammar, Literal, Notation, Rule, literal, set_once, sets};
use crate::automata::pattern::parser;
use crate::mistakes::{Mistakes, fail, is_near};
use regex_syntax::ast::Ast;
use std::collections::HashMap;
use syn::ext::IdentExt;
use syn::{Attribute, Data, LitStr, Variant};

/// A kind converts to a `u16`.
const MAX_KINDS: usize = 1 << 16;

pub struct Kind<'a> {
    pub variant: &'a Variant,
    /// The one literal that all its rules are.
    pub text: Option<String>,
    pub label: String,
    /// Whether nothing but the end of the input gives it.
    pub is_end: bool,
}

impl<'a> Grammar<'a> {
    /// Checks the variants' `#[scanner]` attributes, and lists the kinds if they are asked for.
    pub(super) fn add_kinds(&mut self, mistakes: &mut Mistakes) {
        let Data::Enum(data) = &self.input.data else { return };
        let labels = Vec::from_iter(data.variants.iter().map(|it| self.read_options(it, mistakes)));
        if mistakes.take(self.check_kind(data.variants.len())).is_none() {
            self.options.kind = None;
        }
        if self.options.kind.is_none() {
            return;
        }
        let mut literals = HashMap::new();
        for rule in &self.rules {
            let (Some(variant), own) = (rule.variant(), literal_of(rule)) else { continue };
            let shared = literals.entry(&variant.ident).or_insert_with(|| own.clone());
            shared.take_if(|shared| Some(&*shared) != own.as_ref());
        }
        let kinds = data.variants.iter().zip(labels).map(|(variant, label)| {
            let has = |name| variant.attrs.iter().any(|it| it.path().is_ident(name));
            let has_pattern = literals.contains_key(&variant.ident);
            let literal = literals.remove(&variant.ident).flatten();
            let literal = literal.filter(|_| !has("eof") && !has("fallback"));
            let is_end = has("eof") && !has_pattern && !has("fallback");
            let label = match (label, &literal) {
                (Some(label), _) => label.value(),
                (None, Some(literal)) => in_backticks(literal),
                _ if is_end => "end of input".to_owned(),
                _ => in_words(&variant.ident.unraw().to_string()),
            };
            Kind { variant, text: literal.and_then(|it| String::from_utf8(it).ok()), label, is_end }
        });
        self.kinds = kinds.collect();
    }

    fn check_kind(&self, count: usize) -> syn::Result<()> {
        if let (Some(set), false) = (self.options.sets.first(), self.options.mentions_kind) {
            let message = "a set holds kinds, and this enum has none\n\
                help: add `#[scanner(kind = Kind)]` to the enum";
            return fail(&set.name, message);
        }
        let Some(kind) = &self.options.kind else { return Ok(()) };
        if count > MAX_KINDS {
            let problem = format!("an enum with `kind` can have at most {MAX_KINDS} variants");
            return fail(&kind.name, format!("{problem}\nhelp: keep the detail in a field"));
        }
        let names = [kind.name.unraw().to_string(), format!("{}Set", kind.name.unraw())];
        let taken =
            [Some(self.input.ident.clone()), self.state_enum_name(), self.dialect_enum_name()];
        for (taken, owner) in taken.iter().zip(["token enum", "enum of states", "enum of dialects"])
        {
            if let Some(name) =
                names.iter().find(|it| taken.as_ref().is_some_and(|by| by.unraw() == it))
            {
                let problem =
                    format!("`kind` would generate a type `{name}`, which is the {owner}");
                return fail(&kind.name, format!("{problem}\nhelp: choose another name"));
            }
        }
        Ok(())
    }

    /// Reads the variant's `#[scanner]` attributes, and gives its label.
    fn read_options(&mut self, variant: &Variant, mistakes: &mut Mistakes) -> Option<LitStr> {
        const USAGE: &str = "#[scanner(label = \"a name\")]";
        let mut label = None;
        for attribute in variant.attrs.iter().filter(|it| it.path().is_ident("scanner")) {
            let result = arguments::of_attribute(attribute, USAGE).and_then(|arguments| {
                if arguments.is_empty() {
                    return fail(attribute, format!("expected a label, as in `{USAGE}`"));
                }
                arguments.iter().try_for_each(|argument| match argument.name().as_deref() {
                    Some("label") => self.set_label(argument, &mut label),
                    Some("sets") => (argument.inner("A, B")?.iter()).try_for_each(|set| {
                        sets::join(&mut self.options.sets, set, &variant.ident)
                    }),
                    _ => self.refuse_option(argument, attribute),
                })
            });
            mistakes.take(result);
        }
        label
    }

    fn set_label(&self, argument: &Argument, label: &mut Option<LitStr>) -> syn::Result<()> {
        set_once(label, literal::label(&argument.value("\"a name\"")?)?, argument)?;
        if !self.options.mentions_kind {
            let message = "a label is what a kind displays as, and this enum has no kinds\n\
                help: add `#[scanner(kind = Kind)]` to the enum";
            return fail(argument, message);
        }
        Ok(())
    }

    fn refuse_option(&self, argument: &Argument, attribute: &Attribute) -> syn::Result<()> {
        let name = argument.name().unwrap_or_default();
        if let Some(meant) = ["label", "sets"].iter().find(|known| is_near(&name, known)) {
            let message = format!("unknown option `{name}`\nhelp: did you mean `{meant}`?");
            return fail(argument.head(), message);
        }
        if name == "dialect" {
            let help = "help: give it to each rule, as in `#[token(\"+\", dialect(A))]`";
            return fail(argument, format!("`dialect` is an argument of a rule\n{help}"));
        }
        let sets = if self.options.sets.is_empty() { "" } else { " and `sets(..)`" };
        let message = format!(
            "`#[scanner]` belongs on the enum, not on a variant\n\
             help: on a variant it takes only `label = \"...\"`{sets}"
        );
        fail(attribute, message)
    }
}

/// The text of a `#[token]`, or of a `#[regex]` that has only plain and escaped characters.
fn literal_of(rule: &Rule) -> Option<Vec<u8>> {
    match (rule.notation, &rule.pattern) {
        _ if rule.may_follow_more || !rule.words.is_empty() => return None,
        (Notation::Token, Literal::Text(text)) => return Some(text.value().into()),
        (Notation::Token, Literal::Bytes(bytes)) => return Some(bytes.value()),
        (Notation::Regex, _) => {}
    }
    let ast = parser().parse(&rule.pattern.text()).ok()?;
    let parts = match &ast {
        Ast::Concat(parts) => &parts.asts,
        only => std::slice::from_ref(only),
    };
    let characters = parts.iter().map(|part| match part {
        Ast::Literal(literal) => Some(literal.c),
        _ => None,
    });
    match rule.pattern {
        Literal::Text(_) => characters.collect::<Option<String>>().map(String::into_bytes),
        Literal::Bytes(_) => characters.map(|character| u8::try_from(character?).ok()).collect(),
    }
}

fn in_backticks(literal: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in literal.utf8_chunks() {
        for character in chunk.valid().chars() {
            // Besides the controls, these have no width, or end a line, or turn it around.
            let is_hidden = matches!(character, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}'
                | '\u{2060}'..='\u{2069}' | '\u{FEFF}');
            if character.is_control() || is_hidden {
                shown.extend(character.escape_debug());
            } else {
                shown.push(character);
            }
        }
        shown += &chunk.invalid().escape_ascii().to_string();
    }
    format!("`{shown}`")
}

/// `WholeNumber`, `WHOLE_NUMBER` and `WHOLENumber` are all "whole number".
fn in_words(name: &str) -> String {
    let letters = Vec::from_iter(name.chars());
    let mut spaced = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let follows_capital = at > 0 && letters[at - 1].is_uppercase();
        let precedes_small = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && (!follows_capital || precedes_small) {
            spaced.push('_');
        }
        spaced.push(letter);
    }
    let words = Vec::from_iter(spaced.split('_').filter(|word| !word.is_empty()));
    if words.is_empty() { name.to_owned() } else { words.join(" ").to_lowercase() }
}
