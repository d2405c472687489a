//! Clock constraints: their normal form, which of them digital clocks cannot handle, and how large their bounds get.

use super::{Arithmetic, Datum, Expr, FilterOp, Function, Op, Relation, Type, Uses, VariableId};
use crate::diagnostic::{Fault, Result, Span, Text};
use crate::number::to_i32;

/// How much evaluation finding the extent of one bound by trial may take, in nodes.
const TRIAL_WORK: u64 = 1_000_000;
/// The fewest states that are tried, however large the expression.
const LEAST_TRIALS: u64 = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Plus,
    Minus,
}

impl Sign {
    fn opposite(self) -> Sign {
        if self == Sign::Plus { Sign::Minus } else { Sign::Plus }
    }
}

/// A summand of a comparison, with everything brought to the left side.
struct Term<'e> {
    expr: &'e Expr,
    sign: Sign,
}

/// Brings a comparison of sums into the form `x ~ bound` or `x - y ~ bound`.
pub(super) fn constraint(left: &Expr, relation: Relation, right: &Expr, span: Span) -> Result<Expr> {
    let mut terms = Vec::new();
    add_terms(left, Sign::Plus, &mut terms);
    add_terms(right, Sign::Minus, &mut terms);
    let clock_of = |term: &Term| match term.expr.op {
        Op::Variable(id) if term.expr.ty == Type::Clock => Some((id, term.sign)),
        _ => None,
    };
    let (clock, minus, clock_sign) = match terms.iter().filter_map(clock_of).collect::<Vec<_>>()[..] {
        [(clock, sign)] => (clock, None, sign),
        [(clock, sign), (minus, other)] if sign != other && clock != minus => (clock, Some(minus), sign),
        _ => {
            return Err(Fault::new(
                "clock-constraint",
                span,
                "A constraint can compare one clock, or the difference of two, with a number.",
            ));
        }
    };
    let mut args = vec![Expr::int(0, span)];
    let mut operators = Vec::new();
    for term in terms.iter().filter(|term| term.expr.ty != Type::Clock) {
        operators.push(if term.sign == clock_sign { Arithmetic::Subtract } else { Arithmetic::Add });
        // A rule is read at ticks, which can be shorter than a unit.
        let may_be_fraction = span.text == Text::Rules;
        args.push(whole(term.expr).or_else(|fault| if may_be_fraction { Ok(term.expr.clone()) } else { Err(fault) })?);
    }
    let ty = if args.iter().all(|arg| arg.ty == Type::Int) { Type::Int } else { Type::Double };
    let bound = match operators[..] {
        [] => args.remove(0),
        [Arithmetic::Add] => args.remove(1),
        _ => Expr::new(ty, Op::Arithmetic(operators.into()), args, span),
    };
    if bound.uses(Uses::CLOCKS) || bound.uses(Uses::GAME) {
        return Err(Fault::new(
            "clock-constraint",
            span,
            "The bound of a clock can depend only on constants and variables.",
        ));
    }
    let relation = if clock_sign == Sign::Plus { relation } else { relation.mirrored() };
    Ok(Expr::new(Type::Bool, Op::Constraint { clock, minus, relation }, vec![bound], span))
}

fn add_terms<'e>(expr: &'e Expr, sign: Sign, terms: &mut Vec<Term<'e>>) {
    match &expr.op {
        Op::Arithmetic(operators) if expr.ty == Type::Clock => {
            add_terms(&expr.args[0], sign, terms);
            for (&op, arg) in operators.iter().zip(&expr.args[1..]) {
                add_terms(arg, if op == Arithmetic::Add { sign } else { sign.opposite() }, terms);
            }
        }
        _ => terms.push(Term { expr, sign }),
    }
}

/// A term that a clock is compared with or set to, as an int.
pub(super) fn whole(term: &Expr) -> Result<Expr> {
    match term.as_constant().map(Datum::rational).as_ref().and_then(to_i32) {
        _ if term.ty == Type::Int => Ok(term.clone()),
        Some(value) => Ok(Expr::int(value, term.span)),
        None if term.uses(Uses::UNDEFINED) => {
            Ok(Expr::new(Type::Int, Op::Call(Function::Floor), vec![term.clone()], term.span))
        }
        None => Err(Fault::new(
            "clock-constraint",
            term.span,
            "A clock can only be compared with a whole number, or set to one.",
        )
        .help("Measure time in a smaller unit, so that all bounds are whole.")),
    }
}

/// Reports every constraint in a condition that is strict in effect, or compares two clocks.
pub fn beyond_digital(condition: &Expr, faults: &mut Vec<Fault>) {
    audit(condition, Polarity::Plain, faults);
}

#[derive(Clone, Copy, PartialEq)]
enum Polarity {
    Plain,
    Negated,
    Both,
    /// It only picks among the states that there are, so it may be strict.
    Picking,
}

