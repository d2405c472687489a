//! An inner and an outer set for every state, and the step that improves them.
//!
//! The true sets satisfy one equation: the coalition has the convex hull of its choices' sets, the other side
//! leaves their intersection, and chance takes their weighted sum. Each operation is monotone, so applied to
//! inner sets it gives an inner set, and applied to outer sets an outer one.

use super::grid::{Grid, power_of_ten};
use super::history::{History, Origin};
use super::polygon::{Corner, Estimate, Polygon, difference};
use super::store::Sets;
use crate::diagnostic::Result;
use crate::fronts::enclosure::{Enclosure, share};
use crate::fronts::joint::{JointGame, START};
use crate::fronts::region::Scores;
use crate::game::{ChoiceId, StateId};
use crate::limits::Watch;

/// What handling one corner costs, in the simple operations that the watch counts.
const WORK_PER_CORNER: usize = 200;
/// Simplifying may undo the least change that is worth making, halved so often.
const SIMPLIFYING_HALVINGS: usize = 2;
/// A tolerance may be so many times larger as a share of a gain than as a share of the range.
const RELATIVE_EASE: f64 = 8.0;

/// The least change that is worth making in a cycle: a share of the range, and less for a gain that is small.
#[derive(Default)]
struct Tolerance {
    /// In units.
    most: Corner,
    /// It is at most a gain's size, halved so often.
    halvings: usize,
}

pub struct Estimates<'a> {
    pub grid: Grid<'a>,
    inner: Sets,
    outer: Sets,
    history: Option<History>,
    tolerance: Tolerance,
    /// How many corners have been made.
    pub effort: usize,
    pub watch: &'a Watch<'a>,
}

impl<'a> Estimates<'a> {
    pub fn new(grid: Grid<'a>, inner: Sets, outer: Sets, watch: &'a Watch<'a>) -> Estimates<'a> {
        Estimates { grid, inner, outer, history: None, tolerance: Tolerance::default(), effort: 0, watch }
    }

    /// Keeps every inner set from now on.
    pub fn keep_history(&mut self) -> Result<()> {
        self.history = Some(History::new(&self.inner, self.watch.budget())?);
        Ok(())
    }

    pub fn into_inner(self) -> (Grid<'a>, Sets, Option<History>) {
        (self.grid, self.inner, self.history)
    }

    pub fn joint(&self) -> &'a JointGame {
        self.grid.joint
    }

    pub fn sets(&self, estimate: Estimate) -> &[Polygon] {
        match estimate {
            Estimate::Inner => &self.inner,
            Estimate::Outer => &self.outer,
        }
    }

    pub fn at_start(&self) -> Enclosure {
        Enclosure::new(self.joint(), self.grid.scores(&self.inner[START]), self.grid.scores(&self.outer[START]))
    }

    /// On each axis, the decimal places that the grid needs more, to judge by the first state's sets.
    pub fn lacking_places(&self) -> [usize; 2] {
        self.grid.lacking_places(self.inner[START].corners().iter().chain(self.outer[START].corners()))
    }

    /// Goes on with a finer grid, if it lacks places. Every set stays what it is.
    pub fn refine_grid(&mut self) -> Result<()> {
        let places = self.lacking_places();
        if places == [0; 2] {
            return Ok(());
        }
        let factors = places.map(power_of_ten);
        let recorded = self.history.as_mut().map(|history| &mut history.sets);
        let all: Vec<&mut Sets> = [&mut self.inner, &mut self.outer].into_iter().chain(recorded).collect();
        let rooms = all.iter().map(|sets| sets.room_to_scale(&factors)).collect::<Result<Vec<_>>>()?;
        for (sets, room) in all.into_iter().zip(rooms) {
            sets.scale(&factors, room);
        }
        self.grid.add_places(places);
        Ok(())
    }

    /// `tolerance` is a share of `ranges`.
    pub fn set_tolerance(&mut self, tolerance: f64, ranges: &Scores) {
        self.tolerance = Tolerance {
            most: [0, 1].map(|axis| self.grid.in_units(axis, &share(tolerance, &ranges[axis]), Estimate::Outer)),
            halvings: -(RELATIVE_EASE * tolerance).log2().floor() as usize,
        };
    }

