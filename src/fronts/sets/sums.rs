//! Bounds from weighted sums of the scores, which the solver finds however rarely a cycle is left.
//!
//! Holding the opponent to one choice in each state can only help the coalition, and leaves a game in which one side
//! chooses. There the best weighted sum from each state is a half-plane that holds the state's true set. The
//! coalition's best strategy there is solved against the best reply, which gives a point of each inner set.
//!
//! Both hold for any weights and any choices of the opponent. Which are tried decides only how close the sets get.

use super::estimates::Estimates;
use super::plain::Plain;
use super::polygon::{Corner, Estimate, Polygon, dot};
use crate::budget::{Charge, bytes_of};
use crate::diagnostic::Result;
use crate::fronts::costs::CostGame;
use crate::fronts::joint::{JointGame, START};
use crate::fronts::policy::Aim;
use crate::fronts::region::weigh;
use crate::game::{ChoiceId, StateId};
use crate::number::{Rational, digit_bytes};
use crate::solve::{self, Approximate, Settings, solve};
use dashu_int::IBig;
use rustc_hash::FxHashSet;

/// How many weighted sums are tried at a time.
const MOST_SUMS: usize = 16;
/// How often the opponent's choices are improved for one of them.
const MOST_IMPROVEMENTS: usize = 4;
/// That of a few operations on fractions.
const WORK_PER_STATE: usize = 2000;

/// They add up to 1.
type Weights = [Rational; 2];

pub struct Sums<'a> {
    joint: &'a JointGame,
    settings: Settings<'a>,
    /// The states whose sets suggest weights: the first, and those on cycles.
    watched: Vec<StateId>,
    /// By state, for each objective: how the opponent spoils it.
    spoilers: Vec<Vec<ChoiceId>>,
    tried: FxHashSet<Weights>,
    /// How many strategies have been found.
    found: usize,
}

/// The coalition's best against an opponent who is held.
struct Response {
    /// By state, the most that the weighted sum of the gains can be. None if no prices are finite.
    limits: Vec<Option<Rational>>,
    choices: Vec<ChoiceId>,
    _charge: Charge,
}

