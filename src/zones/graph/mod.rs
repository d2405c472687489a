//! The forward zone graph: sets of states that cover all that a play can reach.
//!
//! A node is a location with a zone that is closed under waiting. Wherever an edge is taken, each of its outcomes
//! lies in the one node that the edge names for it. A node may hold states that no play reaches, and not all its
//! states have the same moves, so the graph has no value of its own: [`super::values`] works that out.

mod checks;
mod diagonals;
mod search;
mod stalling;
mod ticks;
mod types;

pub use diagonals::Diagonals;
pub use search::{Allowance, Extent, Timing, build};
pub use ticks::Sampling;
pub use types::{Deadline, Finding, Origin, ZoneGraph};
