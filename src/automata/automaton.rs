//! A deterministic automaton for a formula, built only as far as the letters that it is given lead.
//!
//! The formula is a Boolean combination of persistence formulas, co-safety ones among them, and each has a
//! tracker. A run satisfies such a formula just if, from some step on, it satisfies the safe part of what
//! is left of it. So a tracker bets on the safe part, and bets anew whenever that fails: the formula holds
//! just if finitely many bets are lost.
//!
//! `G F a` and `F G a` need no tracker, as the letters themselves show where `a` holds.

use super::acceptance::{Acceptance, MarkId};
use super::clauses::{Logic, too_many_states};
use super::formula::{Class, FormulaId, Formulas, Literal};
use super::normal_form::{Combination, awaited, combination, recurs};
use super::residuals::{LetterId, ResidualId, Residuals};
use crate::budget::{Buffer, Charge};
use crate::diagnostic::Result;
use crate::limits::{MAX_AUTOMATON_STATES, Watch};
use rustc_hash::FxHashMap;

/// The work of taking one tracker or demand a step further.
const WORK_PER_PART: usize = 16;

index!(
    /// A state of an automaton: all that need be remembered of a run.
    MemoryId
);

impl MemoryId {
    /// The formula holds however the run goes on.
    pub const SATISFIED: MemoryId = MemoryId(0);
    /// It fails however the run goes on.
    pub const VIOLATED: MemoryId = MemoryId(1);
    /// No letter has been read. No letter leads back here.
    pub const START: MemoryId = MemoryId(2);

    pub fn is_decided(self) -> bool {
        self < MemoryId::START
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tracker {
    residual: ResidualId,
    bet: ResidualId,
}

impl Tracker {
    const FAILED: Tracker = Tracker { residual: ResidualId::FALSE, bet: ResidualId::FALSE };

    fn verdict(self) -> Option<bool> {
        match self.residual {
            ResidualId::TRUE => Some(true),
            ResidualId::FALSE => Some(false),
            _ => None,
        }
    }
}

/// What the acceptance asks of one tracker.
#[derive(Clone, Copy)]
struct Demand {
    tracker: usize,
    /// The formula's class. The tracker follows the negation of a safety or recurrence formula.
    class: Class,
}

/// Which steps have the mark of one member of the formula.
#[derive(Clone, Copy)]
enum Mark {
    Letter(Literal),
    Tracked(Demand),
}

impl Demand {
    fn is_negated(self) -> bool {
        matches!(self.class, Class::Safety | Class::Recurrence)
    }

    fn verdict(self, trackers: &[Tracker]) -> Option<bool> {
        trackers[self.tracker].verdict().map(|holds| holds != self.is_negated())
    }

    /// A recurrence formula holds if this is so infinitely often, and any other if it is so from some step on.
    fn is_met(self, trackers: &[Tracker]) -> bool {
        match self.class {
            Class::CoSafety => self.verdict(trackers) == Some(true),
            Class::Safety => self.verdict(trackers) != Some(false),
            _ => (trackers[self.tracker].bet == ResidualId::FALSE) == self.is_negated(),
        }
    }
}

impl Mark {
    /// If it needs a tracker, it adds the formula that this follows to those that are `tracked`.
    fn of(formulas: &Formulas, member: FormulaId, tracked: &mut Vec<FormulaId>) -> Mark {
        let operand = formulas.as_often(member).or(formulas.as_often(member.negated()).map(FormulaId::negated));
        if let Some(literal) = operand.and_then(|operand| formulas.as_literal(operand)) {
            return Mark::Letter(literal);
        }
        let class = if recurs(formulas, member) { Class::Recurrence } else { formulas.class(member) };
        let mut demand = Demand { tracker: 0, class };
        let followed = if demand.is_negated() { member.negated() } else { member };
        demand.tracker = tracked.iter().position(|&known| known == followed).unwrap_or(tracked.len());
        if demand.tracker == tracked.len() {
            tracked.push(followed);
        }
        Mark::Tracked(demand)
    }
}

#[derive(PartialEq)]
pub enum Successor {
    Decided(MemoryId),
    Open(Vec<Tracker>),
}

pub struct Automaton<'a> {
    pub(super) residuals: Residuals<'a>,
    pub acceptance: Acceptance,
    /// By mark.
    members: Vec<FormulaId>,
    marks: Vec<Mark>,
    /// By tracker, whether it needs bets. That of a co-safety formula does not.
    bets: Vec<bool>,
    /// By memory. The decided ones have none.
    trackers: Vec<Vec<Tracker>>,
    ids: FxHashMap<Vec<Tracker>, MemoryId>,
    pub(super) transitions: FxHashMap<(MemoryId, LetterId), MemoryId>,
    charge: Charge,
}

impl<'a> Automaton<'a> {
    pub fn new(formulas: &Formulas, formula: FormulaId, watch: &'a Watch<'a>) -> Result<Automaton<'a>> {
        let mut logic = Logic { formulas: formulas.clone(), watch };
        let Combination { acceptance, members } = combination(&mut logic, formula)?;
        let mut tracked = Vec::new();
        let marks = members.iter().map(|&member| Mark::of(&logic.formulas, member, &mut tracked)).collect();
        let bets = tracked.iter().map(|&followed| logic.formulas.class(followed) != Class::CoSafety).collect();
        let mut residuals = Residuals::new(logic);
        let mut start = Vec::new();
        for followed in tracked {
            start.push(Tracker { residual: residuals.whole(followed)?, bet: ResidualId::FALSE });
        }
        Ok(Automaton {
            residuals,
            acceptance,
            members,
            marks,
            bets,
            trackers: vec![Vec::new(), Vec::new(), start],
            ids: FxHashMap::default(),
            transitions: FxHashMap::default(),
            charge: watch.charge(0)?,
        })
    }

