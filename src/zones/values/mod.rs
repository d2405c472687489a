//! The value of every state that a play can enter, worked out backwards over a zone graph.
//!
//! A probability is constant on each of finitely many zones, so a node's values are a list of pieces. Components
//! of the graph are solved in topological order. A node on no cycle takes one exact step back from the pieces of its
//! targets ([`step`]). A cycle is cut into blocks until two finite games, one that favours each side, agree ([`cycle`]).
//! Neither looks at how large a constant is, and both keep enclosures of the true value.

mod abstraction;
mod blocks;
mod cycle;
mod moves;
mod pieces;
mod solver;
mod step;

pub use moves::{Act, Reach, Rule, Solving};
pub use pieces::Probability;
pub use solver::{solve, verify};
