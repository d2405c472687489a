//! Finite games: brute force over all memoryless strategies, and backward induction.

use super::table::{Enabled, Rule};
use super::{Worth, best};
use crate::support::{Q, literal};
use num_traits::{One, ToPrimitive, Zero};

#[derive(Clone, Debug)]
pub struct Choice {
    pub price: Q,
    pub outcomes: Vec<(usize, Q)>,
}

impl Choice {
    fn text(&self) -> String {
        let outcome = |(next, chance): &(usize, Q)| format!("{}.0/{}.0 : (s'={next})", chance.numer(), chance.denom());
        self.outcomes.iter().map(outcome).collect::<Vec<_>>().join(" + ")
    }
}

#[derive(Clone, Debug)]
pub struct State {
    pub owner: usize,
    pub reward: Q,
    pub hold: bool,
    pub target: bool,
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug)]
pub struct Game(pub Vec<State>);

#[derive(Clone, Copy, Debug)]
pub enum Endless {
    Until,
    /// Of `hold`.
    Globally,
    PriceOrInfinity,
    PriceOrAccumulated,
    Total,
}

#[derive(Clone, Copy, Debug)]
pub enum Bounded {
    Until,
    Globally,
    Cumulative,
    Instantaneous,
}

/// The choice that a state must take with so many steps left, if it is not free.
pub type Fixed<'a> = &'a dyn Fn(usize, u32) -> Option<usize>;

/// Solves `x = constant + step x` on the unknown states by Gauss-Jordan elimination; the others are 0.
fn solve(step: &[Vec<Q>], constant: &[Q], unknown: &[bool]) -> Vec<Q> {
    let count = step.len();
    let entry = |row: usize, column: usize| match unknown[row] {
        true if column == count => constant[row].clone(),
        true if unknown[column] => Q::from_integer(u8::from(row == column).into()) - &step[row][column],
        _ => Q::from_integer(u8::from(row == column).into()),
    };
    let mut rows: Vec<Vec<Q>> = (0..count).map(|row| (0..=count).map(|column| entry(row, column)).collect()).collect();
    for pivot in 0..count {
        let scale = rows[pivot][pivot].clone();
        let unit: Vec<Q> = rows[pivot].iter().map(|entry| entry / &scale).collect();
        for row in rows.iter_mut().filter(|row| !row[pivot].is_zero()) {
            let factor = row[pivot].clone();
            row.iter_mut().zip(&unit).for_each(|(entry, unit)| *entry -= &factor * unit);
        }
        rows[pivot] = unit;
    }
    rows.into_iter().map(|row| row[count].clone()).collect()
}

impl Game {
    /// The value in state 0 of the Markov chain in which each state takes one choice.
    fn chain(&self, picks: &[usize], objective: Endless) -> Worth {
        let (states, count) = (&self.0, self.0.len());
        let all = || 0..count;
        let goal = |state: usize| match objective {
            Endless::Globally => !states[state].hold,
            Endless::Total => false,
            _ => states[state].target,
        };
        let stops = |state: usize| goal(state) || (matches!(objective, Endless::Until) && !states[state].hold);
        let mut step = vec![vec![Q::zero(); count]; count];
        for state in all().filter(|&state| !stops(state)) {
            states[state].choices[picks[state]].outcomes.iter().for_each(|(next, chance)| step[state][*next] += chance);
        }
        let mut reaches: Vec<Vec<bool>> =
            all().map(|from| all().map(|to| from == to || !step[from][to].is_zero()).collect()).collect();
        for (via, from, to) in all().flat_map(|via| all().flat_map(move |from| all().map(move |to| (via, from, to)))) {
            reaches[from][to] |= reaches[from][via] && reaches[via][to];
        }
        let hopeful = |state: usize| all().any(|to| reaches[state][to] && goal(to));
        let recurrent = |state: usize| all().all(|to| !reaches[state][to] || reaches[to][state]);
        let price: Vec<Q> = all()
            .map(|state| {
                if stops(state) {
                    Q::zero()
                } else {
                    &states[state].reward + &states[state].choices[picks[state]].price
                }
            })
            .collect();
        let seen = |which: &dyn Fn(usize) -> bool| all().any(|state| reaches[0][state] && which(state));
        match objective {
            Endless::Until | Endless::Globally => {
                let arrival: Vec<Q> = all().map(|state| Q::from_integer(u8::from(goal(state)).into())).collect();
                let chance = solve(&step, &arrival, &all().map(hopeful).collect::<Vec<_>>()).remove(0);
                Worth::Finite(if matches!(objective, Endless::Until) { chance } else { Q::one() - chance })
            }
            Endless::PriceOrInfinity if seen(&|state| !hopeful(state)) => Worth::Infinite,
            _ if seen(&|state| recurrent(state) && !price[state].is_zero()) => Worth::Infinite,
            _ => {
                Worth::Finite(solve(&step, &price, &all().map(|state| !recurrent(state)).collect::<Vec<_>>()).remove(0))
            }
        }
    }

