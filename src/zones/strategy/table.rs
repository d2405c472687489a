//! Strategy tables whose rows are zones, in the model's own units.
//!
//! A row is to be taken literally: wherever it applies, each delay that fits its text keeps the value.

use super::reachable::RuleId;
use crate::budget::Charge;
use crate::diagnostic::Result;
use crate::game::{NOBODY, Side};
use crate::limits::Watch;
use crate::model::VariableId;
use crate::number::{Rational, exact_text};
use crate::solve::Approximate;
use crate::sorting::StableSort;
use crate::source::Sources;
use crate::strategy::{Column, Row, TableView};
use crate::zones::graph::ZoneGraph;
use crate::zones::locations::{Action, LocationId, Locations};
use crate::zones::reach::ZoneStrategy;
use crate::zones::valuation::Valuation;
use crate::zones::values::{Act, Rule};
use crate::zones::words::Spacing;
use crate::zones::zone::{Bound, Clock, Constraint, ZERO, Zone};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// What wording a rule or joining two costs, in the watch's simple operations.
const WORK_PER_ROW: usize = 500;
/// What a row takes beside its zone, also while rows are merged and sorted.
const BYTES_PER_ROW: u64 = 4 * size_of::<Line>() as u64;
/// A row is compared with so many earlier ones of the same move, which keeps merging linear.
const MOST_COMPARED: usize = 64;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Wait {
    None,
    /// Until any moment at which a condition holds.
    Until(String),
    Out,
}

struct Line {
    location: LocationId,
    from: Zone,
    wait: Wait,
    act: Act,
    least: Approximate,
    greatest: Approximate,
}

pub struct ZoneTable {
    lines: Vec<Line>,
    _charge: Charge,
    /// By location.
    first_nodes: Vec<u32>,
    /// What holds wherever a play still counts, and is left out of the rows.
    obvious: Vec<Constraint>,
    /// The lines in view.
    shown: Vec<usize>,
    all_states: bool,
    unmerged: bool,
}

impl ZoneTable {
    pub fn new(strategy: &ZoneStrategy, view: &TableView, watch: &Watch) -> Result<ZoneTable> {
        let graph = &strategy.graph;
        let mut ids = Vec::new();
        if view.all_states {
            ids.extend(strategy.all_rules().filter(|id| strategy.owners[id.location] != NOBODY));
        } else {
            for side in Side::BOTH {
                ids.extend(strategy.reachable_rules(side, watch)?);
            }
        }
        let zone = &graph.nodes[0].zone;
        let charge = watch.charge(ids.len() as u64 * (BYTES_PER_ROW + zone.bytes()))?;
        let mut lines = Vec::with_capacity(ids.len());
        for id in ids {
            watch.work(WORK_PER_ROW + zone.work() * zone.clocks().len())?;
            lines.push(Line::new(strategy, id));
        }
        if !view.unmerged {
            lines = merged(lines, watch)?;
        }
        // Locations are numbered as the search found them, which is roughly the order of play.
        lines.stable_sort_by_cached_key(|line| (line.location, earliest(&line.from)));
        let mut first_nodes = vec![0; graph.locations.len()];
        for node in graph.game.states().rev() {
            first_nodes[graph.nodes[node].location] = node.0;
        }
        Ok(ZoneTable {
            lines,
            _charge: charge,
            first_nodes,
            obvious: obvious(graph),
            shown: Vec::new(),
            all_states: view.all_states,
            unmerged: view.unmerged,
        })
    }

    /// Whether [`ZoneTable::show`] is enough for a view.
    pub fn serves(&self, view: &TableView) -> bool {
        self.all_states == view.all_states && self.unmerged == view.unmerged
    }

