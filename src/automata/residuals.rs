//! What is left of a formula once some letters are read: what the rest of the run must satisfy.

use super::clauses::{Clauses, Logic};
use super::formula::{FormulaId, Node, Operands, Steps};
use crate::budget::{Buffer, Charge};
use crate::diagnostic::Result;
use rustc_hash::FxHashMap;

index!(
    /// A truth value for each atom.
    LetterId
);
index!(ResidualId);

impl ResidualId {
    pub const FALSE: ResidualId = ResidualId(0);
    pub const TRUE: ResidualId = ResidualId(1);
}

pub struct Residuals<'a> {
    pub logic: Logic<'a>,
    letters: Vec<Vec<bool>>,
    letter_ids: FxHashMap<Vec<bool>, LetterId>,
    residuals: Vec<Clauses>,
    ids: FxHashMap<Clauses, ResidualId>,
    /// What the letters and the clauses own.
    bytes: u64,
    charge: Charge,
    expanded: FxHashMap<FormulaId, Clauses>,
    after_formula: FxHashMap<(FormulaId, LetterId), Clauses>,
    after_residual: FxHashMap<(ResidualId, LetterId), ResidualId>,
}

impl<'a> Residuals<'a> {
    pub fn new(logic: Logic<'a>) -> Residuals<'a> {
        let mut residuals = Residuals {
            charge: logic.watch.budget().empty_charge(),
            logic,
            letters: Vec::new(),
            letter_ids: FxHashMap::default(),
            residuals: Vec::new(),
            ids: FxHashMap::default(),
            bytes: 0,
            expanded: FxHashMap::default(),
            after_formula: FxHashMap::default(),
            after_residual: FxHashMap::default(),
        };
        residuals.intern(Clauses::truth(false));
        residuals.intern(Clauses::truth(true));
        residuals
    }

    pub fn letter(&mut self, atoms: &[bool]) -> Result<LetterId> {
        if let Some(&known) = self.letter_ids.get(atoms) {
            return Ok(known);
        }
        let letter = LetterId::new(self.letters.len());
        self.letters.push(atoms.to_vec());
        self.letter_ids.insert(atoms.to_vec(), letter);
        self.bytes += 2 * atoms.len() as u64;
        self.pay()?;
        Ok(letter)
    }

    /// For all that is held, and for the next few of each.
    fn pay(&mut self) -> Result<()> {
        let letters = self.letters.bytes_soon() + self.letter_ids.bytes_soon();
        let residuals = self.residuals.bytes_soon() + self.ids.bytes_soon() + self.expanded.bytes_soon();
        let steps = self.after_formula.bytes_soon() + self.after_residual.bytes_soon();
        self.charge.set(self.bytes + letters + residuals + steps + self.logic.formulas.bytes())
    }

    pub fn atoms(&self, letter: LetterId) -> &[bool] {
        &self.letters[letter]
    }

    fn intern(&mut self, clauses: Clauses) -> ResidualId {
        *self.ids.entry(clauses).or_insert_with_key(|clauses| {
            // They are held twice.
            self.bytes += 2 * clauses.bytes();
            self.residuals.push(clauses.clone());
            ResidualId::new(self.residuals.len() - 1)
        })
    }

    /// Before any letter is read.
    pub fn whole(&mut self, formula: FormulaId) -> Result<ResidualId> {
        let clauses = self.expand(formula)?;
        Ok(self.intern(clauses))
    }

    /// The ways to satisfy a residual in which nothing is still awaited.
    pub fn safe_part(&mut self, residual: ResidualId) -> ResidualId {
        let safe = self.residuals[residual].with_only(|member| self.logic.formulas.is_safety(member));
        self.intern(safe)
    }

    pub fn after(&mut self, residual: ResidualId, letter: LetterId) -> Result<ResidualId> {
        if let Some(&known) = self.after_residual.get(&(residual, letter)) {
            return Ok(known);
        }
        let before = self.residuals[residual].clone();
        for &member in before.iter().flatten() {
            self.read(member, letter)?;
        }
        let after = self.logic.substituted(&before, |member| self.after_formula[&(member, letter)].clone())?;
        let after = self.intern(after);
        self.pay()?;
        self.after_residual.insert((residual, letter), after);
        Ok(after)
    }

    /// Multiplies out the Boolean operators that are outside all temporal ones.
    fn expand(&mut self, formula: FormulaId) -> Result<Clauses> {
        if let Some(known) = self.expanded.get(&formula) {
            return Ok(known.clone());
        }
        let clauses = match self.logic.formulas.node(formula) {
            Node::All(parts) => self.all(parts, Self::expand)?,
            Node::Any(parts) => self.any(parts, Self::expand)?,
            _ => Clauses::of(formula),
        };
        self.bytes += clauses.bytes();
        self.expanded.insert(formula, clauses.clone());
        Ok(clauses)
    }

    /// What must hold from the next step on, for a formula to hold at a step with this letter.
    fn read(&mut self, formula: FormulaId, letter: LetterId) -> Result<Clauses> {
        if let Some(known) = self.after_formula.get(&(formula, letter)) {
            return Ok(known.clone());
        }
        let clauses = match self.logic.formulas.node(formula) {
            Node::Literal { atom, holds } => Clauses::truth(self.letters[letter][atom] == holds),
            Node::All(parts) => self.all(parts, |residuals, part| residuals.read(part, letter))?,
            Node::Any(parts) => self.any(parts, |residuals, part| residuals.read(part, letter))?,
            Node::Until(operands) => self.read_until(operands, letter)?,
            Node::Release(operands) => self.read_release(operands, letter)?,
        };
        self.bytes += clauses.bytes();
        self.after_formula.insert((formula, letter), clauses.clone());
        Ok(clauses)
    }

    /// `a U b` is `b | (a & X (a U b))`.
    fn read_until(&mut self, Operands { left, right, steps }: Operands, letter: LetterId) -> Result<Clauses> {
        let later = self.logic.formulas.until(left, right, steps.map(Steps::later));
        let later = self.expand(later)?;
        let held = self.read(left, letter)?;
        let put_off = self.logic.and(&held, &later)?;
        if steps.is_some_and(|steps| steps.first > 0) {
            return Ok(put_off);
        }
        let met = self.read(right, letter)?;
        self.logic.or(&met, &put_off)
    }

    /// `a R b` is `b & (a | X (a R b))`.
    fn read_release(&mut self, Operands { left, right, steps }: Operands, letter: LetterId) -> Result<Clauses> {
        let later = self.logic.formulas.release(left, right, steps.map(Steps::later));
        let later = self.expand(later)?;
        let released = self.read(left, letter)?;
        let rest = self.logic.or(&released, &later)?;
        if steps.is_some_and(|steps| steps.first > 0) {
            return Ok(rest);
        }
        let kept = self.read(right, letter)?;
        self.logic.and(&kept, &rest)
    }

    fn all(&mut self, parts: Vec<FormulaId>, of: impl Fn(&mut Self, FormulaId) -> Result<Clauses>) -> Result<Clauses> {
        let mut all = Clauses::truth(true);
        for part in parts {
            let clauses = of(self, part)?;
            all = self.logic.and(&all, &clauses)?;
        }
        Ok(all)
    }

    fn any(&mut self, parts: Vec<FormulaId>, of: impl Fn(&mut Self, FormulaId) -> Result<Clauses>) -> Result<Clauses> {
        let mut any = Clauses::truth(false);
        for part in parts {
            let clauses = of(self, part)?;
            any = self.logic.or(&any, &clauses)?;
        }
        Ok(any)
    }
}
