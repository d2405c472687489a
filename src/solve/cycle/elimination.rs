//! The values of a Markov chain, by eliminating its states one at a time.
//!
//! A state's chance of moving on is found by adding up its other edges, never by subtracting its loop
//! from 1 (after Grassmann, Taksar and Heyman). So doubles keep their relative accuracy however rarely a
//! cycle is left. They are still only a guess to be proved; with rationals the result is exact.

use super::budget::Budget;
use super::field::Field;
use super::system::System;
use crate::budget::{Buffer, Charge, bytes_of};
use crate::diagnostic::Result;
use crate::game::NONE;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The work of setting a state up and passing it through the queue.
const WORK_PER_STATE: usize = 60;
/// A state's list of sources, its numbers, and two places in the queue.
const CHAIN_BYTES_PER_STATE: u64 = 80;
/// A place in a list of sources, which grows by doubling.
const SOURCE_BYTES: u64 = 6;

/// The values when every state takes its choice in `strategy`. None if some state never leaves the component.
pub fn evaluate<N: Field>(
    system: &System<N>,
    gains: &[N],
    strategy: &[u32],
    budget: &mut Budget,
) -> Result<Option<Vec<N>>> {
    budget.spend(WORK_PER_STATE * strategy.len())?;
    let mut charge = budget.watch.charge(bytes_of::<(usize, Equation<N>)>(strategy.len()))?;
    let mut chain = Chain::new(system, gains, strategy, budget.watch.charge(0)?)?;
    let mut eliminated = Vec::with_capacity(strategy.len());
    while let Some(state) = chain.cheapest() {
        let Some(equation) = chain.eliminate(state, budget)? else { return Ok(None) };
        eliminated.push((state, equation));
    }
    charge.absorb(chain.into_equations_charge());
    charge.add(bytes_of::<N>(strategy.len()))?;
    // Each equation mentions only states that were eliminated after its own.
    let mut values = vec![N::ZERO; strategy.len()];
    for (state, equation) in eliminated.into_iter().rev() {
        let equation_bytes = equation.owned_bytes();
        let Equation { edges, gain, .. } = equation;
        let mut value = gain;
        for edge in &edges {
            value.add(&edge.weight.product(&values[edge.target as usize]));
        }
        budget.spend(value.cost().saturating_mul(edges.len()))?;
        charge.give_back(equation_bytes);
        charge.add(value.digit_bytes())?;
        values[state] = value;
    }
    Ok(Some(values))
}

struct Edge<N> {
    target: u32,
    weight: N,
}

/// A state is worth its gain plus the weighted values of its targets. Its loop is left out.
struct Equation<N> {
    edges: Vec<Edge<N>>,
    /// The probability of leaving the component.
    leaving: N,
    gain: N,
}

impl<N: Field> Equation<N> {
    const EMPTY: Equation<N> = Equation { edges: Vec::new(), leaving: N::ZERO, gain: N::ZERO };

    /// What it takes beyond its fixed size.
    #[inline]
    fn owned_bytes(&self) -> u64 {
        let weights = self.edges.iter().map(|edge| &edge.weight).chain([&self.leaving, &self.gain]);
        self.edges.bytes() + if N::IS_EXACT { weights.map(N::digit_bytes).sum() } else { 0 }
    }

    /// Adds weighted edges, except loops on `own`. `position` is scratch space, all [`NONE`] before and after.
    fn merge(
        &mut self,
        own: u32,
        edges: impl Iterator<Item = Edge<N>>,
        position: &mut [u32],
        mut on_new: impl FnMut(&Edge<N>),
    ) {
        for (at, edge) in self.edges.iter().enumerate() {
            position[edge.target as usize] = at as u32;
        }
        for edge in edges.filter(|edge| edge.target != own) {
            match self.edges.get_mut(position[edge.target as usize] as usize) {
                Some(known) => known.weight.add(&edge.weight),
                None => {
                    position[edge.target as usize] = self.edges.len() as u32;
                    on_new(&edge);
                    self.edges.push(edge);
                }
            }
        }
        for edge in &self.edges {
            position[edge.target as usize] = NONE;
        }
    }

