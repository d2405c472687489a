//! Turns a guess at a component's values into bounds, by finding an inductive vector and checking it.
//!
//! Fix the minimiser's strategy. If no remaining choice is worth more under `u` than its state, `u` is
//! an upper bound, by induction on the length of the play; so is a lower bound with the sides swapped.
//! If the fixed side is the one that must make progress, endless plays must be ruled out as well. Strict
//! inequalities do that: an end component would have a state where none holds. The checks round against
//! the claim, and each bound is one that the fixed strategy secures. How the vector was found is irrelevant.

use super::elimination::Budget;
use super::estimate::slack;
use super::improvement::improve;
use super::reply::{Reduced, Reply};
use super::system::System;
use crate::diagnostic::Result;
use crate::limits::Watch;
use crate::number::{NEGLIGIBLE, TINY};

/// Absolute room for values so small that rounding flushes them.
const FLOOR: f64 = 1e12 * TINY;

impl Reduced {
    fn gains(&self, gains: &[f64]) -> Vec<f64> {
        self.origin.iter().map(|&row| gains[row as usize]).collect()
    }

    /// For each state, the largest or the smallest guess among the states it stands for.
    fn gather(&self, guess: &[f64], up: bool) -> Vec<f64> {
        let mut values = vec![if up { 0.0 } else { f64::MAX }; self.system.arena.state_count()];
        for (&node, &guess) in self.node.iter().zip(guess) {
            let value = &mut values[node as usize];
            *value = if up { value.max(guess) } else { value.min(guess) };
        }
        values
    }

    fn scatter(&self, values: &[f64]) -> Vec<f64> {
        self.node.iter().map(|&node| values[node as usize]).collect()
    }
}

/// What is to be bounded: from above if `up`, against the strategy of the side that this favours.
pub struct Claim<'a> {
    pub system: &'a System<f64>,
    pub gains: &'a [f64],
    pub guess: &'a [f64],
    pub strategy: &'a [u32],
    pub up: bool,
}

impl Claim<'_> {
    /// Moves the guess outwards by a share `room`, and sweeps until no state wants to go further
    /// (optimistic value iteration). Only for the bound of the side that need not make progress.
    pub fn by_sweeps(&self, room: f64, sweeps: u64, watch: &Watch) -> Result<Option<Vec<f64>>> {
        let Claim { system, gains, guess, up, .. } = *self;
        let reply = Reply::new(system, !up, self.strategy, true, watch)?;
        let outwards = |value: f64, room: f64| {
            if up { value * (1.0 + room) + FLOOR } else { (value / (1.0 + room) - FLOOR).max(0.0) }
        };
        let beyond = |a: f64, b: f64| if up { a > b } else { a < b };
        let outermost = |a: f64, b: f64| if beyond(a, b) { a } else { b };
        let guessed = |group: &[u32]| {
            group[1..].iter().map(|&state| guess[state as usize]).fold(guess[group[0] as usize], outermost)
        };
        let set = |values: &mut [f64], group: &[u32], value: f64| {
            group.iter().for_each(|&state| values[state as usize] = value)
        };
        let mut values = vec![0.0; guess.len()];
        reply.groups().for_each(|group| set(&mut values, group, outwards(guessed(group), room)));
        for _ in 0..sweeps {
            watch.work(system.arena.size())?;
            let mut inductive = true;
            for group in reply.groups() {
                let old = values[group[0] as usize];
                let worth = reply
                    .choices(group)
                    .map(|choice| system.rounded(choice, gains, &values, up))
                    .reduce(outermost)
                    .unwrap_or(old);
                if !beyond(worth, old) {
                    // Keeping half of the room lets it spread to the predecessors without being used up.
                    set(&mut values, group, worth + (old - worth) / 2.0);
                } else if beyond(worth, outwards(guessed(group), 2.0 * room)) && old.max(worth) > NEGLIGIBLE {
                    return Ok(None);
                } else {
                    set(&mut values, group, worth);
                    inductive = false;
                }
            }
            // All values have only moved inwards during this sweep, so its checks hold for the final ones.
            if inductive {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }

    /// Solves the opponent's problem again with a tiny price on every step, which leaves each inequality
    /// strict by more than rounding. `stalls` says that the fixed side is the one that need not make progress.
    pub fn by_elimination(&self, stalls: bool, budget: &mut Budget) -> Result<Option<Vec<f64>>> {
        let up = self.up;
        let Some(reduced) = Reply::new(self.system, !up, self.strategy, stalls, budget.watch)?.reduced() else {
            return Ok(None);
        };
        let (system, gains, guess) = (&reduced.system, reduced.gains(self.gains), reduced.gather(self.guess, up));
        let arena = &system.arena;
        let mut reply: Vec<u32> =
            (0..guess.len()).map(|state| system.best(state, &gains, &guess, up).0 as u32).collect();
        for boost in [1.0, 16.0, 256.0] {
            let toll = |choice: usize| 3.0 * boost * slack(arena.edges(choice).len()) * guess[arena.source(choice)];
            let tolled: Vec<f64> = gains
                .iter()
                .enumerate()
                .map(|(choice, gain)| if up { gain + toll(choice) + 8.0 * TINY } else { gain - toll(choice) })
                .collect();
            let Some(mut values) = improve(system, &tolled, up, &mut reply, 2.0 * boost * f64::EPSILON, budget)? else {
                break;
            };
            if !up {
                values.iter_mut().for_each(|value| *value = (*value - 1e6 * FLOOR).max(0.0));
            }
            let holds = |state: usize| {
                let (value, (_, worth)) = (values[state], system.best(state, &gains, &values, up));
                value.is_finite() && value >= 0.0 && if up { worth < value } else { worth > value || value == 0.0 }
            };
            if (0..values.len()).all(holds) {
                return Ok(Some(reduced.scatter(&values)));
            }
        }
        Ok(None)
    }
}
