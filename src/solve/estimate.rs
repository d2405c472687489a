//! One step of the game in two arithmetics: enclosures of doubles, and exact rationals.
//!
//! All numbers are non-negative, so nothing cancels: a sum of k products of rounded probabilities is
//! off by a factor within 1 ± (k + 1)·2⁻⁵³. Bounds are widened by twice that and more, and then cut
//! back to the range of the successors' bounds. That keeps three facts exact: an upper bound is 0
//! only for the value 0, and a lower bound is 1 (for a probability) or infinite only for that value.

use super::cycle::{self, Cycle};
use crate::diagnostic::Result;
use crate::game::{ChoiceId, Game, StateId};
use crate::number::{Bounds, Exact, NEGLIGIBLE, Rational, TINY, bits};
use std::rc::Rc;

pub trait Estimate: Clone + PartialEq {
    fn zero() -> Self;
    fn one() -> Self;
    fn infinite() -> Self;
    fn of(number: &Rational) -> Self;
    fn bounds(&self) -> Bounds;
    /// The bounds of many values, without a copy where they are bounds already.
    fn all_bounds(values: &Rc<Vec<Self>>) -> Rc<Vec<Bounds>>;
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
    fn improve(&mut self, other: Self, maximise: bool) -> bool;
    /// The values and choices in a cyclic component whose trivial values are settled.
    fn solve_cycle(cycle: Cycle<Self>) -> Result<(Vec<Self>, Vec<u32>)>;
    /// Whether this value of a best reply shows that a strategy secures `value`.
    fn confirms(&self, value: &Self) -> bool;
}

/// Covers the rounding in a sum of so many products, and a few more operations.
#[inline]
pub fn slack(terms: usize) -> f64 {
    (terms + 3) as f64 * f64::EPSILON
}

#[inline]
pub fn round_down(value: f64, slack: f64) -> f64 {
    if value < TINY { 0.0 } else { least(value, f64::MAX) * (1.0 - slack) }
}

#[inline]
pub fn round_up(value: f64, slack: f64) -> f64 {
    value * (1.0 + slack) + TINY
}

/// `f64::min` and `max` spend time on NaN, which cannot occur here.
#[inline]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn most(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A weighted sum of bounds, not yet widened, with the extremes of its terms.
struct Sum {
    total: Bounds,
    range: Bounds,
    mass: f64,
    infinite: bool,
    slack: f64,
}

#[inline]
fn weighted(
    game: &Game,
    choice: ChoiceId,
    value_of: impl Fn(StateId) -> Bounds,
    counted: impl Fn(StateId) -> bool,
) -> Sum {
    let targets = game.targets(choice);
    let range = Bounds { lower: f64::INFINITY, upper: 0.0 };
    let mut sum = Sum { total: Bounds::point(0.0), range, mass: 0.0, infinite: false, slack: slack(targets.len()) };
    for (&target, &weight) in targets.iter().zip(game.weights(choice)).filter(|(target, _)| counted(**target)) {
        let value = value_of(target);
        sum.total =
            Bounds { lower: sum.total.lower + weight * value.lower, upper: sum.total.upper + weight * value.upper };
        sum.range = Bounds { lower: least(sum.range.lower, value.lower), upper: most(sum.range.upper, value.upper) };
        sum.mass += weight;
        sum.infinite |= value.is_infinite();
    }
    sum
}

impl Sum {
    /// For a total that is a mean of the terms.
    #[inline]
    fn mean(&self) -> Bounds {
        if self.infinite {
            return Bounds::infinite();
        }
        let lower = most(round_down(self.total.lower, self.slack), self.range.lower);
        Bounds { lower, upper: least(round_up(self.total.upper, self.slack), self.range.upper) }
    }
}

