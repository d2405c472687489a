//! The values of a Markov chain, by eliminating its states one at a time.
//!
//! A state's chance of moving on is found by adding up its other edges, never by subtracting its loop
//! from 1 (after Grassmann, Taksar and Heyman). So doubles keep their relative accuracy however rarely a
//! cycle is left. They are still only a guess to be proved; with rationals the result is exact.

use super::system::{Field, System};
use crate::diagnostic::{Fault, Result};
use crate::game::NONE;
use crate::limits::Watch;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Ends an attempt that costs more than the method it was to replace.
pub struct Budget<'a> {
    left: u64,
    pub watch: &'a Watch<'a>,
}

impl<'a> Budget<'a> {
    pub fn new(work: u64, watch: &'a Watch<'a>) -> Budget<'a> {
        Budget { left: work, watch }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.left = self
            .left
            .checked_sub(work as u64)
            .ok_or_else(|| Fault::general("work-limit", "The method ran out of its budget."))?;
        self.watch.work(work)
    }
}

struct Row<N> {
    edges: Vec<(u32, N)>,
    leaving: N,
    gain: N,
}

impl<N: Field> Row<N> {
    /// Adds weighted edges, except loops on `own`. `position` is scratch space, all [`NONE`] before and after.
    fn merge(
        &mut self,
        own: u32,
        edges: impl Iterator<Item = (u32, N)>,
        position: &mut [u32],
        mut on_new: impl FnMut(u32, &N),
    ) {
        self.edges.iter().enumerate().for_each(|(at, edge)| position[edge.0 as usize] = at as u32);
        for (target, weight) in edges.filter(|edge| edge.0 != own) {
            match self.edges.get_mut(position[target as usize] as usize) {
                Some(edge) => edge.1.add(&weight),
                None => {
                    position[target as usize] = self.edges.len() as u32;
                    on_new(target, &weight);
                    self.edges.push((target, weight));
                }
            }
        }
        self.edges.iter().for_each(|edge| position[edge.0 as usize] = NONE);
    }

    /// Conditions the row on not looping. False if it never moves on, as far as the arithmetic can tell.
    fn normalise(&mut self) -> bool {
        let mut onward = self.leaving.clone();
        self.edges.iter().for_each(|edge| onward.add(&edge.1));
        if onward <= N::ZERO {
            return false;
        }
        let weights = self.edges.iter_mut().map(|edge| &mut edge.1);
        weights.chain([&mut self.leaving, &mut self.gain]).for_each(|number| *number = number.quotient(&onward));
        true
    }
}

/// The values when every state takes its choice in `strategy`. None if some state never leaves the component.
pub fn evaluate<N: Field>(
    system: &System<N>,
    gains: &[N],
    strategy: &[u32],
    budget: &mut Budget,
) -> Result<Option<Vec<N>>> {
    let count = strategy.len();
    budget.spend(60 * count)?;
    let mut position = vec![NONE; count];
    let mut sources: Vec<Vec<u32>> = vec![Vec::new(); count];
    let mut rows = Vec::with_capacity(count);
    for (state, &choice) in (0..).zip(strategy) {
        let choice = choice as usize;
        let mut row =
            Row { edges: Vec::new(), leaving: system.leaving(choice).clone(), gain: gains[system.row(choice)].clone() };
        let edges = system.edges(choice).map(|(target, weight)| (target as u32, weight.clone()));
        row.merge(state, edges, &mut position, |target, _| sources[target as usize].push(state));
        rows.push(row);
    }
    // Cheapest first (Markowitz): eliminating a state joins each of its sources to each of its targets.
    let mut degree: Vec<u32> = sources.iter().map(|sources| sources.len() as u32).collect();
    let fill =
        |degree: &[u32], rows: &[Row<N>], state: usize| u64::from(degree[state]) * rows[state].edges.len() as u64;
    let mut queue: BinaryHeap<_> =
        (0..count).map(|state| Reverse((fill(&degree, &rows, state), state as u32))).collect();
    let (mut gone, mut order, mut bytes) = (vec![false; count], Vec::with_capacity(count), 0);
    while let Some(Reverse((estimate, pivot))) = queue.pop() {
        let state = pivot as usize;
        if gone[state] {
            continue;
        } else if fill(&degree, &rows, state) > estimate {
            queue.push(Reverse((fill(&degree, &rows, state), pivot)));
            continue;
        }
        let mut row = std::mem::replace(&mut rows[state], Row { edges: Vec::new(), leaving: N::ZERO, gain: N::ZERO });
        if !row.normalise() {
            return Ok(None);
        }
        gone[state] = true;
        for source in std::mem::take(&mut sources[state]).into_iter().filter(|&source| !gone[source as usize]) {
            let into = &mut rows[source as usize];
            let Some(at) = into.edges.iter().position(|edge| edge.0 == pivot) else { continue };
            let (_, share) = into.edges.swap_remove(at);
            budget.spend(
                share.cost().max(row.gain.cost()).saturating_mul(row.edges.len() + 2).saturating_add(into.edges.len()),
            )?;
            into.leaving.add(&share.product(&row.leaving));
            into.gain.add(&share.product(&row.gain));
            let edges = row.edges.iter().map(|(target, weight)| (*target, share.product(weight)));
            into.merge(source, edges, &mut position, |target, weight| {
                sources[target as usize].push(source);
                degree[target as usize] += 1;
                bytes += weight.bytes() as u64;
            });
        }
        budget.watch.memory(bytes)?;
        for &(target, _) in &row.edges {
            degree[target as usize] -= 1;
            if degree[target as usize] <= 1 {
                queue.push(Reverse((fill(&degree, &rows, target as usize), target)));
            }
        }
        order.push((state, row));
    }
    let mut values = vec![N::ZERO; count];
    for (state, Row { edges, mut gain, .. }) in order.into_iter().rev() {
        edges.iter().for_each(|(target, weight)| gain.add(&weight.product(&values[*target as usize])));
        budget.spend(gain.cost().saturating_mul(edges.len()))?;
        values[state] = gain;
    }
    Ok(Some(values))
}
