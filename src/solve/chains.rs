//! Leaves out of a large component the states that only lead on to one other.
//!
//! Such a *link* has one choice, with one outcome and no price, in the same layer. So it has exactly its
//! successor's value, and every play is as before with the links struck out.

use super::cycle::GUESSED_STATES;
use super::estimate::Estimate;
use super::layer::{Layer, LayerSolution};
use crate::diagnostic::Result;
use crate::game::{ChoiceId, NONE, NumberId, StateId};

pub struct Link {
    pub state: StateId,
    /// The first state after it that is kept.
    pub end: StateId,
}

/// The states of a component.
pub struct Members {
    /// Those that are kept.
    pub states: Vec<u32>,
    pub links: Vec<Link>,
}

impl Members {
    pub fn all_kept(states: Vec<u32>) -> Members {
        Members { states, links: Vec::new() }
    }

    pub fn new<V: Estimate>(layer: &Layer<V>, states: &[u32], solution: &mut LayerSolution<V>) -> Members {
        if !layer.settings.skips.chains || states.len() < GUESSED_STATES {
            return Members::all_kept(states.to_vec());
        }
        // For now this holds a later state of each one's chain: itself if it is kept.
        let onward = &mut solution.local;
        for &state in states {
            onward[state as usize] = state;
        }
        // A link is left out unless that would close a circle of links.
        for &state in states.iter().rev() {
            if let Some(next) = only_successor(layer, StateId(state)).filter(|&next| onward[next] != NONE) {
                onward[state as usize] = end_of_chain(onward, next.0);
            }
        }
        let kept = states.iter().filter(|&&state| onward[state as usize] == state).count();
        let mut members = Members { states: Vec::with_capacity(kept), links: Vec::with_capacity(states.len() - kept) };
        for &state in states {
            match end_of_chain(onward, state) {
                end if end == state => members.states.push(state),
                end => members.links.push(Link { state: StateId(state), end: StateId(end) }),
            }
        }
        for &state in states {
            onward[state as usize] = NONE;
        }
        members
    }

    pub fn all(&self) -> impl Iterator<Item = StateId> {
        self.states.iter().copied().map(StateId).chain(self.links.iter().map(|link| link.state))
    }
}

impl Link {
    /// Its end must have its value.
    #[inline]
    pub fn solve<V: Estimate>(&self, layer: &Layer<V>, solution: &mut LayerSolution<V>) -> Result<()> {
        solution.values[self.state] = solution.values[self.end].clone();
        solution.choices[self.state] = ChoiceId(layer.choices(self.state).start);
        solution.pay_for(self.state)
    }
}

/// None unless the state is a link.
#[inline(never)]
fn only_successor<V: Estimate>(layer: &Layer<V>, state: StateId) -> Option<StateId> {
    let choices = layer.choices(state);
    let choice = ChoiceId(choices.start);
    if choices.len() > 1 || layer.price_id(choice) != NumberId::ZERO || layer.game.elapses(choice, layer.elapses) {
        return None;
    }
    if let &[next] = layer.game.targets(choice) { Some(next) } else { None }
}

/// It halves the way as it goes, so that long chains take nearly linear time in all.
#[inline]
fn end_of_chain(onward: &mut [u32], mut state: u32) -> u32 {
    while onward[state as usize] != state {
        let later = onward[onward[state as usize] as usize];
        onward[state as usize] = later;
        state = later;
    }
    state
}
