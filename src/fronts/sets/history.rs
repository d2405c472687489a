//! Every inner set that the iteration has made, with what it was made from.
//!
//! A new corner is achieved by one move, after which corners of older sets are owed. So a play that keeps to these
//! promises gets to ever older sets, and ends with a plain strategy or rests in a trap. It cannot go round in circles.

use super::polygon::Polygon;
use crate::game::{ChoiceId, StateId};
use dashu_int::IBig;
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
pub struct Version {
    pub set: Polygon,
    pub origin: Origin,
    /// The corners of all versions are numbered through.
    pub first_corner: usize,
}

pub struct History {
    versions: Vec<Version>,
    /// By state, the numbers of its versions.
    of_state: Vec<Vec<usize>>,
    corner_count: usize,
}

impl History {
    /// Starts from each state's first set.
    pub fn new(sets: &[Polygon]) -> History {
        let mut history = History { versions: Vec::new(), of_state: vec![Vec::new(); sets.len()], corner_count: 0 };
        for (state, set) in sets.iter().enumerate() {
            history.record(StateId::new(state), set.clone(), Origin::default());
        }
        history
    }

    pub fn record(&mut self, state: StateId, set: Polygon, origin: Origin) {
        let first_corner = self.corner_count;
        self.corner_count += set.corners().len();
        self.of_state[state].push(self.versions.len());
        self.versions.push(Version { set, origin, first_corner });
    }

    pub fn version_count(&self) -> usize {
        self.versions.len()
    }

    pub fn scale(&mut self, factors: &[IBig; 2]) {
        for version in &mut self.versions {
            version.set.scale(factors);
        }
    }

    /// A state's versions among the first so many, the latest first.
    fn versions_before(&self, state: StateId, basis: usize) -> impl Iterator<Item = &Version> {
        let own = &self.of_state[state];
        // There is always the first set.
        let count = own.partition_point(|&version| version < basis).max(1);
        own[..count].iter().rev().map(|&version| &self.versions[version])
    }

    /// A state's set when there were so many versions.
    pub fn set(&self, state: StateId, basis: usize) -> &Polygon {
        &self.versions_before(state, basis).next().expect("every state has a first set").set
    }

    /// The number of a corner of that set, in the version that brought it.
    pub fn number(&self, state: StateId, basis: usize, corner: usize) -> usize {
        let point = &self.set(state, basis).corners()[corner];
        let number_in =
            |version: &Version| Some(version.first_corner + version.set.corners().binary_search(point).ok()?);
        self.versions_before(state, basis).map_while(number_in).last().expect("the latest version has the corner")
    }

    /// The version that has the corner with this number.
    pub fn version_with(&self, number: usize) -> &Version {
        &self.versions[self.versions.partition_point(|version| version.first_corner <= number) - 1]
    }
}
