//! Typed expressions with every name resolved. Constants are folded as nodes are made.

use super::{Arithmetic, Datum, Filter, Function, Quantity, Query, Real, Relation, Type, VariableId};
use crate::diagnostic::{Fault, Result, Span, flag};
use crate::sorting::StableSort;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    Constant(Datum),
    /// A constant that is known only within bounds, such as a root.
    Inexact(Rc<Real>),
    Variable(VariableId),
    /// A constant that has no value.
    Undefined(Rc<str>),
    Not,
    Negate,
    And,
    Or,
    Compare(Relation),
    /// Left to right, with one operator between each two arguments.
    Arithmetic(Rc<[Arithmetic]>),
    /// Conditions and values in turn, then the value if no condition holds.
    Cases,
    Call(Function),
    /// `clock - minus` is in the relation to the one argument, a whole number.
    Constraint {
        clock: VariableId,
        minus: Option<VariableId>,
        relation: Relation,
    },
    Initial,
    Deadlock,
    Query(Rc<Query>),
    Filter(Rc<Filter>),
    /// The two arguments are queries with the same coalition, for one strategy.
    TradeOff,
}

/// What occurs somewhere in an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Uses(u8);

impl Uses {
    pub const VARIABLES: Uses = Uses(1);
    pub const CLOCKS: Uses = Uses(2);
    pub const UNDEFINED: Uses = Uses(4);
    /// `"init"`, `"deadlock"`, a query or a filter: more than the state's own values.
    pub const GAME: Uses = Uses(8);
    pub const QUERIES: Uses = Uses(16);
    /// A root or logarithm that may be irrational, and so is rounded where it is a probability or a price.
    pub const ROUNDING: Uses = Uses(32);
    pub const STATE: Uses = Uses::VARIABLES.or(Uses::CLOCKS).or(Uses::GAME);

