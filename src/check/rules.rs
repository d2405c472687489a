//! A solution's strategies as rules.

use super::follow::{no_rules_for_automata, no_rules_for_dense_prices, no_rules_for_forfeits};
use super::input::Input;
use super::kept::{Kept, KeptStates, no_strategy};
use super::plan::Plan;
use super::report::CheckResult;
use super::request::{Engine, Request};
use super::rules_size::{clearly_too_large, needs_whole_game};
use super::solution::{Solution, reason};
use crate::diagnostic::{Fault, Result, Span};
use crate::explore::Clocks;
use crate::game::Side;
use crate::limits::{Limits, Watch};
use crate::model::{Given, Scope};
use crate::number::Rational;
use crate::query::TOLERANCE;
use crate::rules::{Effort, FoundRules, Term, find};
use crate::solve::{Memory, Settings};
use crate::strategy::{Strategy, loss};
use crate::syntax::rules::parse_rules;
use crate::value::Value;
use serde::{Deserialize, Serialize};

/// Which rules are wanted.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct RulesView {
    /// The share of the value that a list may give up to be shorter, such as 0.05. Even 0 can shorten it,
    /// as it then need not make the most of the other side's mistakes.
    pub give_up: Option<f64>,
    /// The longest time for each side, if that is less than the request's limit.
    pub seconds: Option<f64>,
}

/// Both sides' strategies as rules.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Rules {
    /// The coalition's, then the others'. A side without players has none.
    pub lists: Vec<RuleList>,
    /// As a file to follow. If value may be given up it has only the first list, whose guarantee a second would hide.
    pub text: String,
    /// Why there are no lists, or the first has no rules.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unavailable: Option<String>,
}

/// One side's rules. Where none applies, the side has one move, or its moves no longer matter.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RuleList {
    pub players: Vec<String>,
    pub rules: Vec<Rule>,
    /// What they guarantee against every opponent: the value of the game that they leave.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
    /// How far that is from the optimum.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub loss: Option<Value>,
    /// The guarantee in a sentence.
    pub summary: String,
    /// The rules as a file has them.
    pub text: String,
    /// Why the side has no list.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unavailable: Option<String>,
}

/// One line of a [`RuleList`].
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Rule {
    /// For [`TableView::rule`](crate::TableView::rule). It counts through all lists, from 0.
    pub id: u32,
    pub player: String,
    pub condition: String,
    #[serde(rename = "move")]
    pub text: String,
    /// In how many of the situations that can arise it decides.
    pub situations: u32,
}

impl Solution {
    /// Finds short rules for both sides, and proves what they guarantee.
    pub fn rules(&mut self, view: &RulesView) -> Rules {
        let watch = self.watch(limits(&self.request, view));
        let found = match &mut self.kept {
            Some(kept) if kept.is_for_trade_off() => Err(no_rules_for_trade_offs()),
            Some(Kept::States(kept)) if !kept.space.has_local_caps() => find_lists(kept, &self.request, view, &watch),
            // Zones and local caps do not tell what each clock reads.
            Some(kept) if !self.request.no_shortcuts => {
                let limits = limits(&self.request, view);
                let unavailable = |fault| Rules { unavailable: Some(reason(&fault)), ..Rules::default() };
                if let Some(fault) = clearly_too_large(kept, limits) {
                    return unavailable(fault);
                }
                let request = Request { no_shortcuts: true, limits, ..self.request.clone() };
                let mut whole = Solution::within(&request, self.budget.clone(), &mut |_| ());
                return match whole.report().errors.iter().find(|error| error.code.ends_with("-limit")) {
                    Some(limit) => unavailable(needs_whole_game(kept, &limit.message)),
                    None => whole.rules(view),
                };
            }
            _ => Err(no_strategy()),
        };
        match (found, self.report().errors.first()) {
            (Ok(lists), _) => {
                let written = if view.give_up.is_some() { &lists[..1] } else { &lists[..] };
                let text = file_text(self.report().results.first(), written);
                Rules { unavailable: lists[0].unavailable.clone(), text, lists }
            }
            (Err(_), Some(error)) => Rules { unavailable: Some(error.message.clone()), ..Rules::default() },
            (Err(fault), None) => Rules { unavailable: Some(reason(&fault)), ..Rules::default() },
        }
    }
}

