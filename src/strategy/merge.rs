//! Merges points that have one move into boxes. It knows nothing of games.
//!
//! The points are split, one axis at a time, until each part has one move. The parts' boxes never overlap,
//! so every point lies in exactly one of them, and that one has its move.

use crate::sorting::StableSort;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::hash::Hash;
use std::ops::Range;

/// A part of more points, or one made by more cuts, is simply halved, which keeps the work near linear.
const MAX_CAREFUL_POINTS: usize = 20_000;
const MAX_CAREFUL_DEPTH: u32 = 60;
/// So small that the balance of a cut only breaks ties.
const BALANCE_WEIGHT: f64 = 1e-9;

/// Where points lie, and what is done there.
pub trait Grid {
    type Point;
    /// A move in words. Points can share a row if they have one in common.
    type Wording: Copy + Eq + Hash;

    fn axes(&self) -> usize;
    fn coordinate(&self, point: &Self::Point, axis: usize) -> i64;
    /// Every way to word a point's move, the plainest first.
    fn wordings(&self, point: &Self::Point) -> impl Iterator<Item = Self::Wording>;
}

/// The plainest wording that fits all the points, if they have one move.
pub fn common_wording<G: Grid>(grid: &G, points: &[G::Point]) -> Option<G::Wording> {
    let (first, rest) = points.split_first()?;
    grid.wordings(first).find(|&wording| rest.iter().all(|point| grid.wordings(point).any(|own| own == wording)))
}

/// Reorders the points, which must differ in their coordinates, and gives the stretches that have one move each.
pub fn merge<G: Grid>(grid: &G, points: &mut [G::Point]) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let mut open = vec![(0..points.len(), 0)];
    while let Some((range, depth)) = open.pop() {
        let part = &mut points[range.clone()];
        let cut = if common_wording(grid, part).is_some() {
            None
        } else if part.len() <= MAX_CAREFUL_POINTS && depth < MAX_CAREFUL_DEPTH {
            best_cut(grid, part, Some(&classify(grid, part)))
        } else {
            best_cut(grid, part, None)
        };
        let Some(cut) = cut else {
            parts.push(range);
            continue;
        };
        part.stable_sort_by_key(|point| grid.coordinate(point, cut.axis));
        let middle = range.start + cut.before;
        open.push((middle..range.end, depth + 1));
        open.push((range.start..middle, depth + 1));
    }
    parts
}

/// Points sorted into classes by their moves.
struct Classes {
    of: Vec<u32>,
    count: usize,
}

/// A point's class is that of its wording which most of the points share.
fn classify<G: Grid>(grid: &G, points: &[G::Point]) -> Classes {
    let mut uses: FxHashMap<G::Wording, u32> = FxHashMap::default();
    for wording in points.iter().flat_map(|point| grid.wordings(point)) {
        *uses.entry(wording).or_default() += 1;
    }
    let mut numbers = FxHashMap::default();
    let mut of = Vec::with_capacity(points.len());
    for point in points {
        let commonest = grid.wordings(point).min_by_key(|wording| Reverse(uses[wording]));
        let fresh = numbers.len() as u32;
        of.push(*numbers.entry(commonest).or_insert(fresh));
    }
    Classes { of, count: numbers.len() }
}

/// How many points of each class lie on one side of a cut.
struct Tally {
    counts: Vec<f64>,
    total: f64,
    sum_of_squares: f64,
}

impl Tally {
    fn new(classes: usize) -> Tally {
        Tally { counts: vec![0.0; classes], total: 0.0, sum_of_squares: 0.0 }
    }

    fn change(&mut self, class: u32, by: f64) {
        let count = &mut self.counts[class as usize];
        self.sum_of_squares += (2.0 * *count + by) * by;
        *count += by;
        self.total += by;
    }

    /// The number of points, times the chance that two of them have one class (Gini).
    fn purity(&self) -> f64 {
        self.sum_of_squares / self.total
    }
}

struct Cut {
    axis: usize,
    /// How many points lie before it.
    before: usize,
    score: f64,
}

/// The cut whose two sides are purest or, without classes, nearest in size. None if the points all coincide.
fn best_cut<G: Grid>(grid: &G, points: &[G::Point], classes: Option<&Classes>) -> Option<Cut> {
    let class = |index: usize| classes.map_or(0, |classes| classes.of[index]);
    let class_count = classes.map_or(1, |classes| classes.count);
    let mut best: Option<Cut> = None;
    for axis in 0..grid.axes() {
        let mut line: Vec<(i64, u32)> =
            points.iter().enumerate().map(|(index, point)| (grid.coordinate(point, axis), class(index))).collect();
        line.stable_sort();
        let mut left = Tally::new(class_count);
        let mut right = Tally::new(class_count);
        for &(_, class) in &line {
            right.change(class, 1.0);
        }
        for before in 1..line.len() {
            let (coordinate, class) = line[before - 1];
            let (next_coordinate, _) = line[before];
            left.change(class, 1.0);
            right.change(class, -1.0);
            if coordinate == next_coordinate {
                continue;
            }
            let balance = left.total.min(right.total);
            let score = match classes {
                Some(_) => left.purity() + right.purity() + balance * BALANCE_WEIGHT,
                None => balance,
            };
            if best.as_ref().is_none_or(|best| score > best.score) {
                best = Some(Cut { axis, before, score });
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The function gives the wordings of the move at `[x, y]`.
    struct Plane(fn([i64; 2]) -> Vec<(&'static str, i64)>);

    impl Grid for Plane {
        type Point = [i64; 2];
        type Wording = (&'static str, i64);

        fn axes(&self) -> usize {
            2
        }

        fn coordinate(&self, point: &[i64; 2], axis: usize) -> i64 {
            point[axis]
        }

        fn wordings(&self, point: &[i64; 2]) -> impl Iterator<Item = Self::Wording> {
            self.0(*point).into_iter()
        }
    }

    /// The merged rows for x and y from 0 to 3.
    fn rows(plane: &Plane) -> Vec<String> {
        let mut points: Vec<[i64; 2]> = (0..4).flat_map(|x| (0..4).map(move |y| [x, y])).collect();
        let parts = merge(plane, &mut points);
        let row = |part: Range<usize>| {
            let part = &points[part];
            let ([left, bottom], [right, top]) = (part.iter().min().unwrap(), part.iter().max().unwrap());
            let (words, number) = common_wording(plane, part).unwrap();
            format!("x in {left}..{right}, y in {bottom}..{top}: {words} {number}")
        };
        parts.into_iter().map(row).collect()
    }

    #[test]
    fn the_cut_follows_the_border_between_two_moves() {
        let plane = Plane(|[_, y]| vec![("wait", if y < 3 { 0 } else { 5 })]);
        assert_eq!(rows(&plane), ["x in 0..3, y in 0..2: wait 0", "x in 0..3, y in 3..3: wait 5"]);
    }

    #[test]
    fn different_delays_merge_if_they_end_alike() {
        let plane = Plane(|[x, _]| vec![("wait", 3 - x), ("wait until x =", 3)]);
        assert_eq!(rows(&plane), ["x in 0..3, y in 0..3: wait until x = 3"]);
    }

    #[test]
    fn a_corner_with_its_own_move_takes_two_cuts() {
        let plane = Plane(|[x, y]| vec![("wait", i64::from(x >= 2 && y >= 2))]);
        let expected = ["x in 0..1, y in 0..3: wait 0", "x in 2..3, y in 0..1: wait 0", "x in 2..3, y in 2..3: wait 1"];
        assert_eq!(rows(&plane), expected);
    }
}
