//! The game of a solution with its strategies and its current table, in either form.

use super::row_filter::RowFilter;
use crate::diagnostic::{Fault, Result, Step};
use crate::explore::{Clocks, Space};
use crate::game::StateId;
use crate::limits::{Limits, Watch};
use crate::model::Model;
use crate::number::{Rational, nearest};
use crate::query::{BuiltGame, OptimalPlay};
use crate::rules::{FoundRule, FoundRules};
use crate::source::Sources;
use crate::strategy::{Move, Row, Run, Sampler, Simulator, Strategy, Table, TableView, TimedStep};
use crate::zones::{Ruler, ZoneGraph, ZonePlay, ZoneStrategy, ZoneTable};
use std::cell::OnceCell;
use std::rc::Rc;

pub enum Kept {
    States(Box<KeptStates>),
    Zones(Box<KeptZones>),
}

pub struct KeptStates {
    pub space: Rc<Space>,
    pub strategy: Result<Strategy>,
    movers: OnceCell<Vec<u8>>,
    table: Option<Table>,
    /// The lists found last. Their rules are numbered through.
    rules: Vec<FoundRules>,
}

pub struct KeptZones {
    pub whole: Rc<ZoneGraph>,
    pub strategy: Result<ZoneStrategy>,
    ruler: Ruler,
    table: Option<ZoneTable>,
}

/// The values of a clock in a row, in the model's units.
pub struct ClockSpan {
    pub name: String,
    pub from: f64,
    /// None if there is no bound.
    pub to: Option<f64>,
}

pub fn no_strategy() -> Fault {
    Fault::general("one-strategy", "There is no strategy: that needs an answered property with one P or R operator.")
}

impl Kept {
    pub fn new(game: BuiltGame, play: Option<Result<OptimalPlay>>) -> Kept {
        let play = play.unwrap_or_else(|| Err(no_strategy()));
        let game = match &play {
            Ok(OptimalPlay::Product(product, _)) => BuiltGame::States(product.clone()),
            _ => game,
        };
        match game {
            BuiltGame::States(space) => {
                let strategy = play.and_then(|play| match play {
                    OptimalPlay::States(strategy) | OptimalPlay::Product(_, strategy) => Ok(strategy),
                    OptimalPlay::Zones(_) => Err(no_strategy()),
                });
                Kept::States(Box::new(KeptStates {
                    space,
                    strategy,
                    movers: OnceCell::new(),
                    table: None,
                    rules: Vec::new(),
                }))
            }
            BuiltGame::Zones(whole, ruler) => {
                let strategy = play.and_then(|play| match play {
                    OptimalPlay::Zones(strategy) => Ok(strategy),
                    OptimalPlay::States(_) | OptimalPlay::Product(..) => Err(no_strategy()),
                });
                Kept::Zones(Box::new(KeptZones { whole, strategy, ruler, table: None }))
            }
        }
    }

    pub fn model(&self) -> &Model {
        match self {
            Kept::States(kept) => &kept.space.model,
            Kept::Zones(kept) => kept.whole.model(),
        }
    }

    pub fn has_deadline(&self) -> bool {
        match self {
            Kept::States(kept) => kept.strategy.as_ref().is_ok_and(Strategy::has_deadline),
            Kept::Zones(kept) => kept.strategy.as_ref().is_ok_and(|strategy| strategy.graph.deadline.is_some()),
        }
    }

    /// Whether the states are ticks or regions that tell what each clock reads.
    pub fn suits_rules(&self) -> bool {
        let Kept::States(kept) = self else { return false };
        let tells_clocks = !matches!(kept.space.clocks, Clocks::Corners { .. } | Clocks::Bracket { .. });
        tells_clocks && !kept.space.has_local_caps() && !self.is_for_trade_off()
    }

    /// Whether its strategy serves two objectives at once.
    pub fn is_for_trade_off(&self) -> bool {
        let Kept::States(kept) = self else { return false };
        kept.strategy.as_ref().is_ok_and(|strategy| strategy.pair.is_some())
    }

