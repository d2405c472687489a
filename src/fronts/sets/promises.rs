//! How the coalition plays for a corner of the first state's inner set. There are three ways, the plainest first.
//!
//! 1. Many corners need only one choice for each state.
//! 2. It promises a corner of the final inner set in every state. That does not ensure that a play ever gets
//!    anywhere, so wherever a plain strategy keeps a promise, that one takes over for good.
//! 3. It promises the corners of the ever older sets that the corner was made from. That always achieves it.

use super::grid::Grid;
use super::history::History;
use super::keeping::Keeping;
use super::plain::Plain;
use super::polygon::{Corner, Estimate, Polygon, difference, dot};
use super::rounds::Iteration;
use super::store::Sets;
use crate::diagnostic::Result;
use crate::fronts::joint::START;
use crate::fronts::policy::{Aim, Coins, Policy};
use crate::fronts::question::Question;
use crate::fronts::region::Scores;
use crate::game::{ChoiceId, StateId};
use crate::number::Rational;
use crate::solve::{Approximate, Settings};
use dashu_int::IBig;

/// The final sets were rounded and simplified, so a promise among them may be missed by its size, halved so often.
/// The least miss that will do is taken.
const MISSES: [usize; 7] = [40, 30, 23, 17, 13, 10, 5];
/// A plain strategy's guarantee was found in doubles, and may be short of the truth by its size, halved so often.
const PLAIN_MISS: usize = 23;
/// In units: choices whose sets differ by no more than this tie, as rounding explains it.
const ROUNDING: u32 = 1000;

pub struct Promises<'a> {
    grid: Grid<'a>,
    inner: Sets,
    /// If there is one, a promise is a corner in it. Otherwise it is a corner of the present state's inner set.
    history: Option<History>,
    /// Those that the inner sets rest on.
    plain: Vec<Plain>,
    /// For the corners asked for so far that need no promises. Their aims count through this list.
    for_corners: Vec<Plain>,
    question: &'a Question,
    settings: Settings<'a>,
}

/// What the coalition owes in a state.
struct Promise<'a> {
    gains: &'a Corner,
    /// With a history: how many versions there were when it was made.
    basis: usize,
    /// The choices with which it stands as it is, as they stay in a trap. They are in ascending order.
    staying: &'a [ChoiceId],
}

impl Promise<'_> {
    fn stands_after(&self, choice: ChoiceId) -> bool {
        self.staying.binary_search(&choice).is_ok()
    }
}

impl<'a> Promises<'a> {
    pub fn new(iteration: Iteration<'a>, question: &'a Question, settings: Settings<'a>) -> Promises<'a> {
        let (grid, inner, history) = iteration.estimates.into_inner();
        Promises { grid, inner, history, plain: iteration.plain, for_corners: Vec::new(), question, settings }
    }

    fn set(&self, state: StateId, basis: usize) -> &Polygon {
        self.history.as_ref().map_or_else(|| &self.inner[state], |history| history.set(state, basis))
    }

    fn promise(&self, state: StateId, number: usize) -> Promise<'_> {
        let Some(history) = &self.history else {
            return Promise { gains: &self.inner[state].corners()[number], basis: 0, staying: &[] };
        };
        let (gains, origin) = history.corner(number);
        Promise { gains, basis: origin.basis, staying: origin.staying.as_deref().map_or(&[], Vec::as_slice) }
    }

    /// How to keep a promise after a choice, with the rank of the miss that it takes.
    fn keeping(&self, state: StateId, promise: &Promise, choice: ChoiceId, coins: Coins) -> (usize, Keeping) {
        let mixture = self.grid.after(state, choice, |target| self.set(target, promise.basis), Estimate::Inner);
        let outcomes = self.grid.joint.game.targets(choice).len();
        let keeping = |gains: &Corner| Keeping::new(&mixture, outcomes, gains, coins);
        let misses = if self.history.is_some() { &[][..] } else { &MISSES };
        let mut attempts =
            misses.iter().map(|&halvings| keeping(&self.grid.lowered(promise.gains, halvings))).enumerate();
        attempts.find(|(_, keeping)| keeping.is_kept).unwrap_or_else(|| {
            let exactly = keeping(promise.gains);
            (misses.len() + usize::from(!exactly.is_kept), exactly)
        })
    }

    /// The aim that stands for a corner of a state's set, in the state where the play makes its next move.
    fn aim(&self, state: StateId, basis: usize, corner: usize) -> Aim {
        // Only a coalition that strays gets to where no prices are finite.
        let Some(gains) = self.set(state, basis).corners().get(corner) else { return self.plain[0].aim.clone() };
        if let Some(keeper) = self.plain.iter().find(|plain| self.keeps(plain, state, gains)) {
            return keeper.aim.clone();
        }
        let number = self.history.as_ref().map_or(corner, |history| history.number(state, basis, corner));
        match self.grid.joint.verdict(state) {
            Some(verdict) => self.aims_after(state, &Aim::Promise(number), verdict, Coins::Forbidden).swap_remove(0),
            None => Aim::Promise(number),
        }
    }

    /// The aim after an outcome in which a coin picks between a corner and the next.
    fn toss(&self, state: StateId, basis: usize, corner: usize, chance_of_next: Rational) -> Aim {
        let sides = [corner, corner + 1].map(|corner| self.aim(state, basis, corner));
        Aim::either(sides, Rational::ONE - chance_of_next)
    }

    fn keeps(&self, plain: &Plain, state: StateId, gains: &Corner) -> bool {
        if self.history.is_some() {
            return plain.secures(&self.grid, state, gains);
        }
        plain.secures(&self.grid, state, &self.grid.lowered(gains, PLAIN_MISS))
    }

