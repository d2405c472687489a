//! Formulas in negation normal form. Equal parts are shared, and negating costs nothing.

use crate::budget::Buffer;
use crate::sorting::StableSort;
use rustc_hash::FxHashMap;

/// The last bit says whether the stored node is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FormulaId(u32);

impl FormulaId {
    pub const TRUE: FormulaId = FormulaId(0);
    pub const FALSE: FormulaId = FormulaId(1);

    pub fn negated(self) -> FormulaId {
        FormulaId(self.0 ^ 1)
    }

    fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    fn place(self) -> usize {
        self.0 as usize / 2
    }
}

/// The steps from now at which a bounded operator looks, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Steps {
    pub first: u64,
    pub last: u64,
}

impl Steps {
    pub fn exactly(count: u64) -> Steps {
        Steps { first: count, last: count }
    }

    /// The same instants, seen from the next step. There must be one left.
    pub fn later(self) -> Steps {
        Steps { first: self.first.saturating_sub(1), last: self.last - 1 }
    }

    fn is_within(self, other: Steps) -> bool {
        other.first <= self.first && self.last <= other.last
    }
}

/// An atom or its negation.
#[derive(Clone, Copy)]
pub struct Literal {
    pub atom: usize,
    pub holds: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Literal {
        atom: usize,
        holds: bool,
    },
    All(Vec<FormulaId>),
    Any(Vec<FormulaId>),
    /// `left U right`. `X a` is `true U a` at exactly one step.
    Until(Operands),
    /// `left R right`
    Release(Operands),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operands {
    pub left: FormulaId,
    pub right: FormulaId,
    /// None if the operator has no bound.
    pub steps: Option<Steps>,
}

impl Operands {
    fn negated(self) -> Operands {
        Operands { left: self.left.negated(), right: self.right.negated(), ..self }
    }
}

/// Where a formula stands in the hierarchy of Manna and Pnueli, going by its syntax. The first that fits counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A run that satisfies it has done so after finitely many steps.
    CoSafety,
    /// The negation of that.
    Safety,
    /// A Boolean combination of those two.
    Obligation,
    /// No `U` or `F` inside an `R`, `W` or `G`, as in `F G a`.
    Persistence,
    /// The negation of that, as in `G F a`.
    Recurrence,
    General,
}

/// Which operators without bounds a formula has, and how they are nested.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Nesting {
    until: bool,
    release: bool,
    until_in_release: bool,
    release_in_until: bool,
    /// Both kinds occur in one temporal operator other than `X`, be it as that operator.
    mixed: bool,
}

impl Nesting {
    fn with(self, other: Nesting) -> Nesting {
        Nesting {
            until: self.until || other.until,
            release: self.release || other.release,
            until_in_release: self.until_in_release || other.until_in_release,
            release_in_until: self.release_in_until || other.release_in_until,
            mixed: self.mixed || other.mixed,
        }
    }

