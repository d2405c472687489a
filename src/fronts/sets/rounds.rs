//! The iteration: rounds of ever finer tolerance, until the sets of the first state are close enough.

use super::estimates::Estimates;
use super::plain::Plain;
use super::start::Start;
use super::sums::Sums;
use super::traps::TrapFinder;
use crate::budget::{Charge, bytes_of};
use crate::diagnostic::Result;
use crate::fronts::amounts::is_quick_in_fractions;
use crate::fronts::enclosure::{Enclosure, PROMISED_GAP};
use crate::fronts::joint::JointGame;
use crate::fronts::question::Question;
use crate::game::{Components, StateId, Stretch};
use crate::limits::Phase;
use crate::number::Exact;
use crate::solve::{Approximate, Settings};

/// The tolerance of each round, as a share of each axis's range, and the most sweeps that it gives a cycle.
const ROUNDS: [(f64, usize); 7] =
    [(1e-4, 100), (1e-5, 400), (1e-6, 1_600), (1e-7, 6_400), (1e-8, 25_000), (1e-10, 50_000), (1e-12, 50_000)];
/// A front aims for less than the promised gap, as its range is itself only known roughly.
const FRONT_GAP: f64 = PROMISED_GAP / 2.0;
/// Once the promise is kept, a front gets another round only if no more corners than this were made.
const SPARE_FOR_FRONT: usize = 20_000;
/// Likewise, for a bound that is in doubt, or a front whose small values are.
const SPARE_FOR_DOUBT: usize = 1_000_000;
/// After so many corners, a round that fails to halve the gap is the last.
const PATIENCE: usize = 20_000_000;
/// Up to so many states, weighted sums are solved in fractions.
const EXACT_STATES: usize = 300;

pub struct Iteration<'a> {
    pub estimates: Estimates<'a>,
    /// The strategies that the inner sets rest on.
    pub plain: Vec<Plain>,
    components: Components,
    /// None where they are of no use, or too slow.
    sums: Option<Sums<'a>>,
    /// For two lists of states: those on cycles, and those at hand.
    _charge: Charge,
}

impl<'a> Iteration<'a> {
    pub fn new(joint: &'a JointGame, question: &Question, settings: Settings<'a>) -> Result<Iteration<'a>> {
        let Start { grid, inner, outer, plain } = Start::new(joint, question, settings)?;
        let components = joint.game.components(|_| true, None, settings.watch.budget())?;
        let _charge = settings.watch.charge(bytes_of::<[StateId; 2]>(joint.game.state_count()))?;
        // A lone state's loop takes one step of the equation.
        let on_cycles = components.cyclic().filter(|states| states.len() > 1).flatten();
        let on_cycles: Vec<StateId> = on_cycles.copied().map(StateId).collect();
        let needs_fractions = joint.axes.iter().any(|axis| axis.is_gain && !axis.is_probability);
        let has_sums = !on_cycles.is_empty() && (!needs_fractions || is_quick_in_fractions(&components));
        let sums = has_sums.then(|| Sums::new(joint, on_cycles, &plain[..2], settings));
        Ok(Iteration {
            estimates: Estimates::new(grid, inner, outer, settings.watch),
            plain,
            components,
            sums,
            _charge,
        })
    }

    /// The same game and question always take the same steps, unless a limit ends them.
    pub fn run(&mut self, question: &Question) -> Enclosure {
        let mut known = self.estimates.at_start();
        for (number, (tolerance, sweeps)) in ROUNDS.into_iter().enumerate() {
            let gap_before = known.gap();
            let outcome = self.prepare(tolerance, &known, number > 0).and_then(|()| self.round(sweeps));
            known = Enclosure { limit: outcome.err(), ..self.estimates.at_start() };
            let is_stuck = self.estimates.effort > PATIENCE && known.gap() >= gap_before / 2.0;
            if known.limit.is_some()
                || question.is_settled_by(&known)
                || self.is_good_enough(question, &known)
                || is_stuck
            {
                break;
            }
        }
        known
    }

    /// Whether the promise is kept, and more than that would be dear.
    fn is_good_enough(&self, question: &Question, known: &Enclosure) -> bool {
        let effort = self.estimates.effort;
        if effort <= SPARE_FOR_FRONT || known.gap() > FRONT_GAP || !known.has_its_ends() {
            return false;
        }
        let is_in_doubt = !question.wants_front() || known.relative_gap() > PROMISED_GAP;
        let grid_may_help = effort <= PATIENCE / 2 && self.sums.is_none() && self.estimates.lacking_places() != [0; 2];
        !is_in_doubt || (effort > SPARE_FOR_DOUBT && !grid_may_help)
    }

    /// Sets up a round. The first has no weighted sums, as most games need none.
    fn prepare(&mut self, tolerance: f64, known: &Enclosure, with_sums: bool) -> Result<()> {
        self.estimates.refine_grid()?;
        self.estimates.set_tolerance(tolerance, &known.ranges());
        match self.sums.as_mut().filter(|_| with_sums) {
            None => Ok(()),
            Some(sums) if self.components.order.len() <= EXACT_STATES => {
                sums.tighten::<Exact>(&mut self.estimates, &mut self.plain)
            }
            Some(sums) => sums.tighten::<Approximate>(&mut self.estimates, &mut self.plain),
        }
    }

    /// Improves every state's sets, each after those that it depends on.
    fn round(&mut self, sweeps: usize) -> Result<()> {
        let mut done = 0;
        for stretch in self.components.stretches() {
            self.estimates.watch.at(Phase::Solving, done, Some(self.components.order.len()));
            let states: Vec<StateId> = stretch.nodes().iter().copied().map(StateId).collect();
            match stretch {
                Stretch::Acyclic(_) => {
                    for &state in &states {
                        self.estimates.update(state, false)?;
                    }
                }
                Stretch::Cyclic(_) => iterate(&mut self.estimates, &states, sweeps)?,
            }
            done += states.len();
        }
        Ok(())
    }
}

/// Sweeps over a cyclic component until nothing changes, even with traps that were sought afresh.
fn iterate(estimates: &mut Estimates, states: &[StateId], sweeps: usize) -> Result<()> {
    let finder = TrapFinder::new(estimates, states)?;
    let mut traps = None;
    for sweep in 1..=sweeps {
        let mut changed = false;
        for &state in states {
            changed |= estimates.update(state, sweep > 1)?;
        }
        if let Some(finder) = &finder
            && (!changed || sweep.is_power_of_two())
        {
            traps = Some(finder.find(estimates, sweep)?);
        }
        for trap in traps.iter().flat_map(|traps| traps.iter()) {
            changed |= trap.apply(estimates)?;
        }
        if !changed {
            break;
        }
    }
    Ok(())
}