    /// Filters and sorts the rows.
    pub fn show(&mut self, strategy: &ZoneStrategy, view: &TableView) {
        let row = |line: usize| self.describe(strategy, &self.lines[line], None);
        let mut shown: Vec<usize> = (0..self.lines.len()).collect();
        if view.player.is_some() || !view.filter.trim().is_empty() {
            shown.retain(|&line| row(line).is_in(view));
        }
        let line = |index: usize| &self.lines[index];
        match view.sort {
            Some(Column::State) => {
                shown.stable_sort_by_key(|&index| &strategy.graph.locations[line(index).location].values)
            }
            Some(Column::Owner) => shown.stable_sort_by_cached_key(|&index| row(index).owner),
            Some(Column::Move) => shown.stable_sort_by_cached_key(|&index| row(index).action),
            Some(Column::Value) => {
                shown.stable_sort_by(|&one, &other| line(one).least.lower.total_cmp(&line(other).least.lower))
            }
            Some(Column::TimeLeft) => shown.stable_sort_by_key(|&index| time_left(strategy, &line(index).from)),
            None => {}
        }
        if view.descending {
            shown.reverse();
        }
        self.shown = shown;
    }

    /// Keeps the rows in view whose variables pass a test.
    pub fn retain(&mut self, strategy: &ZoneStrategy, keep: impl Fn(&[i32]) -> bool) {
        self.shown.retain(|&line| keep(&strategy.graph.locations[self.lines[line].location].values));
    }

    pub fn len(&self) -> usize {
        self.shown.len()
    }

    /// One of the states that a row covers.
    pub fn state(&self, row: usize) -> Option<(LocationId, Valuation)> {
        let line = &self.lines[*self.shown.get(row)?];
        Some((line.location, Valuation::within(&line.from)))
    }

    /// Without `sources` the row has no commands.
    pub fn row(&self, strategy: &ZoneStrategy, sources: Option<&Sources>, row: usize) -> Option<Row> {
        Some(self.describe(strategy, &self.lines[*self.shown.get(row)?], sources))
    }

    fn describe(&self, strategy: &ZoneStrategy, line: &Line, sources: Option<&Sources>) -> Row {
        let (graph, locations) = (&strategy.graph, &strategy.graph.locations);
        let delay = match &line.wait {
            Wait::None => "0".to_owned(),
            Wait::Until(condition) => format!("until {condition}"),
            Wait::Out if graph.deadline.is_some() => "past the deadline".to_owned(),
            Wait::Out => "for ever".to_owned(),
        };
        let (action, commands) = match line.act {
            Act::Take(action) => (
                Some(locations.action_text(line.location, action)),
                &locations.known_actions(line.location)[action].commands[..],
            ),
            Act::WaitOut => (None, &[][..]),
        };
        let text = match &action {
            Some(action) if line.wait == Wait::None => format!("{action} now"),
            Some(action) => format!("wait {delay}, then {action}"),
            None => format!("wait {delay}"),
        };
        let places =
            |sources: &Sources| commands.iter().map(|&id| sources.place(graph.model().commands[id].span)).collect();
        Row {
            state_id: self.first_nodes[line.location],
            state: locations.location_text(line.location),
            variables: Vec::new(),
            clocks: locations.zone_text_without(&line.from, &locations.everything(), &self.obvious, Spacing::Tight),
            time_left: time_left(strategy, &line.from).map(|(least, most)| range(least, "..", most)),
            owner: graph.model().player_name(strategy.owners[line.location]).to_owned(),
            text,
            delay: Some(delay),
            action,
            value: range(line.least.proved_digits(), " to ", line.greatest.proved_digits()),
            commands: sources.map(places).unwrap_or_default(),
        }
    }
}

/// The deadline has not passed, and a clock that is only ever set to 0 is not ahead of the time.
fn obvious(graph: &ZoneGraph) -> Vec<Constraint> {
    let Some(in_time) = graph.in_time() else { return Vec::new() };
    let branches = graph.model().commands.iter().flat_map(|command| &command.branches);
    let assignments = branches.flat_map(|branch| &branch.assignments);
    let beyond_zero = assignments.filter(|assignment| assignment.value.as_constant().is_none_or(|to| to.stored() != 0));
    let set_ahead: Vec<VariableId> = beyond_zero.map(|assignment| assignment.variable).collect();
    let mut obvious = vec![in_time];
    for (clock, variable) in (1..).zip(&graph.locations.clocks.variables) {
        if !set_ahead.contains(variable) {
            obvious.push(Constraint { clock, minus: in_time.clock, bound: Bound::at_most(0) });
        }
    }
    obvious
}

/// Orders zones by the least value of each clock, the timer's first.
fn earliest(zone: &Zone) -> Vec<Reverse<Bound>> {
    zone.clocks().rev().map(|clock| Reverse(zone.bound(ZERO, clock))).collect()
}

