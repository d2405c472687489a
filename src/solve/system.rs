//! The equations of one cyclic component: a choice is worth its gain plus the weighted values of its
//! targets, and a state the best of its choices. Choices that differ only in their targets can share
//! a row of numbers. Gains are listed by row, and kept apart, as one system serves several.

use super::estimate::{round_down, round_up, slack};
use crate::game::{Arena, NONE};
use crate::number::{Rational, bits};

pub trait Field: Clone + PartialOrd {
    const ZERO: Self;
    const IS_EXACT: bool;
    fn add(&mut self, other: &Self);
    fn product(&self, other: &Self) -> Self;
    fn quotient(&self, other: &Self) -> Self;
    /// Whether this is larger by more than a share `margin`, which exact numbers ignore.
    fn exceeds(&self, other: &Self, margin: f64) -> bool;
    /// The work of one operation, in units of one edge of a sweep.
    fn cost(&self) -> usize;
    fn bytes(&self) -> usize;
}

impl Field for f64 {
    const ZERO: f64 = 0.0;
    const IS_EXACT: bool = false;

    fn add(&mut self, other: &f64) {
        *self += other;
    }

    fn product(&self, other: &f64) -> f64 {
        self * other
    }

    fn quotient(&self, other: &f64) -> f64 {
        self / other
    }

    fn exceeds(&self, other: &f64, margin: f64) -> bool {
        *self > other + other.abs() * margin + crate::number::TINY
    }

    fn cost(&self) -> usize {
        2
    }

    fn bytes(&self) -> usize {
        32
    }
}

impl Field for Rational {
    const ZERO: Rational = Rational::ZERO;
    const IS_EXACT: bool = true;

    fn add(&mut self, other: &Rational) {
        *self += other;
    }

    fn product(&self, other: &Rational) -> Rational {
        self * other
    }

    fn quotient(&self, other: &Rational) -> Rational {
        self / other
    }

    fn exceeds(&self, other: &Rational, _: f64) -> bool {
        self > other
    }

    fn cost(&self) -> usize {
        let words = bits(self) / 64;
        100 + words.saturating_mul(100 + words / 4)
    }

    fn bytes(&self) -> usize {
        100 + bits(self) / 8
    }
}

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
}

impl<N> System<N> {
    pub fn new() -> System<N> {
        System { arena: Arena::new(), row_of: Vec::new(), rows: Vec::new(), weights: Vec::new() }
    }

    /// Adds a choice that has an earlier one's row. Its edges must leave in the same places.
    #[inline]
    pub fn add_like(&mut self, row: u32, targets: impl Iterator<Item = u32>) {
        self.arena.add_choice(targets);
        self.row_of.push(row);
    }

    pub fn shrink(&mut self) {
        self.arena.shrink();
        self.row_of.shrink_to_fit();
    }

    #[inline]
    pub fn row(&self, choice: usize) -> usize {
        self.row_of[choice] as usize
    }

    pub fn leaving(&self, choice: usize) -> &N {
        &self.rows[self.row(choice)].leaving
    }

    pub fn is_priced(&self, choice: usize) -> bool {
        self.rows[self.row(choice)].priced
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
    pub fn add_choice(&mut self, edges: impl Iterator<Item = (u32, N)>, priced: bool) -> u32 {
        let (mut leaving, first_weight, row) = (N::ZERO, self.weights.len() as u32, self.rows.len() as u32);
        for (target, weight) in edges {
            if target == NONE {
                leaving.add(&weight);
            } else {
                self.arena.add_edge(target);
                self.weights.push(weight);
            }
        }
        self.arena.end_choice();
        self.rows.push(Row { leaving, first_weight, priced });
        self.row_of.push(row);
        row
    }

    pub fn leaves(&self, choice: usize) -> bool {
        *self.leaving(choice) != N::ZERO
    }

    #[inline(always)]
    pub fn worth(&self, choice: usize, gains: &[N], values: &[N]) -> N {
        let mut sum = gains[self.row(choice)].clone();
        self.edges(choice).for_each(|(target, weight)| sum.add(&weight.product(&values[target])));
        sum
    }
}

impl System<f64> {
    /// A choice's worth, rounded up or down beyond any error.
    #[inline(always)]
    pub fn rounded(&self, choice: usize, gains: &[f64], values: &[f64], up: bool) -> f64 {
        let (worth, slack) = (self.worth(choice, gains, values), slack(self.arena.edges(choice).len()));
        if up { round_up(worth, slack) } else { round_down(worth, slack) }
    }

    /// A state's best choice and its rounded worth.
    #[inline]
    pub fn best(&self, state: usize, gains: &[f64], values: &[f64], up: bool) -> (usize, f64) {
        let (choices, maximise) = (self.arena.choices(state), self.arena.maximiser[state]);
        let mut best = (choices.start, self.rounded(choices.start, gains, values, up));
        for choice in choices.skip(1) {
            let worth = self.rounded(choice, gains, values, up);
            if if maximise { worth > best.1 } else { worth < best.1 } {
                best = (choice, worth);
            }
        }
        best
    }
}
