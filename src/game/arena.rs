//! The bare graph of a part of a game, numbered afresh. Edges that leave the part are not in it.

use super::{Components, Game, NONE, Side, StateId, components_within};
use crate::budget::{Budget, Charge, Charged};
use crate::diagnostic::Result;
use std::cell::OnceCell;
use std::ops::Range;

pub struct Arena {
    /// For each state, the side that moves there.
    sides: Vec<Side>,
    first_choice: Vec<u32>,
    first_edge: Vec<u32>,
    targets: Vec<u32>,
    backwards: OnceCell<Backwards>,
    backwards_charge: OnceCell<Charge>,
}

/// About how large an arena will be. Arrays that grow step by step leave holes in memory.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub states: usize,
    pub choices: usize,
    pub edges: usize,
}

impl Room {
    /// What an arena with this room takes.
    pub fn bytes(self) -> u64 {
        5 * self.states as u64 + 4 * (self.choices as u64 + self.edges as u64)
    }
}

/// What one search for winning regions or for end components takes, with its answer.
const SEARCH_BYTES_PER_STATE: u64 = 24;
const SEARCH_BYTES_PER_CHOICE: u64 = 4;

/// The edges reversed, made when they are first needed.
struct Backwards {
    /// By choice.
    source: Vec<u32>,
    /// Where each state's incoming choices begin in `choices`.
    first: Vec<u32>,
    choices: Vec<u32>,
}

impl Arena {
    pub fn new() -> Arena {
        Arena::with_room(Room::default())
    }

    pub fn with_room(room: Room) -> Arena {
        let offsets = |count: usize| {
            let mut offsets = Vec::with_capacity(count + 1);
            offsets.push(0);
            offsets
        };
        Arena {
            sides: Vec::with_capacity(room.states),
            first_choice: offsets(room.states),
            first_edge: offsets(room.choices),
            targets: Vec::with_capacity(room.edges),
            backwards: OnceCell::new(),
            backwards_charge: OnceCell::new(),
        }
    }

    /// A whole game, with the same numbers.
    pub fn of_game(game: &Game, side: impl Fn(StateId) -> Side, budget: &Budget) -> Result<Charged<Arena>> {
        let room = Room { states: game.state_count(), choices: game.choice_count(), edges: game.edge_count() };
        let charge = budget.charge(room.bytes())?;
        let mut arena = Arena::with_room(room);
        for state in game.states() {
            for choice in game.choices(state) {
                arena.add_choice(game.targets(choice).iter().map(|target| target.0));
            }
            arena.end_state(side(state));
        }
        Ok(Charged { value: arena, charge })
    }

    /// Makes room for one more state, and for so many choices and edges.
    #[inline]
    pub fn reserve(&mut self, choices: usize, edges: usize, charge: &mut Charge) -> Result<()> {
        charge.reserve(&mut self.sides, 1)?;
        charge.reserve(&mut self.first_choice, 1)?;
        charge.reserve(&mut self.first_edge, choices)?;
        charge.reserve(&mut self.targets, edges)
    }

    pub fn room(&self) -> Room {
        Room { states: self.state_count(), choices: self.choice_count(), edges: self.targets.len() }
    }

    /// Pays for one search at a time, and for the reversed edges, which stay with the arena.
    pub fn room_to_search(&self, budget: &Budget) -> Result<Charge> {
        let room = self.room();
        if self.backwards_charge.get().is_none() {
            _ = self.backwards_charge.set(budget.charge(room.bytes())?);
        }
        budget.charge(SEARCH_BYTES_PER_STATE * room.states as u64 + SEARCH_BYTES_PER_CHOICE * room.choices as u64)
    }

    #[inline]
    pub fn add_edge(&mut self, target: u32) {
        self.targets.push(target);
    }

    #[inline]
    pub fn end_choice(&mut self) {
        self.first_edge.push(self.targets.len() as u32);
    }

