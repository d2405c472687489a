//! Chooses the method for one cyclic component: sweeps, elimination, or fractions.
//!
//! Sweeps come first. They approach the value from the mover's side with outward rounding, so every
//! iterate is a bound; and the mover changes a choice only for a strict gain, so its strategy secures
//! that bound. The other bound is guessed and proved (see [`super::proof`]). Where sweeps are slow,
//! strategy iteration gets a budget in proportion to the work spent so far, and where its proof
//! comes out too wide, the same in fractions. The budgets grow until one method ends.

use super::elimination::Budget;
use super::improvement::improve;
use super::proof::Claim;
use super::system::System;
use super::{Endless, Objective, Settings};
use crate::diagnostic::{Fault, Result};
use crate::number::{Bounds, Exact, NEGLIGIBLE, Rational, from_double, nearest};

pub struct Cycle<'a, V> {
    pub system: &'a System<f64>,
    pub exact: &'a dyn Fn() -> System<Rational>,
    /// By row, and all finite.
    pub gains: Vec<V>,
    pub objective: &'a Objective,
    pub settings: Settings<'a>,
}

/// Keeps strategy iteration in doubles from chasing rounding noise.
const MARGIN: f64 = 1e-14;
/// The widest bounds from elimination that are taken when fractions are out of reach.
const LAST_RESORT: f64 = 3e-7;

/// The exact values, with doubles used only to find a good strategy to start from.
pub fn exactly(cycle: Cycle<Exact>) -> Result<(Vec<Exact>, Vec<u32>)> {
    let (mover, watch) = (cycle.objective.endless == Endless::Free, cycle.settings.watch);
    let gains: Vec<Rational> = cycle.gains.iter().map(|gain| gain.finite().cloned().unwrap_or_default()).collect();
    let mut strategy = cycle.system.arena.first_choices();
    let mut budget = Budget::new(u64::MAX, watch);
    improve(cycle.system, &gains.iter().map(nearest).collect::<Vec<_>>(), mover, &mut strategy, MARGIN, &mut budget)?;
    let values = improve(&(cycle.exact)(), &gains, mover, &mut strategy, 0.0, &mut budget)?;
    let values = values.ok_or_else(|| {
        Fault::general("internal", "Strategy iteration met a cycle that is never left. This is a bug in Clockplay.")
    })?;
    Ok((values.into_iter().map(Exact::Finite).collect(), strategy))
}

/// Bounds on the values. If a limit ends the work, they are the best reached, and may be wide.
pub fn enclose(cycle: Cycle<Bounds>) -> (Vec<Bounds>, Vec<u32>) {
    let Cycle { system, exact, gains, objective, settings } = cycle;
    let count = system.arena.state_count();
    let top = if objective.is_probability { 1.0 } else { f64::INFINITY };
    let inherited = gains.iter().map(|gain| gain.width()).fold(0.0, f64::max);
    let lower_gains = gains.iter().map(|gain| gain.lower).collect();
    let mut upper_gains: Vec<f64> = gains.into_iter().map(|gain| gain.upper).collect();
    upper_gains.shrink_to_fit();
    let mut search = Search {
        system,
        exact,
        inherited,
        gains: [lower_gains, upper_gains],
        mover: objective.endless == Endless::Free,
        top,
        settings,
        bounds: [vec![0.0; count], vec![top; count]],
        strategy: system.arena.first_choices(),
    };
    search.run().ok();
    // The graph has shown that these values are neither 0 nor 1.
    let [lower, upper] = &search.bounds;
    let most = top.next_down();
    let bounds = lower
        .iter()
        .zip(upper)
        .map(|(lower, upper)| Bounds { lower: lower.min(most), upper: upper.clamp(crate::number::TINY, top) });
    (bounds.collect(), search.strategy)
}

struct Search<'a> {
    system: &'a System<f64>,
    exact: &'a dyn Fn() -> System<Rational>,
    /// Lower, then upper.
    gains: [Vec<f64>; 2],
    /// The relative width of the gains. The values inherit it, and no more.
    inherited: f64,
    mover: bool,
    top: f64,
    settings: Settings<'a>,
    /// The best proved so far: lower, then upper. `strategy` secures both.
    bounds: [Vec<f64>; 2],
    strategy: Vec<u32>,
}

