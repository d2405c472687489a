//! Checks rules against a model: their players, conditions and moves.

use super::{
    ActionId, Arithmetic, CommandId, Expr, Model, Names, Op, Relation, Scope, Type, UNLABELLED, Uses, VariableId,
};
use crate::diagnostic::{Fault, Result, Span};
use crate::limits::MAX_ERRORS;
use crate::number::{Rational, to_i32};
use crate::syntax::ast::{self, ExprKind, Infix, Name};
use crate::syntax::rules as written;

/// The names by which a condition reads what the model does not hold. Where the model or the properties declare
/// one of them, it has as many `_` at its end as make it free.
#[derive(Clone)]
pub struct BuiltIn {
    /// The time until the deadline.
    pub time_left: String,
    /// The time since the start, in `frac(time)`.
    pub time: String,
    /// What is remembered for an LTL formula.
    pub memory: String,
}

impl Names<'_> {
    pub fn built_in(&self) -> BuiltIn {
        let free = |name: &str| {
            let mut name = name.to_owned();
            while self.symbols.contains_key(name.as_str()) {
                name.push('_');
            }
            name
        };
        BuiltIn { time_left: free("time_left"), time: free("time"), memory: free(MEMORY) }
    }
}

/// What a condition can read besides the model's variables. Each is a variable with an id after theirs.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    TicksLeft,
    /// The fraction of the time since the start, as its place in the order of all fractions.
    TimeFraction,
    /// The same for a clock.
    Fraction(VariableId),
}

impl Reading {
    fn id(self, variable_count: usize) -> VariableId {
        VariableId::new(match self {
            Reading::TicksLeft => variable_count,
            Reading::TimeFraction => variable_count + 1,
            Reading::Fraction(clock) => variable_count + 2 + clock.index(),
        })
    }
}

/// What tables and rules call what is remembered for an LTL formula, unless the model uses that name.
pub const MEMORY: &str = "memory";

/// `memory="words"` or `memory!="words"`
pub struct MemoryTest {
    pub words: String,
    pub is_equal: bool,
    pub span: Span,
}

pub struct Rule {
    pub player: u8,
    /// The conjuncts that read the memory. `condition` has the others.
    pub memory: Vec<MemoryTest>,
    /// Its variables may be [`Reading`]s.
    pub condition: Expr,
    pub advice: Advice,
    pub advice_span: Span,
    pub span: Span,
}

/// The move that a rule prescribes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Advice {
    Wait,
    /// The action, in any way that all these commands take part in.
    Act(ActionId, Vec<CommandId>),
}

impl Model {
    pub fn ticks_left(&self) -> VariableId {
        Reading::TicksLeft.id(self.variables.len())
    }

    /// None for anything but a variable that the model does not have.
    pub fn reading(&self, op: &Op) -> Option<Reading> {
        let Op::Variable(id) = op else { return None };
        Some(match id.index().checked_sub(self.variables.len())? {
            0 => Reading::TicksLeft,
            1 => Reading::TimeFraction,
            later => Reading::Fraction(VariableId::new(later - 2)),
        })
    }

    /// A move as a rule writes it.
    pub fn advice_text(&self, advice: &Advice) -> String {
        let Advice::Act(action, commands) = advice else { return "wait".to_owned() };
        let name = |&id: &CommandId| {
            let module = self.commands[id].module;
            let number = self.commands[..=id.index()].iter().filter(|other| other.module == module).count();
            format!(" command {number} of {}", self.modules[module].name)
        };
        let label = if *action == UNLABELLED { "" } else { &self.actions[*action] };
        format!("[{label}]{}", commands.iter().map(name).collect::<Vec<_>>().join(","))
    }
}

fn conjuncts(condition: &ast::Expr) -> Vec<&ast::Expr> {
    match &condition.kind {
        ExprKind::Chain(first, rest) if matches!(rest[0].0, Infix::And) => {
            std::iter::once(&**first).chain(rest.iter().map(|(_, conjunct)| conjunct)).collect()
        }
        _ => vec![condition],
    }
}

impl<'a> Scope<'a> {
    /// `step` is the length of a tick.
    pub fn rules(
        &mut self,
        rules: &'a [written::Rule],
        model: &Model,
        step: &Rational,
    ) -> std::result::Result<Vec<Rule>, Vec<Fault>> {
        self.rules_step = Some(step.clone());
        let mut checked = Vec::new();
        let mut faults = Vec::new();
        for rule in rules {
            match self.rule(rule, model) {
                Ok(rule) if rule.condition.uses(Uses::UNDEFINED) => rule.condition.undefined(&mut faults),
                Ok(rule) => checked.push(rule),
                Err(fault) => faults.push(fault),
            }
            if faults.len() >= MAX_ERRORS {
                break;
            }
        }
        if faults.is_empty() { Ok(checked) } else { Err(faults) }
    }

    /// `time_left` in the model's units. None outside rules.
    pub(super) fn time_left(&self, span: Span) -> Option<Expr> {
        let step = self.rules_step.as_ref()?;
        let ticks = self.read(Reading::TicksLeft, span);
        let (ty, operator, number) = match to_i32(step) {
            Some(1) => return Some(ticks),
            Some(units) => (Type::Int, Arithmetic::Multiply, units),
            None => (Type::Double, Arithmetic::Divide, to_i32(&(Rational::ONE / step))?),
        };
        Some(Expr::new(ty, Op::Arithmetic([operator].into()), vec![ticks, Expr::int(number, span)], span))
    }

