//! Says why there are no rules where a shortcut gave the value, and the whole game is too large.

use super::kept::Kept;
use super::plan::costs;
use super::too_large::roughly;
use crate::diagnostic::Fault;
use crate::limits::Limits;
use crate::zones::Sampling;

/// The count is an estimate, so a game is refused unbuilt only if it is clearly past a limit.
const MARGIN: f64 = 1.2;

/// For a game on zones, which tell how large the whole one would be.
pub fn clearly_too_large(kept: &Kept, limits: Limits) -> Option<Fault> {
    let Kept::Zones(zones) = kept else { return None };
    let states = if zones.stands_for_ticks() {
        zones.whole.whole_points(1, Sampling::Close)
    } else {
        costs::regions(&zones.whole, 0, Sampling::Close)
    };
    let obstacle = || format!("It would have about {} states, which is past the limits.", roughly(states));
    (states > MARGIN * costs::most_states(limits)).then(|| needs_whole_game(kept, &obstacle()))
}

/// Why a game that was solved by a shortcut has no rules.
pub fn needs_whole_game(kept: &Kept, obstacle: &str) -> Fault {
    let is_dense = match kept {
        Kept::States(kept) => kept.is_dense(),
        Kept::Zones(kept) => !kept.stands_for_ticks(),
    };
    let states = if is_dense { "region" } else { "whole value" };
    let message = format!(
        "Rules are found and proved on a game with a state for every {states} of the clocks, which is far larger than \
         the one that gave the answer. {obstacle}"
    );
    Fault::general("rules-limit", message)
        .help("The table has the whole strategy. For rules, use a larger unit of time.")
}