/// The mover's side of the sweeps.
struct Approach {
    values: Vec<f64>,
    strategy: Vec<u32>,
    /// Where the values started. For a price from above it is a guess, raised if it proves too low.
    start: f64,
}

impl Search<'_> {
    /// Takes a proved bound, with the choices of the side that secures it.
    fn accept(&mut self, up: bool, values: Vec<f64>, strategy: &[u32]) {
        self.bounds[usize::from(up)] = values;
        let own = (0..strategy.len()).filter(|&state| self.system.arena.maximiser[state] != up);
        own.for_each(|state| self.strategy[state] = strategy[state]);
    }

    /// The relative width that this component has added.
    fn width(&self) -> f64 {
        let [lower, upper] = &self.bounds;
        let widest =
            lower.iter().zip(upper).map(|(&lower, &upper)| Bounds { lower, upper }.width()).fold(0.0, f64::max);
        widest - 2.0 * self.inherited
    }

    /// A state that never moves from its start has the trivial bound, which any choice secures.
    fn approach(&self, start: f64) -> Approach {
        Approach { values: vec![start; self.strategy.len()], strategy: self.system.arena.first_choices(), start }
    }

    /// One sweep; gives the largest relative change.
    #[inline(never)]
    fn sweep(&self, approach: &mut Approach) -> f64 {
        let (up, values) = (!self.mover, &mut approach.values);
        let gains = &self.gains[usize::from(up)];
        let mut change = 0.0;
        for state in 0..values.len() {
            let (old, (choice, worth)) = (values[state], self.system.best(state, gains, values, up));
            let (gain, scale) = if up { (old - worth, old) } else { (worth - old, worth) };
            if gain > 0.0 {
                (values[state], approach.strategy[state]) = (worth, choice as u32);
                if gain > change * scale && scale > NEGLIGIBLE {
                    change = gain / scale;
                }
            }
        }
        change
    }

    /// The sweeps' strategy for the mover, and the best-looking choices for the other side.
    fn greedy(&self, approach: &Approach) -> Vec<u32> {
        let up = !self.mover;
        let choice = |state: usize| match self.system.arena.maximiser[state] == self.mover {
            true => approach.strategy[state],
            false => self.system.best(state, &self.gains[usize::from(up)], &approach.values, up).0 as u32,
        };
        (0..approach.values.len()).map(choice).collect()
    }

    /// Whether the sweeps' values are inductive. They are, unless some are still at a start that was too low.
    fn is_bound(&self, Approach { values, .. }: &Approach) -> bool {
        let holds = |state: usize| {
            values[state] == self.top || self.system.best(state, &self.gains[1], values, true).1 <= values[state]
        };
        self.mover || (0..values.len()).all(holds)
    }

    fn run(&mut self) -> Result<()> {
        let (count, size, watch) = (self.strategy.len(), self.system.arena.size(), self.settings.watch);
        let largest = self.gains[1].iter().copied().fold(0.0, f64::max);
        if !(self.inherited < 1.0 && largest < 1e250) {
            return Ok(());
        }
        // Small components are cheap to solve well, and there may be many in a row.
        let tolerance = (self.settings.tolerance * (count as f64 / 1e4).clamp(1e-4, 1.0)).max(1e-13);
        let mut approach = self.approach(match (self.mover, self.top.is_finite()) {
            (true, _) => 0.0,
            (_, true) => self.top,
            _ => largest * 1024.0 * count as f64,
        });
        let mut improved = None;
        // Elimination needs several times the memory of sweeps, so a large component waits longer for it.
        let patience: u64 = if count > 20_000 { 256 } else { 64 };
        let (mut sweeps, mut checkpoint, mut threshold, mut earlier) = (0u64, patience, tolerance / 2.0, 1.0);
        let mut doubted = false;
        while checkpoint < 1 << 40 {
            if let Err(fault) = watch.work(size) {
                if self.is_bound(&approach) && self.width() > LAST_RESORT {
                    self.accept(!self.mover, approach.values, &approach.strategy);
                }
                return Err(fault);
            }
            let change = self.sweep(&mut approach);
            let rate = (change / std::mem::replace(&mut earlier, change)).min(0.99);
            sweeps += 1;
            if (change == 0.0 || change * rate / (1.0 - rate) < threshold) && change < 8.0 * threshold {
                let is_bound = self.is_bound(&approach);
                if !is_bound && approach.start < 1e250 {
                    (approach, earlier) = (self.approach(approach.start * 1e12), 1.0);
                    continue;
                }
                if is_bound && self.confirm(&approach, tolerance, sweeps.min(1 << 20)) {
                    return Ok(());
                }
                (threshold, doubted) = (change.min(threshold) / 8.0, true);
            }
            if sweeps >= checkpoint || change == 0.0 {
                let soon_done =
                    !doubted && rate < 0.99 && change * rate.powf(2.0 * sweeps as f64) < threshold && count > 100;
                let strategy = improved.get_or_insert_with(|| self.greedy(&approach));
                if !soon_done
                    && self.directly(
                        strategy,
                        checkpoint.saturating_mul(size as u64).saturating_add(checkpoint << 16),
                        tolerance,
                    )
                {
                    return Ok(());
                }
                checkpoint *= 4;
            }
        }
        Ok(())
    }

    fn confirm(&mut self, approach: &Approach, tolerance: f64, sweeps: u64) -> bool {
        let (up, strategy) = (self.mover, self.greedy(approach));
        let claim = Claim {
            system: self.system,
            gains: &self.gains[usize::from(up)],
            guess: &approach.values,
            strategy: &strategy,
            up,
        };
        let Ok(Some(values)) = claim.by_sweeps(self.inherited + tolerance, sweeps + 16, self.settings.watch) else {
            return false;
        };
        self.accept(up, values, &strategy);
        self.accept(!up, approach.values.clone(), &strategy);
        true
    }

    /// Strategy iteration within a budget, in doubles and then in fractions. Tells whether the bounds are closed.
    fn directly(&mut self, strategy: &mut [u32], work: u64, tolerance: f64) -> bool {
        let watch = self.settings.watch;
        if self.in_doubles(strategy, work).is_err() {
            return false;
        }
        self.width() <= tolerance.max(self.settings.tolerance / 100.0)
            || self.in_fractions(strategy, &mut Budget::new(work, watch)).unwrap_or(false)
            || self.width() <= LAST_RESORT
    }

    fn in_doubles(&mut self, strategy: &mut [u32], work: u64) -> Result<()> {
        let budget = || Budget::new(work, self.settings.watch);
        let mut budgets = [budget(), budget(), budget()];
        let Some(guess) = improve(self.system, &self.gains[1], self.mover, strategy, MARGIN, &mut budgets[2])? else {
            return Ok(());
        };
        for (up, budget) in [false, true].into_iter().zip(&mut budgets) {
            let claim = Claim { system: self.system, gains: &self.gains[usize::from(up)], guess: &guess, strategy, up };
            if let Some(values) = claim.by_elimination(up == self.mover, budget)? {
                self.accept(up, values, strategy);
            }
        }
        Ok(())
    }

    /// Solves the game exactly for the lower gains and for the upper ones. Values are monotone in the gains.
    fn in_fractions(&mut self, strategy: &mut [u32], budget: &mut Budget) -> Result<bool> {
        budget.spend(self.system.arena.size().saturating_mul(200))?;
        let system = (self.exact)();
        for up in [false, true] {
            let gains: Vec<Rational> =
                self.gains[usize::from(up)].iter().map(|&gain| from_double(gain).unwrap_or_default()).collect();
            let Some(values) = improve(&system, &gains, self.mover, strategy, 0.0, budget)? else { return Ok(false) };
            let ends = values.iter().map(Bounds::around).map(|bounds| if up { bounds.upper } else { bounds.lower });
            self.accept(up, ends.collect(), strategy);
        }
        Ok(true)
    }
}
