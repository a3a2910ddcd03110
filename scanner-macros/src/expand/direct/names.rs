//! The variants, constants and labels that are named after the rules and the scan states.

use crate::automata::RuleId;
use crate::automata::direct::{Graph, Next, Stop};
use crate::parse::Grammar;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, HashSet};
use syn::Lifetime;

pub struct Names<'a> {
    grammar: &'a Grammar<'a>,
    /// By the rules' labels.
    rules: BTreeMap<u16, Ident>,
    taken: HashSet<String>,
    constants: TokenStream,
}

impl<'a> Names<'a> {
    pub fn new(grammar: &'a Grammar<'a>) -> Self {
        let (rules, taken, constants) = Default::default();
        Self { grammar, rules, taken, constants }
    }

    /// The rule's variant in [`rule_enum`](Self::rule_enum).
    pub fn rule(&mut self, RuleId(id): RuleId) -> &Ident {
        let rule = &self.grammar.rules[id];
        self.rules.entry(rule.label).or_insert_with(|| {
            // With a capital it is no keyword.
            let mut name = rule.name();
            if let Some(first) = name.get_mut(..1) {
                first.make_ascii_uppercase();
            }
            unused(name, &mut self.taken)
        })
    }

    pub fn scan_state(&mut self, name: &str, id: u16) -> Ident {
        let name = snake_case(&format!("In{name}")).to_ascii_uppercase();
        let (name, id) = (unused(name, &mut self.taken), Literal::u16_unsuffixed(id));
        self.constants.extend(quote!(const #name: ::core::primitive::u16 = #id;));
        name
    }

    /// The name of the nearest rule that the node leads to, and the node's number.
    pub fn label(&self, graph: &Graph, id: usize) -> Lifetime {
        let (mut queue, mut done) = (vec![Next::Node(id)], 0);
        let name = loop {
            match queue.get(done) {
                Some(Next::Stop(Stop::Match { rule, back: 0 })) => {
                    break snake_case(&self.grammar.rules[rule.0].name());
                }
                Some(&Next::Node(id)) if !queue[..done].contains(&Next::Node(id)) => {
                    queue.push(Next::Stop(graph.nodes[id].stop));
                    queue.extend(graph.nodes[id].arms().map(|arm| arm.next));
                }
                Some(_) => {}
                None => break "state".to_owned(),
            }
            done += 1;
        };
        Lifetime::new(&format!("'{name}_{id}"), Span::call_site())
    }

    /// The rules that were named, if any. A constant for each would take much longer to compile.
    pub fn rule_enum(&self) -> Option<TokenStream> {
        let mut implied = 0;
        let variants = self.rules.iter().map(|(&label, name)| {
            let is_implied = std::mem::replace(&mut implied, label + 1) == label;
            let label = Literal::u16_unsuffixed(label);
            if is_implied { quote!(#name) } else { quote!(#name = #label) }
        });
        (!self.rules.is_empty()).then(|| quote!(enum Rule { #(#variants),* }))
    }

    pub fn into_constants(self) -> TokenStream {
        self.constants
    }
}

fn unused(stem: String, taken: &mut HashSet<String>) -> Ident {
    let (mut name, mut number) = (stem.clone(), 1);
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{stem}_{number}");
    }
    Ident::new(&name, Span::call_site())
}

/// It starts with a letter, and so is none of the names that generated code keeps for itself.
fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    if !name.starts_with(|first: char| first.is_alphabetic()) {
        snake.push_str("rule");
    }
    let mut follows_lower = false;
    for character in name.chars() {
        snake.extend((follows_lower && character.is_ascii_uppercase()).then_some('_'));
        snake.push(character.to_ascii_lowercase());
        follows_lower = character.is_ascii_lowercase();
    }
    snake
}
