//! Proves bounds for a cycle that is left so rarely that rounding, paid at every step, would swamp them.
//!
//! A value is written as a fixed base, just below a guess, plus a small remainder. As a choice's probabilities add
//! up to 1, what it adds to its state's base is a sum over *differences* of bases, and those are small where a play
//! mixes before it leaves. The remainders then obey equations like the values', with rounding errors that are smaller
//! in proportion. The check is that of [`super::proof`], with strict inequalities, on the exact sums of both parts.

use super::guess::{Guess, NOISE};
use super::proof::secure;
use super::system::System;
use super::tape::{Tape, rows};
use crate::budget::{Charge, bytes_of};
use crate::diagnostic::Result;
use crate::limits::Watch;
use crate::number::TINY;
use crate::solve::rounding::{Bound, add_down, add_up, slack};

/// The remainder's share of a guess. It must exceed the error of the guess, and the bounds narrow in proportion to it.
const SHARE: f64 = 1e-4;
/// Each step pays so many times the error that the check allows for.
const TOLL_IN_ERRORS: f64 = 2.0;

pub struct Remainder<'a> {
    system: &'a System<f64>,
    /// The same, with a row for each choice.
    unshared: System<f64>,
    base: Vec<f64>,
    /// Covers the rounding in any one choice, that of its probability of leaving included.
    slack: f64,
    _charge: Charge,
}

/// A rounded sum, and the sum of the sizes of its terms.
#[derive(Clone, Copy)]
struct Sum {
    value: f64,
    size: f64,
}

impl Sum {
    fn add(&mut self, term: f64) {
        self.value += term;
        self.size += term.abs();
    }
}

impl<'a> Remainder<'a> {
    pub fn new(system: &'a System<f64>, guess: &[f64], watch: &Watch) -> Result<Remainder<'a>> {
        // The bases and the remainders, and a gain for each choice.
        let charge = watch.charge(bytes_of::<f64>(2 * guess.len() + system.arena.choice_count()))?;
        Ok(Remainder {
            system,
            unshared: system.unshared()?,
            base: guess.iter().map(|value| value * (1.0 - SHARE)).collect(),
            slack: slack(2 * system.most_outcomes()),
            _charge: charge,
        })
    }

    /// A bound, if one is found. The guarantor's choices in `strategy` then secure it.
    pub fn bound(
        &self,
        gains: &[f64],
        bound: Bound,
        patience: u64,
        strategy: &mut [u32],
        watch: &Watch,
    ) -> Result<Option<Vec<f64>>> {
        let arena = &self.system.arena;
        let start: Vec<f64> = self.base.iter().map(|base| base * SHARE).collect();
        let mut tolled = Vec::with_capacity(arena.choice_count());
        for (state, &remainder) in start.iter().enumerate() {
            for choice in arena.choices(state) {
                let toll = TOLL_IN_ERRORS * (self.error(self.worth(state, choice, gains, &start)) + NOISE * remainder);
                let surplus = self.surplus(state, choice, gains).value;
                tolled.push(if bound == Bound::Upper { surplus + toll } else { surplus - toll });
            }
        }
        let mut guess = Guess::new(start, f64::INFINITY, 0.0, patience);
        let is_found = guess.refine(&Tape::new(&self.unshared, watch)?, &rows(&self.unshared, &tolled, None), watch)?;
        if !is_found || !self.check(gains, &guess.values, bound, strategy) {
            return Ok(None);
        }
        let add = if bound == Bound::Upper { add_up } else { add_down };
        Ok(Some(self.base.iter().zip(&guess.values).map(|(&base, &remainder)| add(base, remainder)).collect()))
    }

    /// What a choice is worth under the bases, less its state's base.
    fn surplus(&self, state: usize, choice: usize, gains: &[f64]) -> Sum {
        let own = self.base[state];
        let mut sum = Sum { value: 0.0, size: 0.0 };
        sum.add(gains[self.system.row(choice)]);
        sum.add(-own * self.system.leaving(choice));
        for (target, weight) in self.system.edges(choice) {
            sum.add(weight * (self.base[target] - own));
        }
        sum
    }

    /// What a choice is worth under the bases plus the remainders, less its state's base.
    fn worth(&self, state: usize, choice: usize, gains: &[f64], remainders: &[f64]) -> Sum {
        let mut sum = self.surplus(state, choice, gains);
        for (target, weight) in self.system.edges(choice) {
            sum.add(weight * remainders[target]);
        }
        sum
    }

    fn error(&self, sum: Sum) -> f64 {
        self.slack * sum.size + TINY
    }

    fn check(&self, gains: &[f64], remainders: &[f64], bound: Bound, strategy: &mut [u32]) -> bool {
        let is_plausible = |value: &f64| value.is_finite() && *value >= 0.0;
        let fits = |state: usize, choice: usize| {
            let worth = self.worth(state, choice, gains, remainders);
            match bound {
                Bound::Lower => worth.value - self.error(worth) > remainders[state],
                Bound::Upper => worth.value + self.error(worth) < remainders[state],
            }
        };
        self.base.iter().chain(remainders).all(is_plausible) && secure(self.system, bound, strategy, fits)
    }
}
