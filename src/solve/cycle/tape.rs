//! A system laid out for many quick sweeps. Nothing that is computed on it is trusted.
//!
//! It is read from end to end, with no indices but the targets'. Adjacent choices of a state that share a
//! row of numbers form a run, so that a run of certain choices is one tight loop over their targets.

use super::system::System;
use crate::budget::{Charge, bytes_of};
use crate::diagnostic::Result;
use crate::game::Side;
use crate::limits::Watch;
use crate::number::TINY;
use crate::solve::rounding::{Bound, most, slack};

/// Choices of one state that have one row.
struct Run {
    row: u32,
    choices: u16,
    maximises: bool,
    ends_state: bool,
}

/// A choice is worth its gain plus its weighted targets, times a factor.
pub struct Row<'a> {
    weights: &'a [f64],
    gain: f64,
    factor: f64,
}

/// The rows of a system. For a bound, they err outwards by more than the check of that bound rounds.
pub fn rows<'a>(system: &'a System<f64>, gains: &[f64], bound: Option<Bound>) -> Vec<Row<'a>> {
    let row = |(row, &gain): (usize, &f64)| {
        let weights = system.weights_of(row);
        let margin = 3.0 * slack(weights.len());
        match bound {
            Some(Bound::Lower) if !system.only_passes_on(row) => Row { weights, gain, factor: 1.0 - margin },
            Some(Bound::Upper) if !system.only_passes_on(row) => {
                Row { weights, gain: gain + 2.0 * TINY, factor: 1.0 + margin }
            }
            _ => Row { weights, gain, factor: 1.0 },
        }
    };
    gains.iter().enumerate().map(row).collect()
}

pub struct Tape<'a> {
    runs: Vec<Run>,
    /// Those of all choices, end to end.
    targets: &'a [u32],
    /// Also for the [`rows`] of a guess and of a bound.
    charge: Charge,
}

impl<'a> Tape<'a> {
    pub fn new(system: &'a System<f64>, watch: &Watch) -> Result<Tape<'a>> {
        let arena = &system.arena;
        let charge = watch.charge(bytes_of::<Run>(arena.choice_count()) + 2 * bytes_of::<Row>(system.row_count()))?;
        let mut tape = Tape { runs: Vec::with_capacity(arena.choice_count()), targets: arena.all_targets(), charge };
        for state in 0..arena.state_count() {
            tape.add_state(system, state);
        }
        tape.charge.shrink(&mut tape.runs);
        Ok(tape)
    }

    /// The work of one sweep.
    pub fn size(&self) -> usize {
        self.runs.len() + self.targets.len()
    }

    #[inline(never)]
    fn add_state(&mut self, system: &System<f64>, state: usize) {
        let maximises = system.arena.side(state) == Side::Maximiser;
        let first_run = self.runs.len();
        for choice in system.arena.choices(state) {
            let row = system.row(choice) as u32;
            match self.runs[first_run..].last_mut() {
                Some(run) if run.row == row && run.choices < u16::MAX => run.choices += 1,
                _ => self.runs.push(Run { row, choices: 1, maximises, ends_state: false }),
            }
        }
        if let Some(last) = self.runs.last_mut() {
            last.ends_state = true;
        }
    }

    /// Goes through the states in order. `update` gets each one's value and what its best choice is worth, and
    /// gives its new value.
    #[inline(never)]
    pub fn sweep(&self, rows: &[Row], values: &mut [f64], mut update: impl FnMut(f64, f64) -> f64) {
        let mut targets = self.targets;
        let mut state = 0;
        // The minimiser's worths are negated, so that both sides look for the largest without a branch.
        let mut best = f64::NEG_INFINITY;
        for run in &self.runs {
            let Row { weights, gain, factor } = rows[run.row as usize];
            let sign = if run.maximises { 1.0 } else { -1.0 };
            let mut best_of_run = f64::NEG_INFINITY;
            if let [weight] = weights {
                let own;
                (own, targets) = targets.split_at(run.choices.into());
                for &target in own {
                    best_of_run = most(best_of_run, sign * values[target as usize]);
                }
                best_of_run *= weight;
            } else {
                for _ in 0..run.choices {
                    let own;
                    (own, targets) = targets.split_at(weights.len());
                    let sum: f64 =
                        own.iter().zip(weights).map(|(&target, weight)| weight * values[target as usize]).sum();
                    best_of_run = most(best_of_run, sign * sum);
                }
            }
            best = most(best, (best_of_run + sign * gain) * factor);
            if run.ends_state {
                values[state] = update(values[state], sign * best);
                state += 1;
                best = f64::NEG_INFINITY;
            }
        }
    }
}
