//! Seeded property tests against the oracles. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make them search further.

mod dense_prices;
mod extreme_fronts;
mod extremes;
mod front_strategies;
mod fronts;
mod haste;
mod loose;
mod paths;
mod rules;
mod shortcuts;
mod timed;
mod untimed;
mod zones;

use crate::support::view;
use clockplay::TableView;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Random bytes that are read as choices. Smaller bytes make simpler games, so failures shrink.
pub struct Tape(std::vec::IntoIter<u8>);

impl Tape {
    pub fn below(&mut self, count: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) * count / 256
    }

    pub fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// A coalition and a direction as a property writes them, and for each player whether it maximises.
    pub fn sides(&mut self, players: usize) -> (String, &'static str, Vec<bool>) {
        let mut members: Vec<bool> = (0..players).map(|_| self.below(2) == 1).collect();
        if self.below(4) > 0 {
            members[1] = !members[0];
        }
        let maximise = self.below(2) == 1;
        let names: Vec<String> =
            (0..players).filter(|&player| members[player]).map(|player| format!("p{player}")).collect();
        (
            format!("<<{}>>", names.join(",")),
            if maximise { "max" } else { "min" },
            members.iter().map(|&member| member == maximise).collect(),
        )
    }
}

pub fn for_tapes(cases: u32, test: impl Fn(&mut Tape)) {
    let given = Config::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases };
    let rng_seed = if given.rng_seed == RngSeed::Random { RngSeed::Fixed(2019) } else { given.rng_seed };
    let mut runner =
        TestRunner::new(Config { cases, rng_seed, failure_persistence: None, max_shrink_iters: 400, ..given });
    let outcome = runner.run(&prop::collection::vec(any::<u8>(), 1200), |bytes| {
        test(&mut Tape(bytes.into_iter()));
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(why, _) | proptest::test_runner::TestError::Abort(why)) = outcome
    {
        panic!("{why}");
    }
}

/// Each kind of table: of the reachable states or of all, merged or not.
pub fn views() -> [TableView; 4] {
    [(false, false), (false, true), (true, false), (true, true)]
        .map(|kind| view(|view| (view.all_states, view.unmerged) = kind))
}

/// The state and the choice in an action's name, `a3_1`.
pub fn action_numbers(name: &str) -> (usize, usize) {
    let (state, choice) = name[1..].split_once('_').unwrap();
    (state.parse().unwrap(), choice.parse().unwrap())
}