impl Bounds {
    /// A call of its own, which keeps the loop over certain choices, the commonest, small.
    #[inline(never)]
    pub fn mean_by(game: &Game, choice: ChoiceId, value_of: impl Fn(StateId) -> Bounds) -> Bounds {
        weighted(game, choice, value_of, |_| true).mean()
    }
}

/// A sum, and the sign of what rounding left out (Knuth's two-sum). NaN for an infinite sum.
#[inline]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// Differences below this are rounding noise. Staying with the earlier choice keeps strategies regular.
const NOISE: f64 = 3e-14;

impl Estimate for Bounds {
    fn zero() -> Bounds {
        Bounds::point(0.0)
    }

    fn one() -> Bounds {
        Bounds::point(1.0)
    }

    fn infinite() -> Bounds {
        Bounds::point(f64::INFINITY)
    }

    fn of(number: &Rational) -> Bounds {
        Bounds::around(number)
    }

    fn bounds(&self) -> Bounds {
        *self
    }

    fn all_bounds(values: &Rc<Vec<Bounds>>) -> Rc<Vec<Bounds>> {
        values.clone()
    }

    fn ends(&self) -> (Exact, Exact) {
        (Exact::from_double(self.lower), Exact::from_double(self.upper))
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.upper == 0.0
    }

    #[inline]
    fn is_one(&self) -> bool {
        self.lower == 1.0
    }

    #[inline]
    fn is_infinite(&self) -> bool {
        self.lower == f64::INFINITY
    }

    #[inline]
    fn extra_bits(&self) -> usize {
        0
    }

    #[inline]
    fn plus(self, price: &Bounds) -> Bounds {
        if price.is_zero() || self.is_infinite() {
            return self;
        }
        let ((lower, below), (upper, above)) = (two_sum(self.lower, price.lower), two_sum(self.upper, price.upper));
        let lower = if below < 0.0 { lower.next_down() } else { least(lower, f64::MAX) };
        Bounds { lower, upper: if above > 0.0 { upper.next_up() } else { upper } }
    }

    #[inline(always)]
    fn mean(game: &Game, choice: ChoiceId, values: &[Bounds]) -> Bounds {
        match game.targets(choice) {
            &[only] => values[only],
            _ => Bounds::mean_by(game, choice, |target| values[target]),
        }
    }

    fn share(game: &Game, choice: ChoiceId, values: &[Bounds], counted: impl Fn(StateId) -> bool) -> Bounds {
        match weighted(game, choice, |target| values[target], counted) {
            sum if sum.infinite => Bounds::infinite(),
            sum if sum.range.upper == 0.0 => Bounds::zero(),
            sum => {
                Bounds { lower: round_down(sum.total.lower, sum.slack), upper: round_up(sum.total.upper, sum.slack) }
            }
        }
    }

    fn escape(game: &Game, choice: ChoiceId, values: &[Bounds], state: StateId, price: &Bounds) -> Bounds {
        // Adding up the mass that leaves, instead of subtracting what stays, loses no digits.
        let mut sum = weighted(game, choice, |target| values[target], |target| target != state);
        let (mass, slack) = (sum.mass, sum.slack);
        let divided = |bounds: Bounds| Bounds {
            lower: round_down(bounds.lower, slack) / mass,
            upper: round_up(bounds.upper, slack) / mass,
        };
        sum.total = divided(sum.total);
        let paid = divided(*price);
        let paid = Bounds { lower: round_down(paid.lower, slack), upper: round_up(paid.upper, slack) };
        if price.is_zero() { sum.mean() } else { sum.mean().plus(&paid) }
    }

    /// The bound that the mover guarantees is always that of the choice it plays.
    #[inline]
    fn improve(&mut self, other: Bounds, maximise: bool) -> bool {
        if maximise {
            let better = other.lower > self.lower * (1.0 + NOISE)
                || (other.lower == 1.0 && self.lower < 1.0)
                || (other.is_infinite() && !self.is_infinite());
            *self =
                Bounds { lower: if better { other.lower } else { self.lower }, upper: most(self.upper, other.upper) };
            better
        } else {
            let better = other.upper < self.upper * (1.0 - NOISE);
            *self =
                Bounds { lower: least(self.lower, other.lower), upper: if better { other.upper } else { self.upper } };
            better
        }
    }

