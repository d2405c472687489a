//! End components, in which the equation alone lets sets justify each other for ever.
//!
//! A *trap* is a set of states in which one side can keep the play, until the other takes a way out.
//!
//! - If the opponent keeps it there and nothing is gained inside, the coalition gets no more than a mixture of
//!   its ways out and of staying for ever. That bounds the outer sets. The opponent may also wait until the coalition
//!   is as good as sure to stay, and only then leave. So staying is worth no more than a state's own set allows.
//! - If the coalition keeps it there and nothing is paid inside, it is sure of whatever both staying for ever
//!   and each of the opponent's ways out allow. That adds to the inner sets.
//!
//! Both hold for any trap. Which traps are tried is a guess, and decides only how close the sets get.

use super::estimates::Estimates;
use super::history::Origin;
use super::polygon::{Corner, Estimate, Polygon};
use super::store::Sets;
use crate::budget::{Buffer, Charge, Charged, bytes_of};
use crate::diagnostic::Result;
use crate::fronts::joint::JointGame;
use crate::game::{Arena, ChoiceId, NONE, NumberId, Room, Side, StateId, end_components};
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::rc::Rc;

/// At most so many corners are looked into in one search for traps.
const MAX_PROBES: usize = 24;
const SEARCH_BYTES_PER_CHOICE: u64 = 24;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Trap {
    /// The sets that it improves: the inner ones if the coalition keeps the play in it.
    estimate: Estimate,
    states: Vec<StateId>,
    ways_out: Vec<(StateId, ChoiceId)>,
    /// If the coalition keeps the play in it: both sides' choices that do, in ascending order.
    inside: Rc<Vec<ChoiceId>>,
    /// Whether staying for ever can have finite prices.
    may_rest: bool,
}

impl Trap {
    /// With its place in a table.
    fn bytes(&self) -> u64 {
        bytes_of::<Trap>(4) + self.states.bytes() + self.ways_out.bytes() + self.inside.bytes()
    }
    /// What is left to a coalition whose play stays in the trap for ever.
    fn staying(&self, estimates: &Estimates) -> Polygon {
        let nothing_more = Polygon::hull(if self.may_rest { vec![Corner::default()] } else { Vec::new() });
        if self.estimate == Estimate::Inner {
            return nothing_more;
        }
        let outer = estimates.sets(Estimate::Outer);
        let allowed = self.states.iter().map(|&state| nothing_more.intersection(&outer[state], Estimate::Outer));
        allowed.fold(Polygon::default(), |so_far, own| Polygon::union([&so_far, &own]))
    }

    /// Tells whether any set has changed.
    pub fn apply(&self, estimates: &mut Estimates) -> Result<bool> {
        let staying = self.staying(estimates);
        let ways_out = self.ways_out.iter().map(|&(state, choice)| estimates.after(state, choice, self.estimate));
        let found = ways_out.fold(staying, |so_far, way_out| match self.estimate {
            Estimate::Inner => so_far.intersection(&way_out, Estimate::Inner),
            Estimate::Outer => Polygon::union([&so_far, &way_out]),
        });
        let origin = Origin { staying: Some(self.inside.clone()), ..estimates.origin() };
        let mut changed = false;
        for &state in &self.states {
            changed |= estimates.improve(state, self.estimate, &found, &origin, true)?;
        }
        Ok(changed)
    }
}

/// The graph of a cyclic component, in which traps are sought.
pub struct TrapFinder<'a> {
    joint: &'a JointGame,
    states: Vec<StateId>,
    arena: Arena,
    /// By the arena's choice: the joint game's.
    choices: Vec<ChoiceId>,
    /// By the arena's choice: whether it lies in an end component in which nothing is gained.
    gainless: Vec<bool>,
    /// Likewise, in which nothing is paid.
    free: Vec<bool>,
    _charge: Charge,
}

