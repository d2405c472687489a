//! The best chance of meeting a generalised Rabin condition, for a side that makes all the choices still open.
//!
//! With probability 1, the states and choices that a play takes infinitely often are an end component, and in
//! one the side can visit every state for ever. So the value is that of reaching an end component that meets
//! a pair. Those are found on the graph alone.

use super::estimate::Estimate;
use super::induction::solve_with_choices;
use super::objective::{Endless, Goal, Objective};
use super::settings::{Fixed, Settings};
use crate::diagnostic::Result;
use crate::game::{Arena, ChoiceId, Game, NONE, Seed, Side, Sides, end_components, possibly};

/// One way to win, by state.
pub struct RabinPair {
    /// A play must keep to these from some step on.
    pub stay: Vec<bool>,
    /// It must meet each of these sets infinitely often.
    pub visit: Vec<Vec<bool>>,
}

impl RabinPair {
    /// Whether a play wins that takes just these states infinitely often. They must be among `stay`.
    pub fn is_met_by(&self, states: &[u32]) -> bool {
        self.visit.iter().all(|set| states.iter().any(|&state| set[state as usize]))
    }
}

/// The objective in which a side must reach some states. A win is worth 1 to the maximiser, and 0 to the minimiser.
pub fn reaching(sides: &Sides, side: Side, won: impl Iterator<Item = bool>) -> Objective {
    let (win, endless) = match side {
        Side::Maximiser => (Goal::One, Endless::Free),
        Side::Minimiser => (Goal::Zero, Endless::Worst),
    };
    Objective::unbounded(sides, won.map(|won| if won { win } else { Goal::Open }).collect(), None, endless)
}

/// The other side must have no choices, or be fixed. A win is worth what it is in [`reaching`].
/// The choices attain the values if no pair has more than one set to visit.
pub fn solve_rabin<V: Estimate>(
    game: &Game,
    sides: &Sides,
    side: Side,
    pairs: impl Iterator<Item = RabinPair>,
    settings: Settings,
) -> Result<(Vec<V>, Vec<ChoiceId>)> {
    let budget = settings.watch.budget();
    let arena = Arena::of_game(game, |_| side, budget)?;
    let _lists = budget.charge(20 * game.state_count() as u64 + game.choice_count() as u64)?;
    let mut winning: Vec<Option<ChoiceId>> = vec![None; game.state_count()];
    for pair in pairs {
        let mut allowed = choices_within(game, sides, &pair.stay, settings);
        let component = end_components(&arena, &mut allowed, settings.watch)?;
        let _search = arena.room_to_search(budget)?;
        let towards_visit = possibly(&arena, side, |choice| match pair.visit.first() {
            _ if !allowed[choice] => Seed::Absent,
            Some(set) if !set[arena.source(choice)] => Seed::Open,
            _ => Seed::Hit,
        });
        let mut members: Vec<u32> = (0..).zip(&component).filter(|(_, own)| **own != NONE).map(|(at, _)| at).collect();
        members.sort_by_key(|&state| component[state as usize]);
        let components = members.chunk_by(|&one, &other| component[one as usize] == component[other as usize]);
        // A state keeps the choice for its first pair. So a play can only move on to earlier pairs, and settles on one.
        for &state in components.filter(|states| pair.is_met_by(states)).flatten() {
            winning[state as usize].get_or_insert(ChoiceId(towards_visit.choice[state as usize]));
        }
    }
    drop(arena);
    let objective = reaching(sides, side, winning.iter().map(Option::is_some));
    let (values, choices) = solve_with_choices(game, &objective, settings)?;
    Ok((values, winning.into_iter().zip(choices).map(|(inside, outside)| inside.unwrap_or(outside)).collect()))
}

/// For each choice, whether it is open to its owner, in one of these states.
fn choices_within(game: &Game, sides: &Sides, states: &[bool], settings: Settings) -> Vec<bool> {
    let mut allowed = vec![false; game.choice_count()];
    for state in game.states().filter(|&state| states[state]) {
        for choice in game.choices(state) {
            allowed[choice] = match settings.fixed {
                Some(Fixed { side, profile }) if sides.of(game.owner(state)) == side => {
                    profile.choice(state, 0) == choice
                }
                _ => true,
            };
        }
    }
    allowed
}
