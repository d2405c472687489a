//! What is asked of a front, and whether what is known of it is enough.

use super::enclosure::{Enclosure, are_close};
use super::region::Bound;

/// With no bound the whole front is wanted; with one, the best other score; with two, whether both can be met.
pub struct Question {
    pub bounds: [Option<Bound>; 2],
}

impl Question {
    pub fn wants_front(&self) -> bool {
        self.bounds.iter().all(Option::is_none)
    }

    pub fn is_settled_by(&self, known: &Enclosure) -> bool {
        let is_optimum_known = |axis, bound| match [&known.inner, &known.outer].map(|it| it.best_given(axis, bound)) {
            [_, None] => true,
            [None, Some(_)] => false,
            [Some(low), Some(high)] => are_close(&low, &high),
        };
        match &self.bounds {
            [None, None] => known.is_closed(),
            [None, Some(bound)] => is_optimum_known(0, bound),
            [Some(bound), None] => is_optimum_known(1, bound),
            [Some(first), Some(second)] => known.inner.meets([first, second]) || !known.outer.meets([first, second]),
        }
    }
}
