//! Single states in dense time: what each clock reads, as an exact number.

use super::zone::{Bound, Clock, Constraint, Reset, ZERO, Zone};
use crate::number::Rational;

/// By [`Clock`].
#[derive(Clone, Debug, PartialEq)]
pub struct Valuation(Vec<Rational>);

#[derive(Clone, Debug)]
pub struct End {
    pub at: Rational,
    pub strict: bool,
}

/// An interval of numbers that are not negative.
#[derive(Clone, Debug)]
pub struct Interval {
    pub low: End,
    pub high: Option<End>,
}

impl Interval {
    fn everything() -> Interval {
        Interval { low: End { at: Rational::ZERO, strict: false }, high: None }
    }

    /// Just 0.
    pub fn instant() -> Interval {
        let zero = End { at: Rational::ZERO, strict: false };
        Interval { low: zero.clone(), high: Some(zero) }
    }

    fn raise(&mut self, low: End) {
        if (&low.at, low.strict) > (&self.low.at, self.low.strict) {
            self.low = low;
        }
    }

    fn lower(&mut self, high: End) {
        if self.high.as_ref().is_none_or(|own| (&high.at, !high.strict) < (&own.at, !own.strict)) {
            self.high = Some(high);
        }
    }

    pub fn contains(&self, number: &Rational) -> bool {
        let is_below = |high: &End| *number < high.at || (*number == high.at && !high.strict);
        (*number > self.low.at || (*number == self.low.at && !self.low.strict))
            && self.high.as_ref().is_none_or(is_below)
    }

    fn is_empty(&self) -> bool {
        self.high.as_ref().is_some_and(|high| high.at <= self.low.at && !self.contains(&high.at))
    }

    /// Its least number, or else its least whole one, or else a short decimal near its middle. It must not be empty.
    pub fn plainest(&self) -> Rational {
        let next_whole = Rational::from(self.low.at.floor() + 1);
        let high = match &self.high {
            _ if !self.low.strict => return self.low.at.clone(),
            Some(high) if !self.contains(&next_whole) => high,
            _ => return next_whole,
        };
        let middle = (&self.low.at + &high.at) / Rational::from(2);
        let mut scale = Rational::ONE;
        loop {
            scale *= Rational::from(10);
            let rounded = Rational::from((&middle * &scale).round()) / &scale;
            if self.contains(&rounded) {
                return rounded;
            }
        }
    }
}

impl std::ops::Index<Clock> for Valuation {
    type Output = Rational;
    fn index(&self, clock: Clock) -> &Rational {
        &self.0[clock]
    }
}

impl Valuation {
    pub fn origin(clocks: usize) -> Valuation {
        Valuation(vec![Rational::ZERO; clocks + 1])
    }

    /// A plain state of a zone. A zone's bounds are tight, so each choice for one clock leaves some for the next.
    pub fn within(zone: &Zone) -> Valuation {
        let mut chosen = vec![Rational::ZERO];
        for clock in zone.clocks() {
            let mut values = Interval::everything();
            for (other, value) in chosen.iter().enumerate() {
                let (above, below) = (zone.bound(clock, other), zone.bound(other, clock));
                if above != Bound::NONE {
                    values.lower(End { at: value + Rational::from(above.constant()), strict: above.is_strict() });
                }
                if below != Bound::NONE {
                    values.raise(End { at: value - Rational::from(below.constant()), strict: below.is_strict() });
                }
            }
            chosen.push(values.plainest());
        }
        Valuation(chosen)
    }

    pub fn waited(&self, delay: &Rational) -> Valuation {
        Valuation(std::iter::once(Rational::ZERO).chain(self.0[1..].iter().map(|value| value + delay)).collect())
    }

    pub fn with(mut self, clock: Clock, value: Rational) -> Valuation {
        self.0[clock] = value;
        self
    }

    pub fn after(mut self, resets: &[Reset]) -> Valuation {
        for reset in resets {
            self.0[reset.clock] = reset.value.into();
        }
        self
    }

    pub fn satisfies(&self, Constraint { clock, minus, bound }: Constraint) -> bool {
        let (difference, constant) = (&self[clock] - &self[minus], Rational::from(bound.constant()));
        difference < constant || (difference == constant && !bound.is_strict())
    }

    pub fn lies_in(&self, zone: &Zone) -> bool {
        zone.constraints().all(|constraint| self.satisfies(constraint))
    }

    /// The delays after which the clocks lie in a zone.
    pub fn delays_into(&self, zone: &Zone) -> Option<Interval> {
        let mut delays = Interval::everything();
        for constraint in zone.constraints() {
            let (constant, strict) = (Rational::from(constraint.bound.constant()), constraint.bound.is_strict());
            match (constraint.clock, constraint.minus) {
                (clock, ZERO) => delays.lower(End { at: constant - &self[clock], strict }),
                (ZERO, clock) => delays.raise(End { at: -constant - &self[clock], strict }),
                _ if self.satisfies(constraint) => {}
                _ => return None,
            }
        }
        (!delays.is_empty()).then_some(delays)
    }
}
