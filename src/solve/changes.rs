//! Solves a layer by redoing only the states whose successors have changed.
//!
//! Under the same rules as in the layer below, a state's value and choice are the same function of its
//! successors' values. So where none of those has changed, the plain pass would give the same again.

use super::component::solve_stretch;
use super::estimate::Estimate;
use super::layer::{Layer, LayerSolution};
use super::values::digit_bytes_in;
use crate::budget::{Budget, Charge};
use crate::diagnostic::Result;
use crate::game::{Components, Elapses, Game, StateId};

/// With more than one change in so many states, a plain pass is quicker.
const STATES_PER_CHANGE: usize = 8;

/// The states whose values differ in two layers, if they are few.
pub fn few_changes<V: PartialEq>(before: &[V], after: &[V]) -> Option<Vec<StateId>> {
    let most = after.len() / STATES_PER_CHANGE;
    let differing = (0..after.len()).filter(|&state| before[state] != after[state]);
    let changes: Vec<StateId> = differing.map(StateId::new).take(most + 1).collect();
    (changes.len() <= most).then_some(changes)
}

/// For each state, the places in the order of those that read its value.
struct Readers {
    first: Vec<u32>,
    places: Vec<u32>,
}

impl Readers {
    /// Counts the choices that lead a layer down if `down`, and otherwise the rest.
    fn new(game: &Game, order: &Components, elapses: Elapses, down: bool) -> Readers {
        let read_by = |state: u32| {
            let choices = game.choices(StateId(state)).filter(move |&choice| game.elapses(choice, elapses) == down);
            choices.flat_map(|choice| game.targets(choice))
        };
        // A counting sort of the edges by target.
        let mut first = vec![0u32; game.state_count() + 1];
        for &target in order.order.iter().flat_map(|&state| read_by(state)) {
            first[target] += 1;
        }
        for state in 1..first.len() {
            first[state] += first[state - 1];
        }
        let mut places = vec![0; first[game.state_count()] as usize];
        for (place, &state) in (0..).zip(&order.order) {
            for &target in read_by(state) {
                first[target] -= 1;
                places[first[target] as usize] = place;
            }
        }
        Readers { first, places }
    }

    #[inline]
    fn mark(&self, state: StateId, due: &mut [u64]) {
        for &place in &self.places[self.first[state] as usize..self.first[state.index() + 1] as usize] {
            due[place as usize / 64] |= 1 << (place % 64);
        }
    }
}

/// Carries changes from one layer of a period to the next.
pub struct Propagator<'a> {
    order: &'a Components,
    in_same_layer: Readers,
    in_next_layer: Readers,
    /// A bit for each place in the order: whether it has to be solved again.
    due: Vec<u64>,
    /// The states that were solved again in the latest layer.
    pub redone: Vec<StateId>,
    charge: Charge,
}

impl<'a> Propagator<'a> {
    /// None if there is too little memory for it. Plain passes need less.
    pub fn new(game: &Game, order: &'a Components, elapses: Elapses, budget: &Budget) -> Option<Propagator<'a>> {
        let bytes = 4 * (2 * game.state_count() as u64 + game.edge_count() as u64);
        let charge = (2 * bytes <= budget.left()).then(|| budget.charge(bytes).ok())??;
        Some(Propagator {
            order,
            in_same_layer: Readers::new(game, order, elapses, false),
            in_next_layer: Readers::new(game, order, elapses, true),
            due: vec![0; order.order.len().div_ceil(64)],
            redone: Vec::new(),
            charge,
        })
    }

    /// `solution` has the choices of the layer `below`, and its values apart from the `changes` that were made
    /// in it. Gives this layer's changes, if they are few.
    #[inline(never)]
    pub fn solve<V: Estimate>(
        &mut self,
        layer: &Layer<V>,
        below: &[V],
        mut changes: Vec<StateId>,
        solution: &mut LayerSolution<V>,
    ) -> Result<Option<Vec<StateId>>> {
        for state in changes.drain(..) {
            solution.values[state] = below[state].clone();
            self.in_next_layer.mark(state, &mut self.due);
        }
        self.redone.clear();
        let most_changes = below.len() / STATES_PER_CHANGE;
        layer.settings.watch.work(self.due.len())?;
        for word in 0..self.due.len() {
            while self.due[word] != 0 {
                let (places, stretch) = self.order.component_at(64 * word + self.due[word].trailing_zeros() as usize);
                let replaced: u64 = stretch.nodes().iter().map(|&state| digit_bytes_in(&below[state as usize])).sum();
                solution.digit_bytes = solution.digit_bytes.saturating_sub(replaced);
                solve_stretch(layer, stretch, solution)?;
                self.charge.reserve(&mut self.redone, stretch.nodes().len())?;
                for state in stretch.nodes().iter().copied().map(StateId) {
                    self.redone.push(state);
                    if solution.values[state] != below[state] {
                        if changes.len() <= most_changes {
                            changes.push(state);
                        }
                        self.in_same_layer.mark(state, &mut self.due);
                    }
                }
                for place in places {
                    self.due[place / 64] &= !(1 << (place % 64));
                }
            }
        }
        Ok((changes.len() <= most_changes).then_some(changes))
    }
}
