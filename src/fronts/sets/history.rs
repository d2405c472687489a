//! Every inner set that the iteration has made, with what it was made from.
//!
//! A new corner is achieved by one move, after which corners of older sets are owed. So a play that keeps to these
//! promises gets to ever older sets, and ends with a plain strategy or rests in a trap. It cannot go round in circles.

use super::polygon::{Corner, Polygon};
use super::store::Sets;
use crate::budget::{Budget, Buffer, Charge, bytes_of};
use crate::diagnostic::Result;
use crate::game::{ChoiceId, StateId};
use std::rc::Rc;

/// What the new corners of a set rest on.
#[derive(Clone, Default)]
pub struct Origin {
    /// How many versions there were.
    pub basis: usize,
    /// If they come from a trap: the choices that stay in it, in ascending order.
    pub staying: Option<Rc<Vec<ChoiceId>>>,
}

/// One state's inner set at one time.
struct Version {
    origin: Origin,
    /// The corners of all versions are numbered through.
    first_corner: usize,
}

pub struct History {
    versions: Vec<Version>,
    /// By version.
    pub sets: Sets,
    /// By state, the numbers of its versions.
    of_state: Vec<Vec<usize>>,
    corner_count: usize,
    /// For all but the sets.
    charge: Charge,
}

impl History {
    /// Starts from each state's first set.
    pub fn new(first: &[Polygon], budget: &Budget) -> Result<History> {
        let mut history = History {
            charge: budget.charge(bytes_of::<Vec<usize>>(first.len()))?,
            versions: Vec::new(),
            sets: Sets::new(std::iter::empty(), budget)?,
            of_state: vec![Vec::new(); first.len()],
            corner_count: 0,
        };
        for (state, set) in first.iter().enumerate() {
            history.record(StateId::new(state), set.clone(), Origin::default())?;
        }
        Ok(history)
    }

    pub fn record(&mut self, state: StateId, set: Polygon, origin: Origin) -> Result<()> {
        let is_shared = self.versions.last().is_some_and(|last| last.origin.basis == origin.basis);
        if let Some(staying) = origin.staying.as_ref().filter(|_| !is_shared) {
            self.charge.add(staying.bytes())?;
        }
        let first_corner = self.corner_count;
        self.corner_count += set.corners().len();
        self.charge.push(&mut self.of_state[state], self.versions.len())?;
        self.charge.push(&mut self.versions, Version { origin, first_corner })?;
        self.sets.push(set)
    }

    pub fn version_count(&self) -> usize {
        self.versions.len()
    }

    /// A state's versions among the first so many, the latest first.
    fn versions_before(&self, state: StateId, basis: usize) -> impl Iterator<Item = usize> {
        let own = &self.of_state[state];
        // There is always the first set.
        let count = own.partition_point(|&version| version < basis).max(1);
        own[..count].iter().rev().copied()
    }

    /// A state's set when there were so many versions.
    pub fn set(&self, state: StateId, basis: usize) -> &Polygon {
        &self.sets[self.versions_before(state, basis).next().expect("every state has a first set")]
    }

    /// The number of a corner of that set, in the version that brought it.
    pub fn number(&self, state: StateId, basis: usize, corner: usize) -> usize {
        let point = &self.set(state, basis).corners()[corner];
        let number_in = |version: usize| {
            Some(self.versions[version].first_corner + self.sets[version].corners().binary_search(point).ok()?)
        };
        self.versions_before(state, basis).map_while(number_in).last().expect("the latest version has the corner")
    }

    /// The corner with this number, and what it rests on.
    pub fn corner(&self, number: usize) -> (&Corner, &Origin) {
        let version = self.versions.partition_point(|version| version.first_corner <= number) - 1;
        let Version { origin, first_corner } = &self.versions[version];
        (&self.sets[version].corners()[number - first_corner], origin)
    }
}
