//! A random text that a rule wins.
//!
//! It is a depth-first search through the rule's nodes, with each choice in random order. Usually
//! the first path wins. If it does not, as when a name turns out to be a keyword, the search goes
//! back. It never goes on twice from the same node with the same threads of the earlier rules, so it
//! ends. The first searches try one random member of each set. The last tries them all, so it finds
//! a text even for a rule that wins very few.

use super::description::{Node, NodeId, Role, Set};
use super::nfa::{Candidate, Mode, Simulator, Thread, Trial};
use super::rules::Rule;
use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use scanner_driver::table::Unit;
use scanner_driver::walk::input::Input;

/// Up to this length the first path may pass a place again, which is what lets a repeat go round.
const FREE_LENGTH: usize = 32;
const QUICK_SEARCHES: usize = 16;
/// Where the characters that anchors tell apart begin, and those after the surrogates.
const KIND_STARTS: [u32; 15] =
    [0x0A, 0x0B, 0x0D, 0x0E, 0x30, 0x3A, 0x41, 0x5B, 0x5F, 0x60, 0x61, 0x7B, 0xD7, 0xD8, 0xE000];

impl Rule {
    /// A random text that this rule wins whole, when the text is all of the input. So a name is
    /// never a keyword. The same seed gives the same text, and a text scanner's is UTF-8.
    ///
    /// The rule wins it in all its scan states and dialects. If no text is won in all, then in the
    /// first where one is. It is `None` if the rule wins nothing without text before or after it, or
    /// nothing within `max_token_len`. Callbacks and fields may still refuse a sample.
    ///
    /// ```
    /// use scanner_runtime::Scanner;
    ///
    /// #[derive(Scanner)]
    /// enum Token {
    ///     #[token("a")]
    ///     Article,
    ///     #[regex("[ab]")]
    ///     Letter,
    /// }
    ///
    /// let letter = Token::inspect().rules().find(|rule| rule.name() == "Letter").unwrap();
    /// assert_eq!(letter.sample(7).unwrap(), b"b");
    /// ```
    #[inline]
    pub fn sample(&self, seed: u64) -> Option<Vec<u8>> {
        let own = Some(Candidate::of(*self)).filter(|own| !own.details.needs_context)?;
        let earlier =
            self.inspection.rules().take_while(|rule| rule.record.entry != self.record.entry);
        let (earlier, scans) = (earlier.map(Candidate::of), Vec::from_iter(own.details.scans()));
        let each_alone = scans.chunks(1).filter(|_| scans.len() > 1);
        [&scans[..]].into_iter().chain(each_alone).find_map(|scans| {
            let is_rival = |rule: &Candidate| scans.iter().any(|&scan| rule.details.is_in(scan));
            let rules = earlier.clone().filter(is_rival).chain([own]).collect();
            let mut search = Search::new(rules, seed);
            let quick = (0..QUICK_SEARCHES).find_map(|_| search.run(Members::One));
            quick.or_else(|| search.run(Members::All))
        })
    }
}

/// The threads of each rule that can still match, with its index among the search's rules.
type Live = Rc<[(usize, Vec<Thread>)]>;

/// How many members of a set a search tries.
#[derive(Clone, Copy, PartialEq)]
enum Members {
    One,
    All,
}

enum Task {
    Visit(NodeId),
    Read(u32, NodeId),
    /// Tries a member of each part of the set that the rules tell apart.
    ReadEach(Set, NodeId),
}

struct Search {
    /// The rules that win a tie against the sampled one, and then that.
    rules: Vec<Candidate>,
    own: Candidate,
    simulator: Simulator,
    random: u64,
    prefers_ascii: bool,
    /// Repeats tend to go on until the text is this long.
    wanted_length: usize,
    text: Vec<u8>,
}

impl Search {
    #[inline]
    fn new(rules: Vec<Candidate>, random: u64) -> Self {
        let own = rules[rules.len() - 1];
        let (simulator, text) = (Simulator::new(own.rule.inspection), Vec::new());
        let mut search =
            Self { rules, own, simulator, random, prefers_ascii: true, wanted_length: 0, text };
        (search.prefers_ascii, search.wanted_length) = (search.below(6) > 0, search.below(12));
        search
    }

    #[inline]
    fn run(&mut self, members: Members) -> Option<Vec<u8>> {
        let Candidate { rule, details } = self.own;
        let description = rule.inspection.description;
        let is_item = !matches!(details.role, Role::Skip | Role::More);
        let longest = if is_item { description.max_token_len } else { usize::MAX };
        // Under a low limit, a shorter way to a place can succeed where a longer one has failed.
        let least_free_length = if longest < 8 * FREE_LENGTH { longest } else { 0 };
        let mut free_length = least_free_length.max(FREE_LENGTH);
        let all = self.rules.iter().map(|rule| vec![rule.first_thread()]).enumerate();
        let mut tasks = vec![(Task::Visit(rule.record.entry), 0, Live::from_iter(all))];
        let mut seen = BTreeSet::new();
        while let Some((task, length, live)) = tasks.pop() {
            self.text.truncate(length);
            let mut add = |task| tasks.push((task, length, live.clone()));
            let node = match task {
                Task::Visit(node) => node,
                Task::Read(unit, next) => {
                    let live = self.read(unit, &live).filter(|_| self.text.len() <= longest);
                    tasks.extend(live.map(|live| (Task::Visit(next), self.text.len(), live)));
                    continue;
                }
                Task::ReadEach(set, next) => {
                    self.members(set, &live).into_iter().for_each(|it| add(Task::Read(it, next)));
                    continue;
                }
            };
            let threads = live.iter().flat_map(|(_, threads)| threads).map(|thread| thread.node);
            let kinds =
                Input::whole(&self.text).neighbours_in_token(rule.inspection.table, 0, length);
            if !seen.insert((node, length.min(free_length), kinds.ok(), Vec::from_iter(threads))) {
                continue;
            }
            match description.node(node) {
                Node::Accept if self.wins() => return Some(self.text.clone()),
                Node::Read(set, next) if node >= details.context_end => {
                    if members == Members::All {
                        add(Task::ReadEach(set, next));
                    }
                    self.pick(set).into_iter().for_each(|unit| add(Task::Read(unit, next)));
                }
                Node::Accept | Node::Read(..) => free_length = least_free_length,
                Node::Fork(branches) => {
                    let branches = self.order(node, branches.iter().map(NodeId::of).collect());
                    branches.into_iter().for_each(|branch| add(Task::Visit(branch)));
                }
                // `wins` tests these, once the text on both sides is known.
                Node::Anchor(_, next)
                | Node::UnlessByte(_, next)
                | Node::UnlessCharacter(_, next) => {
                    add(Task::Visit(next));
                }
            }
        }
        None
    }

