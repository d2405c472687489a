//! A Pareto front as it is reported: in values, not in scores.

use crate::fronts::{Enclosure, Region};
use crate::model::Direction;
use crate::number::{Bounds, Rational, decimal, rounded};
use crate::sorting::StableSort;
use serde::Serialize;

/// A front with more corners is summed up by its ends.
const LISTED_CORNERS: usize = 4;
const DIGITS: usize = 6;
/// For a front that is only known to within the gap between two sides.
const ROUGH_DIGITS: usize = 3;
/// So many tell any double from 1.
const MOST_DIGITS: usize = 16;

/// The trade-off between two objectives. Each point is their two values, and the first value ascends.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Front {
    /// Corners that a strategy is proved to achieve. A coin achieves the lines between them.
    pub inner: Vec<(f64, f64)>,
    /// The corners of a polygon that no strategy with finite prices beats.
    pub outer: Vec<(f64, f64)>,
    /// Whether each objective is maximised.
    pub maximised: (bool, bool),
    /// The corners as fractions, if those were asked for and the two fronts are the same.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exact: Option<Vec<(String, String)>>,
}

/// From a value to its score, or back.
pub fn signed(number: &Rational, direction: Direction) -> Rational {
    if direction == Direction::Max { number.clone() } else { -number }
}

impl Front {
    /// With its text.
    pub(super) fn new(known: &Enclosure, directions: [Direction; 2]) -> (Front, String) {
        let values = |region: &Region| {
            let value = |corner: &[Rational; 2]| [0, 1].map(|axis| signed(&corner[axis], directions[axis]));
            let mut values: Vec<[Rational; 2]> = region.corners().iter().map(value).collect();
            values.stable_sort();
            values
        };
        let in_doubles = |corners: &[[Rational; 2]], rounded_up: Direction| {
            let round = |corner: &[Rational; 2], axis: usize| {
                let Bounds { lower, upper } = Bounds::around(&corner[axis]);
                if directions[axis] == rounded_up { upper } else { lower }
            };
            corners.iter().map(|corner| (round(corner, 0), round(corner, 1))).collect()
        };
        let (inner, outer) = (values(&known.tidy_inner()), values(&known.outer));
        let fractions = || inner.iter().map(|[first, second]| (first.to_string(), second.to_string())).collect();
        let front = Front {
            inner: in_doubles(&inner, Direction::Min),
            outer: in_doubles(&outer, Direction::Max),
            maximised: (directions[0] == Direction::Max, directions[1] == Direction::Max),
            exact: (inner == outer).then(fractions),
        };
        let text =
            if known.is_closed() && !known.underflows() { front.text(DIGITS, known) } else { front.rough_text(known) };
        (front, text)
    }

    fn rough_text(&self, known: &Enclosure) -> String {
        if self.inner.is_empty() {
            "unknown".into()
        } else if known.keeps_promise() {
            format!("about {}", self.text(ROUGH_DIGITS, known))
        } else {
            format!("no worse than {}", self.text(DIGITS, known))
        }
    }

    fn text(&self, digits: usize, known: &Enclosure) -> String {
        let number = |axis: usize, value: f64| {
            // A probability that is not 1 must not read as certain.
            let misleads = |shown: f64| known.is_probability[axis] && shown == 1.0;
            let mut roundings = (digits..=MOST_DIGITS).map(|digits| rounded(value, digits));
            decimal(roundings.find(|&shown| !misleads(shown)).unwrap_or(value))
        };
        let point = |&(x, y): &(f64, f64)| format!("({}, {})", number(0, x), number(1, y));
        match &self.inner[..] {
            [first, .., last] if self.inner.len() > LISTED_CORNERS => {
                format!("{} corners from {} to {}", self.inner.len(), point(first), point(last))
            }
            corners => corners.iter().map(point).collect::<Vec<_>>().join(", "),
        }
    }
}
