//! What is played for.

use crate::game::{Elapses, Game, Prices, StateId};
use std::rc::Rc;

/// Whether the play ends in a state, and with which payoff.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Open,
    Zero,
    One,
}

/// The payoff of a play that stays in one layer for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Endless {
    /// Only the prices it pays, so it is the maximiser who must make progress.
    Free,
    /// The most there is (1 or infinity), so it is the minimiser who must make progress.
    Worst,
}

/// What a choice that uses up a tick is worth in layer 0.
pub enum Horizon {
    /// There is no deadline left: time no longer counts.
    Open,
    Zero,
    One,
    Priced(Rc<Prices>),
}

/// A run of layers with the same rules.
pub struct Stage {
    pub goals: Vec<Goal>,
    pub prices: Option<Rc<Prices>>,
    pub layers: u32,
}

pub struct Objective {
    /// By owner. States whose owner is not listed have no real choice.
    pub maximisers: Vec<bool>,
    /// From layer 0 upwards. With [`Horizon::Open`] the first has one layer.
    pub stages: Vec<Stage>,
    pub horizon: Horizon,
    /// Which choices lead one layer down.
    pub elapses: Elapses,
    pub endless: Endless,
    /// Then there are no prices, and 1 is the largest value.
    pub is_probability: bool,
}

impl Objective {
    /// A total price or a probability, with no deadline.
    pub fn unbounded(maximisers: &[bool], goals: Vec<Goal>, prices: Option<Rc<Prices>>, endless: Endless) -> Objective {
        let is_probability = prices.is_none();
        let stages = vec![Stage { goals, prices, layers: 1 }];
        Objective {
            maximisers: maximisers.to_vec(),
            stages,
            horizon: Horizon::Open,
            elapses: Elapses::NEVER,
            endless,
            is_probability,
        }
    }

    pub fn layers(&self) -> u32 {
        self.stages.iter().map(|stage| stage.layers).sum()
    }

    pub fn stage(&self, mut layer: u32) -> &Stage {
        let within = |stage: &&Stage| layer.checked_sub(stage.layers).inspect(|&rest| layer = rest).is_none();
        self.stages.iter().find(within).unwrap_or(&self.stages[self.stages.len() - 1])
    }

    #[inline]
    pub fn maximises(&self, game: &Game, state: StateId) -> bool {
        maximises(&self.maximisers, game, state)
    }
}

/// Whether the maximiser moves in a state, given the sides as in [`Objective::maximisers`].
#[inline]
pub fn maximises(maximisers: &[bool], game: &Game, state: StateId) -> bool {
    maximisers.get(usize::from(game.owner(state))).copied().unwrap_or(true)
}