impl<'a> TrapFinder<'a> {
    /// None if the component has no trap.
    pub fn new(estimates: &Estimates<'a>, states: &[StateId]) -> Result<Option<TrapFinder<'a>>> {
        let (joint, game) = (estimates.joint(), &estimates.joint().game);
        let room = Room {
            states: states.len(),
            choices: states.iter().map(|&state| game.choices(state).len()).sum(),
            edges: states.iter().map(|&state| game.edges_from(state).len()).sum(),
        };
        let lists = bytes_of::<StateId>(room.states) + bytes_of::<(ChoiceId, bool, bool)>(room.choices);
        let _charge = estimates.watch.charge(room.bytes() + lists)?;
        let (mut local, mut for_local) =
            (FxHashMap::<StateId, u32>::default(), estimates.watch.budget().empty_charge());
        for_local.reserve(&mut local, states.len())?;
        local.extend(states.iter().copied().zip(0..));
        let mut arena = Arena::with_room(room);
        let mut choices = Vec::with_capacity(room.choices);
        for &state in states {
            for choice in game.choices(state) {
                arena.add_choice(game.targets(choice).iter().filter_map(|target| local.get(target).copied()));
                choices.push(choice);
            }
            arena.end_state(if joint.is_coalitions(state) { Side::Maximiser } else { Side::Minimiser });
        }
        let stays = |choice: ChoiceId| game.targets(choice).iter().all(|target| local.contains_key(target));
        let gains =
            |choice: ChoiceId| joint.axes.iter().any(|axis| axis.is_gain && axis.paid.of[choice] != NumberId::ZERO);
        let mut gainless: Vec<bool> = choices.iter().map(|&choice| stays(choice) && !gains(choice)).collect();
        end_components(&arena, &mut gainless, estimates.watch)?;
        let mut free: Vec<bool> =
            choices.iter().zip(&gainless).map(|(&it, &inside)| inside && joint.is_free(it)).collect();
        end_components(&arena, &mut free, estimates.watch)?;
        // An objective runs in all of a component or in none. Missing the target of a maximised price gains infinity.
        let owes_gain = joint.axes.iter().any(|axis| axis.is_gain && axis.must_finish && axis.running[states[0]]);
        let has_traps = gainless.contains(&true) && !owes_gain;
        Ok(has_traps.then(|| TrapFinder { joint, states: states.to_vec(), arena, choices, gainless, free, _charge }))
    }

    /// The largest traps, and those that remain if a side plays only what looks best against some corner in doubt.
    /// `turn` varies the corners, where they are too many.
    pub fn find(&self, estimates: &Estimates, turn: usize) -> Result<Charged<Vec<Trap>>> {
        let mut charge = estimates.watch.budget().empty_charge();
        let probes = self.corners_in_doubt(estimates, turn)?;
        if probes.is_empty() {
            return Ok(Charged { value: Vec::new(), charge });
        }
        // A restriction for each probe and a few more, and the traps of one search before they are paid for.
        let _search =
            estimates.watch.charge((probes.len() as u64 + SEARCH_BYTES_PER_CHOICE) * self.choices.len() as u64)?;
        let mut traps = FxHashSet::default();
        for estimate in Estimate::BOTH {
            if estimate == Estimate::Inner && !self.joint.may_stay(self.states[0]) {
                continue;
            }
            let prospects = self.prospects(estimates, estimate)?;
            let sensible =
                probes.iter().map(|probe| self.sensible(estimate, &prospects, probe, &estimates.tolerance_at(probe)));
            let restrictions: FxHashSet<Vec<bool>> = sensible.chain([vec![true; self.choices.len()]]).collect();
            let has_two_kinds = estimate == Estimate::Outer && self.gainless != self.free;
            for restriction in restrictions {
                for kind in std::iter::once(&self.free).chain(has_two_kinds.then_some(&self.gainless)) {
                    for trap in self.traps(estimates, estimate, kind, &restriction)? {
                        if !traps.contains(&trap) {
                            charge.add(trap.bytes())?;
                            traps.insert(trap);
                        }
                    }
                }
            }
        }
        Ok(Charged { value: traps.into_iter().collect(), charge })
    }

    /// Some corners of outer sets in end components that lie clearly beyond the inner sets.
    fn corners_in_doubt(&self, estimates: &Estimates, turn: usize) -> Result<Vec<Corner>> {
        let mut corners = Vec::new();
        let mut charge = estimates.watch.budget().empty_charge();
        for (local, &state) in self.states.iter().enumerate() {
            if self.arena.choices(local).any(|choice| self.gainless[choice]) {
                estimates.corners_in_doubt(state).try_for_each(|corner| charge.push(&mut corners, corner))?;
            }
        }
        corners.sort_unstable();
        corners.dedup();
        let stride = corners.len().div_ceil(MAX_PROBES).max(1);
        Ok(corners.into_iter().skip(turn % stride).step_by(stride).cloned().collect())
    }

    fn keeps(&self, local: usize, estimate: Estimate) -> bool {
        (self.arena.side(local) == Side::Maximiser) == (estimate == Estimate::Inner)
    }

    /// By choice: what it leads to, by the estimate that the trap does not improve, as that one is not misled by it.
    fn prospects(&self, estimates: &Estimates, estimate: Estimate) -> Result<Sets> {
        let other = if estimate == Estimate::Inner { Estimate::Outer } else { Estimate::Inner };
        let prospect = |choice| estimates.after(self.states[self.arena.source(choice)], self.choices[choice], other);
        Sets::new((0..self.choices.len()).map(prospect), estimates.watch.budget())
    }

    /// By choice: false for those of the keeping side that look worse than another of its choices, if the
    /// coalition aims at `probe`.
    fn sensible(&self, estimate: Estimate, prospects: &[Polygon], probe: &Corner, tolerance: &Corner) -> Vec<bool> {
        let scale = tolerance.clone().map(|tolerance| tolerance.max(IBig::ONE));
        let mut sensible = vec![true; self.choices.len()];
        for local in (0..self.states.len()).filter(|&local| self.keeps(local, estimate)) {
            let merit = |choice: usize| {
                let shortfall = prospects[choice].excess(probe, &scale);
                if estimate == Estimate::Inner { -shortfall.max(0.0) } else { shortfall }
            };
            let merits: Vec<f64> = self.arena.choices(local).map(merit).collect();
            let best = merits.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            for (choice, merit) in self.arena.choices(local).zip(merits) {
                sensible[choice] = merit >= best - 1.0;
            }
        }
        sensible
    }

    /// The end components of the choices that are in both `kind` and `restriction`.
    fn traps(
        &self,
        estimates: &Estimates,
        estimate: Estimate,
        kind: &[bool],
        restriction: &[bool],
    ) -> Result<Vec<Trap>> {
        let mut inside: Vec<bool> = kind.iter().zip(restriction).map(|(&one, &other)| one && other).collect();
        let numbers = end_components(&self.arena, &mut inside, estimates.watch)?;
        let mut traps = BTreeMap::new();
        for (local, &number) in numbers.iter().enumerate().filter(|&(_, &number)| number != NONE) {
            let state = self.states[local];
            let empty =
                || Trap { estimate, states: Vec::new(), ways_out: Vec::new(), inside: Rc::default(), may_rest: false };
            let trap = traps.entry(number).or_insert_with(empty);
            trap.states.push(state);
            for choice in self.arena.choices(local) {
                trap.may_rest |= inside[choice] && self.free[choice] && self.joint.may_stay(state);
                if !inside[choice] && !self.keeps(local, estimate) {
                    trap.ways_out.push((state, self.choices[choice]));
                }
                if inside[choice] && estimate == Estimate::Inner {
                    Rc::make_mut(&mut trap.inside).push(self.choices[choice]);
                }
            }
        }
        for trap in traps.values_mut() {
            Rc::make_mut(&mut trap.inside).sort_unstable();
        }
        Ok(traps.into_values().collect())
    }
}
