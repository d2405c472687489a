//! Strategy tables. Rows are kept as numbers, and put into words only when asked for.

use super::decision::Follower;
use super::entry::{ClockGrid, Entry};
use super::merge::merge;
use super::optimal::{Point, Strategy};
use super::positions;
use super::row::{ClockRange, Row, RowEntries};
use super::view::{Column, TableView};
use crate::budget::{Buffer, Charge, bytes_of};
use crate::diagnostic::Result;
use crate::explore::Space;
use crate::limits::Watch;
use crate::sorting::StableSort;
use crate::source::Sources;
use std::ops::Range;

/// The work of taking one entry through all its cuts.
const MERGING_WORK: usize = 200;
/// The work of finding one entry's move, and of sorting it.
const ENTRY_WORK: usize = 50;
/// For sorting and merging, while a table is made.
const SCRATCH_BYTES_PER_ENTRY: u64 = 44;
/// For the rows in view, and for sorting them.
const VIEW_BYTES_PER_ROW: u64 = 12;

pub struct Table {
    entries: Vec<Entry>,
    /// Each row's entries. Its first is the earliest in play.
    parts: Vec<Range<u32>>,
    /// The rows in view.
    shown: Vec<u32>,
    /// The player whose turn it is in each state.
    movers: Vec<u8>,
    all_states: bool,
    unmerged: bool,
    /// The found rule whose rows these are.
    pub rule: Option<u32>,
    _charge: Charge,
}

impl Table {
    pub fn new(space: &Space, strategy: &Strategy, movers: &[u8], view: &TableView, watch: &Watch) -> Result<Table> {
        let points = if view.all_states {
            positions::all(space, strategy, movers, watch)?
        } else {
            positions::reachable(space, strategy, movers, watch)?
        };
        Table::of_points(space, strategy, movers, points.value, view, watch)
    }

    pub fn of_points(
        space: &Space,
        strategy: &Strategy,
        movers: &[u8],
        points: Vec<Point>,
        view: &TableView,
        watch: &Watch,
    ) -> Result<Table> {
        let mut charge = watch.charge(bytes_of::<Entry>(points.len()) + movers.len() as u64)?;
        let mut scratch = watch.charge(0)?;
        let mut follower = Follower::new(space, strategy, movers);
        let mut entries = Vec::with_capacity(points.len());
        for point in points {
            entries.push(Entry { point, decision: follower.decision(point), location: 0 });
            scratch.set(follower.bytes())?;
            watch.work(ENTRY_WORK)?;
        }
        drop(follower);
        scratch.set(SCRATCH_BYTES_PER_ENTRY * entries.len() as u64)?;

        let order_of_play = |entry: &Entry| (strategy.age(entry.point.memory), entry.point.state);
        // A region is more than a box of clock values, so dense-time rows stay as they are.
        let is_dense = space.model.kind.is_timed() && space.step().is_none();
        let mut parts: Vec<Range<u32>>;
        if view.unmerged || is_dense {
            entries.stable_sort_by_key(order_of_play);
            parts = (0..entries.len() as u32).map(|at| at..at + 1).collect();
        } else {
            parts = merge_by_location(&grid(space, strategy, movers), &mut entries, watch)?;
            for part in &parts {
                entries[part.start as usize..part.end as usize].stable_sort_by_key(order_of_play);
            }
            parts.stable_sort_by_key(|part| order_of_play(&entries[part.start as usize]));
        }
        drop(scratch);
        charge.add(parts.bytes() + VIEW_BYTES_PER_ROW * parts.len() as u64)?;
        let TableView { all_states, unmerged, rule, .. } = *view;
        Ok(Table {
            entries,
            parts,
            shown: Vec::new(),
            movers: movers.to_vec(),
            all_states,
            unmerged,
            rule,
            _charge: charge,
        })
    }

    /// Whether [`Table::show`] is enough for a view.
    pub fn serves(&self, view: &TableView) -> bool {
        self.all_states == view.all_states && self.unmerged == view.unmerged && self.rule == view.rule
    }

