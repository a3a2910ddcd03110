//! The minimal DFA as diagrams and tables.

use super::automaton::{Automaton, Node, Transition};
use super::label::{Ranges, label};
use super::rules::Inspection;
use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

impl Inspection {
    /// The transition diagram in Graphviz's DOT language. An accepting state has a double border
    /// and its rule's name, with `?` if that depends on an anchor or on `not_followed_by`.
    #[inline]
    pub fn graphviz(&self) -> String {
        let automaton = Automaton::new(*self);
        let quote =
            |text: &str| text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
        let mut text = String::from("digraph scanner {\n  rankdir=LR;\n  node [shape=circle];\n");
        for (index, (name, state)) in automaton.starts.iter().enumerate() {
            text += &format!("  start{index} [shape=plaintext, label=\"{}\"];\n", quote(name));
            text += &format!("  start{index} -> {state};\n");
        }
        for (state, node) in automaton.states() {
            if !node.accepts.is_empty() {
                let names = quote(&node.accepts.join(", "));
                text += &format!(
                    "  {state} [shape=ellipse, peripheries=2, label=\"{state}\\n{names}\"];\n"
                );
            }
            for (next, label) in automaton.edges(node) {
                text += &format!("  {state} -> {next} [label=\"{}\"];\n", quote(&label));
            }
        }
        text + "}\n"
    }

    /// The same diagram as a Mermaid flowchart.
    #[inline]
    pub fn mermaid(&self) -> String {
        let automaton = Automaton::new(*self);
        // Mermaid reads HTML and Markdown in labels, so all punctuation goes as entities.
        let escape = |character: char| match character.is_ascii_punctuation() {
            true => format!("#{};", u32::from(character)),
            false => character.into(),
        };
        let quote = |text: &str| text.chars().map(escape).collect::<String>();
        let mut text = String::from("flowchart LR\n");
        for (index, (name, state)) in automaton.starts.iter().enumerate() {
            text += &format!("  start{index}[\"{}\"] --> s{state}\n", quote(name));
        }
        for (state, node) in automaton.states() {
            text += &match node.accepts.join(", ") {
                names if names.is_empty() => format!("  s{state}((\"{state}\"))\n"),
                names => format!("  s{state}(((\"{state} {}\")))\n", quote(&names)),
            };
            for (next, label) in automaton.edges(node) {
                text += &format!("  s{state} -->|\"{}\"| s{next}\n", quote(&label));
            }
        }
        text
    }

    /// The NEXT STATE and OUTPUT tables as text, with a row for each state and a column for each
    /// class.
    ///
    /// Where a token ends, OUTPUT names its rule, or has `!` to back up or report an error, and
    /// NEXT STATE is where the same character takes the next token, or `-` if nowhere certain.
    #[inline]
    pub fn tables(&self) -> String {
        let automaton = Automaton::new(*self);
        let next_state = automaton.grid(|_, cell| match cell {
            Transition::Restart(0) => "-".into(),
            Transition::Move(next) | Transition::Restart(next) => next.to_string(),
        });
        let output = automaton.grid(|node, cell| match cell {
            Transition::Move(_) => ".".into(),
            Transition::Restart(_) if node.accepts.is_empty() => "!".into(),
            Transition::Restart(_) => node.accepts.join("/"),
        });
        format!("NEXT STATE\n{next_state}\nOUTPUT\n{output}")
    }
}

impl Automaton {
    #[inline]
    fn states(&self) -> impl Iterator<Item = (usize, &Node)> {
        self.nodes.iter().enumerate().skip(1)
    }

    #[inline]
    fn edges(&self, node: &Node) -> impl Iterator<Item = (usize, String)> {
        let mut edges = BTreeMap::<usize, Ranges>::new();
        for (class, next) in node.moves() {
            edges.entry(next).or_default().extend(&self.classes[class]);
        }
        edges.into_iter().map(|(next, ranges)| (next, label(&ranges, self.unit)))
    }

    #[inline]
    fn grid(&self, entry: impl Fn(&Node, Transition) -> String) -> String {
        let mut rows = vec![vec![String::from("state")]];
        rows[0].extend(self.classes.iter().map(|ranges| label(ranges, self.unit)));
        for (state, node) in self.states() {
            let entries = node.transitions.iter().map(|&cell| entry(node, cell));
            rows.push([state.to_string()].into_iter().chain(entries).collect());
        }
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<usize> = (0..rows[0].len()).filter_map(width).collect();
        let mut text = String::new();
        for row in &rows {
            let padded = row.iter().zip(&widths).map(|(entry, &width)| format!("{entry:width$}  "));
            text += padded.collect::<String>().trim_end();
            text.push('\n');
        }
        text
    }
}
