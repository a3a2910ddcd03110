//! Orders nodes so that `break` and `continue` can make every jump (after Ramsey, 2022).
//!
//! A node that one arm leads to is written in that arm. One that several lead to follows a labelled
//! block, around the last node that every way to it passes. A jump back needs a `loop`, which has one
//! way in: where a cycle has more, the node jumped to is copied.

use super::{Next, Node, Stop};

/// Copying need not come to an end, so past this many a jump goes to the table.
const MOST_COPIES: usize = 16;

pub fn nest(mut nodes: Vec<Node>) -> Vec<Node> {
    let mut copies = 0;
    let dominators = loop {
        nodes = in_reverse_postorder(&nodes);
        let dominators = dominators(&nodes);
        let Some((from, to)) = jump_into_a_cycle(&nodes, &dominators) else { break dominators };
        copies += 1;
        let next =
            if copies <= MOST_COPIES { Next::Node(nodes.len()) } else { Next::Stop(Stop::Table) };
        nodes.push(nodes[to].clone());
        let arms = nodes[from].arms_mut();
        arms.filter(|arm| arm.next == Next::Node(to)).for_each(|arm| arm.next = next);
    };
    let mut ways_in = vec![0; nodes.len()];
    for (from, to) in jumps(&nodes) {
        nodes[to].is_loop |= to <= from;
        ways_in[to] += usize::from(to > from);
    }
    for id in (0..nodes.len()).filter(|&id| ways_in[id] > 1) {
        nodes[id].is_shared = true;
        nodes[dominators[id]].sequels.push(id);
    }
    nodes
}

fn jumps(nodes: &[Node]) -> Vec<(usize, usize)> {
    let nodes = nodes.iter().enumerate();
    nodes.flat_map(|(from, node)| node.successors().map(move |to| (from, to))).collect()
}

/// Drops the nodes that nothing leads to.
fn in_reverse_postorder(nodes: &[Node]) -> Vec<Node> {
    fn visit(nodes: &[Node], id: usize, is_seen: &mut [bool], order: &mut Vec<usize>) {
        if !std::mem::replace(&mut is_seen[id], true) {
            nodes[id].successors().for_each(|next| visit(nodes, next, is_seen, order));
            order.push(id);
        }
    }
    let (mut order, mut numbers) = (Vec::new(), vec![0; nodes.len()]);
    visit(nodes, 0, &mut vec![false; nodes.len()], &mut order);
    order.reverse();
    order.iter().enumerate().for_each(|(number, &id)| numbers[id] = number);
    let mut ordered = Vec::from_iter(order.iter().map(|&id| nodes[id].clone()));
    for arm in ordered.iter_mut().flat_map(Node::arms_mut) {
        if let Next::Node(next) = &mut arm.next {
            *next = numbers[*next];
        }
    }
    ordered
}

/// For each node, the last other node on every way to it that makes no jump back.
fn dominators(nodes: &[Node]) -> Vec<usize> {
    let mut dominators: Vec<Option<usize>> = vec![None; nodes.len()];
    for (from, to) in jumps(nodes).into_iter().filter(|(from, to)| from < to) {
        let (mut one, mut other) = (from, dominators[to].unwrap_or(from));
        while one != other {
            (one, other) = (one.min(other), dominators[one.max(other)].unwrap_or(0));
        }
        dominators[to] = Some(one);
    }
    dominators.into_iter().map(Option::unwrap_or_default).collect()
}

/// A jump back to a node that need not have been passed.
fn jump_into_a_cycle(nodes: &[Node], dominators: &[usize]) -> Option<(usize, usize)> {
    jumps(nodes).into_iter().find(|&(from, to)| {
        let mut passed = from;
        while passed > to {
            passed = dominators[passed];
        }
        to <= from && passed != to
    })
}
