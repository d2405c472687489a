//! LTL by its definition on lassos, and games with a small monitor by trying all pairs of strategies.

use super::best;
use super::untimed::{self, Choice, Endless, Game};
use crate::support::{Q, q};
use num_traits::Zero;

/// The atoms that hold, as bits.
pub type Letter = u8;
pub const ATOMS: [&str; 3] = ["a", "b", "c"];

/// The first step that counts, and the last, if there is one.
pub type Window = (usize, Option<usize>);

pub enum Formula {
    Atom(usize),
    Not(Box<Formula>),
    Next(Box<Formula>),
    /// `F` or `G`
    Prefix(&'static str, Window, Box<Formula>),
    /// `&`, `|`, `=>` or `<=>`
    Boolean(&'static str, Box<Formula>, Box<Formula>),
    /// `U`, `W` or `R`
    Infix(&'static str, Window, Box<Formula>, Box<Formula>),
}

/// The letters from `loop_start` on repeat for ever.
#[derive(Debug)]
pub struct Lasso {
    pub letters: Vec<Letter>,
    pub loop_start: usize,
}

impl Lasso {
    pub fn next(&self, at: usize) -> usize {
        if at + 1 < self.letters.len() { at + 1 } else { self.loop_start }
    }

    fn until(&self, (first, last): Window, hold: &[bool], target: &[bool]) -> Vec<bool> {
        let from = |mut at: usize| {
            for step in 0..=last.unwrap_or(first + self.letters.len()) {
                if step >= first && target[at] {
                    return true;
                } else if !hold[at] {
                    return false;
                }
                at = self.next(at);
            }
            false
        };
        (0..self.letters.len()).map(from).collect()
    }
}

fn not(truths: &[bool]) -> Vec<bool> {
    truths.iter().map(|holds| !holds).collect()
}

fn zip(left: &[bool], right: &[bool], operator: impl Fn(bool, bool) -> bool) -> Vec<bool> {
    left.iter().zip(right).map(|(&left, &right)| operator(left, right)).collect()
}

impl Formula {
    pub fn holds(&self, lasso: &Lasso) -> bool {
        self.truths(lasso)[0]
    }

    fn truths(&self, lasso: &Lasso) -> Vec<bool> {
        let always = vec![true; lasso.letters.len()];
        match self {
            Formula::Atom(atom) => lasso.letters.iter().map(|letter| letter >> atom & 1 == 1).collect(),
            Formula::Not(operand) => not(&operand.truths(lasso)),
            Formula::Next(operand) => lasso.until((1, Some(1)), &always, &operand.truths(lasso)),
            Formula::Prefix("F", window, operand) => lasso.until(*window, &always, &operand.truths(lasso)),
            Formula::Prefix(_, window, operand) => not(&lasso.until(*window, &always, &not(&operand.truths(lasso)))),
            Formula::Boolean(operator, left, right) => {
                zip(&left.truths(lasso), &right.truths(lasso), |left, right| match *operator {
                    "&" => left && right,
                    "|" => left || right,
                    "=>" => !left || right,
                    _ => left == right,
                })
            }
            Formula::Infix(operator, window, left, right) => {
                let (left, right) = (left.truths(lasso), right.truths(lasso));
                match *operator {
                    "U" => lasso.until(*window, &left, &right),
                    "R" => not(&lasso.until(*window, &not(&left), &not(&right))),
                    _ => {
                        let pending = zip(&left, &right, |left, right| left && !right);
                        not(&lasso.until(*window, &pending, &zip(&left, &right, |left, right| !left && !right)))
                    }
                }
            }
        }
    }

    pub fn text(&self) -> String {
        let bound = |window: &Window| match *window {
            (0, None) => String::new(),
            (0, Some(last)) => format!("<={last}"),
            (first, None) => format!(">={first}"),
            (first, Some(last)) => format!("[{first},{last}]"),
        };
        match self {
            Formula::Atom(atom) => format!("\"{}\"", ATOMS[*atom]),
            Formula::Not(operand) => format!("(!{})", operand.text()),
            Formula::Next(operand) => format!("(X {})", operand.text()),
            Formula::Prefix(operator, window, operand) => format!("({operator}{} {})", bound(window), operand.text()),
            Formula::Boolean(operator, left, right) => format!("({} {operator} {})", left.text(), right.text()),
            Formula::Infix(operator, window, left, right) => {
                format!("({} {operator}{} {})", left.text(), bound(window), right.text())
            }
        }
    }
}

pub struct State {
    pub owner: usize,
    pub letter: Letter,
    pub choices: Vec<Vec<usize>>,
    /// The chance of the first outcome of each choice that has two. Otherwise a choice's outcomes are equally likely.
    pub bias: Option<Q>,
}

impl State {
    /// For a choice with these targets.
    pub fn outcomes(&self, targets: &[usize]) -> Vec<(usize, Q)> {
        match (&self.bias, targets) {
            (Some(bias), &[first, second]) => vec![(first, bias.clone()), (second, q(1, 1) - bias)],
            _ => targets.iter().map(|&target| (target, q(1, targets.len() as i64))).collect(),
        }
    }
}

/// A formula with an automaton of two states, written out here. Neither side needs any further memory.
pub struct Monitor {
    pub formula: &'static str,
    /// The next memory, from the memory and whether `a` and `b` hold. It starts as false.
    pub read: fn(bool, bool, bool) -> bool,
    /// Whether a run is accepted, from the memories with `a` and `b` that it meets infinitely often.
    pub accepts: fn(&[(bool, bool, bool)]) -> bool,
}

/// The value of state 0, where the owners that `maximise` want the formula.
pub fn game_value(states: &[State], maximise: &[bool], monitor: &Monitor) -> Q {
    let atoms = |state: usize| (states[state].letter & 1 == 1, states[state].letter & 2 == 2);
    let enter = |memory, state| (state, (monitor.read)(memory, atoms(state).0, atoms(state).1));
    let mut nodes = vec![enter(false, 0)];
    let mut choices: Vec<Vec<Vec<usize>>> = Vec::new();
    while let Some(&(state, memory)) = nodes.get(choices.len()) {
        let mut number = |&target: &usize| {
            let node = enter(memory, target);
            if !nodes.contains(&node) {
                nodes.push(node);
            }
            nodes.iter().position(|&known| known == node).unwrap()
        };
        choices.push(states[state].choices.iter().map(|targets| targets.iter().map(&mut number).collect()).collect());
    }
    let seen: Vec<_> = nodes.iter().map(|&(state, memory)| (memory, atoms(state).0, atoms(state).1)).collect();
    let is_max = |node: usize| maximise[states[nodes[node].0].owner];
    let strategies = |side: bool| {
        let options = |node: usize| if is_max(node) == side { choices[node].len() } else { 1 };
        (0..nodes.len()).fold(vec![Vec::new()], |all: Vec<Vec<usize>>, node| {
            all.iter().flat_map(|start| (0..options(node)).map(move |pick| [&start[..], &[pick]].concat())).collect()
        })
    };
    let play = |ours: &[usize], theirs: &[usize]| {
        let chain: Vec<&[usize]> = (0..nodes.len()).map(|node| &choices[node][ours[node] + theirs[node]][..]).collect();
        let outcomes = |node: usize| states[nodes[node].0].outcomes(chain[node]);
        chance(&chain, outcomes, |recurring| {
            (monitor.accepts)(&recurring.iter().map(|&node| seen[node]).collect::<Vec<_>>())
        })
    };
    let replies = strategies(false);
    best(true, strategies(true).iter().map(|ours| best(false, replies.iter().map(|theirs| play(ours, theirs)))))
}

/// The chance that a Markov chain, from node 0, ends in a bottom component that is accepted.
fn chance(chain: &[&[usize]], outcomes: impl Fn(usize) -> Vec<(usize, Q)>, accepts: impl Fn(&[usize]) -> bool) -> Q {
    let reached = |from: usize| {
        let mut found = vec![from];
        for at in 0..chain.len() {
            for &next in found.get(at).map_or(&[][..], |&node| chain[node]) {
                if !found.contains(&next) {
                    found.push(next);
                }
            }
        }
        found
    };
    let reach: Vec<Vec<usize>> = (0..chain.len()).map(reached).collect();
    let is_bottom = |node: usize| reach[node].iter().all(|&other| reach[other].contains(&node));
    let (bottom, passing): (Vec<usize>, Vec<usize>) = reach[0].iter().partition(|&&node| is_bottom(node));
    let won: Vec<usize> = bottom.iter().copied().filter(|&node| accepts(&reach[node])).collect();
    if won.is_empty() || won.len() == bottom.len() {
        return q(i64::from(!won.is_empty()), 1);
    }
    let mut rows = vec![vec![Q::zero(); chain.len()]; chain.len()];
    for (node, row) in rows.iter_mut().enumerate() {
        outcomes(node).into_iter().for_each(|(target, chance)| row[target] += chance);
    }
    // Each passing node in turn is taken out of all rows. Node 0 is one of them.
    for &node in &passing {
        let leaves = q(1, 1) - std::mem::take(&mut rows[node][node]);
        rows[node] = rows[node].iter().map(|share| share / &leaves).collect();
        let onward = rows[node].clone();
        for &other in &passing {
            let share = std::mem::take(&mut rows[other][node]);
            if !share.is_zero() {
                rows[other] = rows[other].iter().zip(&onward).map(|(direct, on)| direct + &share * on).collect();
            }
        }
    }
    won.iter().map(|&node| &rows[0][node]).sum()
}

/// The best chance of a formula that depends only on which letters recur, if one side makes all the choices: that of
/// reaching a set of states which the side can keep to and visit all of, and whose letters satisfy the formula.
pub fn best_chance_by_sets(states: &[State], formula: &Formula) -> Q {
    let is_won = |set: &Vec<usize>| {
        let staying =
            |state: usize| states[state].choices.iter().filter(|targets| targets.iter().all(|to| set.contains(to)));
        let reaches_all = |&from: &usize| {
            let mut found: Vec<usize> = staying(from).flatten().copied().collect();
            for _ in set {
                found = set
                    .iter()
                    .copied()
                    .filter(|to| {
                        found.contains(to) || found.iter().any(|&at| staying(at).flatten().any(|next| next == to))
                    })
                    .collect();
            }
            found == *set
        };
        let letters = set.iter().map(|&state| states[state].letter).collect();
        set.iter().all(reaches_all) && formula.holds(&Lasso { letters, loop_start: 0 })
    };
    let sets =
        (1..1usize << states.len()).map(|bits| (0..states.len()).filter(|state| bits >> state & 1 == 1).collect());
    let won: Vec<usize> = sets.filter(is_won).flatten().collect();
    let plain = |(number, state): (usize, &State)| untimed::State {
        owner: 0,
        reward: Q::zero(),
        hold: true,
        target: won.contains(&number),
        choices: state
            .choices
            .iter()
            .map(|targets| Choice { price: Q::zero(), outcomes: state.outcomes(targets) })
            .collect(),
    };
    let game = Game(states.iter().enumerate().map(plain).collect());
    game.endless(&[true], Endless::Until, &|_, _| None).finite().unwrap().clone()
}
