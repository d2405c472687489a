//! The comparisons of two clocks that a model makes.
//!
//! Forgetting bounds can add a state that differs from all reachable ones in such a comparison, and so leads where
//! they do not (Bouyer, 2004). That cannot happen to a zone which lies on one side of each of them, and is kept there
//! (Bengtsson and Yi, 2003).

use crate::diagnostic::Result;
use crate::limits::Watch;
use crate::model::{Expr, Op, Relation, Uses};
use crate::zones::locations::{Location, LocationId, Locations};
use crate::zones::zone::{Bound, Constraint};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Diagonals(BTreeSet<Constraint>);

impl Diagonals {
    /// Adds those with the bounds that they have in some locations. Tells whether any was new.
    pub fn add_from(&mut self, locations: &Locations, watch: &Watch) -> Result<bool> {
        let mut comparisons: Vec<Expr> = Vec::new();
        for condition in locations.model.conditions() {
            condition.visit(Uses::CLOCKS, &mut |part| {
                comparisons.extend(matches!(part.op, Op::Constraint { minus: Some(_), .. }).then(|| part.clone()));
            });
        }
        let known = self.0.len();
        for comparison in comparisons {
            let Op::Constraint { clock, minus: Some(minus), relation } = comparison.op else { continue };
            let (clock, minus, bound) =
                (locations.clocks.index[clock], locations.clocks.index[minus], &comparison.args[0]);
            let count = if bound.as_constant().is_some() { 1 } else { locations.len() };
            watch.work(count * bound.size as usize)?;
            // Where a bound has no value, no play reads it.
            for value in (0..count).filter_map(|id| bound.value(&locations[LocationId::new(id)].values).ok()) {
                let (below, at_most) = (Bound::below(value.stored().into()), Bound::at_most(value.stored().into()));
                let bounds = match relation {
                    Relation::Less | Relation::AtLeast => [below, below],
                    Relation::AtMost | Relation::Greater => [at_most, at_most],
                    Relation::Equal | Relation::Unequal => [below, at_most],
                };
                self.0.extend(bounds.map(|bound| Constraint { clock, minus, bound }));
            }
        }
        Ok(self.0.len() > known)
    }

    /// Those that can be read before either clock is next set.
    pub fn read_at(&self, location: &Location) -> impl Iterator<Item = Constraint> {
        let is_read = |one: &Constraint| location.ceilings[one.clock] >= 0 && location.ceilings[one.minus] >= 0;
        self.0.iter().copied().filter(is_read)
    }
}