    pub fn is_probability(&self) -> bool {
        match self {
            Kept::States(kept) => kept.strategy.as_ref().is_ok_and(|strategy| strategy.objective.is_probability),
            Kept::Zones(_) => true,
        }
    }

    /// Makes a table the current one, and gives the number of its rows.
    pub fn show_table(&mut self, view: &TableView, watch: &Watch) -> Result<usize> {
        match self {
            Kept::States(kept) => kept.show_table(view, watch),
            Kept::Zones(_) if view.rule.is_some() => Err(no_such_rule()),
            Kept::Zones(kept) => {
                let strategy = kept.strategy.as_ref().map_err(Fault::clone)?;
                let mut table = match kept.table.take() {
                    Some(table) if table.serves(view) => table,
                    _ => ZoneTable::new(strategy, view, watch)?,
                };
                table.show(strategy, view);
                Ok(kept.table.insert(table).len())
            }
        }
    }

    /// Leaves in the current table only the rows that meet a filter's conditions, and gives their number.
    pub fn narrow_table(&mut self, filter: &RowFilter) -> Option<usize> {
        match self {
            Kept::States(kept) => {
                let table = kept.table.as_mut()?;
                table.retain(&kept.space, |values| filter.admits(values));
                Some(table.len())
            }
            Kept::Zones(kept) => {
                let table = kept.table.as_mut()?;
                table.retain(kept.strategy.as_ref().ok()?, |values| filter.admits(values));
                Some(table.len())
            }
        }
    }

    /// The variables of a row, by their ids. The places of the clocks mean nothing.
    pub fn row_values(&self, row: usize) -> Option<Vec<i32>> {
        match self {
            Kept::States(kept) => Some(kept.space.values(kept.table.as_ref()?.point(row)?.state)),
            Kept::Zones(kept) => {
                let (location, _) = kept.table.as_ref()?.state(row)?;
                Some(kept.strategy.as_ref().ok()?.graph.locations[location].values.to_vec())
            }
        }
    }

    /// The name and the words of a row's memory, on a product.
    pub fn row_memory(&self, row: usize) -> Option<(&str, String)> {
        let Kept::States(kept) = self else { return None };
        kept.space.memory_reading(kept.table.as_ref()?.point(row)?.state)
    }

    /// None unless the clocks are digital.
    pub fn row_clocks(&self, row: usize) -> Option<Vec<ClockSpan>> {
        let Kept::States(kept) = self else { return None };
        let step = kept.space.step()?;
        let time = |ticks: i32| nearest(&(Rational::from(ticks) * step));
        let ranges = kept.table.as_ref()?.clock_ranges(&kept.space, kept.strategy_of_table()?, row)?;
        let spans = ranges.iter().map(|range| ClockSpan {
            name: kept.space.model.variables[range.clock].name.clone(),
            from: time(range.low),
            to: range.high.map(time),
        });
        Some(spans.collect())
    }

    /// Without `sources` the row has no commands, which saves finding their places.
    pub fn row(&self, row: usize, sources: Option<&Sources>) -> Option<Row> {
        match self {
            Kept::States(kept) => kept.table.as_ref()?.row(&kept.space, kept.strategy_of_table()?, sources, row),
            Kept::Zones(kept) => kept.table.as_ref()?.row(kept.strategy.as_ref().ok()?, sources, row),
        }
    }

    pub fn alternatives(&self, row: usize, sources: &Sources, limits: Limits) -> Option<Vec<Move>> {
        match self {
            Kept::States(kept) => {
                let simulator = Simulator { strategy: kept.strategy_of_table(), ..kept.simulator(sources) };
                Some(simulator.moves(kept.table.as_ref()?.point(row)?))
            }
            Kept::Zones(kept) => {
                let (location, clocks) = kept.table.as_ref()?.state(row)?;
                Some(kept.player(sources, limits)?.moves_at(location, clocks))
            }
        }
    }

    pub fn play(&self, steps: &[TimedStep], sources: &Sources, limits: Limits) -> Option<Run> {
        match self {
            Kept::States(kept) => Some(kept.simulator(sources).play(StateId(0), &counted(steps))),
            Kept::Zones(kept) => Some(kept.player(sources, limits)?.play(steps)),
        }
    }

