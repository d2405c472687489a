//! Maximal end components: the sets of states in which a play can stay for ever and visit all.

use super::{Arena, NONE};
use crate::diagnostic::Result;
use crate::limits::Watch;

/// How far to search for a closed set around a state that has just lost a choice.
const NEIGHBOURHOOD: usize = 12;

/// How often to search around a state that still has choices, in one round.
const MAX_SEARCHES: u8 = 5;
/// In place of that count, for a state that has no choice left and has been dealt with.
const FINISHED: u8 = u8::MAX;
/// A round goes over the arena about so many times.
const PASSES_PER_ROUND: usize = 4;

/// Numbers the end components made of `allowed` choices, and gives each state's, or [`NONE`].
/// Afterwards `allowed` holds just the choices that stay inside a component.
pub fn end_components(arena: &Arena, allowed: &mut [bool], watch: &Watch) -> Result<Vec<u32>> {
    loop {
        watch.work(PASSES_PER_ROUND * arena.size())?;
        let component = number_cyclic_components(arena, allowed, watch)?;
        let _search = arena.room_to_search(watch.budget())?;
        let touched = forbid_leaving(arena, &component, allowed);
        if touched.is_empty() {
            return Ok(component);
        }
        peel(arena, allowed, touched);
    }
}

fn has_choice(arena: &Arena, allowed: &[bool], state: usize) -> bool {
    arena.choices(state).any(|choice| allowed[choice])
}

fn number_cyclic_components(arena: &Arena, allowed: &[bool], watch: &Watch) -> Result<Vec<u32>> {
    let found =
        arena.components(|state| has_choice(arena, allowed, state), |choice| allowed[choice], watch.budget())?;
    let mut component = vec![NONE; arena.state_count()];
    for (number, members) in found.cyclic().enumerate() {
        for &member in members {
            component[member as usize] = number as u32;
        }
    }
    Ok(component)
}

/// Forbids the choices that may leave their component, and gives the states in components that lost one.
fn forbid_leaving(arena: &Arena, component: &[u32], allowed: &mut [bool]) -> Vec<usize> {
    let mut touched = Vec::new();
    for (state, &own) in component.iter().enumerate() {
        let leaves = |choice| arena.targets(choice).iter().any(|&target| component[target as usize] != own);
        for choice in arena.choices(state) {
            if own == NONE {
                allowed[choice] = false;
            } else if allowed[choice] && leaves(choice) {
                allowed[choice] = false;
                touched.push(state);
            }
        }
    }
    touched
}

/// No choice into a closed set is in an end component. Finding small such sets at once spares a
/// whole round for each link of a chain.
fn peel(arena: &Arena, allowed: &mut [bool], mut touched: Vec<usize>) {
    let mut searches = vec![0u8; arena.state_count()];
    let mut closed = Vec::new();
    while let Some(start) = touched.pop() {
        let stuck = !has_choice(arena, allowed, start);
        if searches[start] == FINISHED || (searches[start] >= MAX_SEARCHES && !stuck) {
            continue;
        }
        searches[start] = if stuck { FINISHED } else { searches[start] + 1 };
        gather_reachable(arena, allowed, start, &mut closed);
        if closed.len() > NEIGHBOURHOOD {
            continue;
        }
        for choice in closed.iter().flat_map(|&state| arena.incoming(state)) {
            let source = arena.source(choice);
            if allowed[choice] && !closed.contains(&source) {
                allowed[choice] = false;
                touched.push(source);
            }
        }
    }
}

/// Fills `reached` with the states that `start` reaches, but stops at one more than [`NEIGHBOURHOOD`].
fn gather_reachable(arena: &Arena, allowed: &[bool], start: usize, reached: &mut Vec<usize>) {
    reached.clear();
    reached.push(start);
    let mut next = 0;
    while next < reached.len() && reached.len() <= NEIGHBOURHOOD {
        let choices = arena.choices(reached[next]).filter(|&choice| allowed[choice]);
        for &target in choices.flat_map(|choice| arena.targets(choice)) {
            if reached.len() <= NEIGHBOURHOOD && !reached.contains(&(target as usize)) {
                reached.push(target as usize);
            }
        }
        next += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Side::Maximiser;
    use crate::limits::Limits;

    fn find(arena: &Arena, allowed: &mut [bool]) -> Vec<u32> {
        end_components(arena, allowed, &Watch::silent(Limits::default())).unwrap()
    }

    #[test]
    fn a_cycle_that_chance_is_sure_to_break_is_none() {
        // 0 and 1 form a cycle, but each time round 1 may fall into 2, which loops.
        let arena = Arena::of(&[(Maximiser, &[&[1]]), (Maximiser, &[&[0, 2]]), (Maximiser, &[&[2]])]);
        let mut allowed = [true; 3];
        assert_eq!(find(&arena, &mut allowed), [NONE, NONE, 0]);
        assert_eq!(allowed, [false, false, true]);
    }

    #[test]
    fn a_way_out_that_need_not_be_taken_leaves_the_component_whole() {
        let arena = Arena::of(&[(Maximiser, &[&[1]]), (Maximiser, &[&[0], &[0, 2]]), (Maximiser, &[&[2]])]);
        let mut allowed = [true, true, true, false];
        assert_eq!(find(&arena, &mut allowed), [0, 0, NONE]);
        assert_eq!(allowed, [true, true, false, false]);
    }
}
