//! Where a followed strategy goes wrong.
//!
//! What rules lose in all is the sum, over the points of the play, of the expected number of visits times what the
//! move there loses by itself. A cycle that is never left adds what is lost by staying in it. The blame goes by those
//! parts: to the rule with the largest sum, at its largest part.

use super::follow::Followed;
use crate::diagnostic::{PathStep, Result};
use crate::explore::Space;
use crate::game::ChoiceId;
use crate::limits::Watch;
use crate::solve::Approximate;
use crate::sorting::StableSort;
use crate::strategy::{Chain, Occupancy, Point, Strategy, path_along};
use std::collections::BTreeMap;

/// Weights are estimates, so those within this factor count as equal, and the earlier point is named.
const CLEARLY_MORE: f64 = 1.0 + 1e-6;

/// A rule's move at one point, beside the best.
pub struct Mistake {
    pub point: Point,
    pub rule: usize,
    pub chosen: ChoiceId,
    /// With optimal play after it or, if it `repeats`, with the rules.
    pub chosen_value: Approximate,
    /// No move is worse by itself, but together they go round in a circle.
    pub repeats: bool,
    /// None if it is too long.
    pub path: Option<Vec<PathStep>>,
}

/// One part of the loss.
#[derive(Clone, Copy)]
struct Part {
    node: u32,
    rule: usize,
    chosen_value: Approximate,
    repeats: bool,
    /// Its part of the whole loss.
    weight: f64,
    /// Tells infinite weights apart.
    visits: f64,
}

/// The least that two values are proved to differ by.
fn gap(one: Approximate, other: Approximate) -> f64 {
    let proved = |low: f64, high: f64| if high > low { high - low } else { 0.0 };
    proved(one.upper, other.lower).max(proved(other.upper, one.lower))
}

/// The rule that loses most in the play under the rules, at the point where it does.
pub fn worst_mistake(
    space: &Space,
    optimal: &Strategy,
    held: &Strategy,
    followed: &Followed,
    watch: &Watch,
) -> Result<Option<Mistake>> {
    let chain = Chain::new(space, held, watch)?;
    let parts = Blame { space, optimal, held, followed, chain: &chain }.parts(&chain.occupancy(watch)?);
    let mut by_rule: BTreeMap<usize, Vec<Part>> = BTreeMap::new();
    for part in parts {
        by_rule.entry(part.rule).or_default().push(part);
    }
    let in_all = |parts: &Vec<Part>| {
        let weight = parts.iter().map(|part| part.weight).sum();
        heaviest(parts.iter().copied()).map(|part| Part { weight, ..part })
    };
    Ok(heaviest(by_rule.values().filter_map(in_all)).map(|Part { node, rule, chosen_value, repeats, .. }| {
        let point = chain.nodes[node as usize].point;
        let path = path_along(space, held, &chain.way_to(node));
        Mistake { point, rule, chosen: held.choice(point), chosen_value, repeats, path }
    }))
}

fn heaviest(parts: impl Iterator<Item = Part>) -> Option<Part> {
    let outweighs = |one: &Part, other: &Part| {
        if one.weight.is_infinite() && other.weight.is_infinite() {
            one.visits > CLEARLY_MORE * other.visits
        } else {
            one.weight > CLEARLY_MORE * other.weight
        }
    };
    parts.reduce(|most, next| if outweighs(&next, &most) { next } else { most })
}

struct Blame<'a> {
    space: &'a Space,
    optimal: &'a Strategy,
    held: &'a Strategy,
    followed: &'a Followed,
    chain: &'a Chain,
}

impl Blame<'_> {
    /// In the order of the nodes.
    fn parts(&self, Occupancy { visits, traps }: &Occupancy) -> Vec<Part> {
        let mut parts: Vec<Part> =
            (0..).zip(visits).filter_map(|(node, &visits)| self.by_itself(node, visits)).collect();
        parts.extend(traps.iter().filter_map(|trap| self.by_staying(trap, visits)));
        if parts.is_empty() {
            // Each move may lose less than the bounds can tell, in a cycle that is seldom left.
            parts.extend((0..).zip(visits).filter_map(|(node, &visits)| self.with_what_follows(node, visits)));
        }
        parts.stable_sort_by_key(|part| part.node);
        parts
    }

    fn point(&self, node: u32) -> Point {
        self.chain.nodes[node as usize].point
    }

    /// None unless a rule decides at the node, and is proved to lose.
    fn part(&self, node: u32, visits: f64, chosen_value: Approximate, repeats: bool) -> Option<Part> {
        let point = self.point(node);
        let loss = gap(self.optimal.value(point), chosen_value);
        let rule = self.followed.rule_at(point).filter(|_| loss > 0.0)?;
        // A point that can be reached has some weight, even if its probability is too small for a double.
        Some(Part { node, rule, chosen_value, repeats, weight: loss * visits.max(f64::MIN_POSITIVE), visits })
    }

    fn by_itself(&self, node: u32, visits: f64) -> Option<Part> {
        let point = self.point(node);
        self.part(node, visits, self.optimal.worth(&self.space.game, point, self.held.choice(point)), false)
    }

    fn with_what_follows(&self, node: u32, visits: f64) -> Option<Part> {
        let point = self.point(node);
        let departs = self.held.choice(point) != self.optimal.choice(point);
        self.part(node, visits, self.held.value(point), true).filter(|_| departs)
    }

    /// All that is lost in a trap, put down to one of its moves: if there is one, to a move that loses by itself.
    fn by_staying(&self, trap: &[u32], visits: &[f64]) -> Option<Part> {
        let entries: f64 = trap.iter().map(|&node| visits[node as usize]).sum();
        let circling = heaviest(trap.iter().filter_map(|&node| self.with_what_follows(node, entries)))?;
        let named = heaviest(trap.iter().filter_map(|&node| self.by_itself(node, entries))).unwrap_or(circling);
        Some(Part { weight: circling.weight, ..named })
    }
}