    /// The moves with just this delay at the end of a run, or why there are none.
    pub fn moves_after(
        &self,
        steps: &[TimedStep],
        delay: &Rational,
        sources: &Sources,
        limits: Limits,
    ) -> Option<std::result::Result<Vec<Move>, String>> {
        match self {
            Kept::States(kept) => Some(kept.simulator(sources).moves_after(StateId(0), &counted(steps), delay)),
            Kept::Zones(kept) => Some(kept.player(sources, limits)?.moves_after(steps, delay)),
        }
    }

    /// None if there is no strategy.
    pub fn initial_states(&self) -> Option<usize> {
        match self {
            Kept::States(kept) => kept.strategy.is_ok().then_some(kept.space.initial),
            Kept::Zones(kept) => kept.strategy.is_ok().then_some(1),
        }
    }
}

/// Among states, a count says all there is to say about a wait.
fn counted(steps: &[TimedStep]) -> Vec<Step> {
    steps.iter().map(|&TimedStep { wait, action, outcome, .. }| Step { wait, action, outcome }).collect()
}

fn no_such_rule() -> Fault {
    Fault::general("no-rules", "No such rule has been found for this game.")
}

impl KeptStates {
    pub fn is_dense(&self) -> bool {
        self.space.model.kind.is_timed() && self.space.step().is_none()
    }

    pub fn keep_rules(&mut self, rules: Vec<FoundRules>) {
        self.table.take_if(|table| table.rule.is_some());
        self.rules = rules;
    }

    /// None for a trade-off, as a run has one payoff.
    pub fn sampler(&self, watch: &Watch) -> Option<Sampler<'_>> {
        let strategy = self.strategy.as_ref().ok().filter(|strategy| strategy.pair.is_none())?;
        Some(Sampler::new(&self.space, strategy, self.movers(), watch))
    }

    fn movers(&self) -> &[u8] {
        self.movers.get_or_init(|| self.space.movers())
    }

    /// A found rule, and the strategy of its list. That may settle ties otherwise than the solver did.
    fn rule(&self, id: u32) -> Option<(&FoundRule, &Strategy)> {
        let mut all = self.rules.iter().flat_map(|list| list.rules.iter().map(|rule| (rule, &list.strategy)));
        all.nth(id as usize)
    }

    fn strategy_of_table(&self) -> Option<&Strategy> {
        match self.table.as_ref()?.rule {
            Some(id) => Some(self.rule(id)?.1),
            None => self.strategy.as_ref().ok(),
        }
    }

    fn show_table(&mut self, view: &TableView, watch: &Watch) -> Result<usize> {
        let current = self.table.take().filter(|table| table.serves(view));
        let optimal = self.strategy.as_ref().map_err(Fault::clone)?;
        let rule = view.rule.map(|id| self.rule(id).ok_or_else(no_such_rule)).transpose()?;
        let strategy = rule.map_or(optimal, |(_, strategy)| strategy);
        let mut table = match (current, rule) {
            (Some(table), _) => table,
            (None, None) => Table::new(&self.space, strategy, self.movers(), view, watch)?,
            (None, Some((rule, _))) => {
                Table::of_points(&self.space, strategy, self.movers(), rule.points.clone(), view, watch)?
            }
        };
        table.show(&self.space, strategy, view);
        Ok(self.table.insert(table).len())
    }

    fn simulator<'a>(&'a self, sources: &'a Sources) -> Simulator<'a> {
        Simulator { space: &self.space, strategy: self.strategy.as_ref().ok(), movers: self.movers(), sources }
    }
}

impl KeptZones {
    pub fn stands_for_ticks(&self) -> bool {
        self.ruler == Ruler::Ticks
    }

    fn player<'a>(&'a self, sources: &'a Sources, limits: Limits) -> Option<ZonePlay<'a>> {
        ZonePlay::new(&self.whole, self.strategy.as_ref().ok(), &self.ruler, sources, limits)
    }
}