    /// Those reached so far.
    pub fn memories(&self) -> impl Iterator<Item = MemoryId> + use<> {
        (0..self.trackers.len()).map(MemoryId::new)
    }

    pub fn letter(&mut self, atoms: &[bool]) -> Result<LetterId> {
        self.residuals.letter(atoms)
    }

    pub fn read(&mut self, memory: MemoryId, letter: LetterId) -> Result<MemoryId> {
        if memory.is_decided() {
            return Ok(memory);
        }
        if let Some(&known) = self.transitions.get(&(memory, letter)) {
            return Ok(known);
        }
        let next = match self.successor(memory, letter)? {
            Successor::Decided(decided) => decided,
            Successor::Open(trackers) => self.intern(trackers)?,
        };
        self.charge.reserve(&mut self.transitions, 1)?;
        self.transitions.insert((memory, letter), next);
        Ok(next)
    }

    fn intern(&mut self, trackers: Vec<Tracker>) -> Result<MemoryId> {
        if let Some(&known) = self.ids.get(&trackers) {
            return Ok(known);
        } else if self.trackers.len() == MAX_AUTOMATON_STATES {
            return Err(too_many_states());
        }
        // The trackers are held twice.
        self.charge.add(2 * trackers.bytes())?;
        self.charge.reserve(&mut self.ids, 1)?;
        let memory = MemoryId::new(self.trackers.len());
        self.charge.push(&mut self.trackers, trackers.clone())?;
        self.ids.insert(trackers, memory);
        Ok(memory)
    }

    pub(super) fn successor(&mut self, memory: MemoryId, letter: LetterId) -> Result<Successor> {
        let mut trackers = self.trackers[memory].clone();
        self.residuals.logic.watch.work(WORK_PER_PART * (trackers.len() + self.acceptance.size()))?;
        for (tracker, &bets) in trackers.iter_mut().zip(&self.bets) {
            tracker.residual = self.residuals.after(tracker.residual, letter)?;
            if tracker.verdict().is_some() {
                tracker.bet = tracker.residual;
            } else if tracker.bet != ResidualId::FALSE {
                tracker.bet = self.residuals.after(tracker.bet, letter)?;
            } else if bets {
                tracker.bet = self.residuals.safe_part(tracker.residual);
            }
        }
        Ok(self.settled(trackers))
    }

    /// Finds a verdict if there is one, and otherwise forgets what can no longer change it.
    fn settled(&self, mut trackers: Vec<Tracker>) -> Successor {
        let open = self.acceptance.given(&|demand| match demand {
            Acceptance::Often(mark) | Acceptance::Finally(mark) => self.demand(*mark)?.verdict(&trackers),
            _ => None,
        });
        if open == Acceptance::TRUE {
            return Successor::Decided(MemoryId::SATISFIED);
        } else if open == Acceptance::FALSE {
            return Successor::Decided(MemoryId::VIOLATED);
        }
        let mut matters = vec![false; trackers.len()];
        open.each_mark(&mut |mark| {
            if let Some(demand) = self.demand(mark) {
                matters[demand.tracker] = true;
            }
        });
        // A verdict is kept, as it may be why a part no longer matters.
        for (tracker, matters) in trackers.iter_mut().zip(matters) {
            if !matters && tracker.verdict().is_none() {
                *tracker = Tracker::FAILED;
            }
        }
        Successor::Open(trackers)
    }

    fn demand(&self, mark: MarkId) -> Option<Demand> {
        if let Mark::Tracked(demand) = self.marks[mark] { Some(demand) } else { None }
    }

    pub fn marks(&self) -> impl Iterator<Item = MarkId> + use<> {
        (0..self.marks.len()).map(MarkId::new)
    }

    /// Whether a step has a mark, if it reads a letter and so comes to a memory.
    #[inline]
    pub fn has(&self, mark: MarkId, letter: LetterId, memory: MemoryId) -> bool {
        match self.marks[mark] {
            _ if memory.is_decided() => memory == MemoryId::SATISFIED,
            Mark::Letter(Literal { atom, holds }) => self.residuals.atoms(letter)[atom] == holds,
            Mark::Tracked(demand) => demand.is_met(&self.trackers[memory]),
        }
    }

    /// Whether a run is accepted that repeats such a step for ever.
    pub fn accepts_repeating(&self, letter: LetterId, memory: MemoryId) -> bool {
        if memory.is_decided() {
            return memory == MemoryId::SATISFIED;
        }
        self.acceptance.holds_with(&|mark| self.has(mark, letter, memory))
    }

    /// The atoms that a run waits for while it lacks a mark.
    pub fn awaited(&self, mark: MarkId) -> Vec<Literal> {
        awaited(&self.residuals.logic.formulas, self.members[mark])
    }
}
