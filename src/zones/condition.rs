//! The clock values at which a guard or an invariant holds, in one location.

use super::unions::{bytes, join, room_for};
use super::zone::{Bound, Clock, Constraint, ZERO, Zone};
use crate::diagnostic::Result;
use crate::limits::Watch;
use crate::model::{Expr, Op, Relation, Uses};

pub struct Condition<'a> {
    /// The values of the variables.
    pub values: &'a [i32],
    /// Each clock's index in a zone, by its `VariableId`.
    pub clock_of: &'a [Clock],
    pub watch: &'a Watch<'a>,
}

/// Some zones, cut by whether a condition holds. All are disjoint.
#[derive(Default)]
struct Cut {
    holds: Vec<Zone>,
    fails: Vec<Zone>,
}

impl Cut {
    fn whole(zones: Vec<Zone>, truth: bool) -> Cut {
        let cut = Cut { holds: zones, fails: Vec::new() };
        if truth { cut } else { cut.negated() }
    }

    fn negated(self) -> Cut {
        Cut { holds: self.fails, fails: self.holds }
    }

    fn extend(&mut self, other: Cut) {
        self.holds.extend(other.holds);
        self.fails.extend(other.fails);
    }
}

impl Condition<'_> {
    /// The parts of some disjoint zones in which a condition holds, again disjoint.
    pub fn within(&self, condition: &Expr, mut zones: Vec<Zone>) -> Result<Vec<Zone>> {
        for conjunct in condition.conjuncts() {
            zones = self.cut(conjunct, zones)?.holds;
        }
        join(&mut zones, self.watch)?;
        Ok(zones)
    }

    /// As in any evaluation, an operand is looked at only where those before it leave the outcome open.
    fn cut(&self, condition: &Expr, zones: Vec<Zone>) -> Result<Cut> {
        let Some(first) = zones.first() else { return Ok(Cut::default()) };
        if condition.uses(Uses::CLOCKS) {
            self.watch.work(first.work() * zones.len())?;
            // An equation cuts each zone in three.
            room_for(3 * zones.len(), first, self.watch)?;
        }
        let args = &condition.args;
        Ok(match condition.op {
            Op::Not if condition.uses(Uses::CLOCKS) => self.cut(&args[0], zones)?.negated(),
            Op::And if condition.uses(Uses::CLOCKS) => self.all(args, zones, |cut| cut)?,
            Op::Or if condition.uses(Uses::CLOCKS) => self.all(args, zones, Cut::negated)?.negated(),
            Op::Constraint { clock, minus, relation } => {
                let minus = minus.map_or(ZERO, |minus| self.clock_of[minus]);
                let constant = args[0].value(self.values)?.stored().into();
                compare(zones, self.clock_of[clock], minus, relation, constant)
            }
            _ => self.by_cases(condition, zones)?,
        })
    }

    /// The conjunction of some operands, each of which is first put through `sign`.
    fn all(&self, operands: &[Expr], zones: Vec<Zone>, sign: fn(Cut) -> Cut) -> Result<Cut> {
        let mut all = Cut::whole(zones, true);
        for operand in operands {
            let _held = self.watch.charge(bytes(&all.fails))?;
            let next = sign(self.cut(operand, std::mem::take(&mut all.holds))?);
            all.extend(next);
        }
        Ok(all)
    }

    /// Any other operator: takes its first constraint to be true, and then false.
    fn by_cases(&self, condition: &Expr, zones: Vec<Zone>) -> Result<Cut> {
        let mut first = None;
        condition.visit(Uses::CLOCKS, &mut |part| {
            if first.is_none() && matches!(part.op, Op::Constraint { .. }) {
                first = Some(part.clone());
            }
        });
        let Some(constraint) = first else { return Ok(Cut::whole(zones, condition.value(self.values)?.is_true())) };
        let supposing = |truth: bool| {
            condition.rewrite(Uses::CLOCKS, &|node, _| (*node == *constraint).then(|| Expr::truth(truth, node.span)))
        };
        let Cut { holds, fails } = self.cut(&constraint, zones)?;
        let mut held = self.watch.charge(bytes(&fails))?;
        let mut cut = self.cut(&supposing(true), holds)?;
        held.set(bytes(&cut.holds) + bytes(&cut.fails))?;
        cut.extend(self.cut(&supposing(false), fails)?);
        Ok(cut)
    }
}

fn compare(zones: Vec<Zone>, clock: Clock, minus: Clock, relation: Relation, constant: i64) -> Cut {
    let by = |zones: Vec<Zone>, bound: Bound| {
        let constraint = Constraint { clock, minus, bound };
        let mut cut = Cut::default();
        for zone in zones {
            cut.fails.extend(zone.clone().constrained(constraint.negated()));
            cut.holds.extend(zone.constrained(constraint));
        }
        cut
    };
    match relation {
        Relation::Less => by(zones, Bound::below(constant)),
        Relation::AtMost => by(zones, Bound::at_most(constant)),
        Relation::Equal => {
            let Cut { holds: at_most, fails: above } = by(zones, Bound::at_most(constant));
            let mut equal = by(at_most, Bound::below(constant)).negated();
            equal.fails.extend(above);
            equal
        }
        _ => compare(zones, clock, minus, relation.negated(), constant).negated(),
    }
}
