//! Convex sets of pairs of gains that hold, with each pair, all that are worse. In whole units of a grid.
//!
//! All tests are exact. A new corner that falls between the grid's points is moved down for an inner set,
//! and up for an outer one.

use crate::budget::Buffer;
use crate::sorting::StableSort;
use dashu_base::{BitTest, DivEuclid};
use dashu_int::IBig;
use std::cmp::Ordering;

pub type Corner = [IBig; 2];
type Edge<'a> = [&'a Corner; 2];

/// A polygon with so few corners is never simplified, which keeps small games exact.
const FEW_CORNERS: usize = 16;

/// Which of the two approximations a set belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Estimate {
    Inner,
    Outer,
}

impl Estimate {
    pub const BOTH: [Estimate; 2] = [Estimate::Inner, Estimate::Outer];

    /// `below` is positive.
    pub fn divide(self, above: &IBig, below: &IBig) -> IBig {
        if let (Ok(above), Ok(below)) = (i64::try_from(above), i64::try_from(below)) {
            let rounds_up = self == Estimate::Outer && above % below != 0;
            return IBig::from(i64::div_euclid(above, below) + i64::from(rounds_up));
        }
        match self {
            Estimate::Inner => above.div_euclid(below),
            Estimate::Outer => -(-above).div_euclid(below),
        }
    }
}

/// All that lies at or below a mixture of its corners.
#[derive(Clone, Default, PartialEq)]
pub struct Polygon {
    /// The first gain rises and the second falls.
    corners: Vec<Corner>,
}

pub fn difference(from: &Corner, to: &Corner) -> Corner {
    [&to[0] - &from[0], &to[1] - &from[1]]
}

pub fn dot(one: &Corner, other: &Corner) -> IBig {
    &one[0] * &other[0] + &one[1] * &other[1]
}

fn cross(one: &Corner, other: &Corner) -> IBig {
    &one[0] * &other[1] - &one[1] * &other[0]
}

/// Positive if a point lies beyond the line along an edge, and 0 if on it.
fn height([left, right]: Edge, point: &Corner) -> IBig {
    cross(&difference(left, right), &difference(left, point))
}

/// A corner in machine words, if products of differences of such fit one. Most do, and are much quicker so.
#[inline]
fn in_words([first, second]: &Corner) -> Option<[i128; 2]> {
    let word = |gain: &IBig| i64::try_from(gain).ok().filter(|gain| gain.unsigned_abs() < 1 << 62).map(i128::from);
    Some([word(first)?, word(second)?])
}

/// The sign of [`height`].
fn side_of([left, right]: Edge, point: &Corner) -> Ordering {
    if let (Some(left), Some(right), Some(point)) = (in_words(left), in_words(right), in_words(point)) {
        return ((right[0] - left[0]) * (point[1] - left[1])).cmp(&((right[1] - left[1]) * (point[0] - left[0])));
    }
    by_slope(&difference(left, right), &difference(left, point))
}

/// Orders edges from flat to steep.
pub fn by_slope(one: &Corner, other: &Corner) -> Ordering {
    if let (Some(one), Some(other)) = (in_words(one), in_words(other)) {
        return (one[0] * other[1]).cmp(&(one[1] * other[0]));
    }
    (&one[0] * &other[1]).cmp(&(&one[1] * &other[0]))
}

fn straddles(edge: Edge, line: Edge) -> bool {
    let side = side_of(line, edge[0]);
    side.is_ne() && side_of(line, edge[1]) == side.reverse()
}

/// Where the lines along two edges meet. They must not be parallel.
fn crossing(one: Edge, other: Edge, estimate: Estimate) -> Corner {
    let start = height(other, one[0]);
    let drop = &start - height(other, one[1]);
    let (start, drop) = if drop < IBig::ZERO { (-start, -drop) } else { (start, drop) };
    let along = difference(one[0], one[1]);
    [0, 1].map(|axis| &one[0][axis] + estimate.divide(&(&along[axis] * &start), &drop))
}

/// A point on each of a polygon's two unbounded edges.
struct Rays([Corner; 2]);

impl Rays {
    /// They end beyond `least`.
    fn new(first: &Corner, last: &Corner, least: [&IBig; 2]) -> Rays {
        Rays([[least[0] - IBig::ONE, first[1].clone()], [last[0].clone(), least[1] - IBig::ONE]])
    }

    fn around<'a>(&'a self, corners: &'a [Corner]) -> Vec<&'a Corner> {
        std::iter::once(&self.0[0]).chain(corners).chain([&self.0[1]]).collect()
    }
}

impl Polygon {
    /// The least polygon that holds the points.
    pub fn hull(mut points: Vec<Corner>) -> Polygon {
        // This sort is quick on the sorted runs that the points mostly come in.
        points.stable_sort();
        let mut corners: Vec<Corner> = Vec::with_capacity(points.len());
        for point in points {
            while corners.last().is_some_and(|last| last[1] <= point[1]) {
                corners.pop();
            }
            while matches!(&corners[..], [.., left, middle] if side_of([left, &point], middle).is_le()) {
                corners.pop();
            }
            corners.push(point);
        }
        Polygon { corners }
    }

