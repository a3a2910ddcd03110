//! The direct form: the DFA as a function of `match`es, which reads from the runtime's `Cursor`.

mod names;
mod patterns;

use crate::automata::direct::{Arm, Graph, Minimal, Next, Node, Stop};
use crate::automata::{Compiled, Unit};
use crate::parse::Grammar;
use names::Names;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The items of `Automaton` that make a scanner direct, if it is to be.
pub fn items(grammar: &Grammar, compiled: Option<&Compiled>) -> Option<TokenStream> {
    let Compiled { minimal, table, .. } = compiled.filter(|_| grammar.options.is_direct())?;
    let graphs = minimal.plan(&table.shortcuts);
    let state_names = grammar.options.scan_names();
    let mut writer = Writer { minimal, unit: table.unit, names: Names::new(grammar) };
    let mut scans = Vec::from_iter(graphs.iter().map(|graph| writer.token(graph)));
    let token = if state_names.len() == 1 {
        scans.remove(0)
    } else {
        let names = (state_names.iter().zip(0..).take(graphs.len()))
            .map(|(name, id)| writer.names.scan_state(name, id));
        let mut patterns = Vec::from_iter(names.map(|name| quote!(#name)));
        let mut others = Some(quote!(_ => return Match::DECLINED,));
        if graphs.len() == state_names.len() {
            // An arm for no state would cost each token a test.
            patterns[graphs.len() - 1].extend(quote!(..));
            others = None;
        }
        quote!(match __state.0 { #(#patterns => { #scans })* #others })
    };

    let needs_table = graphs.len() < state_names.len()
        || graphs.iter().any(Graph::needs_table)
        || !grammar.unmatched.fallbacks.entries.is_empty();
    let form = if needs_table { quote!(CodeAndTable) } else { quote!(Code) };
    let single_bytes = single_bytes(grammar, minimal, &graphs);
    let body = match writer.names.rule_enum() {
        Some(rules) => quote!(#rules let __rule = 'token: loop { #token }; Match(__rule as _)),
        None => quote!('token: loop { #token }),
    };
    let constants = writer.names.into_constants();
    Some(quote! {
        const FORM: __scanner::Form = __scanner::Form::#form;
        #single_bytes

        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn run_code(
            __text: &mut __scanner::Cursor<'_>,
            __state: __scanner::ScanId,
        ) -> __scanner::Match {
            use ::core::option::Option::{None, Some};
            use __scanner::{Match, Run};
            #constants
            #body
        }
    })
}

/// The bytes that need no call of the code, if there are enough to be worth a look-up.
fn single_bytes(grammar: &Grammar, minimal: &Minimal, graphs: &[Graph]) -> Option<TokenStream> {
    const NONE: u8 = 0xFF;
    const ENOUGH: usize = 4;
    const MOST_SCAN_STATES: usize = 4;
    let labels = |graph: &Graph| {
        let mut labels = [NONE; 256];
        for Arm { on, next } in &graph.nodes[0].bytes {
            if let Next::Stop(Stop::Match { rule, .. }) = *next
                && !minimal.is_dropped(rule)
            {
                let label = grammar.rules[rule.0].label.try_into().unwrap_or(NONE);
                let bytes = on.iter().flat_map(|&(first, last)| first..=last.min(0x7F));
                bytes.for_each(|byte| labels[byte as usize] = label);
            }
        }
        labels
    };
    let tables = Vec::from_iter(graphs.iter().take(MOST_SCAN_STATES).map(labels));
    let count = tables.as_flattened().iter().filter(|&&label| label != NONE).count();
    let tables = tables.iter().map(|labels| Literal::byte_string(labels));
    (count >= ENOUGH).then(
        || quote!(const SINGLE_BYTES: &'static [[::core::primitive::u8; 256]] = &[#(*#tables),*];),
    )
}

struct Writer<'a> {
    minimal: &'a Minimal,
    unit: Unit,
    names: Names<'a>,
}

/// Every piece of code that this writes ends in a jump.
impl Writer<'_> {
    fn token(&mut self, graph: &Graph) -> TokenStream {
        let gap = patterns::run(&graph.gap).map(|run| quote!(__text.skip_gap(#run);));
        let token = self.node(graph, 0);
        quote!(#gap __text.begin(); #token)
    }

    fn node(&mut self, graph: &Graph, id: usize) -> TokenStream {
        let node = &graph.nodes[id];
        let run = patterns::run(&node.run).map(|run| quote!(__text.skip(#run);));
        let rest = self.literal(graph, id).unwrap_or_else(|| self.choice(graph, id));
        let mut code = quote!(#run #rest);
        for &sequel in &node.sequels {
            let (label, sequel) = (self.names.label(graph, sequel), self.node(graph, sequel));
            code = quote!(#label: { #code } #sequel);
        }
        if node.is_loop {
            let label = self.names.label(graph, id);
            code = quote!(#label: loop { #code });
        }
        code
    }

    /// Takes in one step the bytes that have no alternative, such as the `rue` of `true`.
    fn literal(&mut self, graph: &Graph, mut id: usize) -> Option<TokenStream> {
        let stop = graph.nodes[id].stop;
        let only_byte = |node: &Node| match (&node.bytes[..], &node.characters[..]) {
            ([Arm { on, next }], []) if node.stop == stop => match on[..] {
                [(first, last)] if first == last => Some((first as u8, *next)),
                _ => None,
            },
            _ => None,
        };
        let (byte, mut next) = only_byte(&graph.nodes[id])
            .filter(|_| matches!(stop, Stop::Unfinished | Stop::Table))?;
        let mut bytes = vec![byte];
        while let Next::Node(to) = next
            && let node = &graph.nodes[to]
            && (to > id && !node.is_shared && !node.is_loop)
            && (node.run.is_empty() && node.sequels.is_empty())
            && let Some((byte, after)) = only_byte(node)
        {
            bytes.push(byte);
            (id, next) = (to, after);
        }
        let (bytes, stop) = (Literal::byte_string(&bytes), self.stop(stop, 0));
        let (stop, next) = (stop.code(), self.next(graph, id, next).code());
        Some(quote!(if !__text.take_all(#bytes) { #stop } #next))
    }

    fn choice(&mut self, graph: &Graph, id: usize) -> TokenStream {
        let node = &graph.nodes[id];
        if id > 0 && node.arms().next().is_none() {
            return self.stop(node.stop, 0).code();
        }
        let mut arms = TokenStream::new();
        // rustc makes a jump table of single bytes, but only of those before the first range.
        let mut bytes = Vec::from_iter(&node.bytes);
        bytes.sort_by_key(|arm| patterns::has_range(&arm.on));
        for arm in bytes {
            let is_wide = self.unit == Unit::Char && arm.on.iter().any(|&(_, last)| last >= 0x80);
            let (pattern, next) = (patterns::bytes(&arm.on), self.arm(graph, id, arm, is_wide));
            arms.extend(quote!(Some(#pattern) => #next));
        }
        let otherwise = self.stop(node.stop, 1).arm();
        if !node.characters.is_empty() {
            let characters = node.characters.iter().map(|arm| {
                let (pattern, next) =
                    (patterns::characters(&arm.on), self.arm(graph, id, arm, true));
                quote!(#pattern => #next)
            });
            arms.extend(quote! {
                Some(0x80..) => match __text.character() { #(#characters)* _ => #otherwise },
            });
        }
        let end = (id == 0).then(|| quote!(None => return Match::END,));
        quote!(match __text.take() { #arms #end _ => #otherwise })
    }

    fn arm(&mut self, graph: &Graph, from: usize, arm: &Arm, is_wide: bool) -> TokenStream {
        let next = self.next(graph, from, arm.next);
        let passes_the_rest = match arm.next {
            // A run has all the bytes outside ASCII, or none.
            Next::Node(to) => graph.nodes[to].run.last().is_some_and(|&(_, last)| last >= 0x80),
            next => next == Next::Stop(Stop::Table),
        };
        if is_wide && !passes_the_rest {
            let next = next.code();
            quote!({ __text.finish_character(); #next })
        } else {
            next.arm()
        }
    }

    fn next(&mut self, graph: &Graph, from: usize, next: Next) -> Code {
        match next {
            Next::Stop(stop) => self.stop(stop, 0),
            Next::Word(index) => {
                let index = Literal::usize_unsuffixed(index);
                Code::Jump(quote!(return __text.keyword_or_word(__SCANNER_SHORTCUTS, #index)))
            }
            Next::Node(to) if to > from && !graph.nodes[to].is_shared => {
                Code::Statements(self.node(graph, to))
            }
            Next::Node(to) => {
                let label = self.names.label(graph, to);
                Code::Jump(if to > from { quote!(break #label) } else { quote!(continue #label) })
            }
        }
    }

    /// `taken` counts the bytes that were read in vain.
    fn stop(&mut self, stop: Stop, taken: usize) -> Code {
        let (back, jump) = match stop {
            Stop::Match { rule, back } if self.minimal.is_dropped(rule) => {
                (back + taken, quote!(continue 'token))
            }
            Stop::Match { rule, back } => {
                let name = self.names.rule(rule);
                (back + taken, quote!(break 'token Rule::#name))
            }
            Stop::Unfinished => (taken, quote!(return Match::UNFINISHED)),
            Stop::Unexpected => (0, quote!(return Match::UNEXPECTED)),
            Stop::Table => (0, quote!(return Match::DECLINED)),
        };
        if back == 0 {
            return Code::Jump(jump);
        }
        let back = Literal::usize_unsuffixed(back);
        Code::Statements(quote!(__text.give_back(#back); #jump;))
    }
}

enum Code {
    Jump(TokenStream),
    Statements(TokenStream),
}

impl Code {
    fn code(self) -> TokenStream {
        match self {
            Self::Jump(jump) => quote!(#jump;),
            Self::Statements(statements) => statements,
        }
    }

    fn arm(self) -> TokenStream {
        match self {
            Self::Jump(jump) => quote!(#jump,),
            Self::Statements(statements) => quote!({ #statements }),
        }
    }
}
