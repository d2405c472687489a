//! Strategies on zones as tables to read, and to play against with real delays.

mod long_waits;
mod moves;
mod play;
mod reachable;
mod table;

pub use play::ZonePlay;
pub use table::ZoneTable;
