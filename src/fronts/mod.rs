//! Two objectives at once: game and objectives to an inner and an outer Pareto front. It knows no clocks or text.
//!
//! Everything here is in *scores*, of which more is better: the score of a minimised objective is minus its value.
//! Only finite scores count, so a strategy that lets a minimised price be infinite achieves nothing.

// A module imports only from those in the groups above its own.
mod prices;

mod joint;

mod amounts;
mod region;

mod enclosure;

mod question;

mod policy;
mod target;

mod costs;
mod unfolded;

mod one_side;
mod secured;
mod sets;

pub use enclosure::Enclosure;
pub use joint::{Criterion, JointGame};
pub use one_side::one_side;
pub use policy::{Aim, Coin, SolvedFront};
pub use question::Question;
pub use region::{Bound, Region};
pub use secured::{Prover, Secured};
pub use sets::two_sides;
pub use target::Aiming;
pub use unfolded::{Situation, Status, Unfolded};
