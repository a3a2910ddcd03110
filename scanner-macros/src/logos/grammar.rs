//! The enum's rules, and the numbers that the table and the generated code know them by.

use super::arguments::{Arguments, Callback};
use super::options::Options;
use crate::mistakes::Mistakes;
use crate::parse::{Literal, Notation, is_only_a_tag};
use quote::ToTokens;
use syn::{Data, DeriveInput, Fields, Variant};

pub struct Grammar<'a> {
    pub input: &'a DeriveInput,
    pub options: Options,
    pub rules: Vec<Rule<'a>>,
    /// The tokens of the first labels, whose rules do nothing but name them.
    pub units: Vec<&'a Variant>,
}

pub struct Rule<'a> {
    /// `None` for the option `skip`.
    pub variant: Option<&'a Variant>,
    pub notation: Notation,
    pub arguments: Arguments,
    pub label: usize,
}

/// A callback that is known by its spelling to do nothing but skip.
#[derive(Clone, Copy, PartialEq)]
pub enum PlainSkip {
    /// `logos::skip`
    Function,
    /// `|_| logos::Skip`
    Closure,
}

pub fn parse<'a>(input: &'a DeriveInput, mistakes: &mut Mistakes) -> Grammar<'a> {
    let mut options = Options::parse(&input.attrs, mistakes);
    let skip = |arguments| Rule { variant: None, notation: Notation::Regex, arguments, label: 0 };
    let mut rules: Vec<_> = options.skips.drain(..).map(skip).collect();
    match &input.data {
        Data::Enum(data) => data.variants.iter().for_each(|v| add_rules(v, &mut rules, mistakes)),
        _ => mistakes.add(
            &input.ident,
            "`Logos` can only be derived for an enum\nhelp: make each kind of token a variant",
        ),
    }
    let units = label(&mut rules, is_only_a_tag(input));
    Grammar { input, options, rules, units }
}

fn add_rules<'a>(variant: &'a Variant, rules: &mut Vec<Rule<'a>>, mistakes: &mut Mistakes) {
    for attribute in &variant.attrs {
        let notation = match &attribute.meta {
            meta if meta.path().is_ident("token") => Notation::Token,
            meta if meta.path().is_ident("regex") => Notation::Regex,
            _ => continue,
        };
        if !matches!(&variant.fields, Fields::Unit)
            && !matches!(&variant.fields, Fields::Unnamed(fields) if fields.unnamed.len() == 1)
        {
            let message = "a token has no field, or one without a name\n\
                help: hold a tuple or a struct, and build it in a callback";
            return mistakes.add(&variant.fields, message);
        }
        let rule = |arguments| Rule { variant: Some(variant), notation, arguments, label: 0 };
        rules.extend(mistakes.take(attribute.parse_args()).map(rule));
    }
}

/// The plain rules of a unit variant share a label. Those labels come first, and next those of the
/// rules that lend their text, so that a comparison finds each kind.
fn label<'a>(rules: &mut [Rule<'a>], follows_tags: bool) -> Vec<&'a Variant> {
    let mut units: Vec<&Variant> = Vec::new();
    for rule in rules.iter_mut() {
        if let Some(variant) = rule.variant.filter(|_| follows_tags || rule.names_unit()) {
            if units.last().is_none_or(|last| last.ident != variant.ident) {
                units.push(variant);
            }
            rule.label = units.len() - 1;
        }
    }
    let mut others = Vec::from_iter(rules.iter_mut().filter(|rule| !rule.names_unit()));
    others.sort_by_key(|rule| !rule.lends_text());
    for (rule, label) in others.into_iter().zip(units.len()..) {
        rule.label = label;
    }
    units
}

impl Rule<'_> {
    pub fn name(&self) -> String {
        self.variant.map_or("skip".into(), |variant| variant.ident.to_string())
    }

    pub fn has_field(&self) -> bool {
        self.variant.is_some_and(|variant| !variant.fields.is_empty())
    }

    pub fn has_byte_string(&self) -> bool {
        matches!(self.arguments.pattern, Literal::Bytes(_))
    }

    /// Whether the rule does nothing but name a unit variant.
    fn names_unit(&self) -> bool {
        self.variant.is_some() && !self.has_field() && self.arguments.callback.is_none()
    }

    /// Whether the rule does nothing but put its text in a field.
    pub fn lends_text(&self) -> bool {
        self.has_field() && self.arguments.callback.is_none()
    }

    /// Whether the drivers can drop the rule's matches unseen.
    pub fn is_dropped(&self) -> bool {
        self.variant.is_none() && self.arguments.callback.is_none() || self.plain_skip().is_some()
    }

    pub fn plain_skip(&self) -> Option<PlainSkip> {
        let callback: &Callback = self.arguments.callback.as_ref().filter(|_| !self.has_field())?;
        match callback.to_token_stream().to_string().replace([' ', '\n'], "").as_str() {
            "logos::skip" | "::logos::skip" => Some(PlainSkip::Function),
            "|_|{logos::Skip}" | "|_|{::logos::Skip}" => Some(PlainSkip::Closure),
            _ => None,
        }
    }
}