    const fn or(self, other: Uses) -> Uses {
        Uses(self.0 | other.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub op: Op,
    pub args: Vec<Expr>,
    pub ty: Type,
    pub span: Span,
    uses: Uses,
    pub depth: u32,
    /// The number of nodes with all shared parts written out.
    pub size: u64,
}

impl Node {
    pub fn uses(&self, any: Uses) -> bool {
        self.uses.0 & any.0 != 0
    }

    fn new(ty: Type, op: Op, args: Vec<Expr>, span: Span) -> Node {
        let mut uses = op.uses(&args);
        let mut depth = 1;
        let mut size = 1u64;
        for part in op.operands().chain(&args) {
            uses = uses.or(part.uses);
            depth = depth.max(part.depth + 1);
            size = size.saturating_add(part.size);
        }
        Node { op, args, ty, span, uses, depth, size }
    }

    /// The constant that this is, if it reads nothing. A part that fails or is not finite is kept: it may never be
    /// reached, and otherwise it says where the fault lies.
    fn folded(&self) -> Option<Node> {
        if self.args.is_empty() || self.uses(Uses::STATE.or(Uses::UNDEFINED)) {
            return None;
        }
        let op = match self.quantity(&[]).ok()? {
            Quantity::Double(real @ Real::Between { .. }) => Op::Inexact(Rc::new(real)),
            quantity => Op::Constant(quantity.exact()?),
        };
        Some(Node::new(self.ty, op, Vec::new(), self.span))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr(Rc<Node>);

impl std::ops::Deref for Expr {
    type Target = Node;
    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Expr {
    pub fn constant(value: Datum, span: Span) -> Expr {
        Expr::new(value.ty(), Op::Constant(value), Vec::new(), span)
    }

    pub fn int(value: i32, span: Span) -> Expr {
        Expr::constant(Datum::Int(value), span)
    }

    pub fn truth(value: bool, span: Span) -> Expr {
        Expr::constant(Datum::Bool(value), span)
    }

    pub fn not(self, span: Span) -> Expr {
        Expr::new(Type::Bool, Op::Not, vec![self], span)
    }

    pub fn all(args: Vec<Expr>, span: Span) -> Expr {
        Expr::new(Type::Bool, Op::And, args, span)
    }

    /// Makes a node, simplified.
    pub fn new(ty: Type, op: Op, mut args: Vec<Expr>, span: Span) -> Expr {
        match op {
            Op::And | Op::Or => {
                let decisive = op == Op::Or;
                if args.iter().any(|arg| arg.as_constant() == Some(&Datum::Bool(decisive))) {
                    return Expr::truth(decisive, span);
                }
                args = flattened(&op, args);
                if args.len() <= 1 {
                    return args.pop().unwrap_or_else(|| Expr::truth(!decisive, span));
                }
            }
            Op::Not if args[0].op == Op::Not => return args[0].args[0].clone(),
            Op::Cases => {
                args = live_cases(args);
                if args.len() == 1 && args[0].ty == ty {
                    return args.remove(0);
                }
            }
            _ => {}
        }
        let node = Node::new(ty, op, args, span);
        Expr(Rc::new(node.folded().unwrap_or(node)))
    }

    /// The same expression, reported at another place: where a name is used, not where it is defined.
    pub fn at(&self, span: Span) -> Expr {
        if self.args.is_empty() { Expr(Rc::new(Node { span, ..(*self.0).clone() })) } else { self.clone() }
    }

    /// The same value with the type double.
    pub fn widened(self) -> Expr {
        let span = self.span;
        Expr::new(Type::Double, Op::Cases, vec![self], span)
    }

    /// Identifies this very node, for caches.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    pub fn as_constant(&self) -> Option<&Datum> {
        if let Op::Constant(value) = &self.op { Some(value) } else { None }
    }

    pub fn conjuncts(&self) -> &[Expr] {
        if self.op == Op::And { &self.args } else { std::slice::from_ref(self) }
    }

    /// Visits, parents first, each node that has something of `within` in or below it.
    pub fn visit(&self, within: Uses, visitor: &mut dyn FnMut(&Expr)) {
        if self.uses(within) {
            visitor(self);
            for part in self.op.operands().chain(&self.args) {
                part.visit(within, visitor);
            }
        }
    }

    /// The variables and clocks that are read, in order.
    pub fn variables(&self) -> Vec<VariableId> {
        Expr::support([self])
    }

    /// The variables and clocks that any of these read, in order.
    pub fn support<'e>(expressions: impl IntoIterator<Item = &'e Expr>) -> Vec<VariableId> {
        let mut found = Vec::new();
        for expr in expressions {
            expr.visit(Uses::STATE, &mut |part| match part.op {
                Op::Variable(id) => found.push(id),
                Op::Constraint { clock, minus, .. } => found.extend(std::iter::once(clock).chain(minus)),
                _ => {}
            });
        }
        found.stable_sort();
        found.dedup();
        found
    }

    /// Rebuilds the parts that have something of `within`, bottom up. `change` gives a node's replacement.
    pub fn rewrite(&self, within: Uses, change: &dyn Fn(&Node, &[Expr]) -> Option<Expr>) -> Expr {
        if !self.uses(within) {
            return self.clone();
        }
        let args: Vec<Expr> = self.args.iter().map(|arg| arg.rewrite(within, change)).collect();
        change(self, &args).unwrap_or_else(|| Expr::new(self.ty, self.op.clone(), args, self.span))
    }

    /// Adds an error for each constant in here that has no value.
    pub fn undefined(&self, errors: &mut Vec<Fault>) {
        self.visit(Uses::UNDEFINED, &mut |part| {
            if let Op::Undefined(name) = &part.op {
                let fault = undefined_constant(name, part.span);
                if !errors.iter().any(|known| known.message == fault.message) {
                    errors.push(fault);
                }
            }
        });
    }

    /// The value of an expression that reads no state; None while a constant in it is undefined.
    pub fn fixed(&self, what: &str) -> Result<Option<Quantity>> {
        if self.uses(Uses::STATE) {
            return Err(Fault::new(
                "not-constant",
                self.span,
                format!("{what} must be constant, but this depends on the state."),
            ));
        }
        if self.uses(Uses::UNDEFINED) { Ok(None) } else { self.quantity(&[]).map(Some) }
    }
}

pub fn undefined_constant(name: &str, span: Span) -> Fault {
    Fault::new("undefined-constant", span, format!("The constant `{name}` has no value."))
        .help(format!("Give it a value{}.", flag(&format!("--const {name}=..."))))
}

/// The longest conjunction or disjunction that is copied into one around it. Longer ones stay shared.
const MAX_FLATTENED: usize = 64;

/// The arguments of `&` or `|` without constants, and with those of the same operator written out.
fn flattened(op: &Op, args: Vec<Expr>) -> Vec<Expr> {
    let mut flat = Vec::with_capacity(args.len());
    for arg in args {
        if arg.op == *op && arg.args.len() <= MAX_FLATTENED {
            flat.extend_from_slice(&arg.args);
        } else if arg.as_constant().is_none() {
            flat.push(arg);
        }
    }
    flat
}

/// Drops the cases that constant conditions rule out.
fn live_cases(args: Vec<Expr>) -> Vec<Expr> {
    let mut live = Vec::with_capacity(args.len());
    for case in args.chunks(2) {
        match (case, case[0].as_constant()) {
            ([_, value], Some(Datum::Bool(true))) | ([value], _) => {
                live.push(value.clone());
                break;
            }
            (_, Some(_)) => {}
            _ => live.extend_from_slice(case),
        }
    }
    live
}

impl Op {
    fn uses(&self, args: &[Expr]) -> Uses {
        match self {
            Op::Variable(_) => Uses::VARIABLES,
            Op::Undefined(_) => Uses::UNDEFINED,
            Op::Constraint { .. } => Uses::CLOCKS,
            Op::Initial | Op::Deadlock => Uses::GAME,
            Op::Query(_) | Op::Filter(_) => Uses::GAME.or(Uses::QUERIES),
            Op::Inexact(_) | Op::Call(Function::Log) => Uses::ROUNDING,
            Op::Call(Function::Pow) if args[1].ty != Type::Int => Uses::ROUNDING,
            _ => Uses::default(),
        }
    }

    /// The expressions inside a query or a filter, which are evaluated in other states than this one.
    fn operands(&self) -> impl Iterator<Item = &Expr> {
        let operands = match self {
            Op::Query(query) => query.operands(),
            Op::Filter(filter) => vec![&filter.value, &filter.states],
            _ => Vec::new(),
        };
        operands.into_iter()
    }
}
