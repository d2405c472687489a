//! Property and game to value: paths, filters, and arithmetic on bounds.

mod answer;
mod approach;
mod built;
mod conclusion;
mod corner_prices;
mod deadlines;
mod evaluate;
mod filter;
mod front;
mod front_strategy;
mod grid;
mod interval;
mod objective;
mod paths;
mod stalling;
mod trade_off;

pub use answer::{Answer, TOLERANCE, UNDECIDED_BY_BRACKET, answer, answer_within};
pub use built::{BuiltGame, GameSize, OptimalPlay};
pub use conclusion::Conclusion;
pub use corner_prices::obstacle_to_corners;
pub use deadlines::{SharedAnswer, at_deadlines};
pub use evaluate::{Evaluator, FirstTry, Haste, Wants, unattained};
pub use filter::Listed;
pub use front::Front;
pub use front_strategy::{Achieved, CoinSide};
pub use interval::{Interval, Stop};
pub use objective::last_layer;
pub use paths::Witness;
pub use stalling::stalling_warnings;