    #[inline]
    fn wins(&mut self) -> bool {
        let (input, end) = (Input::whole(&self.text), self.text.len());
        let mut run = |rule, mode| self.simulator.run(rule, input, 0..end, mode);
        let first = self.rules.iter().position(|rule| run(rule, Mode::AsWritten).end == Some(end));
        first == Some(self.rules.len() - 1) && run(&self.own, Mode::Splitting).token_end == end
    }

    /// Adds `unit` to the text, unless it is a surrogate, and moves the threads over it.
    #[inline]
    fn read(&mut self, unit: u32, live: &Live) -> Option<Live> {
        let mut trial = Trial { stop: self.text.len(), ..Trial::default() };
        match self.own.rule.inspection.table.parts().unit {
            Unit::Byte => self.text.push(unit as u8),
            Unit::Char => self.text.extend(char::from_u32(unit)?.encode_utf8(&mut [0; 4]).bytes()),
        }
        let moved = live.iter().map(|(index, threads)| {
            let (rule, place) = (&self.rules[*index], (Input::whole(&self.text), 0));
            self.simulator.close(rule, threads, place, Mode::AsWritten, &mut trial);
            (*index, Vec::from_iter(self.simulator.after(unit)))
        });
        Some(moved.filter(|(_, threads)| !threads.is_empty()).collect())
    }

    /// The branches of `fork`, with the one to try first at the end.
    #[inline]
    fn order(&mut self, fork: NodeId, mut branches: Vec<NodeId>) -> Vec<NodeId> {
        self.shuffle(&mut branches);
        // Only the branch that goes round a repeat has a higher number than its fork.
        let goes_round = (self.text.len() < self.wanted_length) == (self.below(5) > 0);
        let description = self.own.rule.inspection.description;
        let is_wide = |branch| match description.node(branch) {
            Node::Read(set, _) => set.ranges().next().is_none_or(|(low, _)| low > 0x7F),
            _ => false,
        };
        branches
            .sort_by_key(|&it| (!(self.prefers_ascii && is_wide(it)), (it > fork) == goes_round));
        branches
    }

    #[inline]
    fn pick(&mut self, set: Set) -> Option<u32> {
        let readable = (0x20..0x7F).chain([0x09, 0x0A]).filter(|&unit| set.contains(unit));
        let readable = Vec::from_iter(readable);
        if !readable.is_empty() && (self.prefers_ascii || self.below(2) == 0) {
            return Some(readable[self.below(readable.len())]);
        }
        let (low, high) = set.ranges().nth(self.below(set.ranges().len().max(1)))?;
        // Each size of offset is as likely, or nearly all of `[^a]` would be unassigned characters.
        let offset = self.next() as u32 >> (self.below(18) + 11);
        Some(low + offset % (high - low + 1))
    }

    /// A member of each part of `set` that some thread tells apart, with the first to try at the end.
    #[inline]
    fn members(&mut self, set: Set, live: &Live) -> Vec<u32> {
        let mut sets = vec![set];
        let mut trial = Trial { stop: self.text.len(), ..Trial::default() };
        for (index, threads) in live.iter() {
            let (rule, place) = (&self.rules[*index], (Input::whole(&self.text), 0));
            self.simulator.close(rule, threads, place, Mode::Unconditional, &mut trial);
            sets.extend(self.simulator.sets());
        }
        let edges =
            sets.iter().flat_map(|set| set.ranges()).flat_map(|(low, high)| [low, high + 1]);
        let edges = BTreeSet::from_iter(edges.chain(KIND_STARTS).filter(|&it| set.contains(it)));
        let mut members = Vec::from_iter(edges);
        self.shuffle(&mut members);
        members.sort_by_key(|unit| (0x20..0x7F).contains(unit));
        let (mut parts, kind) =
            (BTreeSet::new(), |unit| KIND_STARTS.partition_point(|&it| it <= unit));
        let part = |unit| (kind(unit), Vec::from_iter(sets.iter().map(|set| set.contains(unit))));
        members.retain(|&unit| parts.insert(part(unit)));
        members
    }

    #[inline]
    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|index| items.swap(index, self.below(index + 1)));
    }

    #[inline]
    fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    /// SplitMix64, which gives unrelated numbers for seeds that are close.
    #[inline]
    fn next(&mut self) -> u64 {
        self.random = self.random.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.random ^ self.random >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }
}
