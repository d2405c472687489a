//! One property at one point, kept in memory with its strategies.

use super::columns::{action_groups, memory_reading, reading, split_variables};
use super::diagnostics::Diagnostics;
use super::document::write_document;
use super::input::Input;
use super::kept::{Kept, no_strategy};
use super::plan::Plan;
use super::report::{Event, Report};
use super::request::Request;
use super::row_filter::RowFilter;
use super::run;
use super::subject::subject;
use crate::budget::Budget;
use crate::diagnostic::{Fault, Step, flag};
use crate::limits::{Limits, Watch};
use crate::number::{Rational, exact_text, nearest, parse_fraction};
use crate::source::Sources;
use crate::strategy::{Column, Move, Row, Run, TableInfo, TableView, TimedStep};
use std::cell::RefCell;
use std::io::Write;
use std::ops::ControlFlow;

/// The formats of a strategy table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TableFormat {
    Csv,
    Json,
    /// One JSON object that also has the property, the constants and the value, with numbers as numbers.
    Document,
}

/// The answer to one property, with both sides' strategies to read and to play against.
pub struct Solution {
    report: Report,
    sources: Sources,
    pub(super) request: Request,
    /// None if no game was built.
    pub(crate) kept: Option<Kept>,
    /// It pays for what is kept, and for all that is later made of it.
    pub(super) budget: Budget,
}

struct Solved {
    report: Report,
    kept: Option<Kept>,
}

fn solve(
    request: &Request,
    input: &Input,
    budget: &Budget,
    listener: &mut dyn FnMut(Event),
) -> Result<Solved, Vec<Fault>> {
    let names = input.names();
    let plan = Plan::new(request, input, &names)?;
    if plan.sweep.point_count() > 1 || input.properties().len() > 1 {
        let fault = Fault::general("one-strategy", "A strategy is for one property and one value of each constant.");
        return Err(vec![fault.help(format!("Select one property{}, and give no range.", flag("--select")))]);
    }
    let listener = RefCell::new(listener);
    let progress = |progress| listener.borrow_mut()(Event::Progress(progress));
    let watch = Watch::new(request.limits, &progress).charging(budget);
    let mut run = run::Run::with_strategy(&plan, &watch);
    let mut results = Vec::new();
    let mut diagnostics = Diagnostics::of_plan(&plan);
    diagnostics.absorb(run.group(0, &mut |result| {
        listener.borrow_mut()(Event::Result(&result));
        results.push(result);
        ControlFlow::Continue(())
    }));
    let kept = run.game.map(|game| Kept::new(game, run.strategy));
    if let (Some(result), Some(initial_states)) = (results.first_mut(), kept.as_ref().and_then(Kept::initial_states)) {
        result.subject = subject(&plan, initial_states);
    }
    Ok(Solved { report: diagnostics.report(results, &input.sources), kept })
}

impl Solution {
    /// The request must have at most one property to check, and no range.
    pub fn new(request: &Request) -> Solution {
        Solution::with_listener(request, &mut |_| ())
    }

    pub fn with_listener(request: &Request, listener: &mut dyn FnMut(Event)) -> Solution {
        Solution::within(request, Budget::new(request.limits.most_bytes()), listener)
    }

    pub(super) fn within(request: &Request, budget: Budget, listener: &mut dyn FnMut(Event)) -> Solution {
        let input = Input::new(request);
        let Solved { report, kept } = solve(request, &input, &budget, listener).unwrap_or_else(|errors| Solved {
            report: Diagnostics::of_errors(errors).report(Vec::new(), &input.sources),
            kept: None,
        });
        Solution { report, sources: input.sources, request: request.clone(), kept, budget }
    }

