//! The ways to stall a play that is still undecided: waiting for ever, and acting for ever within a bounded time.

use super::types::{Finding, ZoneGraph};
use crate::diagnostic::Result;
use crate::explore::faults;
use crate::game::{ChoiceId, NOBODY, StateId, Undecided};
use crate::limits::Watch;
use crate::sorting::StableSort;
use crate::zones::unions;
use crate::zones::zone::{Constraint, Zone};
use rustc_hash::FxHashMap;

impl ZoneGraph {
    pub fn stalling(&self, undecided: &Undecided, watch: &Watch) -> Result<Vec<Finding>> {
        Ok(self.endless_wait(undecided).into_iter().chain(self.zeno(undecided, watch)?).collect())
    }

    fn endless_wait(&self, undecided: &Undecided) -> Option<Finding> {
        let waits = |&id: &StateId| {
            let node = &self.nodes[id];
            undecided.open[id] && self.game.owner(id) != NOBODY && !node.is_frozen && node.zone.is_endless()
        };
        let id = self.game.states().find(waits)?;
        let node = &self.nodes[id];
        let mut commands = node.edges.iter().map(|edge| self.action(id, edge).commands[0]);
        let command = commands.find(|&command| self.model().commands[command].owner.is_some())?;
        let mut saturated = node.zone.clone();
        for (clock, &variable) in (1..).zip(&self.locations.clocks.variables) {
            saturated = saturated
                .constrained(Constraint::at_most(clock, self.locations.ceilings.overall(variable)).negated())?;
        }
        let fault = faults::unbounded_wait(self.model(), command, self.values(id));
        Some(Finding { fault, origin: node.origin, zone: saturated })
    }

    fn zeno(&self, undecided: &Undecided, watch: &Watch) -> Result<Option<Finding>> {
        let components = self.game.components(|node| undecided.open[node], None, watch.budget())?;
        let mut nearest_first: Vec<&[u32]> = components.cyclic().collect();
        nearest_first.stable_sort_by_cached_key(|component| component.iter().min().copied());
        for component in nearest_first {
            let mut nodes: Vec<StateId> = component.iter().map(|&node| StateId(node)).collect();
            nodes.sort_unstable();
            let kept = self.able_to_stay(&nodes, watch)?;
            if kept.values().any(|zones| !zones.is_empty()) {
                return self.loop_among(&kept, watch);
            }
        }
        Ok(None)
    }

    /// Starts from all states of some nodes, and keeps those that can take an action whose outcomes are all kept,
    /// at once or after a delay that is as short as one likes. Such delays can be made to add up to any small time.
    /// A loop that chance is sure to break does not stop time, and is dropped on the way.
    fn able_to_stay(&self, nodes: &[StateId], watch: &Watch) -> Result<FxHashMap<StateId, Vec<Zone>>> {
        let mut held = watch.charge(2 * nodes.len() as u64 * self.nodes[0].zone.bytes())?;
        let mut kept: FxHashMap<StateId, Vec<Zone>> =
            nodes.iter().map(|&node| (node, vec![self.nodes[node].zone.clone()])).collect();
        let mut shrank = true;
        while std::mem::take(&mut shrank) {
            for &node in nodes.iter().rev() {
                let (mut lost, mut still) = (kept[&node].clone(), Vec::new());
                if lost.is_empty() {
                    continue;
                }
                for (_, zone) in self.staying(node, &kept, watch)? {
                    let just_before = zone.just_before().filter(|_| !self.nodes[node].is_frozen);
                    for zone in std::iter::once(zone).chain(just_before) {
                        still.extend(unions::take(&mut lost, &zone, watch)?);
                    }
                }
                if !lost.is_empty() {
                    unions::join(&mut still, watch)?;
                    held.add(unions::bytes(&still))?;
                    held.give_back(kept.insert(node, still).map_or(0, |before| unions::bytes(&before)));
                    shrank = true;
                }
            }
        }
        Ok(kept)
    }

    /// States that only lead into a loop are kept too. The loop is in the last component of what is left.
    fn loop_among(&self, kept: &FxHashMap<StateId, Vec<Zone>>, watch: &Watch) -> Result<Option<Finding>> {
        let is_kept = |node: StateId| kept.get(&node).is_some_and(|zones| !zones.is_empty());
        let mut stays = vec![false; self.game.choice_count()];
        for node in kept.keys().copied().filter(|&node| is_kept(node)) {
            for (choice, _) in self.staying(node, kept, watch)? {
                stays[choice] = true;
            }
        }
        let components = self.game.components(is_kept, Some(&|choice| !stays[choice]), watch.budget())?;
        let Some(&first) = components.cyclic().next().and_then(|cycle| cycle.iter().min()) else { return Ok(None) };
        let node = StateId(first);
        Ok(self.staying(node, kept, watch)?.into_iter().next().and_then(|(choice, zone)| {
            let (edge, _) = self.edges(node).find(|&(_, own)| own == choice)?;
            let fault = faults::zeno(self.model(), self.action(node, edge).commands[0]);
            Some(Finding { fault, origin: self.nodes[node].origin, zone })
        }))
    }

    /// Where each edge of a node can be taken so that all its outcomes are kept.
    fn staying(
        &self,
        node: StateId,
        kept: &FxHashMap<StateId, Vec<Zone>>,
        watch: &Watch,
    ) -> Result<Vec<(ChoiceId, Zone)>> {
        let mut staying = Vec::new();
        for (edge, choice) in self.edges(node) {
            let mut parts = Vec::from_iter(self.enabling(node, edge));
            for (outcome, target) in self.outcomes(node, edge).iter().zip(self.game.targets(choice)) {
                let mut inside = Vec::new();
                for zone in kept.get(target).into_iter().flatten().filter_map(|zone| zone.before(&outcome.resets)) {
                    inside.extend(unions::take(&mut parts, &zone, watch)?);
                }
                parts = inside;
            }
            staying.extend(parts.into_iter().map(|part| (choice, part)));
            unions::room_for(staying.len(), &self.nodes[node].zone, watch)?;
        }
        Ok(staying)
    }
}
