//! Solves a component of several states, whose exits all have their values.
//!
//! The values 0, 1 and infinity are settled on the graph. What remains is split again, and each of its
//! cycles is written as a system for [`Estimate::solve_cycle`], which gives enclosures or exact values.

use super::chains::Members;
use super::cycle::GUESSED_STATES;
use super::estimate::Estimate;
use super::focus::with_focus;
use super::layer::{Layer, LayerSolution};
use super::qualitative::{self, Graph};
use crate::diagnostic::Result;
use crate::game::{ChoiceId, Components, StateId, Stretch};

/// For the lists of a component's members, of those that are settled, and of those that are still open.
const LIST_BYTES_PER_STATE: u64 = 10;

/// Puts large components in the order of the game's arrays, so that copying them reads memory from end to end.
pub fn sort_large_cycles(components: &mut Components) {
    components.reorder_cycles(|states| {
        if states.len() >= GUESSED_STATES {
            states.sort_unstable();
        }
    });
}

/// Solves states that depend only on each other and on finished ones.
pub fn solve_stretch<V: Estimate>(layer: &Layer<V>, stretch: Stretch, solution: &mut LayerSolution<V>) -> Result<()> {
    match stretch {
        Stretch::Cyclic(states) if states.len() > 1 => solve_component(layer, states, solution),
        _ => layer.one_by_one(stretch, solution),
    }
}

#[inline(never)]
fn solve_component<V: Estimate>(layer: &Layer<V>, states: &[u32], solution: &mut LayerSolution<V>) -> Result<()> {
    solution.prepare_for_components()?;
    let _lists = layer.settings.watch.charge(LIST_BYTES_PER_STATE * states.len() as u64)?;
    let members = Members::new(layer, states, solution);
    let settled = settle(layer, &members, solution)?;
    if is_connected(layer) && !settled.contains(&true) {
        return solve_cycle(layer, members, solution);
    }
    let open = open_states(layer, members, &settled, solution)?;
    for stretch in components_of(layer, open, solution)?.stretches() {
        match stretch {
            Stretch::Cyclic(states) if states.len() > 1 => {
                solve_cycle(layer, Members::new(layer, states, solution), solution)?;
            }
            _ => layer.one_by_one(stretch, solution)?,
        }
    }
    Ok(())
}

/// Whether a component of the game is one in the layer too. Strategies that are fixed can cut it apart.
fn is_connected<V>(layer: &Layer<V>) -> bool {
    layer.settings.is_free()
}

/// Enters what the graph shows, and tells for each state that is kept whether it showed its value.
fn settle<V: Estimate>(layer: &Layer<V>, members: &Members, solution: &mut LayerSolution<V>) -> Result<Vec<bool>> {
    let (arena, exits) = &*with_focus(layer, members, solution, |focus| focus.graph())?;
    let _search = arena.room_to_search(layer.settings.watch.budget())?;
    let graph = Graph { arena, exits, is_connected: is_connected(layer) };
    let mut settled = vec![false; members.states.len()];
    qualitative::settle(&graph, layer.objective, layer.settings.watch, |local, value: V, choice| {
        let state = StateId(members.states[local]);
        let offset = choice - arena.choices(local).start as u32;
        settled[local] = true;
        solution.values[state] = value;
        solution.choices[state] = ChoiceId(layer.choices(state).start + offset);
    })?;
    Ok(settled)
}

/// Solves the links whose ends are settled, and gives all states that remain.
fn open_states<V: Estimate>(
    layer: &Layer<V>,
    members: Members,
    settled: &[bool],
    solution: &mut LayerSolution<V>,
) -> Result<Vec<u32>> {
    let is_settled = with_focus(layer, &members, solution, |focus| {
        members.all().map(|state| settled[focus.number(state)]).collect::<Vec<bool>>()
    });
    for (link, &is_settled) in members.links.iter().zip(&is_settled[members.states.len()..]) {
        if is_settled {
            link.solve(layer, solution)?;
        }
    }
    let mut open = Vec::with_capacity(is_settled.iter().filter(|&&is_settled| !is_settled).count());
    open.extend(members.all().zip(is_settled).filter(|&(_, is_settled)| !is_settled).map(|(state, _)| state.0));
    Ok(open)
}

fn components_of<V: Estimate>(
    layer: &Layer<V>,
    mut states: Vec<u32>,
    solution: &mut LayerSolution<V>,
) -> Result<Components> {
    states.sort_unstable();
    let members = Members::all_kept(states);
    let (arena, _) = &*with_focus(layer, &members, solution, |focus| focus.graph())?;
    let mut components = arena.components(|_| true, |_| true, layer.settings.watch.budget())?;
    for node in &mut components.order {
        *node = members.states[*node as usize];
    }
    sort_large_cycles(&mut components);
    Ok(components)
}

#[inline(never)]
fn solve_cycle<V: Estimate>(layer: &Layer<V>, mut members: Members, solution: &mut LayerSolution<V>) -> Result<()> {
    if members.states.len() >= GUESSED_STATES {
        members.states = with_focus(layer, &members, solution, |focus| focus.sweep_order())?;
    }
    let solved = with_focus(layer, &members, solution, |focus| focus.solve())?;
    for ((&state, value), choice) in members.states.iter().zip(solved.values).zip(solved.strategy) {
        solution.values[state as usize] = value;
        solution.choices[state as usize] = ChoiceId(choice);
    }
    for link in &members.links {
        link.solve(layer, solution)?;
    }
    layer.account(&members.states, solution)
}