    /// For further work on what is kept.
    pub(super) fn watch(&self, limits: Limits) -> Watch<'static> {
        Watch::silent(limits).charging(&self.budget)
    }

    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Makes a table the current one, which [`Solution::rows`] and the like then read.
    pub fn table(&mut self, view: &TableView) -> TableInfo {
        self.show_table(view)
            .unwrap_or_else(|fault| TableInfo { unavailable: Some(reason(&fault)), ..TableInfo::default() })
    }

    fn show_table(&mut self, view: &TableView) -> Result<TableInfo, Fault> {
        let watch = self.watch(self.request.limits);
        let kept = self.kept.as_mut().ok_or_else(no_strategy)?;
        let filter = RowFilter::read(&view.filter, &self.request);
        let by_words = TableView { filter: filter.words.clone(), ..view.clone() };
        let mut rows = kept.show_table(&by_words, &watch)?;
        if filter.has_conditions() {
            rows = kept.narrow_table(&filter).ok_or_else(no_strategy)?;
        }
        let model = kept.model();
        let players =
            (0..model.players.len().max(1)).map(|player| model.player_name(player as u8).to_owned()).collect();
        let (varying, constant) = split_variables(kept, rows);
        Ok(TableInfo {
            rows: rows as u32,
            players,
            has_time_left: kept.has_deadline(),
            varying,
            constant,
            groups: if view.sort == Some(Column::Move) { action_groups(kept, rows) } else { Vec::new() },
            has_rules: kept.suits_rules(),
            unavailable: None,
        })
    }

    /// The rows of the current table, from `start` on.
    pub fn rows(&self, start: usize) -> impl Iterator<Item = Row> {
        (start..).map_while(|row| {
            let kept = self.kept.as_ref()?;
            let (model, values) = (kept.model(), kept.row_values(row)?);
            let discrete = model.variable_ids().filter(|&id| !model.variables[id].is_clock());
            let variables = discrete.map(|id| reading(kept, id, &values)).chain(memory_reading(kept, row)).collect();
            Some(Row { variables, ..kept.row(row, Some(&self.sources))? })
        })
    }

    /// Every move at the first position that a row covers.
    pub fn alternatives(&self, row: usize) -> Vec<Move> {
        self.kept
            .as_ref()
            .and_then(|kept| kept.alternatives(row, &self.sources, self.request.limits))
            .unwrap_or_default()
    }

    /// Writes the current table. No CSV cell can become a spreadsheet formula.
    pub fn write_table(&self, format: TableFormat, out: &mut dyn Write) -> std::io::Result<()> {
        let columns = self.columns();
        let names = || columns.iter().map(|column| column.name);
        let rows = (0..).map_while(|row| self.kept.as_ref()?.row(row, None));
        match format {
            TableFormat::Document => match (&self.kept, self.report.results.first()) {
                (Some(kept), Some(result)) => write_document(kept, result, out),
                _ => Err(std::io::Error::other(no_strategy().message.clone())),
            },
            TableFormat::Csv => {
                out.write_all(crate::sheet::line(names()).as_bytes())?;
                for row in rows {
                    let cells = columns.iter().map(|column| (column.cell)(&row).unwrap_or_default());
                    out.write_all(crate::sheet::line(cells).as_bytes())?;
                }
                Ok(())
            }
            TableFormat::Json => {
                out.write_all(b"[")?;
                for (number, row) in rows.enumerate() {
                    out.write_all(if number == 0 { b"\n" } else { b",\n" })?;
                    let cells = columns.iter().map(|column| (column.cell)(&row));
                    serde::Serializer::collect_map(&mut serde_json::Serializer::new(&mut *out), names().zip(cells))?;
                }
                out.write_all(b"\n]\n")
            }
        }
    }

    fn columns(&self) -> Vec<FileColumn> {
        let is_timed = self.kept.as_ref().is_some_and(|kept| kept.model().kind.is_timed());
        // With `F0`, an untimed strategy remembers the price paid, in the place of clocks.
        let remembers = self.rows(0).next().is_some_and(|row| !row.clocks.is_empty());
        let mut columns = vec![FileColumn { name: "state", cell: |row| Some(&row.state) }];
        if is_timed || remembers {
            columns.push(FileColumn { name: "clocks", cell: |row| Some(&row.clocks) });
        }
        if self.kept.as_ref().is_some_and(Kept::has_deadline) {
            columns.push(FileColumn { name: "time_left", cell: |row| row.time_left.as_deref() });
        }
        columns.push(FileColumn { name: "owner", cell: |row| Some(&row.owner) });
        columns.push(FileColumn { name: "move", cell: |row| Some(&row.text) });
        if is_timed {
            columns.push(FileColumn { name: "delay", cell: |row| row.delay.as_deref() });
        }
        columns.push(FileColumn { name: "action", cell: |row| row.action.as_deref() });
        columns.push(FileColumn { name: "value", cell: |row| Some(&row.value) });
        columns
    }

    /// Replays steps from the (first) initial state. None if no game was built; a faulty one will do.
    pub fn play(&self, steps: &[Step]) -> Option<Run> {
        self.play_timed(&steps.iter().copied().map(TimedStep::from).collect::<Vec<_>>())
    }

    /// Like [`Solution::play`], for steps that may name their delays.
    pub fn play_timed(&self, steps: &[TimedStep]) -> Option<Run> {
        self.kept.as_ref()?.play(steps, &self.sources, self.request.limits)
    }

    /// The moves at the end of a run that have just this delay, such as `2.5` or `1/3`. The error says why there are none.
    pub fn moves_after(&self, steps: &[TimedStep], delay: &str) -> Result<Vec<Move>, String> {
        let delay = parse_fraction(delay).filter(|delay| *delay >= Rational::ZERO);
        let delay = delay.ok_or("A delay is a number from 0 up, such as 2, 0.25 or 1/3.")?;
        let moves = self.kept.as_ref().and_then(|it| it.moves_after(steps, &delay, &self.sources, self.request.limits));
        moves.ok_or("There is no game to play.")?.map_err(|refusal| {
            let time_left = self.play_timed(steps).and_then(|run| run.positions.last()?.time_left);
            if time_left.is_some_and(|left| nearest(&delay) > left) {
                format!("The deadline would pass during a delay of {}.", exact_text(&delay))
            } else {
                refusal
            }
        })
    }
}

/// A fault and its advice, as one text.
pub fn reason(fault: &Fault) -> String {
    format!("{} {}", fault.message, fault.help.as_deref().unwrap_or("")).trim_end().to_owned()
}

/// A column of a table that is written to a file.
struct FileColumn {
    name: &'static str,
    cell: fn(&Row) -> Option<&str>,
}
