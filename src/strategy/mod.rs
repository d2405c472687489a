//! From the solver's choices, one tick at a time, to (delay, action) tables, and to play against them.

// A module imports only from those in the groups above its own.
mod merge;
mod pair;
mod run;

mod optimal;

mod chain;
mod decision;
mod updates;
mod view;

mod entry;
mod path;
mod play;
mod positions;
mod sample;

mod row;

mod table;

pub use chain::{Chain, Occupancy};
pub use optimal::{Point, Strategy};
pub use pair::Measure;
pub use path::path_along;
pub use play::Simulator;
pub use row::{Row, tightened};
pub use run::{Fate, Move, Outcome, Position, Reading, Run, Stakes, TimedStep, loss, no_action_after};
pub use sample::{Payoff, Sample, Sampler, draw};
pub use table::Table;
pub use updates::{MemoryUpdate, memory_updates};
pub use view::{ActionGroup, Column, TableInfo, TableView};