fn range<T: PartialEq + std::fmt::Display>(low: T, between: &str, high: T) -> String {
    if low == high { low.to_string() } else { format!("{low}{between}{high}") }
}

/// The least and the most whole units that can still pass in a zone, if there is a deadline.
fn time_left(strategy: &ZoneStrategy, zone: &Zone) -> Option<(i64, i64)> {
    let Constraint { clock: timer, bound: deadline, .. } = strategy.graph.in_time()?;
    let (earliest, latest) = (zone.bound(ZERO, timer), zone.bound(timer, ZERO).min(deadline));
    let least = deadline.constant() - latest.constant() - i64::from(deadline.is_strict() && !latest.is_strict());
    let most = deadline.constant() + earliest.constant() - i64::from(deadline.is_strict() || earliest.is_strict());
    Some((least, most))
}

impl Line {
    fn new(strategy: &ZoneStrategy, id: RuleId) -> Line {
        let (rule, value) = (strategy.rule(id), strategy.values[id.location][id.index]);
        let wait = match rule.act {
            Act::WaitOut => Wait::Out,
            Act::Take(_) if rule.end.includes(&rule.from) => Wait::None,
            Act::Take(action) => {
                let locations = &strategy.graph.locations;
                Wait::Until(condition(locations, &locations.known_actions(id.location)[action], rule))
            }
        };
        Line { location: id.location, from: rule.from.clone(), wait, act: rule.act, least: value, greatest: value }
    }
}

/// When a rule's wait is to end: at one instant if all its states can name the same, and if possible
/// by a clock of the action's guard.
fn condition(locations: &Locations, action: &Action, Rule { from, end, .. }: &Rule) -> String {
    let later = from.clone().future();
    let end = later.intersection(end).unwrap_or_else(|| end.clone());
    let earliest = end.clocks().map(|clock| (clock, -end.bound(ZERO, clock).constant()));
    let bounded = end.clocks().filter(|&clock| end.bound(clock, ZERO) != Bound::NONE);
    let latest = bounded.map(|clock| (clock, end.bound(clock, ZERO).constant()));
    let serves_all = |&(clock, value): &(Clock, i64)| {
        let at = [Constraint::at_least(clock, value), Constraint::at_most(clock, value)];
        at.into_iter().try_fold(end.clone(), Zone::constrained).is_some_and(|instant| instant.past().includes(from))
    };
    let is_unread = |clock: Clock| action.guard.iter().all(|guard| guard.is_free(clock));
    match earliest.chain(latest).filter(serves_all).min_by_key(|&(clock, _)| is_unread(clock)) {
        Some((clock, value)) => {
            let reading = Rational::from(value) - locations.lead_of(clock);
            format!("{} = {}", locations.clock_name(clock), exact_text(&reading))
        }
        None => locations.zone_text(&end, &later, Spacing::Wide),
    }
}

/// Joins the lines of one move whose zones make one zone.
fn merged(lines: Vec<Line>, watch: &Watch) -> Result<Vec<Line>> {
    let mut merged: Vec<Option<Line>> = Vec::new();
    let mut by_move: FxHashMap<(LocationId, Act, Wait), Vec<usize>> = FxHashMap::default();
    for mut line in lines {
        let alike = by_move.entry((line.location, line.act, line.wait.clone())).or_default();
        let mut place = merged.len();
        merged.push(None);
        loop {
            watch.work(WORK_PER_ROW * alike.len().min(MOST_COMPARED))?;
            let union =
                |(at, &index): (usize, &usize)| Some((at, merged[index].as_ref()?.from.convex_union(&line.from)?));
            let Some((at, from)) = alike.iter().enumerate().rev().take(MOST_COMPARED).find_map(union) else { break };
            let index = alike.remove(at);
            if let Some(other) = merged[index].take() {
                let by_size = |one: &Approximate, other: &Approximate| one.lower.total_cmp(&other.lower);
                line.least = std::cmp::min_by(line.least, other.least, by_size);
                line.greatest = std::cmp::max_by(line.greatest, other.greatest, by_size);
            }
            line.from = from;
            place = place.min(index);
        }
        alike.push(place);
        merged[place] = Some(line);
    }
    Ok(merged.into_iter().flatten().collect())
}