    /// The equation on condition of not looping. None if the state never moves on, as far as the arithmetic can tell.
    fn without_loop(mut self) -> Option<Equation<N>> {
        let mut onward = self.leaving.clone();
        for edge in &self.edges {
            onward.add(&edge.weight);
        }
        if onward <= N::ZERO {
            return None;
        }
        for edge in &mut self.edges {
            edge.weight = edge.weight.quotient(&onward);
        }
        self.leaving = self.leaving.quotient(&onward);
        self.gain = self.gain.quotient(&onward);
        Some(self)
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// As it was when the state was queued.
    fill: u64,
    state: u32,
}

/// What is left of the Markov chain.
struct Chain<N> {
    equations: Vec<Equation<N>>,
    /// The states with an edge to each state, and some that are gone.
    sources: Vec<Vec<u32>>,
    /// How many of them are not gone.
    degree: Vec<u32>,
    gone: Vec<bool>,
    queue: BinaryHeap<Reverse<Candidate>>,
    /// For [`Equation::merge`].
    position: Vec<u32>,
    /// For what the equations own, also those that are taken out.
    equations_charge: Charge,
    /// For all else.
    charge: Charge,
}

impl<N: Field> Chain<N> {
    fn new(system: &System<N>, gains: &[N], strategy: &[u32], mut charge: Charge) -> Result<Chain<N>> {
        let count = strategy.len();
        charge.add(bytes_of::<Equation<N>>(count) + CHAIN_BYTES_PER_STATE * count as u64)?;
        let mut equations_charge = charge.budget().empty_charge();
        let mut position = vec![NONE; count];
        let mut sources: Vec<Vec<u32>> = vec![Vec::new(); count];
        let mut equations = Vec::with_capacity(count);
        for (state, &choice) in (0..).zip(strategy) {
            let choice = choice as usize;
            let leaving = system.leaving(choice).clone();
            let mut equation = Equation { edges: Vec::new(), leaving, gain: gains[system.row(choice)].clone() };
            let edges =
                system.edges(choice).map(|(target, weight)| Edge { target: target as u32, weight: weight.clone() });
            equation.merge(state, edges, &mut position, |edge| sources[edge.target as usize].push(state));
            equations_charge.add(equation.owned_bytes())?;
            charge.add(SOURCE_BYTES * equation.edges.len() as u64)?;
            equations.push(equation);
        }
        let degree = sources.iter().map(|sources| sources.len() as u32).collect();
        let gone = vec![false; count];
        let mut chain =
            Chain { equations, sources, degree, gone, queue: BinaryHeap::new(), position, equations_charge, charge };
        chain.queue = (0..count).map(|state| Reverse(chain.candidate(state))).collect();
        Ok(chain)
    }

    fn into_equations_charge(self) -> Charge {
        self.equations_charge
    }

    /// Eliminating a state joins each of its sources to each of its targets: that many edges are its fill.
    #[inline]
    fn candidate(&self, state: usize) -> Candidate {
        let fill = u64::from(self.degree[state]) * self.equations[state].edges.len() as u64;
        Candidate { fill, state: state as u32 }
    }

    /// The state with about the least fill (Markowitz).
    #[inline]
    fn cheapest(&mut self) -> Option<usize> {
        while let Some(Reverse(queued)) = self.queue.pop() {
            let state = queued.state as usize;
            if self.gone[state] {
                continue;
            }
            let current = self.candidate(state);
            if current.fill <= queued.fill {
                return Some(state);
            }
            self.queue.push(Reverse(current));
        }
        None
    }