fn no_rules_for_trade_offs() -> Fault {
    Fault::general("rules-property", "A strategy for two objectives has no rules, as rules cannot toss a coin.")
        .help("Read the table, which has the memory in words.")
}

/// There is at least one list.
fn find_lists(kept: &mut KeptStates, request: &Request, view: &RulesView, watch: &Watch) -> Result<Vec<RuleList>> {
    // The lists found last make way for the new ones.
    kept.keep_rules(Vec::new());
    let space = kept.space.clone();
    let optimal = kept.strategy.as_ref().map_err(Fault::clone)?;
    refuse_unsuitable(kept, optimal, request, view)?;
    let input = Input::new(request);
    let names = input.names();
    let given = Plan::new(request, &input, &names).map_err(|mut faults| faults.remove(0))?.sweep.point(0);
    let read = |text: &str| {
        let (rules, faults) = parse_rules(text);
        let checked = Scope::new(&names, &given).rules(&rules, &space.model, space.step().unwrap_or(&Rational::ONE));
        match faults.into_iter().next() {
            Some(fault) => Err(fault),
            None => checked.map_err(|mut faults| faults.remove(0)),
        }
    };
    let effort = Effort {
        terms: &terms(&input, &given),
        built_in: names.built_in(),
        give_up: view.give_up,
        read: &read,
        settings: Settings::new(TOLERANCE, watch),
    };
    let teams = teams(optimal);
    let sides: Vec<Side> = teams.iter().map(|team| optimal.objective.sides.of(team[0])).collect();
    let mut lists = Vec::new();
    let mut all_found = Vec::new();
    let mut next_id = 0;
    for (team, found) in teams.iter().zip(find(&space, optimal, &sides, &effort)) {
        let players = team.iter().map(|&player| space.player_name(player).to_owned()).collect();
        lists.push(match &found {
            Ok(found) => described(found, optimal, players, &mut next_id),
            Err(fault) => RuleList { players, unavailable: Some(reason(fault)), ..RuleList::default() },
        });
        all_found.extend(found);
    }
    kept.keep_rules(all_found);
    Ok(lists)
}

fn limits(request: &Request, view: &RulesView) -> Limits {
    let seconds = [view.seconds, request.limits.seconds].into_iter().flatten().reduce(f64::min);
    Limits { seconds, ..request.limits }
}

fn refuse_unsuitable(kept: &KeptStates, optimal: &Strategy, request: &Request, view: &RulesView) -> Result<()> {
    if matches!(kept.space.clocks, Clocks::Corners { .. } | Clocks::Bracket { .. }) {
        Err(no_rules_for_dense_prices(None))
    } else if matches!(optimal.profile.memory, Memory::Spent { .. }) {
        Err(no_rules_for_forfeits(Span::default()))
    } else if needs_cycles(kept, optimal) {
        Err(no_rules_for_automata(Span::default()))
    } else if request.follow.is_some() {
        Err(Fault::general("no-rules", "This play follows rules already.").help("Read its table instead."))
    } else if view.give_up.is_some_and(|share| !(0.0..=1.0).contains(&share)) {
        Err(Fault::general("no-rules", "The share to give up must be between 0 and 1."))
    } else {
        Ok(())
    }
}

/// Whether the strategy is for an LTL formula that its objective does not express, so that rules cannot be verified.
fn needs_cycles(kept: &KeptStates, optimal: &Strategy) -> bool {
    let objective = &optimal.objective;
    !kept.space.memory_words().is_empty() && objective.is_probability && objective.accepting.is_none()
}

