//! The probability that a play ends up among accepting states, where all states on a cycle agree on being so.
//!
//! A play that never leaves a component is then won or lost as a whole. So each component is a game of
//! reaching its exits, or of avoiding them, and is solved like any other once its exits have their values.

use super::component::solve_stretch;
use super::estimate::Estimate;
use super::layer::{Layer, LayerSolution};
use super::objective::{Endless, Goal, Objective};
use super::settings::Settings;
use crate::diagnostic::Result;
use crate::game::Game;

/// `accepting` is the objective's.
pub fn solve_weak<V: Estimate>(
    game: &Game,
    objective: &Objective,
    accepting: &[bool],
    settings: Settings,
) -> Result<LayerSolution<V>> {
    let goals = &objective.periods[0].goals;
    let budget = settings.watch.budget();
    let _goals = budget.charge(2 * goals.len() as u64)?;
    let staying_wins = Objective::unbounded(&objective.sides, goals.clone(), None, Endless::Worst);
    let staying_loses = Objective::unbounded(&objective.sides, goals.clone(), None, Endless::Free);
    let order = game.components(|state| goals[state] == Goal::Open, None, budget)?;
    let mut solution = LayerSolution::new(game, 1, budget)?;
    solution.prepare(game, goals);
    for stretch in order.stretches() {
        // No play stays in an acyclic stretch, so either objective would do for it.
        let objective = if accepting[stretch.nodes()[0] as usize] { &staying_wins } else { &staying_loses };
        let layer = Layer::of_probability(game, objective, settings);
        solve_stretch(&layer, stretch, &mut solution)?;
    }
    Ok(solution)
}
