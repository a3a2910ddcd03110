//! The table and its description, as statics.

use crate::automata::{Compiled, Guard, Table, Unit};
use crate::parse::{Grammar, Notation};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn statics(grammar: &Grammar, compiled: Option<&Compiled>) -> TokenStream {
    let Some(Compiled { table: compiled, .. }) = compiled else {
        return quote! {
            static __SCANNER_TABLE: __scanner::Table = __scanner::Table::empty();
            static __SCANNER_DESCRIPTION: __scanner::Description = __scanner::Description::EMPTY;
        };
    };
    let table = table(compiled);
    let rules = grammar.rules.iter().map(|rule| {
        let (name, pattern) = (rule.name(), rule.pattern.text());
        let is_literal = rule.notation == Notation::Token;
        let label = rule.label;
        quote!((#name, #pattern, #is_literal, #label))
    });
    let scan_states = grammar.options.state_names();
    let origins = Literal::byte_string(&compiled.origins);
    let minimal_state_count = compiled.minimal_state_count;
    quote! {
        static __SCANNER_TABLE: __scanner::Table = #table;
        static __SCANNER_DESCRIPTION: __scanner::Description = __scanner::Description {
            rules: &[#(#rules),*],
            scan_states: &[#(#scan_states),*],
            origins: #origins,
            minimal_state_count: #minimal_state_count,
        };
    }
}

/// The trait's methods that lead to the [`statics`].
pub fn methods() -> TokenStream {
    quote! {
        #[inline(always)]
        fn __table() -> &'static __scanner::Table {
            &__SCANNER_TABLE
        }

        #[inline]
        fn __description() -> &'static __scanner::Description {
            &__SCANNER_DESCRIPTION
        }
    }
}

pub fn table(table: &Table) -> TokenStream {
    let Table { state_count, skip_from, first_from, skip_until, stuck_from, returns, .. } = table;
    let [columns, cells, actions, exits, starts, wide, word] = [
        &table.columns,
        &table.cells,
        &table.actions,
        &table.exits,
        &table.starts,
        &table.wide,
        &table.word,
    ]
    .map(|bytes| Literal::byte_string(bytes));
    let guards = table.guards.iter().map(|guards| {
        let guards = guards.iter().map(|Guard { rule, contexts, excluded }| {
            let excluded = excluded.map_or(quote!(None), |class| quote!(Some(#class)));
            quote!(__scanner::Guard {
                rule: __scanner::RuleId(#rule),
                contexts: #contexts,
                excluded: ::core::option::Option::#excluded,
            })
        });
        quote!(&[#(#guards),*])
    });
    let excluded = table.excluded.iter().map(|(read_as, ranges)| {
        let (read_as, ranges) = (unit(*read_as), Literal::byte_string(ranges));
        quote!((#read_as, #ranges))
    });
    let unit = unit(table.unit);
    quote! {{
        static __CACHE: __scanner::Cache = __scanner::Cache::new();
        __scanner::Table::new(__scanner::Parts {
            unit: #unit,
            state_count: #state_count,
            skip_from: #skip_from,
            first_from: #first_from,
            skip_until: #skip_until,
            stuck_from: #stuck_from,
            columns: #columns,
            cells: #cells,
            actions: #actions,
            exits: #exits,
            starts: #starts,
            returns: &[#(#returns),*],
            wide: #wide,
            word: #word,
            guards: &[#(#guards),*],
            excluded: &[#(#excluded),*],
        }, &__CACHE)
    }}
}

fn unit(unit: Unit) -> TokenStream {
    match unit {
        Unit::Char => quote!(__scanner::Unit::Char),
        Unit::Byte => quote!(__scanner::Unit::Byte),
    }
}