/// The formulas and labels that a rule may use.
fn terms(input: &Input, given: &[Given]) -> Vec<Term> {
    let names = input.names();
    let mut scope = Scope::new(&names, given);
    let mut terms = Vec::new();
    for formula in names.formulas.iter().filter(|formula| !names.clashes.symbols.contains_key(&*formula.name.text)) {
        terms.extend(scope.formula(formula).map(|value| Term { name: formula.name.text.clone(), value }));
    }
    for name in names.labels.iter().map(|label| &label.name) {
        if !names.clashes.quoted.contains_key(&*name.text) {
            terms.extend(
                scope.quoted(&name.text, name.span).map(|value| Term { name: format!("\"{}\"", name.text), value }),
            );
        }
    }
    terms
}

/// The coalition's players, then the others, if there are any.
fn teams(strategy: &Strategy) -> Vec<Vec<u8>> {
    let players = 0..strategy.coalition.len() as u8;
    let (members, others): (Vec<u8>, Vec<u8>) = players.partition(|&player| strategy.is_member(player));
    [members, others].into_iter().filter(|team| !team.is_empty()).collect()
}

fn described(found: &FoundRules, optimal: &Strategy, players: Vec<String>, next_id: &mut u32) -> RuleList {
    let best = optimal.value(found.start);
    let value = found.strategy.value(found.start);
    let lost = if found.is_optimal { Value::Number(0.0) } else { loss(best, value) };
    let summary = summary(found, &value.proved_digits(), lost);
    let mut rules = Vec::new();
    for rule in &found.rules {
        rules.push(Rule {
            id: *next_id,
            player: rule.player.clone(),
            condition: rule.condition.clone(),
            text: rule.advice.clone(),
            situations: rule.points.len() as u32,
        });
        *next_id += 1;
    }
    let text = found.rules.iter().map(|rule| rule.line.as_str()).collect();
    RuleList {
        players,
        rules,
        value: Some(Value::Number(value.shortest())),
        loss: Some(lost),
        summary,
        text,
        unavailable: None,
    }
}

fn summary(found: &FoundRules, guarantee: &str, lost: Value) -> String {
    let count = match found.rules.len() {
        0 => return format!("No rule is needed: any moves guarantee {guarantee}."),
        1 => "1 rule".to_owned(),
        count => format!("{count} rules"),
    };
    let verdict = match (found.is_optimal, found.is_needed) {
        (false, _) => format!("{lost} away from the optimum"),
        (true, true) => "the optimum".to_owned(),
        (true, false) => "as any other moves would".to_owned(),
    };
    format!("{count}, proved to guarantee {guarantee}, {verdict}.")
}

/// The lists under comments that say what they answer.
fn file_text(result: Option<&CheckResult>, lists: &[RuleList]) -> String {
    let comment = |text: &str| format!("// {}\n", text.split_whitespace().collect::<Vec<_>>().join(" "));
    let mut text = String::new();
    if let Some(result) = result {
        text += &comment(&format!("Property: {}", result.property));
        let constants: Vec<String> = result.constants.iter().map(|(name, value)| format!("{name}={value}")).collect();
        if !constants.is_empty() {
            text += &comment(&format!("Constants: {}", constants.join(",")));
        }
        if let Some(step) = result.time_step.as_ref().filter(|step| *step != "1") {
            text += &comment(&format!("Time step: {step}"));
        }
        if result.engine == Some(Engine::Dense) {
            text += &comment("Engine: dense");
        }
        text += &comment(&format!("Value: {}", result.text));
    }
    text += &comment("The first rule counts whose condition holds and whose move is possible.");
    for list in lists {
        text += "\n";
        text +=
            &comment(&format!("{}: {}", list.players.join(", "), list.unavailable.as_ref().unwrap_or(&list.summary)));
        text += &list.text;
    }
    text
}