    fn memory_test(&self, conjunct: &ast::Expr) -> Option<MemoryTest> {
        let ExprKind::Chain(first, rest) = &conjunct.kind else { return None };
        let [(Infix::Compare(relation @ (Relation::Equal | Relation::Unequal)), second)] = &rest[..] else {
            return None;
        };
        let (ExprKind::Name(name), ExprKind::Quoted(words)) = (&first.kind, &second.kind) else { return None };
        // A variable called `memory` can be compared only with a label.
        let is_label = matches!(words.as_str(), "init" | "deadlock") || self.names.quoted.contains_key(words.as_str());
        let is_memory = *name == self.names.built_in().memory || (name == MEMORY && !is_label);
        is_memory.then(|| MemoryTest {
            words: words.clone(),
            is_equal: *relation == Relation::Equal,
            span: second.span,
        })
    }

    /// `frac(x)` or `frac(time)`.
    pub(super) fn fraction(&mut self, name: &Name, span: Span) -> Result<Expr> {
        if name.text == self.names.built_in().time {
            return Ok(self.read(Reading::TimeFraction, span));
        }
        let named = self.name(&name.text, name.span)?;
        match named.op {
            Op::Variable(clock) if named.ty == Type::Clock => Ok(self.read(Reading::Fraction(clock), span)),
            _ => Err(Fault::new("type", name.span, format!("`frac` takes a clock, and `{}` is none.", name.text))),
        }
    }

    fn read(&self, reading: Reading, span: Span) -> Expr {
        Expr::new(Type::Int, Op::Variable(reading.id(self.names.variables.len())), Vec::new(), span)
    }

    fn rule(&mut self, rule: &'a written::Rule, model: &Model) -> Result<Rule> {
        let player = player(rule, model)?;
        let mut memory = Vec::new();
        let mut others = Vec::new();
        for conjunct in conjuncts(&rule.condition) {
            match self.memory_test(conjunct) {
                Some(test) => memory.push(test),
                None => others.push(self.root(conjunct, Type::Bool)?),
            }
        }
        let condition = Expr::all(others, rule.condition.span);
        if condition.uses(Uses::GAME) {
            let message = "A rule can read only variables, clocks and `time_left`.";
            return Err(Fault::new("rule-condition", rule.condition.span, message)
                .help("Write out what \"init\", \"deadlock\" or a property stands for."));
        }
        let advice = self.advice(rule, player, model)?;
        Ok(Rule { player, memory, condition, advice, advice_span: rule.advice_span, span: rule.span })
    }

    fn advice(&self, rule: &written::Rule, player: u8, model: &Model) -> Result<Advice> {
        let fault = |message: String| Fault::new("rule-move", rule.advice_span, message);
        let written::Advice::Act { action, commands } = &rule.advice else {
            if model.kind.is_timed() {
                return Ok(Advice::Wait);
            }
            return Err(fault("This model has no clocks, so nobody can wait.".into())
                .help("An action is written in square brackets."));
        };
        let action = match action {
            Some(name) => self.names.action(&name.text).ok_or_else(|| self.names.unknown_action(name))?,
            None if model.commands.iter().any(|command| command.action == UNLABELLED) => UNLABELLED,
            None => return Err(fault("Every command of this model has an action.".into()).help("Name one.")),
        };
        let commands: Vec<CommandId> =
            commands.iter().map(|name| command(name, action, model)).collect::<Result<_>>()?;
        let owner = commands.iter().find_map(|&id| model.commands[id].owner).or(self.names.action_owner(action));
        if let Some(owner) = owner.filter(|&owner| owner != player) {
            let (owner, player) = (model.player_name(owner), model.player_name(player));
            return Err(fault(format!("This move belongs to `{owner}`, not to `{player}`.")));
        }
        Ok(Advice::Act(action, commands))
    }
}

fn player(rule: &written::Rule, model: &Model) -> Result<u8> {
    let players: Vec<&str> = (0..model.players.len().max(1)).map(|player| model.player_name(player as u8)).collect();
    let known = || format!("The model has `{}`.", players.join("`, `"));
    let Some(name) = &rule.player else {
        if model.players.is_empty() {
            return Ok(0);
        }
        let fault = Fault::new("rule-player", rule.condition.span, "A rule starts with its player and a colon.");
        return Err(fault.help(known()));
    };
    match players.iter().position(|&player| player == name.text) {
        Some(player) => Ok(player as u8),
        None => Err(Fault::new("unknown-name", name.span, format!("There is no player `{}`.", name.text))
            .help(known())
            .suggest(&name.text, players.iter().copied())),
    }
}

fn command(name: &written::CommandName, action: ActionId, model: &Model) -> Result<CommandId> {
    let written::CommandName { number, module: module_name, span } = name;
    let Some(module) = model.modules.iter().position(|module| module.name == module_name.text) else {
        let fault = Fault::new("unknown-name", module_name.span, format!("There is no module `{}`.", module_name.text));
        return Err(fault.suggest(&module_name.text, model.modules.iter().map(|module| module.name.as_str())));
    };
    let own: Vec<CommandId> =
        (0..model.commands.len()).map(CommandId::new).filter(|&id| model.commands[id].module == module).collect();
    let Some(&id) = number.checked_sub(1).and_then(|index| own.get(index)) else {
        let message = format!("The commands of `{}` count from 1 to {}.", module_name.text, own.len());
        return Err(Fault::new("rule-move", *span, message));
    };
    if model.commands[id].action != action {
        let actual = model.advice_text(&Advice::Act(model.commands[id].action, Vec::new()));
        return Err(Fault::new("rule-move", *span, format!("This command has another action: `{actual}`.")));
    }
    Ok(id)
}