    /// What can be had by tossing a coin between polygons.
    pub fn union<'a>(polygons: impl IntoIterator<Item = &'a Polygon>) -> Polygon {
        Polygon::hull(polygons.into_iter().flat_map(Polygon::corners).cloned().collect())
    }

    pub fn corners(&self) -> &[Corner] {
        &self.corners
    }

    /// What it takes beyond its fixed size. A number has room for 128 bits, and a longer one some to spare.
    pub fn bytes(&self) -> u64 {
        let long = self.corners.iter().flatten().map(BitTest::bit_len).filter(|&bits| bits > 128);
        self.corners.bytes() + long.map(|bits| bits as u64 / 7 + 24).sum::<u64>()
    }

    /// The first corner and the last.
    pub fn ends(&self) -> Option<(&Corner, &Corner)> {
        self.corners.first().zip(self.corners.last())
    }

    pub fn moved(&self, by: &Corner) -> Polygon {
        Polygon { corners: self.corners.iter().map(|corner| [&corner[0] + &by[0], &corner[1] + &by[1]]).collect() }
    }

    /// With each unit of an axis made into so many.
    pub fn scaled(&self, by: &[IBig; 2]) -> Polygon {
        Polygon { corners: self.corners.iter().map(|corner| [&corner[0] * &by[0], &corner[1] * &by[1]]).collect() }
    }

    pub fn contains(&self, point: &Corner) -> bool {
        let next = self.corners.partition_point(|corner| corner[0] < point[0]);
        match (self.corners[..next].last(), self.corners.get(next)) {
            (_, None) => false,
            (_, Some(right)) if point[1] <= right[1] => true,
            (None, Some(_)) => false,
            (Some(left), Some(right)) => side_of([left, right], point).is_le(),
        }
    }

    /// About the multiple of `scale`, which is positive, by which a point must be lowered to lie on the polygon's
    /// edge. It is negative inside, and infinite if the polygon is empty.
    pub fn excess(&self, point: &Corner, scale: &Corner) -> f64 {
        // Lowering a point leaves this as it is, and it grows from corner to corner.
        let across = cross(point, scale);
        let next = self.corners.partition_point(|corner| cross(corner, scale) < across);
        let excess = match (self.corners[..next].last(), self.corners.get(next)) {
            (Some(left), Some(right)) => height([left, right], point) / cross(&difference(left, right), scale),
            (None, Some(first)) => (&point[1] - &first[1]) / &scale[1],
            (Some(last), None) => (&point[0] - &last[0]) / &scale[0],
            (None, None) => return f64::INFINITY,
        };
        excess.to_f64().value()
    }

    pub fn intersection(&self, other: &Polygon, estimate: Estimate) -> Polygon {
        let (Some(ours), Some(theirs)) = (self.ends(), other.ends()) else { return Polygon::default() };
        let mut points: Vec<Corner> = self.corners.iter().filter(|corner| other.contains(corner)).cloned().collect();
        if points.len() == self.corners.len() {
            return Polygon { corners: points };
        }
        points.extend(other.corners.iter().filter(|corner| self.contains(corner)).cloned());
        let least = [(&ours.0[0]).min(&theirs.0[0]), (&ours.1[1]).min(&theirs.1[1])];
        let rays = [ours, theirs].map(|(first, last)| Rays::new(first, last, least));
        let outlines = (rays[0].around(&self.corners), rays[1].around(&other.corners));
        let (mut ours, mut theirs) = (&outlines.0[..], &outlines.1[..]);
        while let (Some(&one), Some(&other)) = (ours.first_chunk::<2>(), theirs.first_chunk::<2>()) {
            if straddles(one, other) && straddles(other, one) {
                points.push(crossing(one, other, estimate));
            }
            if one[1][0].cmp(&other[1][0]).then_with(|| other[1][1].cmp(&one[1][1])).is_le() {
                ours = &ours[1..];
            } else {
                theirs = &theirs[1..];
            }
        }
        Polygon::hull(points)
    }

    /// With fewer corners: inner sets shrink, and outer sets grow. Each step moves the edge by no more than `lowered`
    /// moves a point there. The best gain on either axis stays as it is.
    pub fn simplified(mut self, estimate: Estimate, lowered: impl Fn(&Corner) -> Corner) -> Polygon {
        while self.corners.len() > FEW_CORNERS {
            let simpler = match estimate {
                Estimate::Inner => Polygon { corners: self.without_flat_corners(&lowered) },
                Estimate::Outer => Polygon::hull(self.without_short_edges(&lowered)),
            };
            if simpler.corners.len() == self.corners.len() {
                break;
            }
            self = simpler;
        }
        self.corners.shrink_to_fit();
        self
    }

    /// Never drops two neighbours, nor an end.
    fn without_flat_corners(&self, lowered: impl Fn(&Corner) -> Corner) -> Vec<Corner> {
        let mut kept = vec![self.corners[0].clone()];
        let mut rest = &self.corners[..];
        while let [left, middle, right, ..] = rest {
            rest = &rest[if side_of([left, right], &lowered(middle)).is_le() { 2 } else { 1 }..];
            kept.push(rest[0].clone());
        }
        kept.extend_from_slice(&rest[1..]);
        kept
    }

    /// Replaces an edge by the point where the edges on either side of it meet.
    fn without_short_edges(&self, lowered: impl Fn(&Corner) -> Corner) -> Vec<Corner> {
        let Some((first, last)) = self.ends() else { return Vec::new() };
        let rays = Rays::new(first, last, [&first[0], &last[1]]);
        let outline = rays.around(&self.corners);
        let mut kept = Vec::new();
        let mut rest = &outline[..];
        while let [before, left, right, after, ..] = *rest {
            let peak = crossing([before, left], [right, after], Estimate::Outer);
            if side_of([left, right], &lowered(&peak)).is_le() {
                kept.push(peak);
                rest = &rest[2..];
            } else {
                kept.push(left.clone());
                rest = &rest[1..];
            }
        }
        kept.extend(rest[1..rest.len() - 1].iter().copied().cloned());
        kept
    }
}
