//! Checked model to game: compiled commands, packed states, and one file for each treatment of time.

mod action_names;
mod assumptions;
mod caches;
mod ceilings;
mod code;
mod command_index;
mod condition;
mod corners;
mod digital;
pub mod faults;
mod guards;
mod initial;
mod layout;
mod local_caps;
mod memory;
mod moves;
mod partners;
mod path;
mod prices;
mod program;
mod rates;
mod regions;
mod search;
mod space;
mod store;
mod time;
mod words;

pub use action_names::{command_text, outcomes_text, updates_text};
pub use ceilings::{Ceilings, UNREAD};
pub use command_index::CommandIndex;
pub use digital::common_divisor;
pub use initial::initial_space;
pub use layout::declared_ranges;
pub use memory::Memories;
pub use moves::{Move, Moves};
pub use path::{Edge, MAX_PATH_STEPS};
pub use prices::Pricing;
pub use rates::Rates;
pub use regions::timer_name;
pub use search::explore;
pub use space::{Readings, Space};
pub use time::{Clocks, Rounding, Timer, overall_ceilings};
pub use words::Moment;

use crate::model::{Expr, Model, Op, Uses};

/// Which game to build from a model.
#[derive(Clone, PartialEq)]
pub struct Recipe {
    pub clocks: Clocks,
    /// A property's conditions on clocks, which the game must be fine enough to decide.
    pub observed: Vec<Expr>,
    /// Whether digital clocks count only as far as their location needs.
    pub local_caps: bool,
    /// A condition on the variables. A large game is not built beyond the states that satisfy it.
    pub decided: Option<Expr>,
}

impl Recipe {
    /// The game that can decide a property.
    pub fn new(model: &Model, clocks: Clocks, property: &Expr) -> Recipe {
        let mut observed = Vec::new();
        property.visit(Uses::CLOCKS, &mut |part| {
            if matches!(part.op, Op::Constraint { .. }) {
                observed.push(part.clone());
            }
        });
        if property.reads_initial() {
            observed.extend(model.clocks_at_zero());
        }
        Recipe { observed, ..Recipe::plain(clocks) }
    }

    /// The whole game, with every clock counted as far as the model reads it.
    pub fn plain(clocks: Clocks) -> Recipe {
        Recipe { clocks, observed: Vec::new(), local_caps: false, decided: None }
    }
}
