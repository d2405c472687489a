//! A component in which one side keeps to a strategy, so that only the other's reply is open.
//!
//! States of an end component that costs nothing have one value, and are treated as one group. The
//! choices that stay inside a group at no price are left out: under equal values they change nothing.

use super::system::System;
use crate::budget::Charge;
use crate::diagnostic::Result;
use crate::game::{NONE, Room, Side, end_components};
use crate::limits::Watch;
use crate::solve::rounding::Bound;
use std::ops::Range;

pub struct Reply<'a> {
    system: &'a System<f64>,
    /// The side that keeps to `strategy`.
    fixed: Side,
    strategy: &'a [u32],
    /// The first state of each state's group.
    leader: Vec<u32>,
    /// All states, each group's together.
    members: Vec<u32>,
    /// The choices that are left out.
    idle: Vec<bool>,
    charge: Charge,
}

/// For the groups, and for the values that a proof finds with them.
const BYTES_PER_STATE: u64 = 16;
/// For a reduced system's numbers, guesses and strategy, and for its gains with and without tolls.
const REDUCED_BYTES_PER_STATE: u64 = 16;
const REDUCED_BYTES_PER_CHOICE: u64 = 20;

fn charge_for(system: &System<f64>, watch: &Watch) -> Result<Charge> {
    watch.charge(BYTES_PER_STATE * system.arena.state_count() as u64 + system.arena.choice_count() as u64)
}

impl<'a> Reply<'a> {
    /// Each state is a group of its own.
    pub fn new(system: &'a System<f64>, fixed: Side, strategy: &'a [u32], watch: &Watch) -> Result<Reply<'a>> {
        let charge = charge_for(system, watch)?;
        let states = || (0..strategy.len() as u32).collect();
        let idle = vec![false; system.arena.choice_count()];
        Ok(Reply { system, fixed, strategy, leader: states(), members: states(), idle, charge })
    }

    /// Each end component that costs nothing is one group.
    pub fn collapsed(system: &'a System<f64>, fixed: Side, strategy: &'a [u32], watch: &Watch) -> Result<Reply<'a>> {
        let charge = charge_for(system, watch)?;
        // The groups are made after the search, which is when the most memory is in use.
        let idle = vec![false; system.arena.choice_count()];
        let mut reply = Reply { system, fixed, strategy, leader: Vec::new(), members: Vec::new(), idle, charge };
        for state in 0..strategy.len() {
            for choice in reply.open(state) {
                reply.idle[choice] = reply.is_free(choice);
            }
        }
        let component = end_components(&system.arena, &mut reply.idle, watch)?;
        reply.leader.extend(0..strategy.len() as u32);
        reply.members.extend(0..strategy.len() as u32);
        if reply.idle.contains(&true) {
            reply.group_by(&component);
            reply.check_idle_choices();
        }
        Ok(reply)
    }

    /// Whether a choice stays in the component, at no price.
    #[inline]
    fn is_free(&self, choice: usize) -> bool {
        !self.system.is_priced(choice) && !self.system.leaves(choice)
    }

    fn group_by(&mut self, component: &[u32]) {
        let mut first = vec![NONE; component.len()];
        for (state, &number) in component.iter().enumerate() {
            if number != NONE {
                first[number as usize] = first[number as usize].min(state as u32);
                self.leader[state] = first[number as usize];
            }
        }
        self.members.sort_by_key(|&state| self.leader[state as usize]);
    }

    /// Leaves a choice out only if it is free and stays in its group, so that no proof rests on the search
    /// for end components.
    fn check_idle_choices(&mut self) {
        for (state, &leader) in self.leader.iter().enumerate() {
            let stays = |choice| self.system.edges(choice).all(|(target, _)| self.leader[target] == leader);
            for choice in self.system.arena.choices(state) {
                self.idle[choice] = self.idle[choice] && self.is_free(choice) && stays(choice);
            }
        }
    }

    /// The choices that a state's owner may take.
    #[inline]
    fn open(&self, state: usize) -> Range<usize> {
        let arena = &self.system.arena;
        let chosen = self.strategy[state] as usize;
        if arena.side(state) == self.fixed { chosen..chosen + 1 } else { arena.choices(state) }
    }

    pub fn groups(&self) -> impl Iterator<Item = &[u32]> {
        self.members.chunk_by(|&a, &b| self.leader[a as usize] == self.leader[b as usize])
    }

    #[inline]
    pub fn choices(&self, group: &[u32]) -> impl Iterator<Item = usize> {
        group.iter().flat_map(|&state| self.open(state as usize)).filter(|&choice| !self.idle[choice])
    }

    /// None if a group is left without a choice.
    pub fn reduced(&self) -> Result<Option<Reduced>> {
        let whole = self.system;
        let mut room = Room::default();
        for group in self.groups() {
            room.states += 1;
            for choice in self.choices(group) {
                room.choices += 1;
                room.edges += whole.arena.edges(choice).len();
            }
        }
        let budget = self.charge.budget();
        let charge = budget.charge(
            REDUCED_BYTES_PER_STATE * self.members.len() as u64 + REDUCED_BYTES_PER_CHOICE * room.choices as u64,
        )?;
        let mut node = vec![0; self.members.len()];
        for (number, group) in (0..).zip(self.groups()) {
            for &state in group {
                node[state as usize] = number;
            }
        }
        let mut system = System::with_room(room, budget)?;
        let mut origin = Vec::with_capacity(room.choices);
        for group in self.groups() {
            let choices_before = origin.len();
            for choice in self.choices(group) {
                let edges = whole.edges(choice).map(|(target, &weight)| (node[target], weight));
                system.add_choice(edges.chain([(NONE, *whole.leaving(choice))]), whole.is_priced(choice))?;
                origin.push(whole.row(choice) as u32);
            }
            if origin.len() == choices_before {
                return Ok(None);
            }
            system.arena.end_state(self.fixed.opponent());
        }
        Ok(Some(Reduced { system, node, origin, _charge: charge }))
    }
}

/// A reply as a system of its own, with one state for each group.
pub struct Reduced {
    pub system: System<f64>,
    /// The state that each state of the whole system has become.
    node: Vec<u32>,
    /// Each choice has a row of its own. This is the row that it had in the whole system.
    origin: Vec<u32>,
    _charge: Charge,
}

impl Reduced {
    /// Its gains, from those of the whole system.
    pub fn gains(&self, gains: &[f64]) -> Vec<f64> {
        self.origin.iter().map(|&row| gains[row as usize]).collect()
    }

    /// For each state, the outermost guess among the states it stands for.
    pub fn gather(&self, guess: &[f64], bound: Bound) -> Vec<f64> {
        let innermost = match bound {
            Bound::Lower => f64::MAX,
            Bound::Upper => 0.0,
        };
        let mut values = vec![innermost; self.system.arena.state_count()];
        for (&node, &guess) in self.node.iter().zip(guess) {
            values[node as usize] = bound.outermost(guess, values[node as usize]);
        }
        values
    }

    /// The values of the whole system, from its own.
    pub fn scatter(&self, values: &[f64]) -> Vec<f64> {
        self.node.iter().map(|&node| values[node as usize]).collect()
    }
}
