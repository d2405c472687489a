//! LTL formulas, and deterministic automata for them. It knows no games or text: an atom is a number.

// A module imports only from those in the groups above its own.
mod acceptance;
mod formula;

mod clauses;
mod distribution;

mod normal_form;
mod residuals;
mod rounds;

mod automaton;

mod events;

pub use acceptance::{Acceptance, MarkId};
pub use automaton::{Automaton, MemoryId};
pub use events::{Events, events};
pub use formula::{Class, FormulaId, Formulas, Literal, Steps};
pub use residuals::LetterId;
pub use rounds::Rounds;
