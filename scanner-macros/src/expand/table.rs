//! The table and its shortcuts, as constant data.

use super::direct;
use crate::automata::{Comment, Compiled, Guard, Keywords, ScanId, Shortcuts, Table, Unit, Word};
use crate::parse::Grammar;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The constant data, and the type `__Grammar` that leads to it.
pub fn statics(grammar: &Grammar, compiled: Option<&Compiled>, has_actions: bool) -> TokenStream {
    let (compiled_table, recovery) = (compiled.map(|compiled| &compiled.table), recovery(grammar));
    let (code, has_more) = (direct::items(grammar, compiled), grammar.has_more());
    let more = has_more.then(|| {
        quote!(
            const HAS_MORE: ::core::primitive::bool = true;
        )
    });
    grammar_type(
        compiled_table,
        recovery,
        code,
        quote!(const HAS_ACTIONS: ::core::primitive::bool = #has_actions; #more),
    )
}

/// `code` has the items that make the automaton direct, and `constants` those of the runtime's trait.
pub fn grammar_type(
    compiled: Option<&Table>,
    recovery: Option<TokenStream>,
    code: Option<TokenStream>,
    constants: TokenStream,
) -> TokenStream {
    let table = compiled.map_or(quote!(__scanner::Table::empty()), table);
    let shortcuts = compiled.and_then(|table| match code {
        Some(_) => keyword_shortcuts(&table.shortcuts),
        None => Some(shortcuts(&table.shortcuts)),
    });
    let walk = code.or(shortcuts.is_some().then(|| {
        quote! {
            #[inline(always)]
            fn shortcuts() -> &'static __scanner::Shortcuts {
                __SCANNER_SHORTCUTS
            }
        }
    }));
    let shortcuts = shortcuts
        .map(|shortcuts| quote!(const __SCANNER_SHORTCUTS: &__scanner::Shortcuts = &#shortcuts;));
    let stand_ins = compiled.filter(|table| table.needs_stand_ins).map(|_| {
        quote! {
            #[inline(always)]
            fn stand_ins() -> ::core::option::Option<&'static __scanner::StandIns> {
                static __STAND_INS: __scanner::StandIns = __scanner::StandIns::new();
                ::core::option::Option::Some(&__STAND_INS)
            }
        }
    });
    quote! {
        static __SCANNER_TABLE: __scanner::Table = #table #recovery;
        #shortcuts

        pub enum __Grammar {}

        #[automatically_derived]
        impl __scanner::Automaton for __Grammar {
            #[inline(always)]
            fn table() -> &'static __scanner::Table {
                &__SCANNER_TABLE
            }

            #walk
        }

        #[automatically_derived]
        impl __scanner::Grammar for __Grammar {
            #constants

            #[inline(always)]
            fn row_cache() -> &'static __scanner::RowCache {
                static __ROWS: __scanner::RowCache = __scanner::RowCache::new();
                &__ROWS
            }

            #stand_ins
        }
    }
}

