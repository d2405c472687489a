//! Convex sets of pairs of scores that hold, with each pair, all that are worse. In fractions.

use crate::number::Rational;
use crate::sorting::StableSort;

pub type Scores = [Rational; 2];

/// All that lies at or below a mixture of its corners.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    /// The first score rises and the second falls.
    corners: Vec<Scores>,
}

/// The least that one score is to be.
#[derive(Clone)]
pub struct Bound {
    pub score: Rational,
    pub strict: bool,
}

impl Bound {
    pub fn is_met_by(&self, score: &Rational) -> bool {
        if self.strict { *score > self.score } else { *score >= self.score }
    }
}

/// The pairs whose weighted sum is at most `limit`. The weights are not negative, and add up to 1.
pub struct HalfPlane {
    pub weights: [Rational; 2],
    pub limit: Rational,
}

pub fn weigh(weights: &[Rational; 2], scores: &Scores) -> Rational {
    &weights[0] * &scores[0] + &weights[1] * &scores[1]
}

impl HalfPlane {
    /// Where the edges of two half-planes with different weights meet.
    fn crossing(&self, other: &HalfPlane) -> Scores {
        let (ours, theirs) = (&self.weights, &other.weights);
        let determinant = &ours[0] * &theirs[1] - &ours[1] * &theirs[0];
        [
            (&self.limit * &theirs[1] - &other.limit * &ours[1]) / &determinant,
            (&other.limit * &ours[0] - &self.limit * &theirs[0]) / &determinant,
        ]
    }
}

fn bulges(left: &Scores, middle: &Scores, right: &Scores) -> bool {
    (&middle[1] - &left[1]) * (&right[0] - &left[0]) > (&right[1] - &left[1]) * (&middle[0] - &left[0])
}

impl Region {
    /// The least region that holds the points.
    pub fn hull(mut points: Vec<Scores>) -> Region {
        points.stable_sort();
        let mut corners: Vec<Scores> = Vec::new();
        for point in points {
            while corners.last().is_some_and(|last| last[1] <= point[1]) {
                corners.pop();
            }
            while matches!(&corners[..], [.., left, middle] if !bulges(left, middle, &point)) {
                corners.pop();
            }
            corners.push(point);
        }
        Region { corners }
    }

    /// What lies in all the half-planes, among which must be one for each score alone.
    pub fn within(mut planes: Vec<HalfPlane>) -> Region {
        planes.stable_sort_by(|one, other| (&one.weights, &one.limit).cmp(&(&other.weights, &other.limit)));
        planes.dedup_by(|later, earlier| later.weights == earlier.weights);
        let mut edges: Vec<HalfPlane> = Vec::new();
        for plane in planes {
            let cuts_off = |corner: Scores| weigh(&plane.weights, &corner) >= plane.limit;
            while matches!(&edges[..], [.., before, last] if cuts_off(before.crossing(last))) {
                edges.pop();
            }
            edges.push(plane);
        }
        Region::hull(edges.windows(2).map(|pair| pair[0].crossing(&pair[1])).collect())
    }

    pub fn corners(&self) -> &[Scores] {
        &self.corners
    }

    pub fn is_empty(&self) -> bool {
        self.corners.is_empty()
    }

    /// The greatest score on one axis.
    pub fn best(&self, axis: usize) -> Option<&Rational> {
        self.corners.iter().map(|corner| &corner[axis]).max()
    }

    /// The supremum of one score among the pairs whose other score meets a bound. None if there are no such pairs.
    pub fn best_given(&self, axis: usize, bound: &Bound) -> Option<Rational> {
        let other = 1 - axis;
        let mut by_preference: Vec<&Scores> = self.corners.iter().collect();
        if axis == 0 {
            by_preference.reverse();
        }
        let first_fit = by_preference.iter().position(|corner| bound.is_met_by(&corner[other]))?;
        let fit = by_preference[first_fit];
        let Some(unfit) = by_preference[..first_fit].last() else { return Some(fit[axis].clone()) };
        let share = (&fit[other] - &bound.score) / (&fit[other] - &unfit[other]);
        Some(&fit[axis] + share * (&unfit[axis] - &fit[axis]))
    }

    /// Whether one pair meets both bounds.
    pub fn meets(&self, bounds: [&Bound; 2]) -> bool {
        // A supremum under a strict bound need not be attained, so it is only ever compared strictly.
        let axis = if bounds[0].strict { 0 } else { 1 };
        self.best_given(axis, bounds[1 - axis]).is_some_and(|best| bounds[axis].is_met_by(&best))
    }

    /// The multiple of `scale`, which is positive, by which a point must be lowered to lie on the front.
    /// It is negative inside the region, and None if that is empty.
    pub(super) fn excess(&self, point: &Scores, scale: &Scores) -> Option<Rational> {
        // Lowering a point leaves this as it is, and it grows from corner to corner.
        let across = |point: &Scores| &point[0] * &scale[1] - &point[1] * &scale[0];
        let own = across(point);
        let next = self.corners.partition_point(|corner| across(corner) < own);
        Some(match (self.corners[..next].last(), self.corners.get(next)) {
            (Some(left), Some(right)) => {
                let normal = [&left[1] - &right[1], &right[0] - &left[0]];
                (weigh(&normal, point) - weigh(&normal, left)) / weigh(&normal, scale)
            }
            (None, Some(first)) => (&point[1] - &first[1]) / &scale[1],
            (Some(last), None) => (&point[0] - &last[0]) / &scale[0],
            (None, None) => return None,
        })
    }

    /// A smaller region with fewer corners, which still holds what `lowered` makes of each of them.
    pub(super) fn thinned(&self, lowered: impl Fn(&Scores) -> Scores) -> Region {
        let mut kept: Vec<Scores> = Vec::new();
        // The lowered corners since the last that was kept.
        let mut to_hold = Vec::new();
        for (index, corner) in self.corners.iter().enumerate() {
            to_hold.push(lowered(corner));
            let (before, after) = (kept.last(), self.corners.get(index + 1));
            if !to_hold.iter().all(|point| is_covered(point, before, after)) {
                kept.push(corner.clone());
                to_hold.clear();
            }
        }
        Region { corners: kept }
    }
}

/// Whether a point lies at or below a mixture of at most two corners.
fn is_covered(point: &Scores, left: Option<&Scores>, right: Option<&Scores>) -> bool {
    match (left, right) {
        (Some(left), Some(right)) => point[0] <= right[0] && point[1] <= left[1] && !bulges(left, point, right),
        (Some(only), None) | (None, Some(only)) => point[0] <= only[0] && point[1] <= only[1],
        (None, None) => false,
    }
}
