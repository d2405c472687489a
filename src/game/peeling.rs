//! Orders the nodes that no cycle leads to by counting their incoming edges (Kahn), before searching the rest.
//!
//! That goes through a game's arrays nearly in order, where a depth-first search waits for memory at every step.

use super::components::{Components, components_within};
use crate::budget::{Budget, Charge, Charged, bytes_of};
use crate::diagnostic::Result;
use std::ops::Range;

/// In place of a count, for a node that is left out.
const ABSENT: u32 = u32::MAX;

/// Like [`components_within`], and quicker where few nodes lie on or after a cycle of several.
pub fn peeled_components(
    count: usize,
    keep: impl Fn(u32) -> bool,
    edges: impl Fn(u32) -> Range<u32>,
    target: impl Fn(u32) -> Option<u32>,
    budget: &Budget,
) -> Result<Components> {
    let counts = budget.charge(bytes_of::<u32>(count))?;
    let waiting = (0..count as u32).map(|node| if keep(node) { 0 } else { ABSENT }).collect();
    let mut peeling = Peeling {
        edges: &edges,
        target: &target,
        waiting,
        peeled: Vec::new(),
        looping: Vec::new(),
        charge: budget.empty_charge(),
    };
    for node in 0..count as u32 {
        peeling.count_edges_from(node);
    }
    for node in 0..count as u32 {
        if peeling.waiting[node as usize] == 0 {
            peeling.peel_up_to(node)?;
        }
    }

    let Peeling { waiting, peeled, looping, charge: _lists, .. } = peeling;
    // The search drops its test, and so the counts, before it begins.
    let waiting = Charged { value: waiting, charge: counts };
    let is_left = move |node: u32| !matches!(waiting[node as usize], 0 | ABSENT);
    let mut found = components_within(count, is_left, edges, target, budget)?;
    found.charge.reserve(&mut found.cycles, looping.len())?;
    found.order.extend(peeled.iter().rev());
    let end = found.order.len() as u32;
    found.cycles.extend(looping.iter().rev().map(|place| end - place - 1..end - place));
    Ok(found)
}

struct Peeling<E, T> {
    edges: E,
    target: T,
    /// By node: how many edges come from other nodes that are not peeled yet.
    waiting: Vec<u32>,
    /// Each before all its successors.
    peeled: Vec<u32>,
    /// The places in `peeled` of the nodes with a loop.
    looping: Vec<u32>,
    /// For those two.
    charge: Charge,
}

// These are calls of their own, as a browser optimises wasm only between calls.
impl<E: Fn(u32) -> Range<u32>, T: Fn(u32) -> Option<u32>> Peeling<E, T> {
    #[inline(never)]
    fn count_edges_from(&mut self, node: u32) {
        if self.waiting[node as usize] == ABSENT {
            return;
        }
        for next in (self.edges)(node).filter_map(&self.target) {
            let waiting = &mut self.waiting[next as usize];
            *waiting = waiting.saturating_add(u32::from(next != node));
        }
    }

    /// Peels a node, and the earlier ones that this frees. Later ones wait their turn, which keeps to the arrays' order.
    #[inline(never)]
    fn peel_up_to(&mut self, last: u32) -> Result<()> {
        let mut place = self.peeled.len();
        self.charge.push(&mut self.peeled, last)?;
        while place < self.peeled.len() {
            self.peel(place, last)?;
            place += 1;
        }
        Ok(())
    }

    #[inline]
    fn peel(&mut self, place: usize, last: u32) -> Result<()> {
        let node = self.peeled[place];
        let mut has_loop = false;
        for next in (self.edges)(node).filter_map(&self.target) {
            let waiting = &mut self.waiting[next as usize];
            if next == node {
                has_loop = true;
            } else if *waiting != ABSENT {
                *waiting -= 1;
                if next < last && *waiting == 0 {
                    self.charge.push(&mut self.peeled, next)?;
                }
            }
        }
        if has_loop {
            self.charge.push(&mut self.looping, place as u32)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Stretch::{Acyclic, Cyclic};

    #[test]
    fn peeled_nodes_come_after_the_rest_and_keep_their_loops() {
        // 0 -> 1 -> 2 <-> 3 -> 4, with a loop on 1. Node 5, which is left out, leads to 0.
        let first_edge = [0, 1, 3, 4, 6, 6, 7];
        let targets = [1, 1, 2, 3, 2, 4, 0];
        let edges = |node: u32| first_edge[node as usize]..first_edge[node as usize + 1];
        let found =
            peeled_components(6, |node| node != 5, edges, |edge| Some(targets[edge as usize]), &Budget::unlimited())
                .unwrap();
        let stretches: Vec<_> = found.stretches().collect();
        assert!(matches!(stretches[..], [Acyclic([4]), Cyclic([2, 3] | [3, 2]), Cyclic([1]), Acyclic([0])]));
    }
}
