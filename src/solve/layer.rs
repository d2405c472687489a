//! One layer: what a choice is worth in it, and the states that can be solved one by one.
//!
//! A state on no cycle takes one step from finished values, and a lone state with loops has a closed
//! form. Both are operations of [`Estimate`], which keep enclosures.

use super::estimate::Estimate;
use super::objective::{Endless, Goal, Horizon, Objective, Period};
use super::settings::{Fixed, Settings};
use super::values::digit_bytes_in;
use crate::budget::{Budget, Charge, bytes_of};
use crate::diagnostic::Result;
use crate::game::{ChoiceId, Elapses, Game, NONE, NumberId, StateId, Stretch};
use std::ops::Range;

/// A browser optimises wasm only between calls, so long runs of states are solved a call at a time.
const CHUNK: usize = 128;
/// The work of solving a typical state in doubles.
const WORK_PER_STATE: usize = 8;

/// Where a choice that uses up a tick finds its value.
pub enum Earlier<'a, V> {
    Horizon(&'a Horizon),
    Values(&'a [V]),
}

/// The game with so many ticks left: `number`.
pub struct Layer<'a, V> {
    pub game: &'a Game,
    pub objective: &'a Objective,
    pub period: &'a Period,
    /// The period's distinct prices.
    pub prices: &'a [V],
    pub number: u32,
    pub elapses: Elapses,
    pub earlier: Earlier<'a, V>,
    pub settings: Settings<'a>,
}

impl<'a, V> Layer<'a, V> {
    /// The one layer of a probability without a deadline.
    pub fn of_probability(game: &'a Game, objective: &'a Objective, settings: Settings<'a>) -> Layer<'a, V> {
        let (period, earlier) = (&objective.periods[0], Earlier::Horizon(&objective.horizon));
        Layer { game, objective, period, prices: &[], number: 0, elapses: Elapses::NEVER, earlier, settings }
    }
}

/// The values and choices of the layer being solved.
pub struct LayerSolution<V> {
    pub values: Vec<V>,
    pub choices: Vec<ChoiceId>,
    /// Each state's number in the component at hand, if it is in it.
    pub local: Vec<u32>,
    /// What this layer's fractions take beyond their fixed size.
    pub digit_bytes: u64,
    /// How many layers of values are held at a time.
    layers: u64,
    /// For so many layers with the most digits that any has had.
    digits_charge: Charge,
    charge: Charge,
}

impl<V: Estimate> LayerSolution<V> {
    /// It pays for the values of so many layers.
    pub fn new(game: &Game, layers: u64, budget: &Budget) -> Result<LayerSolution<V>> {
        let count = game.state_count();
        Ok(LayerSolution {
            values: Vec::new(),
            choices: Vec::new(),
            local: Vec::new(),
            digit_bytes: 0,
            layers,
            digits_charge: budget.empty_charge(),
            charge: budget.charge(layers * bytes_of::<V>(count) + bytes_of::<ChoiceId>(count))?,
        })
    }

    /// Fills `local`, which only games with cycles need.
    pub fn prepare_for_components(&mut self) -> Result<()> {
        let missing = self.values.len() - self.local.len();
        self.charge.reserve(&mut self.local, missing)?;
        self.local.resize(self.values.len(), NONE);
        Ok(())
    }

    /// Pays for the digits of a value that has been entered.
    #[inline]
    pub fn pay_for(&mut self, state: StateId) -> Result<()> {
        let bytes = digit_bytes_in(&self.values[state]);
        if bytes == 0 {
            return Ok(());
        }
        self.digit_bytes += bytes;
        self.digits_charge.set(self.digits_charge.bytes().max(self.layers * self.digit_bytes))
    }

    /// Enters the payoffs of the states where play ends.
    pub fn prepare(&mut self, game: &Game, goals: &[Goal]) {
        self.values.clear();
        self.values.extend(goals.iter().map(|&goal| if goal == Goal::One { V::one() } else { V::zero() }));
        self.choices.clear();
        self.choices.extend(game.states().map(|state| ChoiceId(game.choice_range(state).start)));
    }
}

impl<V: Estimate> Layer<'_, V> {
    /// The choices that a state's owner may take.
    #[inline(always)]
    pub fn choices(&self, state: StateId) -> Range<u32> {
        match self.settings.fixed {
            Some(Fixed { side, profile }) if self.objective.side(self.game, state) == side => {
                let choice = profile.choice(state, self.number);
                choice.0..choice.0 + 1
            }
            _ => {
                let allowed = self.settings.restriction.and_then(|restriction| restriction.choices(state, self.number));
                allowed.unwrap_or_else(|| self.game.choice_range(state))
            }
        }
    }

