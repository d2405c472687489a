//! Values in fractions, with nothing rounded.

use super::{Approximate, Estimate};
use crate::diagnostic::Result;
use crate::game::{ChoiceId, Game, Side, StateId};
use crate::number::{Bounds, Exact, Rational, bits};
use crate::solve::cycle::{self, Cycle, CycleSolution};
use std::rc::Rc;

/// What a fraction takes apart from its digits.
const FRACTION_BITS: usize = 64;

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

    fn approximate(&self) -> Approximate {
        self.finite().map_or_else(Approximate::infinite, Approximate::of)
    }

    fn all_approximate(values: &Rc<Vec<Exact>>) -> Rc<Vec<Approximate>> {
        Rc::new(values.iter().map(Exact::approximate).collect())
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
        FRACTION_BITS + self.finite().map_or(0, bits)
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
        let mut sum = Rational::ZERO;
        for (&target, probability) in game.targets(choice).iter().zip(game.probabilities(choice)) {
            if counted(target) {
                let Exact::Finite(value) = &values[target] else { return Exact::Infinite };
                sum += probability * value;
            }
        }
        Exact::Finite(sum)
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

    fn improve(&mut self, other: Exact, side: Side) -> bool {
        let better = match side {
            Side::Maximiser => other > *self,
            Side::Minimiser => other < *self,
        };
        if better {
            *self = other;
        }
        better
    }

    fn solve_cycle(cycle: Cycle<Exact>) -> Result<CycleSolution<Exact>> {
        cycle::exactly(cycle)
    }

    fn confirms(&self, value: &Exact) -> bool {
        self == value
    }

    fn is_below(&self, other: &Exact) -> bool {
        self < other
    }

    fn hull(&self, other: &Exact) -> Option<Exact> {
        (self == other).then(|| self.clone())
    }
}
