//! The numbers that the table and the generated code know rules by.
//!
//! Plain unit rules come first and other plain rules next, so that a comparison finds each kind. The
//! plain rules of one unit variant share a label.

use super::{Grammar, Product};
use crate::automata::MAX_RULES;
use syn::{Attribute, Data, DeriveInput, Variant};

impl<'a> Grammar<'a> {
    /// The rules must still be in the order of their variants.
    pub(super) fn label_rules(&mut self) {
        // Leaving a label for the variant of any other rule keeps labels in step with the tags.
        let fallbacks = &mut self.unmatched.fallbacks.entries;
        let leaves_gaps =
            is_only_a_tag(self.input) && self.rules.len() + fallbacks.len() <= MAX_RULES / 2;
        let mut others = Vec::new();
        for rule in &mut self.rules {
            let plain = rule.plain_variant(&self.options);
            let unit = match rule.product {
                Product::Token(variant) | Product::Skipped(Some(variant)) if leaves_gaps => {
                    Some(variant)
                }
                _ => plain.filter(|variant| variant.fields.is_empty()),
            };
            let is_new =
                |unit: &&Variant| self.units.last().is_none_or(|last| last.ident != unit.ident);
            self.units.extend(unit.filter(is_new));
            match unit.and(plain) {
                Some(_) => rule.label = (self.units.len() - 1) as u16,
                None => others.push(rule),
            }
        }
        others.sort_by_key(|rule| rule.plain_variant(&self.options).is_none());
        others.extend(fallbacks.iter_mut().map(|(_, rule)| rule));
        for (rule, label) in others.into_iter().zip(self.units.len()..) {
            rule.label = label as u16;
        }
    }
}

pub fn has_no_fields(input: &DeriveInput) -> bool {
    matches!(&input.data, Data::Enum(data) if data.variants.iter().all(|v| v.fields.is_empty()))
}

/// Whether a value of the enum has no field and no padding.
pub fn is_only_a_tag(input: &DeriveInput) -> bool {
    let is_aligned = |attribute: &Attribute| {
        let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("repr"));
        list.is_some_and(|list| list.tokens.to_string().contains("align"))
    };
    has_no_fields(input) && input.generics.params.is_empty() && !input.attrs.iter().any(is_aligned)
}