    fn part(&self, row: u32) -> &[Entry] {
        let part = &self.parts[row as usize];
        &self.entries[part.start as usize..part.end as usize]
    }

    fn owner<'a>(&self, space: &'a Space, row: u32) -> &'a str {
        space.player_name(self.movers[self.part(row)[0].point.state])
    }

    /// Filters and sorts the rows.
    pub fn show(&mut self, space: &Space, strategy: &Strategy, view: &TableView) {
        let mut shown: Vec<u32> = (0..self.parts.len() as u32).collect();
        if let Some(player) = &view.player {
            shown.retain(|&row| self.owner(space, row) == player);
        }
        if !view.filter.trim().is_empty() {
            let grid = &grid(space, strategy, &self.movers);
            shown.retain(|&row| RowEntries { grid, strategy, entries: self.part(row) }.describe(None).is_in(view));
        }
        if let Some(column) = view.sort {
            self.sort(space, strategy, column, &mut shown);
        }
        if view.descending {
            shown.reverse();
        }
        self.shown = shown;
    }

    /// A merged row counts as its first entry.
    fn sort(&self, space: &Space, strategy: &Strategy, column: Column, rows: &mut [u32]) {
        let first = |row: u32| self.part(row)[0];
        match column {
            Column::State => rows.stable_sort_by_key(|&row| space.values(first(row).point.state)),
            Column::Owner => rows.stable_sort_by_key(|&row| self.owner(space, row)),
            Column::Move => rows.stable_sort_by_key(|&row| {
                let decision = first(row).decision;
                (decision.then.action().map(|choice| space.bare_name(choice)), decision.wait)
            }),
            // The bits of non-negative doubles are in the doubles' order.
            Column::Value => rows.stable_sort_by_key(|&row| strategy.value(first(row).point).lower.to_bits()),
            Column::TimeLeft => rows.stable_sort_by_key(|&row| first(row).point.memory),
        }
    }

    /// Keeps the rows in view whose variables pass a test.
    pub fn retain(&mut self, space: &Space, keep: impl Fn(&[i32]) -> bool) {
        let mut shown = std::mem::take(&mut self.shown);
        shown.retain(|&row| keep(&space.values(self.part(row)[0].point.state)));
        self.shown = shown;
    }

    pub fn len(&self) -> usize {
        self.shown.len()
    }

    pub fn point(&self, row: usize) -> Option<Point> {
        Some(self.part(*self.shown.get(row)?)[0].point)
    }

    pub fn clock_ranges(&self, space: &Space, strategy: &Strategy, row: usize) -> Option<Vec<ClockRange>> {
        let entries = self.part(*self.shown.get(row)?);
        Some(RowEntries { grid: &grid(space, strategy, &self.movers), strategy, entries }.clock_ranges())
    }

    pub fn row(&self, space: &Space, strategy: &Strategy, sources: Option<&Sources>, row: usize) -> Option<Row> {
        let entries = self.part(*self.shown.get(row)?);
        Some(RowEntries { grid: &grid(space, strategy, &self.movers), strategy, entries }.describe(sources))
    }
}

fn grid<'a>(space: &'a Space, strategy: &Strategy, movers: &'a [u8]) -> ClockGrid<'a> {
    ClockGrid { space, movers, clocks: space.counting_clocks().collect(), counts_down: strategy.has_deadline() }
}

/// Reorders the entries, and gives the stretches that share a row.
fn merge_by_location(grid: &ClockGrid, entries: &mut [Entry], watch: &Watch) -> Result<Vec<Range<u32>>> {
    let mut locate = grid.space.locator(watch.budget());
    for entry in entries.iter_mut() {
        entry.location = locate(entry.point.state)?;
    }
    drop(locate);
    entries.stable_sort_by_key(|entry| entry.location);
    let mut parts = Vec::new();
    let mut offset = 0;
    for here in entries.chunk_by_mut(|a, b| a.location == b.location) {
        watch.work(MERGING_WORK * here.len())?;
        parts
            .extend(merge(grid, here).into_iter().map(|part| (offset + part.start) as u32..(offset + part.end) as u32));
        offset += here.len();
    }
    Ok(parts)
}
