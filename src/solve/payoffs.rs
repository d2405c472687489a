//! A probability in a game whose plays end in states of any known value, and not only of 0 or 1.
//!
//! Such states are to the game what the exits of a component are to it, so they are solved in the same way.
//! In particular, it stays known whether each value is 0 or 1.

use super::component::solve_stretch;
use super::estimate::Estimate;
use super::layer::{Layer, LayerSolution};
use super::objective::{Endless, Goal, Objective};
use super::settings::Settings;
use crate::diagnostic::Result;
use crate::game::{ChoiceId, Game, Sides, StateId};

/// The values and the choices of the open states. Those come first, and `payoffs` has the values of the others.
pub fn solve_with_payoffs<V: Estimate>(
    game: &Game,
    sides: &Sides,
    endless: Endless,
    payoffs: Vec<V>,
    settings: Settings,
) -> Result<(Vec<V>, Vec<ChoiceId>)> {
    let open = game.state_count() - payoffs.len();
    let is_open = |state: StateId| state.index() < open;
    let goals = game.states().map(|state| if is_open(state) { Goal::Open } else { Goal::Zero }).collect();
    let objective = Objective::unbounded(sides, goals, None, endless);
    let layer = Layer::of_probability(game, &objective, settings);
    let budget = settings.watch.budget();
    let mut solution = LayerSolution::new(game, 1, budget)?;
    solution.prepare(game, &layer.period.goals);
    solution.values.splice(open.., payoffs);
    for stretch in game.components(is_open, None, budget)?.stretches() {
        solve_stretch(&layer, stretch, &mut solution)?;
    }
    solution.values.truncate(open);
    solution.choices.truncate(open);
    Ok((solution.values, solution.choices))
}
