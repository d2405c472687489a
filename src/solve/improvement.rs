//! Strategy iteration for one cyclic component.
//!
//! The mover, the side that must make progress, starts from a strategy that the other side cannot
//! stall for free. The other side's reply is improved until it is best, and only then the mover's
//! strategy. A choice is changed only for a strictly better one, which never creates a stall. So with
//! exact numbers this ends at the value, with optimal strategies for both sides.

use super::elimination::{Budget, evaluate};
use super::system::{Field, System};
use crate::diagnostic::Result;
use crate::game::{Seed, possibly};

/// Rounding can make doubles switch back and forth between choices that tie.
const ROUNDED_ROUNDS: usize = 60;

/// Changes `side`'s choices where they do not lead to a `hit` with positive probability. The opponent
/// keeps to `strategy` if `obedient`, and may otherwise do anything.
fn make_progress<N>(system: &System<N>, side: bool, obedient: bool, hit: impl Fn(usize) -> bool, strategy: &mut [u32]) {
    let arena = &system.arena;
    let seed = |choice: usize, keeps: &dyn Fn(usize) -> bool, strategy: &[u32]| {
        let state = arena.source(choice);
        let bound = if arena.maximiser[state] == side { keeps(state) } else { obedient };
        match hit(choice) {
            _ if bound && strategy[state] as usize != choice => Seed::Absent,
            true => Seed::Hit,
            false => Seed::Open,
        }
    };
    let sound = possibly(arena, side, |choice| seed(choice, &|_| true, strategy)).won;
    if sound.contains(&false) {
        let mended = possibly(arena, side, |choice| seed(choice, &|state| sound[state], strategy));
        let own = (0..arena.state_count()).filter(|&state| arena.maximiser[state] == side && mended.won[state]);
        own.for_each(|state| strategy[state] = mended.choice[state]);
    }
}

/// Improves `strategy` in place and gives its values. `mover` is true for the maximiser.
/// With doubles the result is a guess, and None means that they were not enough.
pub fn improve<N: Field>(
    system: &System<N>,
    gains: &[N],
    mover: bool,
    strategy: &mut [u32],
    margin: f64,
    budget: &mut Budget,
) -> Result<Option<Vec<N>>> {
    let arena = &system.arena;
    make_progress(
        system,
        mover,
        false,
        |choice| system.leaves(choice) || (mover && system.is_priced(choice)),
        strategy,
    );
    let may_circle = mover && system.has_prices();
    for round in 0.. {
        if may_circle {
            // A reply that pays for ever has no finite values to improve on.
            make_progress(system, false, true, |choice| system.leaves(choice), strategy);
        }
        let Some(values) = evaluate(system, gains, strategy, budget)? else { break };
        if !N::IS_EXACT && round == ROUNDED_ROUNDS {
            return Ok(Some(values));
        }
        budget.spend(arena.size().saturating_mul(values[0].cost()))?;
        let mut switch = |side: bool| {
            let mut switched = false;
            for state in
                (0..values.len()).filter(|&state| arena.maximiser[state] == side && arena.choices(state).len() > 1)
            {
                let mut best = system.worth(strategy[state] as usize, gains, &values);
                for choice in arena.choices(state) {
                    let worth = system.worth(choice, gains, &values);
                    if if side { worth.exceeds(&best, margin) } else { best.exceeds(&worth, margin) } {
                        (best, strategy[state], switched) = (worth, choice as u32, true);
                    }
                }
            }
            switched
        };
        if !switch(!mover) && !switch(mover) {
            return Ok(Some(values));
        }
    }
    Ok(None)
}
