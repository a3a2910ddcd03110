//! Attributes to a grammar whose rules remember their spans.

mod arguments;
mod callback;
mod dialects;
mod fields;
pub mod fragments;
mod held;
mod kinds;
mod labels;
mod literal;
mod logos;
mod options;
mod radix;
mod rejection;
mod renaming;
mod rule;
mod sets;
mod states;
mod subpatterns;
mod unescape;
mod unmatched;
mod words;

#[cfg(feature = "logos")]
pub use arguments::is;
pub use fields::{GroupName, Pick, inside_option};
pub use kinds::Kind;
pub use labels::{has_no_fields, is_only_a_tag};
pub use literal::Literal;
pub use options::{GeneratedEnum, Options};
pub use radix::Radix;
pub use rejection::Rejection;
pub use rule::{Consumption, Notation, Product, Rule};
pub use sets::Set;
pub use subpatterns::Definition;
pub use unescape::{EscapeSyntax, Unescape};

use crate::automata::{MAX_RULES, MAX_SCAN_STATES};
use crate::mistakes::Mistakes;
use arguments::Argument;
use quote::{ToTokens, format_ident};
use states::States;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Fields, Ident, Variant};
use unmatched::Unmatched;

pub struct Grammar<'a> {
    pub input: &'a DeriveInput,
    pub options: Options,
    /// In order of accept ID.
    pub rules: Vec<Rule<'a>>,
    /// The tokens of the first labels.
    pub units: Vec<&'a Variant>,
    pub unmatched: Unmatched<'a>,
    /// One for each variant, with the option `kind`.
    pub kinds: Vec<Kind<'a>>,
    /// Whether a mistake may have hidden a rule, or which states one is in.
    pub incomplete: bool,
}

pub fn grammar<'a>(input: &'a DeriveInput, mistakes: &mut Mistakes) -> Grammar<'a> {
    let (options, enum_rules) = options::parse(&input.attrs, mistakes);
    let mut grammar = Grammar {
        input,
        options,
        rules: Vec::new(),
        units: Vec::new(),
        unmatched: Unmatched::default(),
        kinds: Vec::new(),
        incomplete: false,
    };
    for attribute in input.attrs.iter().filter(|attribute| is_for_variants(attribute)) {
        mistakes.add(attribute, "this attribute belongs on a variant, not on the enum");
        grammar.incomplete = true;
    }
    match &input.data {
        _ if report_too_many_states(&mut grammar.options, mistakes)
            || report_too_many_rules(input, &enum_rules, mistakes) =>
        {
            grammar.incomplete = true;
            return grammar;
        }
        Data::Enum(data) => data.variants.iter().for_each(|v| grammar.add_variant(v, mistakes)),
        _ => {
            let help = "help: make each kind of token a variant";
            mistakes
                .add(&input.ident, format!("`Scanner` can only be derived for an enum\n{help}"));
            grammar.incomplete = true;
        }
    }
    for argument in enum_rules {
        if argument.name().as_deref() == Some("reject_eof") {
            let result = grammar.add_refusal(&argument, mistakes);
            mistakes.take(result);
        } else {
            grammar.add_rule(rule::on_enum(&argument, &grammar.options, mistakes));
        }
    }
    grammar.mark_rules_after_more();
    grammar.add_kinds(mistakes);
    grammar.label_rules();
    grammar.rules.sort_by_key(|rule| std::cmp::Reverse(rule.priority));
    grammar
}

impl<'a> Grammar<'a> {
    /// The name of the enum of scan states, if there is to be one.
    pub fn state_enum_name(&self) -> Option<Ident> {
        let token = &self.input.ident;
        match &self.options.state_enum {
            Some(chosen) => Some(chosen.name.clone()),
            None if self.options.states.is_empty() => None,
            None => Some(format_ident!("{}State", token.unraw(), span = token.span())),
        }
    }

    /// The name of the enum of dialects, if there is to be one.
    pub fn dialect_enum_name(&self) -> Option<Ident> {
        let token = &self.input.ident;
        let has_dialects = !self.options.dialects.declared.is_empty();
        has_dialects.then(|| format_ident!("{}Dialect", token.unraw(), span = token.span()))
    }

