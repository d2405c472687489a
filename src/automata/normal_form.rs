//! Rewrites any formula as a Boolean combination of persistence and recurrence formulas.
//!
//! This is the normal form of Sickert and Esparza (LICS 2020). Each of its alternatives guesses which
//! `U` hold infinitely often and which `R` hold from some step on, uses the guess, and checks it.

use super::acceptance::{Acceptance, MarkId};
use super::clauses::{Clauses, Logic, too_many_clauses};
use super::distribution::distributed;
use super::formula::{Class, FormulaId, Formulas, Literal, Node, Operands};
use crate::diagnostic::Result;
use crate::limits::MAX_AUTOMATON_CLAUSES;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A longer acceptance is multiplied out, which drops what it repeats. Only long chains of `<=>` come to this.
const MAX_DEMANDS: usize = 10_000;

/// A formula as a Boolean combination of its members.
pub struct Combination {
    pub acceptance: Acceptance,
    /// By mark. None is of the class `Obligation` or `General`.
    pub members: Vec<FormulaId>,
}

pub fn combination(logic: &mut Logic, formula: FormulaId) -> Result<Combination> {
    let formula = distributed(&mut logic.formulas, formula);
    let splitter = Splitter { logic, known: FxHashMap::default() };
    let mut combiner = Combiner { splitter, members: Vec::new(), demands: 0 };
    let acceptance = match combiner.acceptance(formula, 0)? {
        Some(acceptance) => acceptance,
        None => combiner.multiplied_out(formula, 0)?,
    };
    Ok(Combination { acceptance, members: combiner.members })
}

/// Whether a member's mark must come infinitely often. That of any other must last from some step on.
pub fn recurs(formulas: &Formulas, member: FormulaId) -> bool {
    !matches!(formulas.class(member), Class::CoSafety | Class::Safety) && formulas.is_recurrence(member)
}

/// The atoms that the `U` and `F` in a formula wait for.
pub fn awaited(formulas: &Formulas, formula: FormulaId) -> Vec<Literal> {
    let untils = within(formulas, [formula], is_until);
    untils.into_iter().filter_map(|until| formulas.as_literal(formulas.parts(until)[1])).collect()
}

/// Keeps the Boolean operators that are outside all temporal ones as they are.
struct Combiner<'l, 'a> {
    splitter: Splitter<'l, 'a>,
    members: Vec<FormulaId>,
    demands: usize,
}

impl Combiner<'_, '_> {
    /// For a formula that is to hold after so many steps. None if it gets too long.
    fn acceptance(&mut self, formula: FormulaId, delay: u64) -> Result<Option<Acceptance>> {
        if self.demands > MAX_DEMANDS {
            return Ok(None);
        }
        let formulas = &self.splitter.logic.formulas;
        let (class, delayed) = (formulas.class(formula), formulas.as_delayed(formula));
        Ok(match (formulas.node(formula), delayed) {
            _ if matches!(class, Class::CoSafety | Class::Safety) => Some(self.demand(formula, delay)),
            (Node::All(parts), _) => self.each(parts, delay)?.map(Acceptance::all),
            (Node::Any(parts), _) => self.each(parts, delay)?.map(Acceptance::any),
            (_, Some((later, count))) => self.acceptance(later, delay + count)?,
            _ => Some(self.multiplied_out(formula, delay)?),
        })
    }

    fn each(&mut self, parts: Vec<FormulaId>, delay: u64) -> Result<Option<Vec<Acceptance>>> {
        parts.into_iter().map(|part| self.acceptance(part, delay)).collect()
    }

    fn multiplied_out(&mut self, formula: FormulaId, delay: u64) -> Result<Acceptance> {
        let clauses = self.splitter.split(formula)?;
        let all = |clause: &[FormulaId]| Acceptance::all(clause.iter().map(|&member| self.demand(member, delay)));
        Ok(Acceptance::any(clauses.iter().map(all)))
    }

    fn demand(&mut self, member: FormulaId, delay: u64) -> Acceptance {
        let formulas = &mut self.splitter.logic.formulas;
        let member = match formulas.delayed(member, delay) {
            FormulaId::TRUE => return Acceptance::TRUE,
            FormulaId::FALSE => return Acceptance::FALSE,
            member => member,
        };
        self.demands += 1;
        let mark = MarkId::new(self.members.iter().position(|&known| known == member).unwrap_or(self.members.len()));
        if mark.index() == self.members.len() {
            self.members.push(member);
        }
        if recurs(formulas, member) { Acceptance::Often(mark) } else { Acceptance::Finally(mark) }
    }
}

/// Multiplies a formula out.
struct Splitter<'l, 'a> {
    logic: &'l mut Logic<'a>,
    known: FxHashMap<FormulaId, Clauses>,
}

impl Splitter<'_, '_> {
    fn split(&mut self, formula: FormulaId) -> Result<Clauses> {
        if let Some(known) = self.known.get(&formula) {
            return Ok(known.clone());
        }
        let class = self.logic.formulas.class(formula);
        let clauses = match self.logic.formulas.node(formula) {
            _ if matches!(class, Class::CoSafety | Class::Safety) => Clauses::of(formula),
            Node::All(parts) => parts.into_iter().try_fold(Clauses::truth(true), |all, part| self.and(&all, part))?,
            Node::Any(parts) => parts.into_iter().try_fold(Clauses::truth(false), |any, part| self.or(&any, part))?,
            _ => match self.logic.formulas.as_delayed(formula) {
                Some((later, count)) => self.split_delayed(later, count)?,
                None if class == Class::General => self.normal_form(formula)?,
                None => Clauses::of(formula),
            },
        };
        self.known.insert(formula, clauses.clone());
        Ok(clauses)
    }

