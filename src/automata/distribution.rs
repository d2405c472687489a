//! Moves Boolean operators out of `F` and `G` where that keeps the meaning, so that the parts are followed one by one.
//!
//! `F (a | b)` is `F a | F b`. And a formula such as `G F a`, which holds at every step of a run or at none, can be
//! taken out of an `F` or an `X`, and out of a conjunction under `F`. The rules for `G` are their negations.

use super::formula::{Class, FormulaId, Formulas, Node};
use rustc_hash::FxHashMap;

pub fn distributed(formulas: &mut Formulas, formula: FormulaId) -> FormulaId {
    Distribution { formulas, known: FxHashMap::default(), timeless: FxHashMap::default() }.of(formula)
}

struct Distribution<'f> {
    formulas: &'f mut Formulas,
    known: FxHashMap<FormulaId, FormulaId>,
    timeless: FxHashMap<FormulaId, bool>,
}

impl Distribution<'_> {
    fn of(&mut self, formula: FormulaId) -> FormulaId {
        if matches!(self.formulas.class(formula), Class::CoSafety | Class::Safety | Class::Obligation) {
            return formula;
        } else if let Some(&known) = self.known.get(&formula) {
            return known;
        }
        let parts = self.formulas.parts(formula).into_iter().map(|part| self.of(part)).collect();
        let rebuilt = self.formulas.with_parts(formula, parts);
        let found = if let Some(operand) = self.formulas.as_eventually(rebuilt) {
            self.eventually(operand)
        } else if let Some(operand) = self.formulas.as_always(rebuilt) {
            self.eventually(operand.negated()).negated()
        } else {
            let later = self.formulas.as_delayed(rebuilt).map(|(later, _)| later);
            later.filter(|&later| self.is_timeless(later)).unwrap_or(rebuilt)
        };
        self.known.insert(formula, found);
        found
    }

    /// `F operand`
    fn eventually(&mut self, operand: FormulaId) -> FormulaId {
        match self.formulas.node(operand) {
            _ if self.formulas.class(operand) == Class::CoSafety => self.formulas.eventually(operand),
            _ if self.is_timeless(operand) => operand,
            Node::Any(parts) => {
                let parts = parts.into_iter().map(|part| self.formulas.eventually(part)).collect::<Vec<_>>();
                let parts = parts.into_iter().map(|part| self.of(part)).collect();
                self.formulas.any(parts)
            }
            Node::All(parts) => {
                let (mut outside, inside): (Vec<_>, Vec<_>) =
                    parts.into_iter().partition(|&part| self.is_timeless(part));
                let inside = self.formulas.all(inside);
                outside.push(self.formulas.eventually(inside));
                self.formulas.all(outside)
            }
            _ => self.formulas.eventually(operand),
        }
    }

    /// Whether it is `G F a`, `F G a`, or a Boolean combination of such formulas.
    fn is_timeless(&mut self, formula: FormulaId) -> bool {
        if let Some(&known) = self.timeless.get(&formula) {
            return known;
        }
        let is_timeless = match self.formulas.node(formula) {
            Node::All(parts) | Node::Any(parts) => parts.into_iter().all(|part| self.is_timeless(part)),
            _ => [formula, formula.negated()].into_iter().any(|either| self.formulas.as_often(either).is_some()),
        };
        self.timeless.insert(formula, is_timeless);
        is_timeless
    }
}
