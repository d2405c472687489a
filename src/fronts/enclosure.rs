//! What is known of a front, and how close that is.
//!
//! One front can span many orders of magnitude, so distances count in proportion to the scores where they are taken.

use super::joint::JointGame;
use super::region::{Region, Scores};
use crate::diagnostic::Fault;
use crate::number::{Bounds, NEGLIGIBLE, Rational, from_double, nearest};
use dashu_base::Abs;

/// How far apart the inner and the outer front of two sides may be, as a share of each axis's range.
pub const PROMISED_GAP: f64 = 1e-3;
/// A front or a number counts as known if its bounds are so close, as a share of the values.
const CLOSED: f64 = 9e-7;
/// A range counts as at least this share of the values in it, so that a front of one point has one.
const LEAST_RANGE: f64 = 1e-3;
/// A corner that stands out by less than this share of its own size comes from rounding, or is as good as another.
const NOISE: f64 = 1e-7;

pub fn share(share: f64, whole: &Rational) -> Rational {
    from_double(share).unwrap_or_default() * whole
}

/// Whether two bounds on one number are as close as an answer promises.
pub fn are_close(low: &Rational, high: &Rational) -> bool {
    Bounds { lower: Bounds::around(low).lower, upper: Bounds::around(high).upper }.width() <= CLOSED
}

/// The true set of achievable scores lies between these two.
#[derive(Clone, Default)]
pub struct Enclosure {
    /// A strategy achieves each pair in here.
    pub inner: Region,
    /// No strategy achieves a pair outside.
    pub outer: Region,
    /// By axis.
    pub is_probability: [bool; 2],
    /// What ended the work early.
    pub limit: Option<Fault>,
}

/// The sizes of a front's scores on one axis, apart from 0.
fn magnitudes(front: &Region, axis: usize) -> impl Iterator<Item = Rational> {
    front.corners().iter().map(move |corner| corner[axis].clone().abs()).filter(|size| !size.is_zero())
}

impl Enclosure {
    pub(super) fn new(joint: &JointGame, inner: Region, outer: Region) -> Enclosure {
        Enclosure { inner, outer, is_probability: joint.axes.each_ref().map(|axis| axis.is_probability), limit: None }
    }

    /// How far a score is from 0, or from certainty if it is a probability and that is nearer.
    pub(super) fn size(&self, axis: usize, score: &Rational) -> Rational {
        let size = score.clone().abs();
        if self.is_probability[axis] { (Rational::ONE - &size).abs().min(size) } else { size }
    }

    /// On each axis, the distance between the ends of the front. It is positive.
    pub(super) fn ranges(&self) -> Scores {
        let inner = self.tidy_inner();
        [0, 1].map(|axis| {
            let largest = magnitudes(&inner, axis).max().or_else(|| magnitudes(&self.outer, axis).max());
            let ends = inner.corners().first().zip(inner.corners().last());
            let range = ends.map_or(Rational::ZERO, |(first, last)| (&first[axis] - &last[axis]).abs());
            range.max(share(LEAST_RANGE, &largest.unwrap_or(Rational::ONE))).max(least_scale())
        })
    }

    /// The inner front, without corners that only rounding made.
    pub fn tidy_inner(&self) -> Region {
        if self.inner == self.outer {
            return self.inner.clone();
        }
        self.inner.thinned(|corner| [0, 1].map(|axis| &corner[axis] - share(NOISE, &self.size(axis, &corner[axis]))))
    }

    /// How far the outer front reaches beyond `inner`, in multiples of a scale that may vary from corner to corner.
    fn reach(&self, inner: &Region, scale_at: impl Fn(&Scores) -> Scores) -> f64 {
        let excess = |corner| inner.excess(corner, &scale_at(corner)).as_ref().map_or(f64::INFINITY, nearest);
        self.outer.corners().iter().map(excess).fold(0.0, f64::max)
    }

    /// How far apart the two fronts are, as a share of each axis's range.
    pub(super) fn gap(&self) -> f64 {
        let ranges = self.ranges();
        self.reach(&self.tidy_inner(), |_| ranges.clone())
    }

    /// How far apart the two fronts are, as a share of the scores there.
    ///
    /// Bounds that approach 0 are never close to it in proportion. So a score counts as no smaller than the
    /// least on the inner front that is not 0.
    pub(super) fn relative_gap(&self) -> f64 {
        let inner = self.tidy_inner();
        let floors = [0, 1].map(|axis| magnitudes(&inner, axis).min().unwrap_or_default().max(least_scale()));
        self.reach(&inner, |corner| [0, 1].map(|axis| corner[axis].clone().abs().max(floors[axis].clone())))
    }

    /// Whether each objective's best score on the inner front is its optimum, as closely as any value is.
    pub fn has_its_ends(&self) -> bool {
        let inner = self.tidy_inner();
        (0..2).all(|axis| match (inner.best(axis), self.outer.best(axis)) {
            (Some(low), Some(high)) => are_close(low, high),
            (_, high) => high.is_none(),
        })
    }

    /// Whether the front has scores that are too small to be told apart, though not 0.
    pub fn underflows(&self) -> bool {
        let ends = (0..2).filter_map(|axis| self.outer.best(axis));
        let mut scores = self.inner.corners().iter().flatten().chain(ends);
        scores.any(|score| !score.is_zero() && nearest(score).abs() < NEGLIGIBLE)
    }

    pub fn keeps_promise(&self) -> bool {
        self.has_its_ends() && self.gap() <= PROMISED_GAP
    }

    /// Whether the two fronts are as close as the bounds on a single value are.
    pub fn is_closed(&self) -> bool {
        self.inner == self.outer || (self.has_its_ends() && self.relative_gap() <= CLOSED)
    }
}

/// On this scale, what counts as closed is what is negligible in any answer.
fn least_scale() -> Rational {
    from_double(NEGLIGIBLE / CLOSED).unwrap_or_default()
}