fn audit(expr: &Expr, polarity: Polarity, faults: &mut Vec<Fault>) {
    if !expr.uses(Uses::CLOCKS) {
        return;
    }
    match &expr.op {
        Op::Constraint { minus: Some(_), .. } => faults.push(
            Fault::new("diagonal-constraint", expr.span, "Digital clocks cannot compare two clocks with each other.")
                .help("Compare each clock with a number."),
        ),
        Op::Constraint { relation, .. } => faults.extend(strictness(*relation, polarity, expr.span)),
        Op::Query(query) => {
            for operand in &query.written {
                audit(operand, Polarity::Plain, faults);
            }
        }
        Op::Filter(filter) => {
            let counts_states = matches!(filter.op, FilterOp::Count | FilterOp::Sum | FilterOp::Avg);
            audit(&filter.value, if counts_states { Polarity::Picking } else { Polarity::Plain }, faults);
            audit(&filter.states, Polarity::Picking, faults);
        }
        op => {
            for (index, arg) in expr.args.iter().enumerate() {
                let is_value = index % 2 == 1 || index + 1 == expr.args.len();
                let inner = match (op, polarity) {
                    (Op::And | Op::Or, _) | (_, Polarity::Picking) => polarity,
                    (Op::Cases, _) if is_value => polarity,
                    (Op::Not, Polarity::Plain) => Polarity::Negated,
                    (Op::Not, Polarity::Negated) => Polarity::Plain,
                    _ if expr.uses(Uses::QUERIES) => Polarity::Plain,
                    _ => Polarity::Both,
                };
                audit(arg, inner, faults);
            }
        }
    }
}

fn strictness(relation: Relation, polarity: Polarity, span: Span) -> Option<Fault> {
    let written = relation.symbol();
    let opposite = relation.negated().symbol();
    let cause = match polarity {
        Polarity::Plain | Polarity::Both if relation.is_strict() => format!("This constraint is strict (`{written}`)"),
        Polarity::Negated if !relation.is_strict() => {
            format!("Under `!` or left of `=>`, this `{written}` acts as a strict `{opposite}`")
        }
        Polarity::Both => format!(
            "In `<=>`, `=`, `!=` or the condition of `? :`, this `{written}` also acts as a strict `{opposite}`"
        ),
        _ => return None,
    };
    let message = format!("{cause}, and digital clocks need closed constraints.");
    Some(
        Fault::new("strict-constraint", span, message)
            .help("Use only `<=`, `>=` and `=` on clocks, without negating them."),
    )
}

/// An interval that holds every value of an int expression, while each variable stays within its interval.
pub fn extent(expr: &Expr, ranges: &[(i32, i32)]) -> Result<(i64, i64)> {
    let of = |arg: &Expr| extent(arg, ranges);
    let hull = |(a, b): (i64, i64), (c, d): (i64, i64)| (a.min(c), b.max(d));
    let (low, high) = match &expr.op {
        Op::Constant(value) => (value.stored().into(), value.stored().into()),
        Op::Variable(id) => (ranges[*id].0.into(), ranges[*id].1.into()),
        Op::Negate => of(&expr.args[0]).map(|(low, high)| (-high, -low))?,
        Op::Arithmetic(operators) => {
            operators.iter().zip(&expr.args[1..]).try_fold(of(&expr.args[0])?, |(a, b), (op, arg)| {
                let (c, d) = of(arg)?;
                Ok(clamped(match op {
                    Arithmetic::Add => (a + c, b + d),
                    Arithmetic::Subtract => (a - d, b - c),
                    _ => [a * d, b * c, b * d]
                        .into_iter()
                        .fold((a * c, a * c), |range, value| hull(range, (value, value))),
                }))
            })?
        }
        Op::Cases => {
            let last = of(&expr.args[expr.args.len() - 1])?;
            expr.args.iter().skip(1).step_by(2).try_fold(last, |range, arg| of(arg).map(|next| hull(range, next)))?
        }
        Op::Call(function @ (Function::Min | Function::Max)) => {
            let pick = if *function == Function::Min { i64::min } else { i64::max };
            expr.args[1..]
                .iter()
                .try_fold(of(&expr.args[0])?, |(a, b), arg| of(arg).map(|(c, d)| (pick(a, c), pick(b, d))))?
        }
        Op::Call(Function::Mod) => (0, (of(&expr.args[1])?.1 - 1).max(0)),
        _ => extent_by_trial(expr, ranges)?,
    };
    Ok(clamped((low, high)))
}

/// Beyond 32 bits, evaluation fails anyway.
fn clamped((low, high): (i64, i64)) -> (i64, i64) {
    let clamp = |value: i64| value.clamp(i32::MIN.into(), i32::MAX.into());
    (clamp(low), clamp(high))
}

fn extent_by_trial(expr: &Expr, ranges: &[(i32, i32)]) -> Result<(i64, i64)> {
    let variables: Vec<VariableId> = expr.variables();
    let mut state: Vec<i32> = ranges.iter().map(|range| range.0).collect();
    let (mut low, mut high) = (0, 0);
    for _ in 0..(TRIAL_WORK / expr.size).max(LEAST_TRIALS) {
        if let Ok(value) = expr.value(&state) {
            (low, high) = (low.min(value.stored()), high.max(value.stored()));
        }
        let Some(carry) = variables.iter().position(|&id| state[id] < ranges[id].1) else {
            return Ok((low.into(), high.into()));
        };
        for &id in &variables[..carry] {
            state[id] = ranges[id].0;
        }
        state[variables[carry]] += 1;
    }
    Err(Fault::new("clock-constraint", expr.span, "It is too hard to tell how large this bound on a clock can get.")
        .help("Keep its value in a variable with a declared range."))
}

/// The fault for a clock constraint where none can be.
pub(super) fn forbid(expr: &Expr, place: &str) -> Result<()> {
    let mut found = None;
    expr.visit(Uses::CLOCKS, &mut |part| {
        found = found.or(matches!(part.op, Op::Constraint { .. }).then_some(part.span))
    });
    found.map_or(Ok(()), |span| {
        Err(Fault::new("clock-constraint", span, format!("{place} cannot depend on a clock."))
            .help("Clocks are tested in guards, invariants and labels. Split the command or the location instead."))
    })
}