/// A call that changes what becomes of text that no rule matches, unless that is as usual.
fn recovery(grammar: &Grammar) -> Option<TokenStream> {
    let (options, fallbacks) = (&grammar.options, &grammar.unmatched.fallbacks);
    if options.split_errors.or(options.keep_bom).is_none() && fallbacks.entries.is_empty() {
        return None;
    }
    let errors = options.split_errors.map_or(quote!(Joined), |()| quote!(Split));
    let mark = options.keep_bom.map_or(quote!(Skipped), |()| quote!(Kept));
    let fallbacks = (0..options.layout().count()).map(|state| {
        let label = fallbacks.of(ScanId(state)).map(|rule| rule.label);
        label.map_or(quote!(None), |label| quote!(Some(__scanner::RuleId(#label))))
    });
    Some(quote!(.with_recovery(&__scanner::Recovery {
        errors: __scanner::BadCharacters::#errors,
        mark: __scanner::ByteOrderMark::#mark,
        fallbacks: &[#(::core::option::Option::#fallbacks),*],
    })))
}

pub fn table(table: &Table) -> TokenStream {
    let Table { state_count, skip_from, first_from, skip_until, stuck_from, scan_count, .. } =
        table;
    let [columns, cells, actions, runs, run_indices, starts, scans, wide, word] = [
        &table.columns,
        &table.cells,
        &table.actions,
        &table.runs,
        &table.run_indices,
        &table.starts,
        &table.scans,
        &table.wide,
        &table.word,
    ]
    .map(|bytes| Literal::byte_string(bytes));
    let guards = table.guards.iter().map(|guards| {
        let guards = guards.iter().map(|Guard { rule, neighbours, excluded }| {
            let excluded = optional(excluded.map(|class| quote!(#class)));
            quote!(__scanner::Guard {
                rule: __scanner::RuleId(#rule),
                neighbours: #neighbours,
                excluded: #excluded,
            })
        });
        quote!(&[#(#guards),*])
    });
    let excluded = table.excluded.iter().map(|(read_as, ranges)| {
        let (read_as, ranges) = (unit(*read_as), Literal::byte_string(ranges));
        quote!((#read_as, #ranges))
    });
    let unit = unit(table.unit);
    let needs_stand_ins = table.needs_stand_ins;
    quote! {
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
            runs: #runs,
            run_indices: #run_indices,
            starts: #starts,
            scan_count: #scan_count,
            scans: #scans,
            wide: #wide,
            needs_stand_ins: #needs_stand_ins,
            word: #word,
            guards: &[#(#guards),*],
            excluded: &[#(#excluded),*],
        })
    }
}

fn shortcuts(
    Shortcuts {
        openings,
        followers,
        has_gap,
        gap_has_followers,
        comment,
        words,
        is_bytewise,
        later,
    }: &Shortcuts,
) -> TokenStream {
    let words = words.iter().map(word);
    let comment = optional(comment.as_ref().map(|Comment { opener, ranges }| {
        let [opener, ranges] = [opener, ranges].map(|bytes| Literal::byte_string(bytes));
        quote!(__scanner::Comment { opener: #opener, ranges: #ranges })
    }));
    let later = later.iter().map(shortcuts);
    quote!(__scanner::Shortcuts {
        openings: &[#(#openings),*],
        followers: &[#(#followers),*],
        has_gap: #has_gap,
        gap_has_followers: #gap_has_followers,
        comment: #comment,
        words: &[#(#words),*],
        is_bytewise: #is_bytewise,
        later: &[#(#later),*],
    })
}

/// What direct code needs of the shortcuts to find keywords, if there are any.
fn keyword_shortcuts(Shortcuts { followers, words, .. }: &Shortcuts) -> Option<TokenStream> {
    let last = words.iter().rposition(|word| word.keywords.is_some())?;
    let words = words[..=last].iter().map(word);
    Some(quote!(__scanner::Shortcuts {
        followers: &[#(#followers),*],
        words: &[#(#words),*],
        ..__scanner::Shortcuts::NONE
    }))
}

fn word(
    Word { ranges, target, keywords, closer, is_text, has_escapes, is_signed, fraction }: &Word,
) -> TokenStream {
    let (ranges, keywords) =
        (Literal::byte_string(ranges), optional(keywords.as_ref().map(self::keywords)));
    let closer = optional(closer.map(|(byte, rule)| quote!((#byte, __scanner::RuleId(#rule)))));
    let fraction = optional(fraction.map(|target| quote!(__scanner::Target(#target))));
    quote!(__scanner::Word {
        ranges: #ranges,
        target: __scanner::Target(#target),
        keywords: #keywords,
        closer: #closer,
        is_text: #is_text,
        has_escapes: #has_escapes,
        is_signed: #is_signed,
        fraction: #fraction,
    })
}

fn keywords(Keywords { longest_prefix, fold, seed, shifts, entries }: &Keywords) -> TokenStream {
    let (shifts, entries) = (Literal::byte_string(shifts), Literal::byte_string(entries));
    quote!(__scanner::Keywords {
        longest_prefix: #longest_prefix,
        fold: #fold,
        seed: #seed,
        shifts: #shifts,
        entries: #entries,
    })
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    let variant = value.map_or(quote!(None), |value| quote!(Some(#value)));
    quote!(::core::option::Option::#variant)
}

fn unit(unit: Unit) -> TokenStream {
    match unit {
        Unit::Char => quote!(__scanner::Unit::Char),
        Unit::Byte => quote!(__scanner::Unit::Byte),
    }
}
