//! What chance makes of sets: their weighted Minkowski sum.

use super::polygon::{Corner, Estimate, Polygon, by_slope, difference};
use crate::sorting::StableSort;
use dashu_int::IBig;

/// The sum of `constant` and each part's set times its weight, over `divisor`.
pub struct Mixture<'a> {
    pub constant: Corner,
    pub parts: Vec<Part<'a>>,
    pub divisor: IBig,
}

pub struct Part<'a> {
    /// Its number among the outcomes of the choice.
    pub outcome: usize,
    pub weight: &'a IBig,
    pub set: &'a Polygon,
}

/// The edge of a mixture, before the division.
pub struct Outline {
    /// The sum of the parts' first corners.
    pub first: Corner,
    /// From flat to steep.
    pub shifts: Vec<Shift>,
}

/// One part moves on to the next corner of its set.
pub struct Shift {
    pub outcome: usize,
    /// What that does to the sum: the first gain rises, and the second falls.
    pub change: Corner,
}

impl Shift {
    pub fn apply(&self, sum: &mut Corner) {
        sum[0] += &self.change[0];
        sum[1] += &self.change[1];
    }
}

impl Mixture<'_> {
    /// None if a part is empty.
    pub fn outline(&self) -> Option<Outline> {
        let mut first = self.constant.clone();
        let mut shifts = Vec::new();
        for &Part { outcome, weight, set } in &self.parts {
            let own = set.corners().first()?;
            first[0] += weight * &own[0];
            first[1] += weight * &own[1];
            let edges = set.corners().windows(2).map(|edge| difference(&edge[0], &edge[1]));
            shifts.extend(edges.map(|edge| Shift { outcome, change: edge.map(|change| change * weight) }));
        }
        shifts.stable_sort_by(|one, other| by_slope(&one.change, &other.change));
        Some(Outline { first, shifts })
    }

    pub fn polygon(&self, estimate: Estimate) -> Polygon {
        if let [only] = &self.parts[..]
            && self.divisor.is_one()
        {
            return only.set.moved(&self.constant);
        }
        let Some(Outline { first: mut sum, shifts }) = self.outline() else { return Polygon::default() };
        let corner = |sum: &Corner| sum.each_ref().map(|gain| estimate.divide(gain, &self.divisor));
        let mut corners = Vec::with_capacity(shifts.len() + 1);
        corners.push(corner(&sum));
        for shift in shifts {
            shift.apply(&mut sum);
            corners.push(corner(&sum));
        }
        Polygon::hull(corners)
    }
}
