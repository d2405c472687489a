//! Boolean combinations of formulas in disjunctive normal form.

use super::formula::{FormulaId, Formulas};
use crate::budget::Buffer;
use crate::diagnostic::{Fault, Result};
use crate::limits::{MAX_AUTOMATON_CLAUSES, MAX_AUTOMATON_STATES, Watch};
use crate::sorting::StableSort;

/// A disjunction of conjunctions, both sorted, in which no member is plainly implied by another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Clauses(Vec<Vec<FormulaId>>);

fn too_large(what: String) -> Fault {
    Fault::general("automaton-limit", format!("The automaton for this path needs more than {what}."))
        .help("Use fewer temporal operators or shorter bounds, or ask for parts of the path one by one.")
}

pub fn too_many_states() -> Fault {
    too_large(format!("{MAX_AUTOMATON_STATES} states"))
}

pub fn too_many_clauses() -> Fault {
    too_large(format!("{MAX_AUTOMATON_CLAUSES} alternatives at once"))
}

impl Clauses {
    pub fn truth(holds: bool) -> Clauses {
        Clauses(if holds { vec![Vec::new()] } else { Vec::new() })
    }

    /// One formula, taken as a whole.
    pub fn of(formula: FormulaId) -> Clauses {
        match formula {
            FormulaId::TRUE => Clauses::truth(true),
            FormulaId::FALSE => Clauses::truth(false),
            _ => Clauses(vec![vec![formula]]),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[FormulaId]> {
        self.0.iter().map(Vec::as_slice)
    }

    pub fn bytes(&self) -> u64 {
        self.0.bytes() + self.0.iter().map(Buffer::bytes).sum::<u64>()
    }

    /// The clauses whose members all pass a test.
    pub fn with_only(&self, is_kept: impl Fn(FormulaId) -> bool) -> Clauses {
        Clauses(self.0.iter().filter(|clause| clause.iter().copied().all(&is_kept)).cloned().collect())
    }
}

/// Combines [`Clauses`], within the limits.
pub struct Logic<'a> {
    pub formulas: Formulas,
    pub watch: &'a Watch<'a>,
}

impl Logic<'_> {
    pub fn or(&self, one: &Clauses, other: &Clauses) -> Result<Clauses> {
        let mut all = one.0.clone();
        for clause in other.iter() {
            self.add(&mut all, clause.to_vec())?;
        }
        all.stable_sort();
        Ok(Clauses(all))
    }

    pub fn and(&self, one: &Clauses, other: &Clauses) -> Result<Clauses> {
        let mut all = Vec::new();
        for first in one.iter() {
            for second in other.iter() {
                self.add(&mut all, self.strongest([first, second].concat()))?;
            }
        }
        all.stable_sort();
        Ok(Clauses(all))
    }

    /// The disjunction of the conjunctions of what each member is replaced by.
    pub fn substituted(&self, clauses: &Clauses, replacement: impl Fn(FormulaId) -> Clauses) -> Result<Clauses> {
        let mut any = Clauses::truth(false);
        for clause in clauses.iter() {
            let mut all = Clauses::truth(true);
            for &member in clause {
                all = self.and(&all, &replacement(member))?;
            }
            any = self.or(&any, &all)?;
        }
        Ok(any)
    }

    /// A conjunction without the members that others imply.
    fn strongest(&self, mut members: Vec<FormulaId>) -> Vec<FormulaId> {
        members.stable_sort();
        members.dedup();
        let is_implied = |member| members.iter().any(|&other| other != member && self.formulas.implies(other, member));
        members.iter().copied().filter(|&member| !is_implied(member)).collect()
    }

    fn add(&self, disjunction: &mut Vec<Vec<FormulaId>>, clause: Vec<FormulaId>) -> Result<()> {
        self.watch.work((1 + disjunction.len()) * (1 + clause.len()).pow(2))?;
        let implies = |one: &[FormulaId], other: &[FormulaId]| {
            other.iter().all(|&wanted| one.iter().any(|&given| self.formulas.implies(given, wanted)))
        };
        if !disjunction.iter().any(|known| implies(&clause, known)) {
            disjunction.retain(|known| !implies(known, &clause));
            disjunction.push(clause);
        }
        if disjunction.len() > MAX_AUTOMATON_CLAUSES { Err(too_many_clauses()) } else { Ok(()) }
    }
}
