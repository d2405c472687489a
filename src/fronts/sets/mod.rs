//! The front where two opposed sides choose, by iteration on the set of what is achievable in each state.
//!
//! Weighted sums alone would overrate it: the opponent may spoil either objective, whichever the coalition has
//! promised. Every set is proved at every moment, so the work may stop anywhere.

// A module imports only from those in the groups above its own.
mod polygon;

mod mixture;
mod store;

mod history;

mod grid;

mod keeping;
mod plain;

mod estimates;
mod start;

mod sums;
mod traps;

mod rounds;

mod promises;

use super::joint::JointGame;
use super::policy::SolvedFront;
use super::question::Question;
use crate::diagnostic::Result;
use crate::solve::Settings;
use promises::Promises;
use rounds::Iteration;

/// No maximised price may be infinite in any state.
pub fn two_sides<'a>(joint: &'a JointGame, question: &'a Question, settings: Settings<'a>) -> Result<SolvedFront<'a>> {
    let mut iteration = Iteration::new(joint, question, settings)?;
    let known = iteration.run(question);
    Ok(SolvedFront { known, policy: Box::new(Promises::new(iteration, question, settings)) })
}
