//! The graph of the points that can arise while one side makes only good moves, whatever the other does.

use super::moves::{MoveId, Moves};
use crate::budget::Charge;
use crate::diagnostic::{Fault, Result};
use crate::explore::Space;
use crate::game::{ChoiceId, Side, components_within};
use crate::limits::Watch;
use crate::solve::{Estimate, Goal, Profile};
use crate::strategy::{Point, Strategy};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::ops::Range;

pub const MAX_SITUATIONS: usize = 2_000_000;
const WORK_PER_SITUATION: usize = 200;
/// For finding which moves make progress: the cycles, the edges reversed, a queue and the distances.
const PROGRESS_BYTES_PER_SITUATION: u64 = 80;
const PROGRESS_BYTES_PER_OFFER: u64 = 26;
const PROGRESS_BYTES_PER_EDGE: u64 = 16;

pub fn too_many_situations() -> Fault {
    let message = format!("The search for rules is bounded, and more than {MAX_SITUATIONS} situations can arise.");
    Fault::general("rules-limit", message).help("Use a shorter deadline or smaller constants, or read the table.")
}

/// One side's part in a solved game.
pub struct Role<'a> {
    pub space: &'a Space,
    pub optimal: &'a Strategy,
    pub moves: &'a Moves,
    pub side: Side,
    /// The values if the other side made this one's moves too. Without them, all is at stake until the play is decided.
    pub at_worst: Option<Profile>,
}

impl Role<'_> {
    /// Whether anything that the side does from here on can change the value.
    pub fn is_at_stake(&self, point: Point) -> bool {
        let is_safe =
            |at_worst: &Profile| at_worst.value(point.state, point.memory).confirms(&self.optimal.value(point));
        self.optimal.goal(point) == Goal::Open && !self.at_worst.as_ref().is_some_and(is_safe)
    }

    pub fn chooses(&self, point: Point) -> bool {
        let game = &self.space.game;
        game.choices(point.state).len() > 1 && self.optimal.objective.side(game, point.state) == self.side
    }

    pub fn starts(&self) -> impl Iterator<Item = Point> {
        self.space.initial_states().map(|state| self.optimal.start(state)).filter(|&point| self.is_at_stake(point))
    }

    fn is_good(&self, point: Point, choice: ChoiceId, ties: Ties) -> bool {
        let value = self.optimal.value(point);
        let may_tie = match ties {
            Ties::All => true,
            // An infinite value can be put off for ever even while the play moves on.
            Ties::ThatProgress => !value.is_infinite(),
            Ties::None => false,
        };
        choice == self.optimal.choice(point)
            || (may_tie && self.optimal.worth(&self.space.game, point, choice).confirms(&value))
    }
}

/// Which moves count as good besides the solver's own, of those whose value the bounds cannot tell from its.
#[derive(Clone, Copy, PartialEq)]
pub enum Ties {
    /// Inside a cycle these can lose the value, by never leaving it.
    All,
    /// Those on a shortest way out of their cycle.
    ThatProgress,
    None,
}

/// One choice in a situation.
pub struct Offer {
    /// Set where the side chooses.
    pub id: MoveId,
    /// Every choice of the other side is.
    pub is_good: bool,
    /// Whether it can lead to a point where nothing is at stake.
    settles: bool,
    edges: Range<u32>,
}

pub struct Situation {
    pub point: Point,
    /// Whether the side has more than one move.
    pub is_decision: bool,
    pub offers: Range<usize>,
}

/// It holds only the points where something is at stake.
pub struct Situations {
    pub list: Vec<Situation>,
    /// The first so many are initial.
    pub starts: usize,
    pub offers: Vec<Offer>,
    targets: Vec<u32>,
    charge: Charge,
}

/// Numbers points in order of discovery.
struct Points {
    list: Vec<Point>,
    numbers: FxHashMap<Point, u32>,
    charge: Charge,
}

impl Points {
    fn number(&mut self, point: Point) -> Result<u32> {
        self.charge.reserve(&mut self.numbers, 1)?;
        let number = *self.numbers.entry(point).or_insert(self.list.len() as u32);
        if number as usize == self.list.len() {
            self.charge.push(&mut self.list, point)?;
        }
        Ok(number)
    }
}