    /// Takes a state out of the chain, and gives its equation. None if it never moves on.
    #[inline]
    fn eliminate(&mut self, state: usize, budget: &mut Budget) -> Result<Option<Equation<N>>> {
        let taken = std::mem::replace(&mut self.equations[state], Equation::EMPTY);
        self.equations_charge.give_back(taken.owned_bytes());
        let Some(equation) = taken.without_loop() else { return Ok(None) };
        self.equations_charge.add(equation.owned_bytes())?;
        self.gone[state] = true;
        let sources = std::mem::take(&mut self.sources[state]);
        for &source in &sources {
            if !self.gone[source as usize] {
                self.substitute(source, state as u32, &equation, budget)?;
            }
        }
        self.charge.give_back(SOURCE_BYTES * sources.len() as u64);
        for edge in &equation.edges {
            let target = edge.target as usize;
            self.degree[target] -= 1;
            if self.degree[target] <= 1 {
                self.queue.push(Reverse(self.candidate(target)));
            }
        }
        Ok(Some(equation))
    }

    /// Replaces the edge from `source` to `state` by that state's equation.
    #[inline]
    fn substitute(&mut self, source: u32, state: u32, equation: &Equation<N>, budget: &mut Budget) -> Result<()> {
        let into = &mut self.equations[source as usize];
        let Some(at) = into.edges.iter().position(|edge| edge.target == state) else { return Ok(()) };
        self.equations_charge.give_back(into.owned_bytes());
        let share = into.edges.swap_remove(at).weight;
        // One for each edge, one for leaving and one for the gain.
        let products = equation.edges.len() + 2;
        let cost = share.cost().max(equation.gain.cost());
        budget.spend(cost.saturating_mul(products).saturating_add(into.edges.len()))?;
        into.leaving.add(&share.product(&equation.leaving));
        into.gain.add(&share.product(&equation.gain));
        let edges = equation.edges.iter().map(|edge| Edge { target: edge.target, weight: share.product(&edge.weight) });
        let edges_before = into.edges.len();
        into.merge(source, edges, &mut self.position, |edge| {
            self.sources[edge.target as usize].push(source);
            self.degree[edge.target as usize] += 1;
        });
        self.charge.add(SOURCE_BYTES * (into.edges.len() - edges_before) as u64)?;
        self.equations_charge.add(into.owned_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Side::Maximiser;
    use crate::limits::{Limits, Watch};
    use crate::number::{Rational, nearest, parse_fraction};

    fn fraction(text: &str) -> Rational {
        parse_fraction(text).unwrap()
    }

    fn values<N: Field>(system: &System<N>, gains: &[N]) -> Option<Vec<N>> {
        let watch = Watch::silent(Limits::default());
        evaluate(system, gains, &system.arena.first_choices(), &mut Budget::unlimited(&watch)).unwrap()
    }

    #[test]
    fn a_fair_walk_lasts_the_product_of_its_distances_to_the_ends() {
        // The positions 1, 2 and 3 between the ends 0 and 4. Each step gains 1.
        let walk = System::of(
            &[
                (Maximiser, &[&[(NONE, "1/2"), (1, "1/2")]]),
                (Maximiser, &[&[(0, "1/2"), (2, "1/2")]]),
                (Maximiser, &[&[(1, "1/2"), (NONE, "1/2")]]),
            ],
            fraction,
        );
        assert_eq!(values(&walk, &["1"; 3].map(fraction)).unwrap(), ["3", "4", "3"].map(fraction));
    }

    #[test]
    fn doubles_stay_accurate_where_staying_rounds_to_certainty() {
        // A round has two steps, and 1e20 rounds are expected.
        let rarely_left = System::of(
            &[(Maximiser, &[&[(1, "1")]]), (Maximiser, &[&[(0, "0.99999999999999999999"), (NONE, "1e-20")]])],
            |text| nearest(&fraction(text)),
        );
        let steps = values(&rarely_left, &[1.0, 1.0]).unwrap()[0];
        assert!((steps / 2e20 - 1.0).abs() < 1e-14, "{steps}");
    }

    #[test]
    fn a_cycle_that_is_never_left_has_no_values() {
        let closed = System::of(&[(Maximiser, &[&[(1, "1")]]), (Maximiser, &[&[(0, "1")]])], fraction);
        assert_eq!(values(&closed, &["1"; 2].map(fraction)), None);
    }
}