    /// Weights for the two gains under which a corner of the first state's set is the best: those across its neighbours.
    fn weights_for(&self, corner: usize) -> Corner {
        let corners = self.inner[START].corners();
        let (before, after) = (&corners[corner.saturating_sub(1)], &corners[(corner + 1).min(corners.len() - 1)]);
        let [run, rise] = difference(before, after);
        match corner {
            _ if corners.len() == 1 => [IBig::ONE, IBig::ONE],
            0 => [-rise, run * 2],
            _ if corner + 1 == corners.len() => [-rise * 2, run],
            _ => [-rise, run],
        }
    }

    /// For each state, the first choice whose set reaches furthest under some weights.
    fn greedy(&self, weights: &Corner) -> Vec<ChoiceId> {
        let game = &self.grid.joint.game;
        let reach = |state: StateId, choice: ChoiceId| {
            let mixture = self.grid.after(state, choice, |target| &self.inner[target], Estimate::Inner);
            let mut sum = dot(weights, &mixture.constant);
            for part in &mixture.parts {
                sum += part.weight * part.set.corners().iter().map(|corner| dot(weights, corner)).max()?;
            }
            Some(sum / mixture.divisor)
        };
        let tie = (&weights[0] + &weights[1]) * ROUNDING;
        let best = |state: StateId| {
            let mut best = (ChoiceId(game.choice_range(state).start), None);
            for choice in self.ways_on(state).filter(|_| self.grid.joint.is_coalitions(state)) {
                let own = reach(state, choice);
                if own > best.1.as_ref().map(|greatest: &IBig| greatest + &tie) {
                    best = (choice, own);
                }
            }
            best.0
        };
        game.states().map(best).collect()
    }

    /// A state's choices without its loops, which would keep any promise, and fulfil none.
    fn ways_on(&self, state: StateId) -> impl Iterator<Item = ChoiceId> {
        let game = &self.grid.joint.game;
        game.choices(state).filter(move |&choice| game.targets(choice).iter().any(|&next| next != state))
    }
}

impl Policy for Promises<'_> {
    fn aim_at(&mut self, corner: &Scores) -> Result<Aim> {
        let gains = self.grid.gains_for(corner);
        let Ok(corner) = self.inner[START].corners().binary_search(&gains) else {
            return Ok(self.plain[0].aim.clone());
        };
        let promising = self.aim(START, usize::MAX, corner);
        if self.history.is_some() {
            return Ok(promising);
        }
        if let Some(known) = self.for_corners.iter().find(|plain| self.keeps(plain, START, &gains)) {
            return Ok(known.aim.clone());
        }
        let simple = Aim::Corner(self.for_corners.len());
        let choices = match self.plain.iter().find(|plain| plain.aim == promising) {
            Some(plain) => plain.choices.clone(),
            None => self.greedy(&self.weights_for(corner)),
        };
        let plain = Plain::new::<Approximate>(self.grid.joint, simple.clone(), choices, self.settings)?;
        if !self.keeps(&plain, START, &gains) {
            return Ok(promising);
        }
        self.for_corners.push(plain);
        Ok(simple)
    }

    fn choice(&self, state: StateId, aim: &Aim) -> ChoiceId {
        let game = &self.grid.joint.game;
        let Aim::Promise(number) = *aim else {
            let plain = self.plain.iter().chain(&self.for_corners).find(|plain| plain.aim == *aim);
            return plain.unwrap_or(&self.plain[0]).choices[state];
        };
        let promise = self.promise(state, number);
        let demerit = |&choice: &ChoiceId| {
            let (miss, keeping) = self.keeping(state, &promise, choice, Coins::Allowed);
            (miss, keeping.coin.is_some())
        };
        // The last, as that is the tick: a strategy that has nothing left to do should let time pass.
        let staying = game.choices(state).rfind(|&choice| promise.stands_after(choice));
        staying.or_else(|| self.ways_on(state).min_by_key(demerit)).unwrap_or(ChoiceId(game.choice_range(state).start))
    }

    fn aims_after(&self, state: StateId, aim: &Aim, choice: ChoiceId, coins: Coins) -> Vec<Aim> {
        let targets = self.grid.joint.game.targets(choice);
        let promise = if let Aim::Promise(number) = *aim { Some(self.promise(state, number)) } else { None };
        let Some(promise) = promise.filter(|promise| !promise.stands_after(choice)) else {
            return vec![aim.clone(); targets.len()];
        };
        let (_, Keeping { corners, coin, .. }) = self.keeping(state, &promise, choice, coins);
        let aim_in = |(outcome, &target): (usize, &StateId)| match (corners[outcome], &coin) {
            (None, _) => aim.clone(),
            (Some(corner), Some((tossed, chance))) if *tossed == outcome => {
                self.toss(target, promise.basis, corner, chance.clone())
            }
            (Some(corner), _) => self.aim(target, promise.basis, corner),
        };
        targets.iter().enumerate().map(aim_in).collect()
    }

    /// Goes through the iteration again, as keeping its history takes much memory and is seldom needed.
    fn remember_more(&mut self) -> Result<bool> {
        if self.history.is_some() {
            return Ok(false);
        }
        let mut iteration = Iteration::new(self.grid.joint, self.question, self.settings)?;
        iteration.estimates.keep_history()?;
        if let Some(limit) = iteration.run(self.question).limit {
            return Err(limit);
        }
        *self = Promises::new(iteration, self.question, self.settings);
        Ok(true)
    }
}
