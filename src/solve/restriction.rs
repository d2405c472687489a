//! Leaves the owners of some states only some of their choices, which may depend on the layer.

use crate::budget::{Budget, Charge};
use crate::diagnostic::Result;
use crate::game::StateId;
use std::ops::Range;

/// From a layer upwards, a state has only these choices.
struct Allowance {
    from_layer: u32,
    choices: Range<u32>,
}

/// It is filled state by state. A state is free below its first allowance.
pub struct Restriction {
    /// By state, then by layer.
    allowances: Vec<Allowance>,
    first_allowance: Vec<u32>,
    last_change: u32,
    charge: Charge,
}

impl Restriction {
    /// For a game of so many states.
    pub fn new(states: usize, budget: &Budget) -> Result<Restriction> {
        let (mut first_allowance, mut charge) = (Vec::new(), budget.empty_charge());
        charge.reserve(&mut first_allowance, states + 1)?;
        first_allowance.push(0);
        Ok(Restriction { allowances: Vec::new(), first_allowance, last_change: 0, charge })
    }

    /// The layers of one state must ascend, and there must be a choice.
    pub fn allow(&mut self, from_layer: u32, choices: Range<u32>) -> Result<()> {
        self.last_change = self.last_change.max(from_layer);
        self.charge.push(&mut self.allowances, Allowance { from_layer, choices })
    }

    pub fn end_state(&mut self) {
        self.first_allowance.push(self.allowances.len() as u32);
    }

    /// Which call of [`Restriction::allow`] counts here, from 0.
    pub fn allowance(&self, state: StateId, layer: u32) -> Option<usize> {
        let first = self.first_allowance[state] as usize;
        let own = &self.allowances[first..self.first_allowance[state.index() + 1] as usize];
        Some(first + own.partition_point(|allowance| allowance.from_layer <= layer).checked_sub(1)?)
    }

    /// None where the owner is free. A call of its own, which keeps the solver's innermost loop small.
    #[inline(never)]
    pub fn choices(&self, state: StateId, layer: u32) -> Option<Range<u32>> {
        Some(self.allowances[self.allowance(state, layer)?].choices.clone())
    }

    /// The layer above which nothing changes.
    pub fn last_change(&self) -> u32 {
        self.last_change
    }
}
