//! The exact values of a timed game that ends with probability 1 whatever is played, by strategy iteration on its
//! states in whole units of time.

use super::timed::{LARGEST, Tptg, Valuation};
use crate::support::{Q, q};
use num_traits::{One, Zero};
use std::collections::BTreeMap;

/// A constant, plus the values of some states with their weights.
#[derive(Clone, Default)]
struct Sum {
    constant: Q,
    weights: BTreeMap<usize, Q>,
}

impl Sum {
    fn add(&mut self, share: &Q, other: &Sum) {
        self.constant += share * &other.constant;
        for (&state, weight) in &other.weights {
            *self.weights.entry(state).or_default() += share * weight;
        }
    }

    fn at(&self, values: &[Q]) -> Q {
        self.weights.iter().fold(self.constant.clone(), |sum, (&state, weight)| sum + weight * &values[state])
    }
}

/// The chance of the target, or the price until the target or the trap.
pub fn value(game: &Tptg, maximises: &[bool], priced: bool) -> Q {
    let mut states: Vec<(usize, Valuation)> = vec![(0, [0; 3])];
    let mut moves: Vec<Vec<Sum>> = Vec::new();
    while let Some(&(location, clocks)) = states.get(moves.len()) {
        let (here, mut own) = (&game.0[location], Vec::new());
        for delay in (0..).take_while(|delay| here.invariant.holds(&clocks.map(|clock| clock + delay), 1)) {
            let later = clocks.map(|clock| clock + delay);
            for action in here.actions.iter().filter(|action| action.is_enabled(&later, 1)) {
                let mut sum =
                    Sum { constant: q(i64::from(priced) * (here.rate * delay + action.price), 1), ..Sum::default() };
                for next in &action.outcomes {
                    let state = (next.location, next.apply(&later, 1).map(|clock| clock.min(LARGEST + 1)));
                    if next.location < game.0.len() {
                        if !states.contains(&state) {
                            states.push(state);
                        }
                        *sum.weights.entry(states.iter().position(|known| *known == state).unwrap()).or_default() +=
                            &next.chance;
                    } else if !priced && next.location == game.0.len() {
                        sum.constant += &next.chance;
                    }
                }
                own.push(sum);
            }
        }
        moves.push(own);
    }
    let mut picks = vec![0; states.len()];
    loop {
        let values = solve(moves.iter().zip(&picks).map(|(own, &pick)| own[pick].clone()).collect());
        let mut improve = |side: bool| {
            let before = picks.clone();
            for state in (0..states.len()).filter(|&state| maximises[game.0[states[state].0].owner] == side) {
                let mut best = values[state].clone();
                for (pick, worth) in moves[state].iter().map(|sum| sum.at(&values)).enumerate() {
                    if worth != best && (worth > best) == side {
                        (picks[state], best) = (pick, worth);
                    }
                }
            }
            picks != before
        };
        // The maximiser changes its strategy only once the reply to it is best.
        if !improve(false) && !improve(true) {
            return values[0].clone();
        }
    }
}

/// Each state in turn is taken out of all equations.
fn solve(mut equations: Vec<Sum>) -> Vec<Q> {
    for state in (0..equations.len()).rev() {
        let stays = equations[state].weights.remove(&state).unwrap_or_else(Q::zero);
        let mut own = Sum::default();
        own.add(&(Q::one() - stays).recip(), &equations[state]);
        for equation in &mut equations {
            if let Some(share) = equation.weights.remove(&state) {
                equation.add(&share, &own);
            }
        }
        equations[state] = own;
    }
    equations.into_iter().map(|equation| equation.constant).collect()
}
