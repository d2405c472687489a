//! The numbers that equations are solved in: doubles, which give a guess, and fractions.

use crate::number::{Rational, TINY, bits, digit_bytes};

/// The work of an operation on short fractions, and of each further word in them.
const FRACTION_COST: usize = 100;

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
    /// What it takes beyond its fixed size.
    fn digit_bytes(&self) -> u64;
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
        *self > other + other.abs() * margin + TINY
    }

    fn cost(&self) -> usize {
        2
    }

    fn digit_bytes(&self) -> u64 {
        0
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
        // Cancelling a common divisor takes quadratic time.
        FRACTION_COST + words.saturating_mul(FRACTION_COST + words / 4)
    }

    fn digit_bytes(&self) -> u64 {
        digit_bytes(self)
    }
}
