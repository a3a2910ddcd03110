//! A class of characters as a minimal acyclic automaton over their UTF-8 bytes.

use super::nfa::Ranges;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};
use std::collections::HashMap;

/// Sets of bytes, each with the number of the node it leads to.
type Edges = Vec<(Ranges, usize)>;

/// Node 0 is the end of the character and `nodes[i]` is node `i + 1`. Children precede parents.
#[derive(Clone)]
pub struct Trie {
    pub nodes: Vec<Edges>,
    pub root: usize,
}

impl Trie {
    pub fn new(ranges: &[(u32, u32)]) -> Self {
        let sequences: Vec<Utf8Sequence> = (ranges.iter())
            .filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)))
            .flat_map(|(low, high)| Utf8Sequences::new(low, high))
            .collect();
        let mut trie = Self { nodes: Vec::new(), root: 0 };
        trie.root = trie.add(&sequences, 0, &mut HashMap::new());
        trie
    }

    /// Adds the node for `sequences`, which agree on their first `depth` bytes.
    fn add(
        &mut self,
        sequences: &[Utf8Sequence],
        depth: usize,
        known: &mut HashMap<Edges, usize>,
    ) -> usize {
        if sequences.first().is_some_and(|sequence| sequence.len() == depth) {
            return 0;
        }
        let mut edges = Edges::new();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let bytes = group[0].as_slice()[depth];
            let range = (bytes.start.into(), bytes.end.into());
            let child = self.add(group, depth + 1, known);
            match edges.iter_mut().find(|(_, target)| *target == child) {
                Some((ranges, _)) => ranges.push(range),
                None => edges.push((vec![range], child)),
            }
        }
        *known.entry(edges).or_insert_with_key(|edges| {
            self.nodes.push(edges.clone());
            self.nodes.len()
        })
    }
}