    fn options(&self, state: usize, left: u32, fixed: Fixed) -> std::ops::Range<usize> {
        fixed(state, left).map_or(0..self.0[state].choices.len(), |choice| choice..choice + 1)
    }

    /// The largest, over the maximisers' strategies, of the smallest over the others'.
    pub fn endless(&self, maximises: &[bool], objective: Endless, fixed: Fixed) -> Worth {
        let mut order: Vec<usize> = (0..self.0.len()).collect();
        order.sort_by_key(|&state| !maximises[self.0[state].owner]);
        self.pick(&order, &mut vec![0; order.len()], &|picks| self.chain(picks, objective), maximises, fixed)
    }

    fn pick(
        &self,
        rest: &[usize],
        picks: &mut Vec<usize>,
        value: &dyn Fn(&[usize]) -> Worth,
        maximises: &[bool],
        fixed: Fixed,
    ) -> Worth {
        let Some((&state, rest)) = rest.split_first() else { return value(picks) };
        let with = |choice| {
            picks[state] = choice;
            self.pick(rest, picks, value, maximises, fixed)
        };
        best(maximises[self.0[state].owner], self.options(state, 0, fixed).map(with))
    }

    /// `from` is the first step at which the target counts.
    pub fn bounded(&self, maximises: &[bool], objective: Bounded, from: u32, steps: u32, fixed: Fixed) -> Q {
        let mut values: Vec<Q> = Vec::new();
        for left in 0..=steps {
            let value = |(index, state): (usize, &State)| {
                let onward = |paid: bool| {
                    let worth = |choice: usize| {
                        let choice = &state.choices[choice];
                        let start = if paid { &state.reward + &choice.price } else { Q::zero() };
                        choice.outcomes.iter().fold(start, |sum, (next, chance)| sum + chance * &values[*next])
                    };
                    best(maximises[state.owner], self.options(index, left, fixed).map(worth))
                };
                let counts = steps - left >= from;
                match objective {
                    Bounded::Until if state.target && counts => Q::one(),
                    Bounded::Until if !state.hold || left == 0 => Q::zero(),
                    Bounded::Globally if !state.hold && counts => Q::zero(),
                    Bounded::Globally if left == 0 => Q::one(),
                    Bounded::Cumulative if left == 0 => Q::zero(),
                    Bounded::Instantaneous if left == 0 => state.reward.clone(),
                    _ => onward(matches!(objective, Bounded::Cumulative)),
                }
            };
            values = self.0.iter().enumerate().map(value).collect();
        }
        values.remove(0)
    }