    #[inline]
    pub fn price_id(&self, choice: ChoiceId) -> NumberId {
        self.period.prices.as_ref().map_or(NumberId::ZERO, |prices| prices.of[choice])
    }

    #[inline(always)]
    pub fn with_price(&self, choice: ChoiceId, value: V) -> V {
        match self.price_id(choice) {
            NumberId::ZERO => value,
            id => value.plus(&self.prices[id]),
        }
    }

    /// The value of a choice whose targets all have their values.
    #[inline(always)]
    pub fn worth(&self, choice: ChoiceId, values: &[V]) -> V {
        let values = match &self.earlier {
            _ if !self.game.elapses(choice, self.elapses) => values,
            Earlier::Values(earlier) => earlier,
            Earlier::Horizon(Horizon::One) => return V::one(),
            Earlier::Horizon(Horizon::Priced(prices)) => return V::of(prices.exact(choice)),
            Earlier::Horizon(_) => return V::zero(),
        };
        self.with_price(choice, V::mean(self.game, choice, values))
    }

    /// The value of always taking a choice that may lead straight back to its state.
    fn repeated(&self, state: StateId, choice: ChoiceId, values: &[V]) -> V {
        let targets = self.game.targets(choice);
        if self.game.elapses(choice, self.elapses) || !targets.contains(&state) {
            return self.worth(choice, values);
        }
        let price = self.with_price(choice, V::zero());
        match self.objective.endless {
            _ if targets.iter().any(|&target| target != state) => V::escape(self.game, choice, values, state, &price),
            Endless::Free if price.is_zero() => V::zero(),
            _ if self.objective.is_probability => V::one(),
            _ => V::infinite(),
        }
    }

    /// Solves states that depend only on earlier ones and, in a cyclic stretch, on themselves.
    pub fn one_by_one(&self, stretch: Stretch, solution: &mut LayerSolution<V>) -> Result<()> {
        for chunk in stretch.nodes().chunks(CHUNK) {
            match stretch {
                Stretch::Cyclic(_) => {
                    self.chunk(chunk, solution, |state, choice, values| self.repeated(state, choice, values))
                }
                Stretch::Acyclic(_) => self.chunk(
                    chunk,
                    solution,
                    #[inline(always)]
                    |_, choice, values| self.worth(choice, values),
                ),
            }
            self.account(chunk, solution)?;
        }
        Ok(())
    }

    /// Tells the watch of the work and memory that some states took. One layer in doubles is left to finish:
    /// that is quick, and gives useful bounds even after the time limit.
    pub fn account(&self, solved: &[u32], solution: &mut LayerSolution<V>) -> Result<()> {
        let watch = self.settings.watch;
        let bits: usize = solved.iter().map(|&state| solution.values[state as usize].extra_bits()).sum();
        if bits == 0 {
            return if self.number > 0 { watch.work(WORK_PER_STATE * solved.len()) } else { Ok(()) };
        }
        for &state in solved {
            solution.pay_for(StateId(state))?;
        }
        watch.work(bits)
    }

    #[inline(never)]
    fn chunk(&self, states: &[u32], solution: &mut LayerSolution<V>, worth: impl Fn(StateId, ChoiceId, &[V]) -> V) {
        let values = &mut solution.values[..];
        let chosen = &mut solution.choices[..];
        for &state in states {
            let state = StateId(state);
            let choices = self.choices(state);
            let mut best = ChoiceId(choices.start);
            let mut value = worth(state, best, values);
            for choice in (choices.start + 1..choices.end).map(ChoiceId) {
                if value.improve(worth(state, choice, values), self.objective.side(self.game, state)) {
                    best = choice;
                }
            }
            values[state] = value;
            chosen[state] = best;
        }
    }
}
