//! Tests through the public API and the command. One program, as linking many is slow.
#![cfg(not(target_arch = "wasm32"))]

mod automata;
mod claims;
mod command;
mod dense;
mod dense_prices;
mod diagnostics;
mod editing;
mod encodings;
mod explanations;
mod export;
mod faulty_properties;
mod filters;
mod front_strategies;
mod fronts;
mod fronts_at_extremes;
mod fuzzed;
mod imports;
mod irrational;
mod language;
mod limits;
mod manual;
mod operators;
mod oracle;
mod paths;
mod precision;
mod properties;
mod random;
mod rules;
mod shortcuts;
mod stalling;
mod strategies;
mod support;
mod sweeps;
mod zones;