    fn and(&mut self, clauses: &Clauses, formula: FormulaId) -> Result<Clauses> {
        let split = self.split(formula)?;
        self.logic.and(clauses, &split)
    }

    fn or(&mut self, clauses: &Clauses, formula: FormulaId) -> Result<Clauses> {
        let split = self.split(formula)?;
        self.logic.or(clauses, &split)
    }

    /// `X` distributes over `&` and `|`.
    fn split_delayed(&mut self, later: FormulaId, count: u64) -> Result<Clauses> {
        let clauses = self.split(later)?;
        let mut delayed = FxHashMap::default();
        for &member in clauses.iter().flatten() {
            delayed.insert(member, self.logic.formulas.delayed(member, count));
        }
        self.logic.substituted(&clauses, |member| Clauses::of(delayed[&member]))
    }

    /// A guess about a `U` is used only inside an `R`, and one about an `R` only inside a `U` that is guessed to recur.
    fn normal_form(&mut self, formula: FormulaId) -> Result<Clauses> {
        let releases = within(&self.logic.formulas, [formula], is_release);
        let untils = within(&self.logic.formulas, releases, is_until);
        let mut any = Clauses::truth(false);
        for recurring in subsets(&untils)? {
            let releases = within(&self.logic.formulas, recurring.iter().copied(), is_release);
            for lasting in subsets(&releases)? {
                let formulas = &mut self.logic.formulas;
                let guess = Guess { formulas, recurring: &recurring, lasting: &lasting, known: FxHashMap::default() };
                let mut all = Clauses::truth(true);
                for member in guess.conditions(formula) {
                    all = self.and(&all, member)?;
                }
                any = self.logic.or(&any, &all)?;
            }
        }
        Ok(any)
    }
}

fn is_until(node: &Node) -> bool {
    matches!(node, Node::Until(Operands { steps: None, .. }))
}

fn is_release(node: &Node) -> bool {
    matches!(node, Node::Release(Operands { steps: None, .. }))
}

/// The wanted parts of some formulas, at any depth, the formulas themselves included.
fn within(
    formulas: &Formulas,
    roots: impl IntoIterator<Item = FormulaId>,
    is_wanted: fn(&Node) -> bool,
) -> Vec<FormulaId> {
    let mut seen = BTreeSet::new();
    let mut pending: Vec<FormulaId> = roots.into_iter().collect();
    while let Some(formula) = pending.pop() {
        if seen.insert(formula) {
            pending.extend(formulas.parts(formula));
        }
    }
    seen.into_iter().filter(|&formula| is_wanted(&formulas.node(formula))).collect()
}

fn subsets(members: &[FormulaId]) -> Result<Vec<Vec<FormulaId>>> {
    if members.len() > MAX_AUTOMATON_CLAUSES.ilog2() as usize {
        return Err(too_many_clauses());
    }
    let subset = |bits: usize| (0..members.len()).filter(|at| bits >> at & 1 == 1).map(|at| members[at]).collect();
    Ok((0..1 << members.len()).map(subset).collect())
}

/// What a formula is rewritten to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    Safety,
    CoSafety,
    Persistence,
}

struct Guess<'g> {
    formulas: &'g mut Formulas,
    /// The `U` that hold infinitely often.
    recurring: &'g [FormulaId],
    /// The `R` that hold from some step on.
    lasting: &'g [FormulaId],
    known: FxHashMap<(FormulaId, Target), FormulaId>,
}

impl Guess<'_> {
    /// Together these imply the formula. If the guess is right, the formula implies them too.
    fn conditions(mut self, formula: FormulaId) -> Vec<FormulaId> {
        let mut conditions = vec![self.rewrite(formula, Target::Persistence)];
        for &until in self.recurring {
            // `a U b` holds infinitely often just if `b` does.
            let target = self.formulas.parts(until)[1];
            let once = self.rewrite(target, Target::CoSafety);
            let again = self.formulas.eventually(once);
            conditions.push(self.formulas.always(again));
        }
        for &release in self.lasting {
            // `a R b` holds from some step on just if `b` does.
            let kept = self.formulas.parts(release)[1];
            let once = self.rewrite(kept, Target::Safety);
            let for_ever = self.formulas.always(once);
            conditions.push(self.formulas.eventually(for_ever));
        }
        conditions
    }

    fn rewrite(&mut self, formula: FormulaId, target: Target) -> FormulaId {
        if let Some(&known) = self.known.get(&(formula, target)) {
            return known;
        }
        let node = self.formulas.node(formula);
        let parts: Vec<FormulaId> =
            self.formulas.parts(formula).into_iter().map(|part| self.rewrite(part, target)).collect();
        let rewritten = match target {
            Target::Safety if is_until(&node) && self.recurring.contains(&formula) => {
                self.formulas.weak_until(parts[0], parts[1])
            }
            Target::Safety if is_until(&node) => FormulaId::FALSE,
            Target::CoSafety if is_release(&node) && self.lasting.contains(&formula) => FormulaId::TRUE,
            Target::CoSafety if is_release(&node) => self.strong_release(parts[0], parts[1]),
            Target::Persistence if is_release(&node) && !self.formulas.is_safety(formula) => {
                let kept = self.formulas.parts(formula)[1];
                let once = self.rewrite(kept, Target::Safety);
                let for_ever = self.formulas.always(once);
                let released = self.formulas.any(vec![parts[0], for_ever]);
                self.strong_release(released, parts[1])
            }
            _ => self.formulas.with_parts(formula, parts),
        };
        self.known.insert((formula, target), rewritten);
        rewritten
    }

    /// `left R right`, where the release must come.
    fn strong_release(&mut self, left: FormulaId, right: FormulaId) -> FormulaId {
        let both = self.formulas.all(vec![left, right]);
        self.formulas.until(right, both, None)
    }
}
