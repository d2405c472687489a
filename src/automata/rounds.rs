//! Turns several things that must each happen infinitely often into one: that a round of them is completed.
//!
//! A round meets the parts of a conjunction in their order, so n parts need n + 1 memories, not one for each subset.
//! This is for the acceptance of a recurrence formula, in which each mark that must last changes only finitely often.
//! Such a mark lasts just if it comes infinitely often.

use super::acceptance::Acceptance::{self, All, Any, Finally, Often};
use super::acceptance::MarkId;
use super::clauses::too_many_states;
use crate::budget::{Charge, bytes_of};
use crate::diagnostic::Result;
use crate::limits::{MAX_AUTOMATON_STATES, Watch};
use rustc_hash::FxHashMap;

pub struct Rounds<'a> {
    whole: &'a Acceptance,
    /// What the round at hand still has to meet, by number.
    dues: Vec<Acceptance>,
    numbers: FxHashMap<Acceptance, u32>,
    watch: &'a Watch<'a>,
    charge: Charge,
}

impl<'a> Rounds<'a> {
    /// The number for a step that completes a round. A run begins as if after such a step.
    pub const COMPLETE: u32 = 0;

    pub fn new(whole: &'a Acceptance, watch: &'a Watch<'a>) -> Result<Rounds<'a>> {
        let mut rounds =
            Rounds { whole, dues: Vec::new(), numbers: FxHashMap::default(), watch, charge: watch.charge(0)? };
        rounds.number(Acceptance::TRUE)?;
        Ok(rounds)
    }

    /// The number of what is due after a step with some marks.
    pub fn after(&mut self, before: u32, has: &impl Fn(MarkId) -> bool) -> Result<u32> {
        let due = if before == Rounds::COMPLETE { self.whole } else { &self.dues[before as usize] };
        if before != Rounds::COMPLETE && !awaits_any(due, has) {
            return Ok(before);
        }
        self.watch.work(due.size())?;
        self.number(remainder(due, has))
    }

    /// By number, the marks that would bring the round forward.
    pub fn awaited(&self) -> Vec<Vec<MarkId>> {
        self.dues.iter().map(awaited).collect()
    }

    fn number(&mut self, due: Acceptance) -> Result<u32> {
        if let Some(&known) = self.numbers.get(&due) {
            return Ok(known);
        }
        if self.dues.len() == MAX_AUTOMATON_STATES {
            return Err(too_many_states());
        }
        // It is held twice, and has about as many operators as demands.
        self.charge.add(bytes_of::<Acceptance>(4 * due.size()))?;
        self.charge.reserve(&mut self.numbers, 1)?;
        let number = self.dues.len() as u32;
        self.charge.push(&mut self.dues, due.clone())?;
        self.numbers.insert(due, number);
        Ok(number)
    }
}

fn awaited(due: &Acceptance) -> Vec<MarkId> {
    match due {
        Often(mark) | Finally(mark) => vec![*mark],
        All(parts) => parts.first().map_or(Vec::new(), awaited),
        Any(parts) => parts.iter().flat_map(awaited).collect(),
    }
}

fn awaits_any(due: &Acceptance, has: &impl Fn(MarkId) -> bool) -> bool {
    match due {
        Often(mark) | Finally(mark) => has(*mark),
        All(parts) => parts.first().is_some_and(|first| awaits_any(first, has)),
        Any(parts) => parts.iter().any(|part| awaits_any(part, has)),
    }
}

fn remainder(due: &Acceptance, has: &impl Fn(MarkId) -> bool) -> Acceptance {
    match due {
        Often(mark) | Finally(mark) if has(*mark) => Acceptance::TRUE,
        Often(_) | Finally(_) => due.clone(),
        Any(parts) => Acceptance::any(parts.iter().map(|part| remainder(part, has))),
        All(parts) => {
            let Some(unmet) = parts.iter().position(|part| !part.holds_with(has)) else { return Acceptance::TRUE };
            Acceptance::all([remainder(&parts[unmet], has)].into_iter().chain(parts[unmet + 1..].iter().cloned()))
        }
    }
}