    fn negated(self) -> Nesting {
        Nesting {
            until: self.release,
            release: self.until,
            until_in_release: self.release_in_until,
            release_in_until: self.until_in_release,
            mixed: self.mixed,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formulas {
    /// Only atoms that hold, `All` and `Until` are stored. The others are their negations.
    nodes: Vec<(Node, Nesting)>,
    ids: FxHashMap<Node, FormulaId>,
}

impl Formulas {
    pub fn new() -> Formulas {
        let mut formulas = Formulas { nodes: Vec::new(), ids: FxHashMap::default() };
        formulas.intern(Node::All(Vec::new()), Nesting::default());
        formulas
    }

    fn intern(&mut self, node: Node, nesting: Nesting) -> FormulaId {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push((node.clone(), nesting));
            FormulaId(2 * (self.nodes.len() as u32 - 1))
        })
    }

    pub fn node(&self, formula: FormulaId) -> Node {
        let (stored, _) = &self.nodes[formula.place()];
        match stored {
            Node::Literal { atom, .. } => Node::Literal { atom: *atom, holds: !formula.is_negated() },
            Node::All(parts) if formula.is_negated() => Node::Any(parts.iter().map(|part| part.negated()).collect()),
            Node::Until(operands) if formula.is_negated() => Node::Release(operands.negated()),
            _ => stored.clone(),
        }
    }

    fn nesting(&self, formula: FormulaId) -> Nesting {
        let (_, nesting) = self.nodes[formula.place()];
        if formula.is_negated() { nesting.negated() } else { nesting }
    }

    pub fn class(&self, formula: FormulaId) -> Class {
        match self.nesting(formula) {
            Nesting { release: false, .. } => Class::CoSafety,
            Nesting { until: false, .. } => Class::Safety,
            Nesting { mixed: false, .. } => Class::Obligation,
            Nesting { until_in_release: false, .. } => Class::Persistence,
            Nesting { release_in_until: false, .. } => Class::Recurrence,
            _ => Class::General,
        }
    }

    /// Whether it has no `U` or `F` without a bound, so that a run violates it after finitely many steps or not at all.
    pub fn is_safety(&self, formula: FormulaId) -> bool {
        !self.nesting(formula).until
    }

    /// Whether it is of the class [`Class::Recurrence`] or a lower one, even if an earlier class fits too.
    pub fn is_recurrence(&self, formula: FormulaId) -> bool {
        !self.nesting(formula).release_in_until
    }

    /// With room for the next few.
    pub fn bytes(&self) -> u64 {
        self.nodes.bytes_soon() + self.ids.bytes_soon()
    }

    pub fn atom(&mut self, atom: usize) -> FormulaId {
        self.intern(Node::Literal { atom, holds: true }, Nesting::default())
    }

    pub fn all(&mut self, mut parts: Vec<FormulaId>) -> FormulaId {
        if parts.contains(&FormulaId::FALSE) {
            return FormulaId::FALSE;
        }
        parts.retain(|&part| part != FormulaId::TRUE);
        parts.stable_sort();
        parts.dedup();
        if let [only] = parts[..] {
            return only;
        }
        let nesting = parts.iter().fold(Nesting::default(), |nesting, &part| nesting.with(self.nesting(part)));
        self.intern(Node::All(parts), nesting)
    }

    pub fn any(&mut self, parts: Vec<FormulaId>) -> FormulaId {
        self.all(parts.into_iter().map(FormulaId::negated).collect()).negated()
    }

    /// `right` holds at one of the steps, and `left` at every step before that.
    pub fn until(&mut self, left: FormulaId, right: FormulaId, steps: Option<Steps>) -> FormulaId {
        let may_be_now = steps.is_none_or(|steps| steps.first == 0);
        let can_only_be_now = steps == Some(Steps::exactly(0)) || (may_be_now && left == FormulaId::FALSE);
        if right == FormulaId::FALSE || can_only_be_now || (may_be_now && right == FormulaId::TRUE) {
            return right;
        }
        let operands = Operands { left, right, steps };
        let mut nesting = self.nesting(left).with(self.nesting(right));
        if steps.is_none() {
            nesting.until = true;
            nesting.release_in_until |= nesting.release;
        }
        nesting.mixed |= nesting.until && nesting.release && delay(operands).is_none();
        self.intern(Node::Until(operands), nesting)
    }

    pub fn release(&mut self, left: FormulaId, right: FormulaId, steps: Option<Steps>) -> FormulaId {
        self.until(left.negated(), right.negated(), steps).negated()
    }

    pub fn weak_until(&mut self, left: FormulaId, right: FormulaId) -> FormulaId {
        let either = self.any(vec![left, right]);
        self.release(right, either, None)
    }

    pub fn eventually(&mut self, formula: FormulaId) -> FormulaId {
        self.until(FormulaId::TRUE, formula, None)
    }

    pub fn always(&mut self, formula: FormulaId) -> FormulaId {
        self.release(FormulaId::FALSE, formula, None)
    }

    /// The formula holds after so many steps.
    pub fn delayed(&mut self, formula: FormulaId, count: u64) -> FormulaId {
        self.until(FormulaId::TRUE, formula, Some(Steps::exactly(count)))
    }

    /// What a formula says after how many steps, if all it does is to put that off.
    pub fn as_delayed(&self, formula: FormulaId) -> Option<(FormulaId, u64)> {
        match self.node(formula) {
            Node::Until(operands) => Some((operands.right, delay(operands)?)),
            Node::Release(operands) => Some((operands.right, delay(operands.negated())?)),
            _ => None,
        }
    }

    pub fn as_literal(&self, formula: FormulaId) -> Option<Literal> {
        if let Node::Literal { atom, holds } = self.node(formula) { Some(Literal { atom, holds }) } else { None }
    }

    /// The `a` of `F a`.
    pub fn as_eventually(&self, formula: FormulaId) -> Option<FormulaId> {
        match self.node(formula) {
            Node::Until(Operands { left: FormulaId::TRUE, right, steps: None }) => Some(right),
            _ => None,
        }
    }

    /// The `a` of `G a`.
    pub fn as_always(&self, formula: FormulaId) -> Option<FormulaId> {
        self.as_eventually(formula.negated()).map(FormulaId::negated)
    }

    /// The `a` of `G F a`.
    pub fn as_often(&self, formula: FormulaId) -> Option<FormulaId> {
        self.as_eventually(self.as_always(formula)?)
    }

    /// Whether one formula is the other, or differs from it only in a bound that asks for more.
    pub fn implies(&self, one: FormulaId, other: FormulaId) -> bool {
        if one == other || one.is_negated() != other.is_negated() {
            return one == other;
        }
        let (stronger, weaker) = if one.is_negated() { (other, one) } else { (one, other) };
        match (&self.nodes[stronger.place()].0, &self.nodes[weaker.place()].0) {
            (Node::Until(narrow), Node::Until(wide)) if narrow.left == wide.left && narrow.right == wide.right => {
                narrow.steps.zip(wide.steps).is_some_and(|(narrow, wide)| narrow.is_within(wide))
            }
            _ => false,
        }
    }

    pub fn parts(&self, formula: FormulaId) -> Vec<FormulaId> {
        match self.node(formula) {
            Node::Literal { .. } => Vec::new(),
            Node::All(parts) | Node::Any(parts) => parts,
            Node::Until(operands) | Node::Release(operands) => vec![operands.left, operands.right],
        }
    }

    /// The same operator on other [parts](Formulas::parts).
    pub fn with_parts(&mut self, formula: FormulaId, parts: Vec<FormulaId>) -> FormulaId {
        match self.node(formula) {
            Node::Literal { .. } => formula,
            Node::All(_) => self.all(parts),
            Node::Any(_) => self.any(parts),
            Node::Until(operands) => self.until(parts[0], parts[1], operands.steps),
            Node::Release(operands) => self.release(parts[0], parts[1], operands.steps),
        }
    }
}

/// How many steps an `Until` waits, if it asks for nothing meanwhile and looks at one step only.
fn delay(until: Operands) -> Option<u64> {
    let steps = until.steps?;
    (until.left == FormulaId::TRUE && steps.first == steps.last).then_some(steps.first)
}