    /// Adds a whole choice. Targets that are [`NONE`] lie outside, and are left out.
    #[inline]
    pub fn add_choice(&mut self, targets: impl Iterator<Item = u32>) {
        for target in targets {
            if target != NONE {
                self.add_edge(target);
            }
        }
        self.end_choice();
    }

    #[inline]
    pub fn end_state(&mut self, side: Side) {
        self.sides.push(side);
        self.first_choice.push(self.choice_count() as u32);
    }

    pub fn shrink(&mut self, charge: &mut Charge) {
        charge.shrink(&mut self.first_edge);
        charge.shrink(&mut self.targets);
    }

    pub fn state_count(&self) -> usize {
        self.sides.len()
    }

    pub fn choice_count(&self) -> usize {
        self.first_edge.len() - 1
    }

    pub fn all_targets(&self) -> &[u32] {
        &self.targets
    }

    #[inline]
    pub fn side(&self, state: usize) -> Side {
        self.sides[state]
    }

    /// The work of one pass.
    pub fn size(&self) -> usize {
        self.targets.len() + self.first_edge.len()
    }

    #[inline]
    pub fn choices(&self, state: usize) -> Range<usize> {
        self.first_choice[state] as usize..self.first_choice[state + 1] as usize
    }

    pub fn first_choices(&self) -> Vec<u32> {
        self.first_choice[..self.state_count()].to_vec()
    }

    #[inline]
    pub fn edges(&self, choice: usize) -> Range<usize> {
        self.first_edge[choice] as usize..self.first_edge[choice + 1] as usize
    }

    #[inline]
    pub fn targets(&self, choice: usize) -> &[u32] {
        &self.targets[self.edges(choice)]
    }

    /// The state that a choice belongs to.
    #[inline]
    pub fn source(&self, choice: usize) -> usize {
        self.backwards().source[choice] as usize
    }

    /// The choices with an edge to a state, once for each such edge.
    #[inline]
    pub fn incoming(&self, state: usize) -> impl Iterator<Item = usize> {
        let Backwards { first, choices, .. } = self.backwards();
        choices[first[state] as usize..first[state + 1] as usize].iter().map(|&choice| choice as usize)
    }

    #[inline]
    fn backwards(&self) -> &Backwards {
        self.backwards.get_or_init(|| {
            let mut source = vec![0; self.choice_count()];
            for state in 0..self.state_count() {
                source[self.choices(state)].fill(state as u32);
            }
            // A counting sort of the edges by target.
            let mut first = vec![0u32; self.state_count() + 1];
            for &target in &self.targets {
                first[target as usize] += 1;
            }
            for state in 1..first.len() {
                first[state] += first[state - 1];
            }
            let mut choices = vec![0; self.targets.len()];
            for choice in (0..self.choice_count()).rev() {
                for &target in self.targets(choice) {
                    first[target as usize] -= 1;
                    choices[first[target as usize] as usize] = choice as u32;
                }
            }
            Backwards { source, first, choices }
        })
    }

    /// The components of the graph that has the states in `keep`, and their choices that are `allowed`.
    pub fn components(
        &self,
        keep: impl Fn(usize) -> bool,
        allowed: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<Components> {
        let _present = budget.charge(self.targets.len() as u64)?;
        let mut present = vec![true; self.targets.len()];
        for choice in 0..self.choice_count() {
            if !allowed(choice) {
                present[self.edges(choice)].fill(false);
            }
        }
        let edges = |state: u32| {
            let choices = self.choices(state as usize);
            self.first_edge[choices.start]..self.first_edge[choices.end]
        };
        let target = |edge: u32| present[edge as usize].then(|| self.targets[edge as usize]);
        components_within(self.state_count(), |state| keep(state as usize), edges, target, budget)
    }
}

#[cfg(test)]
impl Arena {
    /// Each state is its side and its choices, and each choice its targets.
    pub fn of(states: &[(Side, &[&[u32]])]) -> Arena {
        let mut arena = Arena::new();
        for &(side, choices) in states {
            for targets in choices {
                arena.add_choice(targets.iter().copied());
            }
            arena.end_state(side);
        }
        arena
    }
}