    fn solve_cycle(cycle: Cycle<Bounds>) -> Result<(Vec<Bounds>, Vec<u32>)> {
        Ok(cycle::enclose(cycle))
    }

    fn confirms(&self, value: &Bounds) -> bool {
        let hull = Bounds { lower: self.lower.min(value.lower), upper: self.upper.max(value.upper) };
        let overlap = self.lower <= value.upper && value.lower <= self.upper;
        overlap && (hull.width() <= 1e-6 || hull.upper < 1e20 * NEGLIGIBLE)
    }
}

impl Estimate for Exact {
    fn zero() -> Exact {
        Exact::Finite(Rational::ZERO)
    }

    fn one() -> Exact {
        Exact::Finite(Rational::ONE)
    }

    fn infinite() -> Exact {
        Exact::Infinite
    }

    fn of(number: &Rational) -> Exact {
        Exact::Finite(number.clone())
    }

    fn bounds(&self) -> Bounds {
        Exact::bounds(self)
    }

    fn all_bounds(values: &Rc<Vec<Exact>>) -> Rc<Vec<Bounds>> {
        Rc::new(values.iter().map(Exact::bounds).collect())
    }

    fn ends(&self) -> (Exact, Exact) {
        (self.clone(), self.clone())
    }

    fn is_zero(&self) -> bool {
        self.finite().is_some_and(Rational::is_zero)
    }

    fn is_one(&self) -> bool {
        self.finite().is_some_and(Rational::is_one)
    }

    fn is_infinite(&self) -> bool {
        *self == Exact::Infinite
    }

    fn extra_bits(&self) -> usize {
        64 + self.finite().map_or(0, bits)
    }

    fn plus(self, price: &Exact) -> Exact {
        match (self, price) {
            (Exact::Finite(value), Exact::Finite(price)) => Exact::Finite(value + price),
            _ => Exact::Infinite,
        }
    }

    fn mean(game: &Game, choice: ChoiceId, values: &[Exact]) -> Exact {
        match game.targets(choice) {
            &[only] => values[only].clone(),
            _ => Exact::share(game, choice, values, |_| true),
        }
    }

    fn share(game: &Game, choice: ChoiceId, values: &[Exact], counted: impl Fn(StateId) -> bool) -> Exact {
        let mut edges =
            game.targets(choice).iter().zip(game.probabilities(choice)).filter(|(target, _)| counted(**target));
        let sum = edges
            .try_fold(Rational::ZERO, |sum, (&target, probability)| Some(sum + probability * values[target].finite()?));
        sum.map_or(Exact::Infinite, Exact::Finite)
    }

    fn escape(game: &Game, choice: ChoiceId, values: &[Exact], state: StateId, price: &Exact) -> Exact {
        let leaving =
            game.targets(choice).iter().zip(game.probabilities(choice)).filter(|(target, _)| **target != state);
        let mass = leaving.fold(Rational::ZERO, |mass, (_, probability)| mass + probability);
        match Exact::share(game, choice, values, |target| target != state).plus(price) {
            Exact::Finite(sum) => Exact::Finite(sum / mass),
            Exact::Infinite => Exact::Infinite,
        }
    }

    fn improve(&mut self, other: Exact, maximise: bool) -> bool {
        let better = if maximise { other > *self } else { other < *self };
        if better {
            *self = other;
        }
        better
    }

    fn solve_cycle(cycle: Cycle<Exact>) -> Result<(Vec<Exact>, Vec<u32>)> {
        cycle::exactly(cycle)
    }

    fn confirms(&self, value: &Exact) -> bool {
        self == value
    }
}