impl Situations {
    pub fn new(role: &Role, ties: Ties, watch: &Watch) -> Result<Situations> {
        let game = &role.space.game;
        let mut points = Points { list: Vec::new(), numbers: FxHashMap::default(), charge: watch.charge(0)? };
        for start in role.starts() {
            points.number(start)?;
        }
        let (starts, charge) = (points.list.len(), watch.charge(0)?);
        let mut graph = Situations { list: Vec::new(), starts, offers: Vec::new(), targets: Vec::new(), charge };
        while let Some(&point) = points.list.get(graph.list.len()) {
            watch.work(WORK_PER_SITUATION)?;
            if points.list.len() > MAX_SITUATIONS {
                return Err(too_many_situations());
            }
            let is_decision = role.chooses(point);
            let first_offer = graph.offers.len();
            for choice in game.choices(point.state) {
                let is_good = !is_decision || role.is_good(point, choice, ties);
                let first_edge = graph.targets.len() as u32;
                let successors = role.optimal.successors(game, point, choice);
                for next in successors.filter(|&next| is_good && role.is_at_stake(next)) {
                    graph.charge.push(&mut graph.targets, points.number(next)?)?;
                }
                let edges = first_edge..graph.targets.len() as u32;
                let id = if is_decision { role.moves.of(role.space, point.state, choice) } else { MoveId::default() };
                let settles = edges.len() < game.targets(choice).len();
                graph.charge.push(&mut graph.offers, Offer { id, is_good, settles, edges })?;
            }
            let offers = first_offer..graph.offers.len();
            graph.charge.push(&mut graph.list, Situation { point, is_decision, offers })?;
        }
        drop(points);
        if ties == Ties::ThatProgress {
            graph.keep_progress(role, watch)?;
        }
        Ok(graph)
    }

    pub fn targets(&self, offer: usize) -> &[u32] {
        let edges = &self.offers[offer].edges;
        &self.targets[edges.start as usize..edges.end as usize]
    }

    /// Leaves good only the moves that can bring the way out of their cycle nearer.
    fn keep_progress(&mut self, role: &Role, watch: &Watch) -> Result<()> {
        let _lists = watch.charge(
            PROGRESS_BYTES_PER_SITUATION * self.list.len() as u64
                + PROGRESS_BYTES_PER_OFFER * self.offers.len() as u64
                + PROGRESS_BYTES_PER_EDGE * self.targets.len() as u64,
        )?;
        let cycle_of = self.cycles(watch)?;
        let leaves: Vec<bool> = (0..self.list.len())
            .flat_map(|at| self.list[at].offers.clone().map(move |offer| (at, offer)))
            .map(|(at, offer)| {
                let is_outside = |&target: &u32| cycle_of[at].is_none() || cycle_of[target as usize] != cycle_of[at];
                self.offers[offer].settles || self.targets(offer).iter().any(is_outside)
            })
            .collect();
        let distances = self.distances(&leaves);
        for at in (0..self.list.len()).filter(|&at| self.list[at].is_decision).collect::<Vec<_>>() {
            let point = self.list[at].point;
            for (offer, choice) in self.list[at].offers.clone().zip(role.space.game.choices(point.state)) {
                let is_nearer = |&target: &u32| distances[target as usize] < distances[at];
                let progresses = leaves[offer] || self.targets(offer).iter().any(is_nearer);
                let keeps_to_solver = distances[at] == u32::MAX || role.optimal.value(point).is_infinite();
                self.offers[offer].is_good &=
                    if keeps_to_solver { choice == role.optimal.choice(point) } else { progresses };
            }
        }
        Ok(())
    }

    /// For each situation, the number of its component if that has a cycle.
    fn cycles(&self, watch: &Watch) -> Result<Vec<Option<u32>>> {
        let edges = |at: u32| {
            let offers = &self.list[at as usize].offers;
            self.offers[offers.start].edges.start..self.offers[offers.end - 1].edges.end
        };
        let found = components_within(
            self.list.len(),
            |_| true,
            edges,
            |edge| Some(self.targets[edge as usize]),
            watch.budget(),
        )?;
        let mut cycle_of = vec![None; self.list.len()];
        for (number, cycle) in (0..).zip(found.cyclic()) {
            for &at in cycle {
                cycle_of[at as usize] = Some(number);
            }
        }
        Ok(cycle_of)
    }

    /// For each situation, the fewest moves within which the side can force a chance of an offer that `leaves`.
    fn distances(&self, leaves: &[bool]) -> Vec<u32> {
        let mut into: Vec<Vec<(u32, u32)>> = vec![Vec::new(); self.list.len()];
        let mut queue = VecDeque::new();
        let mut needed = Vec::new();
        for (at, situation) in self.list.iter().enumerate() {
            needed.push(if situation.is_decision { 1 } else { situation.offers.len() });
            for offer in situation.offers.clone().filter(|&offer| self.offers[offer].is_good) {
                if leaves[offer] {
                    queue.push_back((at, offer, 0));
                }
                for &target in self.targets(offer) {
                    into[target as usize].push((at as u32, offer as u32));
                }
            }
        }
        let mut distances = vec![u32::MAX; self.list.len()];
        let mut counted = vec![false; self.offers.len()];
        while let Some((at, offer, distance)) = queue.pop_front() {
            if needed[at] == 0 || std::mem::replace(&mut counted[offer], true) {
                continue;
            }
            needed[at] -= 1;
            if needed[at] == 0 {
                distances[at] = distance;
                queue.extend(into[at].iter().map(|&(source, offer)| (source as usize, offer as usize, distance + 1)));
            }
        }
        distances
    }
}
