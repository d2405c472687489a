//! The equations of one cyclic component: a choice is worth its gain plus the weighted values of its
//! targets, and a state the best of its choices. Choices that differ only in their targets can share
//! a row of numbers. Gains are listed by row, and kept apart, as one system serves several.

use super::field::Field;
use crate::budget::{Budget, Charge, bytes_of};
use crate::diagnostic::Result;
use crate::game::{Arena, NONE, Room, Side};
use crate::solve::rounding::{Bound, round_down, round_up, slack};

struct Row<N> {
    /// The probability of leaving the component.
    leaving: N,
    first_weight: u32,
    priced: bool,
}

pub struct System<N> {
    pub arena: Arena,
    /// By choice.
    row_of: Vec<u32>,
    rows: Vec<Row<N>>,
    /// Each row's, end to end.
    weights: Vec<N>,
    /// Of any one choice, inside or not.
    most_outcomes: usize,
    /// For all of that.
    charge: Charge,
}

impl<N> System<N> {
    pub fn with_room(room: Room, budget: &Budget) -> Result<System<N>> {
        let charge = budget.charge(room.bytes() + bytes_of::<u32>(room.choices))?;
        let (arena, row_of) = (Arena::with_room(room), Vec::with_capacity(room.choices));
        Ok(System { arena, row_of, rows: Vec::new(), weights: Vec::new(), most_outcomes: 0, charge })
    }

    /// Makes room for one more state, and for so many choices and edges.
    #[inline]
    pub fn reserve(&mut self, choices: usize, edges: usize) -> Result<()> {
        self.arena.reserve(choices, edges, &mut self.charge)?;
        self.charge.reserve(&mut self.row_of, choices)
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// Adds a choice that has an earlier one's row. Its edges must leave in the same places.
    #[inline]
    pub fn add_like(&mut self, row: u32, targets: impl Iterator<Item = u32>) {
        self.arena.add_choice(targets);
        self.row_of.push(row);
    }

    pub fn shrink(&mut self) {
        self.arena.shrink(&mut self.charge);
        self.charge.shrink(&mut self.row_of);
    }

    #[inline]
    pub fn row(&self, choice: usize) -> usize {
        self.row_of[choice] as usize
    }

    /// The weights of a row's edges inside the component.
    pub fn weights_of(&self, row: usize) -> &[N] {
        let end = self.rows.get(row + 1).map_or(self.weights.len(), |next| next.first_weight as usize);
        &self.weights[self.rows[row].first_weight as usize..end]
    }

    pub fn leaving(&self, choice: usize) -> &N {
        &self.rows[self.row(choice)].leaving
    }

    pub fn is_priced(&self, choice: usize) -> bool {
        self.rows[self.row(choice)].priced
    }

    pub fn most_outcomes(&self) -> usize {
        self.most_outcomes
    }

    pub fn has_prices(&self) -> bool {
        self.rows.iter().any(|row| row.priced)
    }

    #[inline(always)]
    pub fn edges(&self, choice: usize) -> impl Iterator<Item = (usize, &N)> {
        let weights = &self.weights[self.rows[self.row(choice)].first_weight as usize..];
        self.arena.targets(choice).iter().map(|&target| target as usize).zip(weights)
    }
}

impl<N: Field> System<N> {
    /// Adds a choice with a new row, and gives the row's number. Edges to [`NONE`] leave the component.
    pub fn add_choice(&mut self, edges: impl Iterator<Item = (u32, N)>, priced: bool) -> Result<u32> {
        let row = self.rows.len() as u32;
        let first_weight = self.weights.len() as u32;
        let mut leaving = N::ZERO;
        for (outcomes, (target, weight)) in (1..).zip(edges) {
            self.most_outcomes = self.most_outcomes.max(outcomes);
            if target == NONE {
                leaving.add(&weight);
            } else {
                self.arena.add_edge(target);
                self.charge.add(weight.digit_bytes())?;
                self.charge.push(&mut self.weights, weight)?;
            }
        }
        self.arena.end_choice();
        self.charge.add(leaving.digit_bytes())?;
        self.charge.push(&mut self.rows, Row { leaving, first_weight, priced })?;
        self.row_of.push(row);
        Ok(row)
    }

    pub fn leaves(&self, choice: usize) -> bool {
        *self.leaving(choice) != N::ZERO
    }

    #[inline(always)]
    pub fn worth(&self, choice: usize, gains: &[N], values: &[N]) -> N {
        let mut sum = gains[self.row(choice)].clone();
        // The innermost loop of all sweeps: `for_each` lets the zipped slices share one counter.
        self.edges(choice).for_each(|(target, weight)| sum.add(&weight.product(&values[target])));
        sum
    }
}

/// A state's best choice.
pub struct Best {
    pub choice: usize,
    pub worth: f64,
}

impl System<f64> {
    /// Whether a row's choices are worth exactly their one target's value.
    #[inline]
    pub fn only_passes_on(&self, row: usize) -> bool {
        let Row { leaving, priced, .. } = self.rows[row];
        leaving == 0.0 && !priced && self.weights_of(row).len() == 1
    }

    /// A copy in which each choice has a row of its own.
    pub fn unshared(&self) -> Result<System<f64>> {
        let mut copy = System::with_room(self.arena.room(), self.charge.budget())?;
        for state in 0..self.arena.state_count() {
            for choice in self.arena.choices(state) {
                let edges = self.edges(choice).map(|(target, &weight)| (target as u32, weight));
                copy.add_choice(edges.chain([(NONE, *self.leaving(choice))]), self.is_priced(choice))?;
            }
            copy.arena.end_state(self.arena.side(state));
        }
        Ok(copy)
    }

    /// Whether some choice is sure to stay in the component, at no price.
    pub fn has_free_choices(&self) -> bool {
        self.rows.iter().any(|row| row.leaving == 0.0 && !row.priced)
    }

    /// A choice's worth, rounded towards a bound beyond any error.
    #[inline(always)]
    pub fn rounded(&self, choice: usize, gains: &[f64], values: &[f64], bound: Bound) -> f64 {
        let worth = self.worth(choice, gains, values);
        let slack = slack(self.arena.edges(choice).len());
        match bound {
            Bound::Lower => round_down(worth, slack),
            Bound::Upper => round_up(worth, slack),
        }
    }

    /// The first of a state's choices with the best rounded worth for its owner.
    #[inline]
    pub fn best(&self, state: usize, gains: &[f64], values: &[f64], bound: Bound) -> Best {
        let choices = self.arena.choices(state);
        let maximises = self.arena.side(state) == Side::Maximiser;
        let mut best = Best { choice: choices.start, worth: self.rounded(choices.start, gains, values, bound) };
        for choice in choices.skip(1) {
            let worth = self.rounded(choice, gains, values, bound);
            let is_better = if maximises { worth > best.worth } else { worth < best.worth };
            if is_better {
                best = Best { choice, worth };
            }
        }
        best
    }
}

/// A choice as its edges: each a target, or [`NONE`], and a probability such as `1/3`.
#[cfg(test)]
pub type Written<'a> = &'a [(u32, &'a str)];

#[cfg(test)]
impl<N: Field> System<N> {
    /// A system without prices, in which each choice has a row of its own.
    pub fn of(states: &[(Side, &[Written])], read: impl Fn(&str) -> N) -> System<N> {
        let mut system = System::with_room(Room::default(), &Budget::unlimited()).unwrap();
        for &(side, choices) in states {
            for edges in choices {
                system
                    .add_choice(edges.iter().map(|&(target, probability)| (target, read(probability))), false)
                    .unwrap();
            }
            system.arena.end_state(side);
        }
        system
    }
}