    /// `F0` if the target must be reached within so many steps, which rises to the true value. Prices are whole.
    pub fn forfeit_within(&self, maximises: &[bool], steps: usize) -> f64 {
        let price = |state: &State, choice: &Choice| (&state.reward + &choice.price).to_integer().to_usize().unwrap();
        let most =
            self.0.iter().flat_map(|state| state.choices.iter().map(move |choice| price(state, choice))).max().unwrap();
        let plain = |state: &State| -> Vec<(usize, Vec<(usize, f64)>)> {
            state
                .choices
                .iter()
                .map(|choice| {
                    (
                        price(state, choice),
                        choice.outcomes.iter().map(|(next, chance)| (*next, chance.to_f64().unwrap())).collect(),
                    )
                })
                .collect()
        };
        let choices: Vec<_> = self.0.iter().map(plain).collect();
        let mut values: Vec<Vec<f64>> = Vec::new();
        for left in 0..=steps {
            let value = |state: usize, paid: usize| match &self.0[state] {
                State { target: true, .. } => paid as f64,
                _ if left == 0 => 0.0,
                State { owner, .. } => best(
                    maximises[*owner],
                    choices[state].iter().map(|(price, outcomes)| {
                        outcomes.iter().map(|(next, chance)| chance * values[*next][paid + price]).sum()
                    }),
                ),
            };
            values = (0..self.0.len())
                .map(|state| (0..=most * (steps - left)).map(|paid| value(state, paid)).collect())
                .collect();
        }
        values[0][0]
    }

    /// The model without prices of choices, in which the player `p1` has unlabelled commands in the module `m1`.
    pub fn unlabelled_text(&self, players: usize) -> String {
        let mut text = format!("smg\nglobal s : [0..{}];\n", self.0.len() - 1);
        for player in 0..players {
            text += &format!("player p{player} m{player} endplayer\nmodule m{player}\n");
            for (index, state) in self.0.iter().enumerate().filter(|(_, state)| state.owner == player) {
                text.extend(state.choices.iter().map(|choice| format!("  [] s={index} -> {};\n", choice.text())));
            }
            text += "endmodule\n";
        }
        text + &self.rewards_and_labels("")
    }

    /// Which of a state's choices a rule for [`Game::unlabelled_text`] names.
    pub fn named_choice(&self, rule: &Rule, state: usize) -> usize {
        let owner = self.0[state].owner;
        let earlier = self.0[..state].iter().filter(|earlier| earlier.owner == owner);
        let commands_before: usize = earlier.map(|earlier| earlier.choices.len()).sum();
        let seen = |(index, choice): (usize, &Choice)| Enabled {
            name: format!("m{owner}"),
            module: format!("m{owner}"),
            number: commands_before + index + 1,
            targets: choice.outcomes.iter().map(|(next, _)| *next).collect(),
        };
        rule.command(state, &self.0[state].choices.iter().enumerate().map(seen).collect::<Vec<_>>())
    }

    /// The model, with the action `a3_1` for choice 1 of state 3.
    pub fn text(&self, players: usize) -> String {
        let states = || self.0.iter().enumerate();
        let actions = || {
            states().flat_map(|(index, state)| {
                state
                    .choices
                    .iter()
                    .enumerate()
                    .map(move |(number, choice)| (format!("[a{index}_{number}]"), index, state, choice))
            })
        };
        let mut text = "smg\n".to_owned();
        for player in 0..players {
            let own: Vec<String> = actions().filter(|action| action.2.owner == player).map(|action| action.0).collect();
            text += &format!("player p{player} {} endplayer\n", own.join(", "));
        }
        text += &format!("module game\n  s : [0..{}];\n", self.0.len() - 1);
        for (name, index, _, choice) in actions() {
            text += &format!("  {name} s={index} -> {};\n", choice.text());
        }
        let prices: String =
            actions().map(|(name, _, _, choice)| format!("  {name} true : {};\n", literal(&choice.price))).collect();
        text + "endmodule\n" + &self.rewards_and_labels(&prices)
    }

    fn rewards_and_labels(&self, prices: &str) -> String {
        let states = || self.0.iter().enumerate();
        let mut text = "rewards\n".to_owned();
        text.extend(states().map(|(index, state)| format!("  s={index} : {};\n", state.reward)));
        text += prices;
        let label = |which: fn(&State) -> bool| {
            states().filter(|state| which(state.1)).map(|state| format!(" | s={}", state.0)).collect::<String>()
        };
        text + &format!(
            "endrewards\nlabel \"hold\" = false{};\nlabel \"target\" = false{};\n",
            label(|state| state.hold),
            label(|state| state.target)
        )
    }
}
