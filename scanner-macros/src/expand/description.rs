//! What inspection needs besides the table. The runtime's `inspect/description.rs` has the format.

use crate::automata::listing::{Listed, Lists};
use crate::automata::{Change, Compiled, ScanId};
use crate::parse::{Consumption, Grammar, Notation, Product, Rejection, Rule};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::collections::HashMap;

/// The trait's method that gives the description.
pub fn method(grammar: &Grammar, compiled: Option<&Compiled>) -> TokenStream {
    let description = compiled
        .map_or(quote!(__scanner::Description::EMPTY), |compiled| description(grammar, compiled));
    quote! {
        // Unlike a static, this is compiled only if it is called.
        #[inline]
        fn __description() -> &'static __scanner::Description {
            &#description
        }
    }
}

fn description(grammar: &Grammar, Compiled { table, listing, .. }: &Compiled) -> TokenStream {
    let Grammar { options, unmatched, .. } = grammar;
    let mut writer = Writer { lists: listing.lists.clone(), ..Writer::default() };
    for (rule, &listed) in grammar.rules.iter().zip(&listing.rules) {
        writer.add_rule(rule, Role::of(rule), &rule.scan_states(options), listed);
    }
    let rules = std::mem::take(&mut writer.records);
    for (states, rule) in &unmatched.fallbacks.entries {
        writer.add_rule(rule, Role::Fallback, states, Listed::default());
    }
    for (states, rule) in &unmatched.endings.entries {
        writer.add_rule(rule, Role::Eof, states, Listed::default());
    }
    if let Some(rule) = &unmatched.ending {
        writer.add_rule(rule, Role::PlainEof, &[], Listed::default());
    }
    for (states, rejection) in &unmatched.refusals.entries {
        let details = Details { role: Role::RejectEof, ..Details::default() };
        let details = writer.add_details(details, states);
        writer.add_record(["reject_eof", "", &as_written(rejection)], [0, 0, 0, details]);
    }
    let [rules, unmatched, nodes, lists, origins] =
        [&rules, &writer.records, &listing.nodes, &writer.lists.0, &table.origins]
            .map(|bytes| Literal::byte_string(bytes));
    let (text, scan_states, count) = (writer.text, options.scan_names(), table.minimal_state_count);
    let dialects = options.dialects.names();
    let max_token_len = match options.max_token_len.map(Literal::usize_unsuffixed) {
        Some(length) => quote!(#length),
        None => quote!(::core::primitive::usize::MAX),
    };
    quote!(__scanner::Description {
        text: #text,
        rules: #rules,
        unmatched: #unmatched,
        nodes: #nodes,
        lists: #lists,
        scan_states: &[#(#scan_states),*],
        dialects: &[#(#dialects),*],
        max_token_len: #max_token_len,
        origins: #origins,
        minimal_state_count: #count,
    })
}

fn as_written(rejection: &Rejection) -> String {
    match rejection {
        Rejection::Message(message) => format!("{:?}", message.value()),
        Rejection::Value(expression) => expression.to_string(),
    }
}

/// In the order of the runtime's `Role`.
#[derive(Clone, Copy, Default)]
enum Role {
    #[default]
    Token,
    Skip,
    More,
    Reject,
    Fallback,
    Eof,
    PlainEof,
    RejectEof,
}

impl Role {
    fn of(rule: &Rule) -> Self {
        match rule.product {
            Product::Token(_) => Self::Token,
            Product::Skipped(_) if rule.is_more => Self::More,
            Product::Skipped(_) => Self::Skip,
            Product::Rejected(_) => Self::Reject,
        }
    }
}

#[derive(Default)]
struct Details {
    role: Role,
    flags: u32,
    change: [u32; 2],
    priority: i64,
    context_end: u32,
}

#[derive(Default)]
struct Writer {
    text: String,
    records: Vec<u8>,
    lists: Lists,
    /// Most rules have the same details, and share one list of them.
    known: HashMap<Vec<u32>, u32>,
}

impl Writer {
    fn add_rule(&mut self, rule: &Rule, role: Role, states: &[ScanId], listed: Listed) {
        let flags = u32::from(rule.callback.is_some())
            | u32::from(rule.consumption == Consumption::Rescan) << 1
            | u32::from(rule.variant().is_none()) << 2
            | u32::from(listed.is_lazy) << 3
            | u32::from(listed.needs_context) << 4;
        let change = match rule.change {
            Change::Stay => [0, 0],
            Change::Begin(state) => [1, state.0 as u32],
            Change::Push(state) => [2, state.0 as u32],
            Change::Pop => [3, 0],
        };
        let (priority, context_end) = (rule.priority, listed.context_end);
        let details =
            self.add_details(Details { role, flags, change, priority, context_end }, states);
        let is_literal = rule.notation == Notation::Token && rule.words.is_empty();
        let numbers = [is_literal.into(), rule.label.into(), listed.entry, details];
        let error = match &rule.product {
            Product::Rejected(rejection) => as_written(rejection),
            _ => String::new(),
        };
        self.add_record([&rule.name(), &rule.pattern.text(), &error], numbers);
    }

    fn add_details(&mut self, details: Details, states: &[ScanId]) -> u32 {
        let Details { role, flags, change: [change, target], priority, context_end } = details;
        let (low, high) = (priority as u32, (priority >> 32) as u32);
        let mut numbers = vec![role as u32, flags, change, target, low, high, context_end];
        numbers.extend(states.iter().map(|state| state.0 as u32));
        *self.known.entry(numbers).or_insert_with_key(|numbers| self.lists.add(numbers))
    }

    fn add_record(&mut self, [name, pattern, error]: [&str; 3], numbers: [u32; 4]) {
        let start = self.text.len();
        self.text.push_str(name);
        self.text.push_str(pattern);
        self.text.push_str(error);
        let (middle, end) = (start + name.len(), self.text.len());
        let offsets = [start as u32, middle as u32, (end - error.len()) as u32, end as u32];
        for number in offsets.iter().chain(&numbers) {
            self.records.extend_from_slice(&number.to_le_bytes());
        }
    }
}
