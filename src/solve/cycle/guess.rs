//! Guesses the values of a system as quickly as possible.
//!
//! The sweeps here neither round nor keep to one side of the values, so they are free to leap ahead.

use super::convergence::Convergence;
use super::extrapolation::{self, Extrapolation};
use super::tape::{Row, Tape};
use crate::diagnostic::Result;
use crate::limits::Watch;
use crate::number::{NEGLIGIBLE, TINY};
use crate::solve::rounding::{least, most};

/// Leaps begin after so many sweeps, once values have spread to all states, if the changes shrink slowly.
const SWEEPS_BEFORE_LEAPS: u64 = 8;
const SPREAD_CHANGE: f64 = 0.25;
const SLOW_RATE: f64 = 0.8;
/// Errors that alternate from sweep to sweep cancel over an even number.
const SWEEPS_PER_LEAP: usize = 4;
/// Each time the sweeps have doubled, the change must have shrunk by this factor, or other methods are better.
const REQUIRED_SHRINKING: f64 = 30.0;
/// A relative change that rounding alone can cause.
pub const NOISE: f64 = 8.0 * f64::EPSILON;

pub struct Guess {
    pub values: Vec<f64>,
    pub convergence: Convergence,
    /// The most that a value can be.
    top: f64,
    pace: Pace,
}

/// Tells whether the changes shrink fast enough.
struct Pace {
    least_change: f64,
    /// After so many sweeps, the least change must be below `required`.
    checkpoint: u64,
    required: f64,
}

impl Pace {
    fn is_kept(&mut self, convergence: &Convergence) -> bool {
        self.least_change = least(self.least_change, convergence.change);
        if convergence.sweeps < self.checkpoint {
            return true;
        }
        let is_kept = self.least_change < self.required;
        self.checkpoint *= 2;
        self.required = self.least_change / REQUIRED_SHRINKING;
        is_kept
    }
}

impl Guess {
    /// It gets at least twice `patience` sweeps to come within a relative `tolerance`.
    pub fn new(start: Vec<f64>, top: f64, tolerance: f64, patience: u64) -> Guess {
        let pace = Pace { least_change: 1.0, checkpoint: patience, required: f64::INFINITY };
        Guess { values: start, convergence: Convergence::new(tolerance), top, pace }
    }

    /// Whether doubles allow no better guess.
    pub fn is_at_noise(&self) -> bool {
        self.convergence.change <= NOISE
    }

    /// Tells whether the guess now looks close enough, or as close as it can get.
    pub fn refine(&mut self, tape: &Tape, rows: &[Row], watch: &Watch) -> Result<bool> {
        while !self.is_slow() {
            watch.work(tape.size())?;
            sweep(tape, rows, &mut self.values, &mut self.convergence);
            if self.convergence.looks_done() || self.is_at_noise() {
                return Ok(true);
            } else if !self.pace.is_kept(&self.convergence) {
                return Ok(false);
            }
        }
        let _steps = watch.charge(self.values.len() as u64 * extrapolation::BYTES_PER_STATE as u64)?;
        let mut extrapolation = Extrapolation::default();
        while self.pace.is_kept(&self.convergence) {
            watch.work(SWEEPS_PER_LEAP * tape.size())?;
            let leap = extrapolation.step(&mut self.values, self.top, |values| {
                for _ in 0..SWEEPS_PER_LEAP {
                    sweep(tape, rows, values, &mut self.convergence);
                }
            });
            if self.is_at_noise() {
                // A leap from here follows nothing but rounding errors.
                self.values = extrapolation.into_latest_end();
                return Ok(true);
            } else if leap < self.convergence.threshold && self.convergence.looks_done() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_slow(&self) -> bool {
        let Convergence { sweeps, change, rate, .. } = self.convergence;
        sweeps >= SWEEPS_BEFORE_LEAPS && change < SPREAD_CHANGE && rate > SLOW_RATE
    }
}

fn sweep(tape: &Tape, rows: &[Row], values: &mut [f64], convergence: &mut Convergence) {
    let mut change = 0.0;
    tape.sweep(rows, values, |old, worth| {
        let step = (worth - old).abs();
        let scale = most(worth, old);
        if step > change * scale && scale > NEGLIGIBLE {
            change = step / scale;
        }
        // Smaller numbers are slow to compute with.
        if worth < TINY { 0.0 } else { worth }
    });
    convergence.record(change);
}
