//! One step of the game in two arithmetics: enclosures of doubles, and exact rationals.

mod approximate;
mod exact;

pub use approximate::Approximate;

use super::cycle::{Cycle, CycleSolution};
use crate::diagnostic::Result;
use crate::game::{ChoiceId, Game, Side, StateId};
use crate::number::{Bounds, Exact, Rational};
use std::rc::Rc;

/// What is known of a value: an [`Approximate`] one, or the [`Exact`] number. Both know for a fact whether it is 0,
/// 1 or infinite, which plain [`Bounds`] do not.
pub trait Estimate: Clone + PartialEq {
    fn zero() -> Self;
    fn one() -> Self;
    fn infinite() -> Self;
    fn of(number: &Rational) -> Self;
    fn bounds(&self) -> Bounds;
    fn approximate(&self) -> Approximate;
    /// The same of many values, without a copy where they are approximate already.
    fn all_approximate(values: &Rc<Vec<Self>>) -> Rc<Vec<Approximate>>;
    /// Both ends as exact numbers.
    fn ends(&self) -> (Exact, Exact);
    fn is_zero(&self) -> bool;
    /// For probabilities.
    fn is_one(&self) -> bool;
    fn is_infinite(&self) -> bool;
    /// The length of a fraction, which is also a measure of the work of making it; 0 for doubles.
    fn extra_bits(&self) -> usize;
    fn plus(self, price: &Self) -> Self;
    /// The mean value of a choice's targets.
    fn mean(game: &Game, choice: ChoiceId, values: &[Self]) -> Self;
    /// The sum of probability times value over the targets that are `counted`.
    fn share(game: &Game, choice: ChoiceId, values: &[Self], counted: impl Fn(StateId) -> bool) -> Self;
    /// The value of repeating a choice until it leaves `state`, as it can.
    fn escape(game: &Game, choice: ChoiceId, values: &[Self], state: StateId, price: &Self) -> Self;
    /// Takes one more choice into account, and tells whether it is the one to play.
    fn improve(&mut self, other: Self, side: Side) -> bool;
    /// The values and choices in a cyclic component whose trivial values are settled.
    fn solve_cycle(cycle: Cycle<Self>) -> Result<CycleSolution<Self>>;
    /// Whether this value of a best reply shows that a strategy secures `value`.
    fn confirms(&self, value: &Self) -> bool;
    /// Likewise for a probability, where a value of 0 or 1 must be secured exactly.
    fn confirms_probability(&self, value: &Self) -> bool {
        self.confirms(value) && (self.is_one() || !value.is_one()) && (self.is_zero() || !value.is_zero())
    }
    /// Whether this probability is proved to be less than another.
    fn is_below(&self, other: &Self) -> bool;
    /// What is known of a probability that lies between two. None if that is too little: whether it is 0 or 1
    /// must be known, and a fraction must be exact.
    fn hull(&self, other: &Self) -> Option<Self>;
}