impl<'a> Sums<'a> {
    /// `favouring` are the two plain strategies that favour one objective.
    pub fn new(joint: &'a JointGame, on_cycles: Vec<StateId>, favouring: &[Plain], settings: Settings<'a>) -> Sums<'a> {
        let mut spoilers: Vec<_> = favouring.iter().map(|plain| plain.choices.clone()).collect();
        if joint.game.states().all(|state| joint.is_coalitions(state) || spoilers[0][state] == spoilers[1][state]) {
            spoilers.pop();
        }
        let watched = std::iter::once(START).chain(on_cycles).collect();
        Sums { joint, settings, watched, spoilers, tried: FxHashSet::default(), found: 0 }
    }

    /// Looks beyond some edges of the inner sets. The strategies that add to those sets are added to `plain`.
    pub fn tighten<V>(&mut self, estimates: &mut Estimates, plain: &mut Vec<Plain>) -> Result<()>
    where
        V: solve::Estimate + 'static,
    {
        for _ in 0..MOST_SUMS {
            let Some((normal, weights)) = self.next_direction(estimates) else { break };
            for spoiler in 0..self.spoilers.len() {
                let Some(choices) = self.bound::<V>(estimates, &normal, &weights, self.spoilers[spoiler].clone())?
                else {
                    continue;
                };
                let strategy = Plain::new::<V>(self.joint, Aim::Compromise(self.found), choices, self.settings)?;
                if add_guarantees(estimates, &strategy)? {
                    self.found += 1;
                    plain.push(strategy);
                }
            }
            self.tried.insert(weights);
        }
        Ok(())
    }

    /// New weights across an edge of an inner set that an outer corner lies clearly beyond: for units, and for scores.
    fn next_direction(&self, estimates: &Estimates) -> Option<(Corner, Weights)> {
        self.watched.iter().find_map(|&state| {
            let doubts: Vec<Corner> = estimates.corners_in_doubt(state).map(|it| estimates.lowered(it)).collect();
            let inner = estimates.sets(Estimate::Inner)[state].corners();
            let reach = |normal: &Corner, corners: &[Corner]| corners.iter().map(|corner| dot(normal, corner)).max();
            let axes = [[IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE]];
            let edges = inner.windows(2).map(|edge| [&edge[0][1] - &edge[1][1], &edge[1][0] - &edge[0][0]]);
            let in_doubt = axes.into_iter().chain(edges).filter(|normal| reach(normal, &doubts) > reach(normal, inner));
            let with_weights = |normal: Corner| {
                let total = dot(&normal, &estimates.grid.units);
                let weight = |axis: usize| &normal[axis] * &estimates.grid.units[axis];
                let weights = [0, 1].map(|axis| Rational::from_parts_signed(weight(axis), total.clone()));
                (normal, weights)
            };
            in_doubt.map(with_weights).find(|(_, weights)| !self.tried.contains(weights))
        })
    }

    /// Cuts the outer sets back, starting from some choices of the opponent's. Gives the coalition's last response.
    fn bound<V: solve::Estimate>(
        &self,
        estimates: &mut Estimates,
        normal: &Corner,
        weights: &Weights,
        mut replies: Vec<ChoiceId>,
    ) -> Result<Option<Vec<ChoiceId>>> {
        let total = Rational::from(dot(normal, &estimates.grid.units));
        let mut last = None;
        for _ in 0..=MOST_IMPROVEMENTS {
            let Some(Response { limits, choices, _charge }) = self.respond::<V>(&replies, weights)? else { break };
            last = Some(choices);
            for state in self.joint.game.states() {
                let outer = &estimates.sets(Estimate::Outer)[state];
                let within = |limit: &Rational| half_plane(outer, normal, &(limit * &total).ceil());
                let found = limits[state].as_ref().map(within).unwrap_or_default();
                estimates.improve(state, Estimate::Outer, &found, &estimates.origin(), true)?;
            }
            if !self.improve_replies(&mut replies, weights, &limits) {
                break;
            }
        }
        Ok(last)
    }

    /// None if the replies let a price that is to be large become infinite.
    fn respond<V: solve::Estimate>(&self, replies: &[ChoiceId], weights: &Weights) -> Result<Option<Response>> {
        let held = self.joint.against(replies, self.settings.watch.budget())?;
        for axis in held.axes.iter().filter(|axis| axis.is_gain && !axis.is_probability) {
            let values: Vec<Approximate> = solve(&held.game, &held.alone(axis), self.settings, &mut |_, _, _| Ok(()))?;
            if values.iter().any(|value| value.upper.is_infinite()) {
                return Ok(None);
            }
        }
        let costs = CostGame::new(&held, self.settings)?;
        let cheapest = costs.cheapest::<V>(weights, self.settings)?;
        let count = held.game.state_count();
        let mut charge = self.settings.watch.charge(bytes_of::<(Option<Rational>, [ChoiceId; 4])>(count))?;
        let mut limits = Vec::with_capacity(count);
        for state in held.game.states() {
            self.settings.watch.work(WORK_PER_STATE)?;
            let (least, _) = cheapest.least[state].ends();
            let limit = least.finite().map(|least| weigh(weights, &costs.hopes(&held, state)) - least);
            charge.add(limit.as_ref().map_or(0, digit_bytes))?;
            limits.push(limit);
        }
        let choices = costs.in_joint_game(&held, &cheapest.choices);
        let in_whole_game = |state: StateId| {
            let rank = choices[state].0 - held.game.choice_range(state).start;
            ChoiceId(self.joint.game.choice_range(state).start + rank)
        };
        Ok(Some(Response { limits, choices: held.game.states().map(in_whole_game).collect(), _charge: charge }))
    }

    /// Lets the opponent switch to choices that leave the coalition less, and tells whether there were any.
    fn improve_replies(&self, replies: &mut [ChoiceId], weights: &Weights, limits: &[Option<Rational>]) -> bool {
        let (game, axes) = (&self.joint.game, &self.joint.axes);
        let left_by = |choice: ChoiceId| {
            let mut sum = weigh(weights, &axes.each_ref().map(|axis| axis.gain(axis.paid.exact(choice))));
            for (&target, probability) in game.targets(choice).iter().zip(game.probabilities(choice)) {
                sum += probability * limits[target].as_ref()?;
            }
            Some(sum)
        };
        let mut switched = false;
        for state in game.states().filter(|&state| !self.joint.is_coalitions(state) && game.choices(state).len() > 1) {
            let present = replies[state];
            replies[state] = game.choices(state).min_by_key(|&it| (left_by(it), it != present)).unwrap_or(present);
            switched |= replies[state] != present;
        }
        switched
    }
}

/// An outer set for the points of `set` whose product with `normal` is at most `limit`.
fn half_plane(set: &Polygon, normal: &Corner, limit: &IBig) -> Polygon {
    let Some((first, last)) = set.ends() else { return Polygon::default() };
    let best = [last[0].clone(), first[1].clone()];
    let excess = dot(normal, &best) - limit;
    if excess <= IBig::ZERO {
        return Polygon::hull(vec![best]);
    }
    let lowered_on = |axis: usize| {
        let mut corner = best.clone();
        corner[axis] -= &excess / &normal[axis];
        corner
    };
    Polygon::hull((0..2).filter(|&axis| !normal[axis].is_zero()).map(lowered_on).collect())
}

/// Tells whether any inner set has grown.
fn add_guarantees(estimates: &mut Estimates, strategy: &Plain) -> Result<bool> {
    let mut changed = false;
    for state in estimates.joint().game.states() {
        let found = Polygon::hull(Vec::from_iter(strategy.guarantee(&estimates.grid, state)));
        changed |= estimates.improve(state, Estimate::Inner, &found, &estimates.origin(), true)?;
    }
    Ok(changed)
}
