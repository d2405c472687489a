//! What a memory stands for, in terms of the atoms that lead to it and away from it.

use super::automaton::{Automaton, MemoryId, Successor};
use super::residuals::LetterId;
use crate::diagnostic::Result;
use crate::sorting::StableSort;
use std::collections::BTreeSet;

type Atoms = BTreeSet<usize>;

/// What a set of a few atoms takes, with its place in the lists.
const SET_BYTES: u64 = 200;

#[derive(Default)]
pub struct Events {
    /// On every way here, each of these has held at a step where that changed the memory.
    pub after: Atoms,
    /// The others that can change the memory by holding.
    pub before: Atoms,
}

/// A transition to another memory.
struct Change {
    from: MemoryId,
    to: MemoryId,
    causes: Atoms,
}

/// By memory, going by the transitions that have been taken.
pub fn events(automaton: &mut Automaton) -> Result<Vec<Events>> {
    let sets = automaton.transitions.len() + 2 * automaton.memories().count();
    let _sets = automaton.residuals.logic.watch.charge(SET_BYTES * sets as u64)?;
    let changes = changes(automaton)?;
    let mut after: Vec<Option<Atoms>> = automaton.memories().map(|_| None).collect();
    after[MemoryId::START] = Some(Atoms::new());
    let mut is_stable = false;
    while !is_stable {
        automaton.residuals.logic.watch.work(changes.len())?;
        is_stable = true;
        for Change { from, to, causes } in &changes {
            let Some(earlier) = &after[*from] else { continue };
            let this_way = earlier | causes;
            let every_way = Some(after[*to].as_ref().map_or_else(|| this_way.clone(), |known| known & &this_way));
            is_stable &= after[*to] == every_way;
            after[*to] = every_way;
        }
    }
    let mut events: Vec<Events> =
        after.into_iter().map(|after| Events { after: after.unwrap_or_default(), before: Atoms::new() }).collect();
    for change in &changes {
        let Events { after, before } = &mut events[change.from];
        before.extend(change.causes.difference(after));
    }
    Ok(events)
}

fn changes(automaton: &mut Automaton) -> Result<Vec<Change>> {
    let mut transitions: Vec<_> = automaton.transitions.iter().map(|(&key, &to)| (key, to)).collect();
    transitions.stable_sort();
    let mut changes = Vec::new();
    for ((from, letter), to) in transitions {
        if from != to {
            changes.push(Change { from, to, causes: causes(automaton, from, letter)? });
        }
    }
    Ok(changes)
}

/// The atoms that hold in a letter, and without which it would lead elsewhere. One that only keeps the formula
/// undecided, such as the `a` of `a U b`, is no event.
fn causes(automaton: &mut Automaton, from: MemoryId, letter: LetterId) -> Result<Atoms> {
    let actual = automaton.successor(from, letter)?;
    let mut atoms = automaton.residuals.atoms(letter).to_vec();
    let mut causes = Atoms::new();
    for atom in 0..atoms.len() {
        if atoms[atom] {
            atoms[atom] = false;
            let without = automaton.letter(&atoms)?;
            let other = automaton.successor(from, without)?;
            if other != actual && !matches!((&actual, &other), (Successor::Open(_), Successor::Decided(_))) {
                causes.insert(atom);
            }
            atoms[atom] = true;
        }
    }
    Ok(causes)
}