    pub fn has_more(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_more)
    }

    fn add_variant(&mut self, variant: &'a Variant, mistakes: &mut Mistakes) {
        let named =
            |name: &'static str| variant.attrs.iter().filter(move |a| a.path().is_ident(name));
        report_misplaced(variant, mistakes);

        let before = mistakes.count();
        let mut states = None;
        for attribute in named("state") {
            let arguments = mistakes.take(arguments::of_attribute(attribute, "#[state(Name)]"));
            let listed =
                arguments.map(|names| States::parse(attribute, &names, &self.options, mistakes));
            states = States::union(states, listed);
        }
        let states_known = mistakes.count() == before;

        let attributes: Vec<_> = (variant.attrs.iter())
            .filter_map(|attribute| Some((attribute, Notation::of(attribute)?)))
            .collect();
        let has_rules = !attributes.is_empty() || named("fallback").next().is_some();
        if !has_rules && named("eof").next().is_none() {
            for attribute in named("state") {
                mistakes.add(attribute, "`#[state]` has no `#[token]` or `#[regex]` to apply to");
            }
        }
        for attribute in named("eof") {
            // On a variant that has rules, `#[state]` is for them alone.
            let states = states.clone().filter(|_| !has_rules);
            let result = self.add_ending(variant, attribute, states, mistakes);
            mistakes.take(result);
        }
        for attribute in named("fallback") {
            let result = self.add_fallback(variant, attribute, states.clone(), mistakes);
            self.incomplete |= mistakes.take(result).is_none() || !states_known;
        }
        for (attribute, notation) in attributes {
            let rule = rule::on_variant(variant, attribute, notation, &self.options, mistakes);
            self.add_rule(rule.map(|rule| rule.inherit(states.clone(), states_known)));
        }
    }

    fn add_rule(&mut self, rule: Option<Rule<'a>>) {
        self.incomplete |= rule.as_ref().is_none_or(|rule| rule.has_mistakes);
        let declared_at = self.rules.len();
        self.rules.extend(rule.map(|rule| Rule { declared_at, ..rule }));
    }
}

/// Drops the states too, since rustc would be slow to compile their enum.
fn report_too_many_states(options: &mut Options, mistakes: &mut Mistakes) -> bool {
    let dialects = options.layout().dialects;
    let Some(state) = options.states.get(MAX_SCAN_STATES / dialects - 1) else { return false };
    let note = match dialects {
        1 => String::new(),
        _ => format!("\nnote: each state counts once for each of the {dialects} dialects"),
    };
    let help = "help: keep the detail in the extras, or split the scanner and switch with `morph`";
    mistakes
        .add(state, format!("a scanner can have at most {MAX_SCAN_STATES} states{note}\n{help}"));
    options.states.clear();
    options.state_docs.clear();
    true
}

/// Counts before any rule is read, so that the refusal is quick.
fn report_too_many_rules(
    input: &DeriveInput,
    on_enum: &[Argument],
    mistakes: &mut Mistakes,
) -> bool {
    let Data::Enum(data) = &input.data else { return false };
    let attributes = data.variants.iter().flat_map(|variant| &variant.attrs);
    let on_variants = attributes.filter(|attribute| {
        Notation::of(attribute).is_some() || attribute.path().is_ident("fallback")
    });
    let mut rules = (on_variants.map(|rule| rule as &dyn ToTokens))
        .chain(on_enum.iter().map(|rule| rule as &dyn ToTokens));
    let message = format!(
        "a scanner can have at most {MAX_RULES} rules\n\
         help: match the words with one rule, and look them up in its callback"
    );
    rules.nth(MAX_RULES).map(|rule| mistakes.add(rule, message)).is_some()
}

fn report_misplaced(variant: &Variant, mistakes: &mut Mistakes) {
    for attribute in &variant.attrs {
        if let Some(message) = logos::attribute(attribute) {
            mistakes.add(attribute, message);
        }
    }
    for attribute in Fields::iter(&variant.fields).flat_map(|field| &field.attrs) {
        if is_for_variants(attribute) || attribute.path().is_ident("scanner") {
            mistakes.add(attribute, "this attribute does not belong on a field");
        }
    }
}

fn is_for_variants(attribute: &Attribute) -> bool {
    ["token", "regex", "state", "eof", "fallback"]
        .iter()
        .any(|name| attribute.path().is_ident(name))
}

/// Reports an argument that may be given only once.
fn set_once<T>(slot: &mut Option<T>, value: T, argument: &Argument) -> syn::Result<()> {
    if slot.is_some() {
        let name = argument.name().unwrap_or_default();
        return crate::mistakes::fail(
            argument,
            format!("`{name}` is given twice\nhelp: keep only one"),
        );
    }
    *slot = Some(value);
    Ok(())
}
