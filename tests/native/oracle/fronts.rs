//! Two objectives by brute force: every pair of strategies is played out, and a linear program mixes them.

use super::hull::{Hull, Scores, weigh};
use super::untimed::{Choice, Game};
use crate::support::Q;
use num_traits::{One, Signed, Zero};

/// A row for each pure strategy of the coalition, and a column for each of the opponent's.
pub struct Payoffs(pub Vec<Vec<Scores>>);

/// What a path of states and the numbers of the choices between them is worth, or None if it goes on.
pub type Judge<'a> = &'a dyn Fn(&[usize], &[usize]) -> Option<Scores>;

fn pairs<'a, A, B>(first: &'a [A], second: &'a [B]) -> impl Iterator<Item = (&'a A, &'a B)> {
    first.iter().flat_map(move |one| second.iter().map(move |other| (one, other)))
}

impl Payoffs {
    /// For strategies that remember everything.
    pub fn of_paths(game: &Game, coalition: &[bool], judge: Judge, states: &[usize], picks: &[usize]) -> Payoffs {
        if let Some(scores) = judge(states, picks) {
            return Payoffs(vec![vec![scores]]);
        }
        let state = &game.0[states[states.len() - 1]];
        let after = |(pick, choice): (usize, &Choice)| {
            let nothing = Payoffs(vec![vec![Scores::default()]]);
            choice.outcomes.iter().fold(nothing, |sum, (next, chance)| {
                let (states, picks) = ([states, &[*next]].concat(), [picks, &[pick]].concat());
                sum.plus(&Payoffs::of_paths(game, coalition, judge, &states, &picks), chance)
            })
        };
        let options = state.choices.iter().enumerate().map(after);
        if coalition[state.owner] {
            options.reduce(|one, other| one.transposed().beside(&other.transposed()).transposed()).unwrap()
        } else {
            options.reduce(|one, other| one.beside(&other)).unwrap()
        }
    }

    /// Both sides plan for both outcomes of chance.
    fn plus(&self, other: &Payoffs, chance: &Q) -> Payoffs {
        let entry = |(ours, theirs): (&Scores, &Scores)| [0, 1].map(|axis| &ours[axis] + chance * &theirs[axis]);
        Payoffs(pairs(&self.0, &other.0).map(|(ours, theirs)| pairs(ours, theirs).map(entry).collect()).collect())
            .without_repeats()
    }

    /// The side of the columns picks one of two games, and that of the rows plans for both.
    fn beside(&self, other: &Payoffs) -> Payoffs {
        Payoffs(pairs(&self.0, &other.0).map(|(ours, theirs)| [&ours[..], theirs].concat()).collect()).without_repeats()
    }

    pub fn transposed(&self) -> Payoffs {
        Payoffs((0..self.0[0].len()).map(|column| self.0.iter().map(|row| row[column].clone()).collect()).collect())
    }

    fn without_repeats(mut self) -> Payoffs {
        for _ in 0..2 {
            self.0.sort();
            self.0.dedup();
            self = self.transposed();
        }
        self
    }

    /// The greatest weighted sum of two scores that one mixture of rows guarantees against every column.
    pub fn best(&self, weights: &Scores) -> Q {
        weigh(weights, &self.best_scores(weights))
    }

    /// The set of all guarantees. Each best point for the weights across an edge is new, or shows that the edge is one.
    pub fn hull(&self) -> Hull {
        let mut hull = Hull::of([[Q::one(), Q::zero()], [Q::zero(), Q::one()]].map(|it| self.best_scores(&it)));
        loop {
            let beyond = hull.normals().into_iter().map(|weights| self.best_scores(&weights));
            let larger = Hull::of(beyond.chain(hull.0.clone()));
            if larger == hull {
                return hull;
            }
            hull = larger;
        }
    }

    /// Two scores with that sum.
    fn best_scores(&self, weights: &Scores) -> Scores {
        // With no score below 0, the mixture may add up to less than 1, and the simplex method can start from 0.
        let floor = self.0.iter().flatten().flatten().min().unwrap();
        let unit = |set: bool| Q::from_integer(u8::from(set).into());
        let mut constraints = Vec::new();
        for (column, axis) in pairs(&Vec::from_iter(0..self.0[0].len()), &[0, 1]) {
            let mixture = self.0.iter().map(|row| floor - &row[*column][*axis]);
            constraints
                .push([unit(*axis == 0), unit(*axis == 1)].into_iter().chain(mixture).chain([Q::zero()]).collect());
        }
        constraints.sort();
        constraints.dedup();
        constraints.push((0..self.0.len() + 3).map(|variable| unit(variable >= 2)).collect());
        let goal = weights.iter().map(|weight| -weight).chain(vec![Q::zero(); self.0.len() + 1]).collect();
        simplex(constraints, goal).map(|score| score + floor)
    }
}

/// Each row is the coefficients of `<=` and then its right side; `goal` is negated. Pivots follow Bland's rule.
/// Gives the first two variables at the optimum.
fn simplex(mut rows: Vec<Vec<Q>>, goal: Vec<Q>) -> Scores {
    let (count, last) = (rows.len(), goal.len() - 1);
    rows.push(goal);
    let mut columns: Vec<usize> = (0..last).collect();
    let mut basis: Vec<usize> = (last..last + count).collect();
    while let Some(enters) = (0..last).filter(|&at| rows[count][at].is_negative()).min_by_key(|&at| columns[at]) {
        let binding = (0..count).filter(|&row| rows[row][enters].is_positive());
        let leaves = binding.min_by_key(|&row| (&rows[row][last] / &rows[row][enters], basis[row])).unwrap();
        let pivot = std::mem::replace(&mut rows[leaves][enters], Q::one());
        let unit: Vec<Q> = rows[leaves].iter().map(|entry| entry / &pivot).collect();
        for row in &mut rows {
            let factor = std::mem::take(&mut row[enters]);
            for (entry, unit) in row.iter_mut().zip(&unit) {
                *entry -= &factor * unit;
            }
        }
        rows[leaves] = unit;
        std::mem::swap(&mut columns[enters], &mut basis[leaves]);
    }
    [0, 1].map(|variable| basis.iter().position(|&it| it == variable).map_or(Q::zero(), |row| rows[row][last].clone()))
}
