//! Convex sets of pairs of scores in fractions, each with all that is worse.

use crate::support::Q;
use num_traits::{One, Signed, Zero};

/// The scores of both objectives. More is better.
pub type Scores = [Q; 2];

pub fn weigh(weights: &Scores, scores: &Scores) -> Q {
    &weights[0] * &scores[0] + &weights[1] * &scores[1]
}

/// The corners, by ascending first score.
#[derive(Clone, Debug, PartialEq)]
pub struct Hull(pub Vec<Scores>);

impl Hull {
    /// Wraps the points: from the highest, always along the flattest way to the right.
    pub fn of(points: impl IntoIterator<Item = Scores>) -> Hull {
        let mut points: Vec<Scores> = points.into_iter().collect();
        let mut corners = Vec::new();
        let mut next = points.iter().max_by_key(|[x, y]| (y, x)).cloned();
        while let Some(corner) = next {
            points.retain(|point| point[0] > corner[0]);
            next = points.iter().max_by_key(|[x, y]| ((y - &corner[1]) / (x - &corner[0]), x)).cloned();
            corners.push(corner);
        }
        Hull(corners)
    }

    /// The weights of each score alone, and those across each edge.
    pub fn normals(&self) -> Vec<Scores> {
        let edges = self.0.windows(2).map(|edge| [&edge[0][1] - &edge[1][1], &edge[1][0] - &edge[0][0]]);
        edges.chain([[Q::one(), Q::zero()], [Q::zero(), Q::one()]]).collect()
    }

    pub fn best(&self, weights: &Scores) -> Q {
        self.0.iter().map(|corner| weigh(weights, corner)).max().unwrap()
    }

    /// The best score on an axis where the other is at least `bound`.
    pub fn best_given(&self, axis: usize, bound: &Q) -> Option<Q> {
        let other = 1 - axis;
        let corners = self.0.iter().filter(|corner| corner[other] >= *bound).map(|corner| corner[axis].clone());
        let crossings = self.0.windows(2).filter_map(|edge| {
            let share = (bound - &edge[0][other]) / (&edge[1][other] - &edge[0][other]);
            (share.is_positive() && share < Q::one())
                .then(|| &edge[0][axis] + share * (&edge[1][axis] - &edge[0][axis]))
        });
        corners.chain(crossings).max()
    }

    pub fn holds(&self, point: &Scores) -> bool {
        self.best_given(0, &point[1]).is_some_and(|best| best >= point[0])
    }

    pub fn plus(&self, other: &Hull, chance: &Q) -> Hull {
        let sum = |one: &Scores, other: &Scores| [0, 1].map(|axis| &one[axis] + chance * &other[axis]);
        Hull::of(self.0.iter().flat_map(|one| other.0.iter().map(move |other| sum(one, other))))
    }

    pub fn either(self, other: Hull) -> Hull {
        Hull::of(self.0.into_iter().chain(other.0))
    }

    /// Its corners are among those of the two, and the points where two of their lines cross.
    pub fn both(self, other: Hull) -> Hull {
        let mut points = [&self.0[..], &other.0].concat();
        let lines =
            |hull: &Hull| -> Vec<(Q, Scores)> { hull.normals().into_iter().map(|it| (hull.best(&it), it)).collect() };
        let theirs = lines(&other);
        for (e, [a, b]) in lines(&self) {
            for (f, [c, d]) in &theirs {
                let determinant = &a * d - &b * c;
                if !determinant.is_zero() {
                    points.push([(&e * d - &b * f) / &determinant, (&a * f - &e * c) / determinant]);
                }
            }
        }
        Hull::of(points.into_iter().filter(|point| self.holds(point) && other.holds(point)))
    }
}