    pub fn tolerance_at(&self, corner: &Corner) -> Corner {
        let Tolerance { most, halvings } = &self.tolerance;
        [0, 1].map(|axis| (self.grid.size(axis, &corner[axis]) >> *halvings).min(most[axis].clone()))
    }

    /// A corner, less the tolerance there.
    pub fn lowered(&self, corner: &Corner) -> Corner {
        difference(&self.tolerance_at(corner), corner)
    }

    /// The corners of `larger` that lie beyond `smaller` by more than the tolerance.
    fn clearly_beyond<'p>(&self, smaller: &Polygon, larger: &'p Polygon) -> impl Iterator<Item = &'p Corner> {
        larger.corners().iter().filter(move |corner| !smaller.contains(&self.lowered(corner)))
    }

    /// The corners of a state's outer set that lie clearly beyond its inner set.
    pub fn corners_in_doubt(&self, state: StateId) -> impl Iterator<Item = &Corner> {
        self.clearly_beyond(&self.inner[state], &self.outer[state])
    }

    pub fn after(&self, state: StateId, choice: ChoiceId, estimate: Estimate) -> Polygon {
        let sets = self.sets(estimate);
        self.grid.after(state, choice, |target| &sets[target], estimate).polygon(estimate)
    }

    /// That of a set which is made from the present ones.
    pub fn origin(&self) -> Origin {
        Origin { basis: self.history.as_ref().map_or(0, History::version_count), staying: None }
    }

    /// Applies the equation to both sets of a state, and tells whether either has changed.
    pub fn update(&mut self, state: StateId, in_cycle: bool) -> Result<bool> {
        let joint = self.joint();
        let mut changed = false;
        for estimate in Estimate::BOTH {
            if self.inner[state] == self.outer[state] {
                break;
            }
            let options = joint.game.choices(state).map(|choice| self.after(state, choice, estimate));
            let found = if joint.is_coalitions(state) {
                options.reduce(|one, other| Polygon::union([&one, &other]))
            } else {
                options.reduce(|one, other| one.intersection(&other, estimate))
            };
            changed |= self.improve(state, estimate, &found.unwrap_or_default(), &self.origin(), in_cycle)?;
        }
        Ok(changed)
    }

    /// Takes into account one more proved set for a state. In a cycle, a change within the tolerance is not made.
    pub fn improve(
        &mut self,
        state: StateId,
        estimate: Estimate,
        found: &Polygon,
        origin: &Origin,
        in_cycle: bool,
    ) -> Result<bool> {
        let old = &self.sets(estimate)[state];
        let handled = 1 + old.corners().len() + found.corners().len();
        self.watch.work(WORK_PER_CORNER * handled)?;
        let (smaller, larger) = if estimate == Estimate::Inner { (old, found) } else { (found, old) };
        let is_worthwhile = if in_cycle {
            self.clearly_beyond(smaller, larger).next().is_some()
        } else {
            !larger.corners().iter().all(|corner| smaller.contains(corner))
        };
        let new = is_worthwhile.then(|| self.combined(estimate, old, found)).filter(|new| new != old);
        self.effort += handled;
        let Some(new) = new else { return Ok(false) };
        if let (Estimate::Inner, Some(history)) = (estimate, &mut self.history) {
            history.record(state, new.clone(), origin.clone())?;
        }
        match estimate {
            Estimate::Inner => self.inner.replace(state.index(), new)?,
            Estimate::Outer => self.outer.replace(state.index(), new)?,
        }
        Ok(true)
    }

    /// What two proved sets for one state prove together.
    fn combined(&self, estimate: Estimate, old: &Polygon, found: &Polygon) -> Polygon {
        let both = match estimate {
            Estimate::Inner => Polygon::union([old, found]),
            Estimate::Outer => found.intersection(old, estimate),
        };
        let lowered = |corner: &Corner| {
            difference(&self.tolerance_at(corner).map(|tolerance| tolerance >> SIMPLIFYING_HALVINGS), corner)
        };
        both.simplified(estimate, lowered)
    }
}
