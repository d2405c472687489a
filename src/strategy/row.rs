//! One row of a strategy table, in words.
//!
//! A row is to be taken literally: wherever it applies, each delay and command that fits its text keeps the value.

use super::entry::{ClockGrid, Entry, Wait};
use super::merge::common_wording;
use super::optimal::{Point, Strategy};
use super::pair::pair_text;
use super::run::Reading;
use super::view::TableView;
use crate::diagnostic::Place;
use crate::explore::Space;
use crate::model::VariableId;
use crate::number::{Rational, exact_text};
use crate::solve::{Approximate, Memory};
use crate::source::Sources;
use serde::Serialize;

/// What one player does in some states.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Row {
    /// The first state that the row covers.
    pub state_id: u32,
    /// The variables, without the clocks.
    pub state: String,
    /// The same, one by one.
    pub variables: Vec<Reading>,
    pub clocks: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_left: Option<String>,
    pub owner: String,
    /// The delay and the action in words.
    #[serde(rename = "move")]
    pub text: String,
    /// None in an untimed model.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delay: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub action: Option<String>,
    /// The proved digits of the value, or of the least and the greatest in a merged row. For a trade-off, of both.
    pub value: String,
    pub commands: Vec<Place>,
}

impl Row {
    /// Whether a view's player and filter let it through.
    pub(crate) fn is_in(&self, view: &TableView) -> bool {
        let Row { state, clocks, time_left, owner, text, value, .. } = self;
        if view.player.as_ref().is_some_and(|player| player != owner) {
            return false;
        }
        let line = [state, clocks, time_left.as_deref().unwrap_or_default(), owner, text, value].join(" ");
        let line = tightened(&line.to_lowercase());
        view.filter.split_whitespace().all(|word| has_word(&line, &word.to_lowercase()))
    }
}

const RELATIONS: [char; 3] = ['<', '=', '>'];

/// Without the spaces around relations, so that `x = 1` and `x=1` are one word.
pub fn tightened(text: &str) -> String {
    let mut tight = String::new();
    for word in text.split_whitespace() {
        let is_joined = tight.ends_with(RELATIONS) || word.starts_with(RELATIONS) || word.starts_with("!=");
        if !is_joined && !tight.is_empty() {
            tight.push(' ');
        }
        tight += word;
    }
    tight
}

/// A plain word may be a part of another. A comparison must be whole: `x=1` is not in `x=10` or `max=1`.
fn has_word(line: &str, word: &str) -> bool {
    if !word.contains(RELATIONS) {
        return line.contains(word);
    }
    let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    let is_in_number = |letter: char| letter.is_ascii_digit() || matches!(letter, '.' | '/');
    line.match_indices(word).any(|(at, _)| {
        let begins_earlier = word.starts_with(is_in_name) && line[..at].ends_with(|it| is_in_name(it) || it == '-');
        let goes_on = word.ends_with(is_in_number) && line[at + word.len()..].starts_with(is_in_number);
        !begins_earlier && !goes_on
    })
}

/// In ticks.
pub struct ClockRange {
    pub clock: VariableId,
    pub low: i32,
    /// None if the clock may have stopped counting.
    pub high: Option<i32>,
}

/// The entries that share a row. There is at least one, and the first is the earliest in play.
pub struct RowEntries<'a> {
    pub grid: &'a ClockGrid<'a>,
    pub strategy: &'a Strategy,
    pub entries: &'a [Entry],
}

impl RowEntries<'_> {
    /// Without `sources` the row has no commands.
    pub fn describe(&self, sources: Option<&Sources>) -> Row {
        let space = self.grid.space;
        let Entry { point, decision, .. } = self.entries[0];
        let end = self.strategy.moment(space, decision.end);
        let action = self.action_text();
        let shared_delay = decision.then.endless_delay().map(str::to_owned).or_else(|| self.until_text());
        let text = match (&shared_delay, &action) {
            (Some(delay), Some(action)) => format!("wait {delay}, then {action}"),
            (Some(delay), None) => format!("wait {delay}"),
            (None, _) => space.move_text(decision.wait, end, action.as_deref()),
        };
        let delay = shared_delay.unwrap_or_else(|| space.delay_text(decision.wait, end));
        Row {
            state_id: point.state.0,
            state: space.location_text(point.state),
            variables: Vec::new(),
            clocks: self.clocks_text(),
            time_left: self.strategy.has_deadline().then(|| self.time_left_text()),
            owner: space.player_name(self.grid.movers[point.state]).to_owned(),
            text,
            delay: space.model.kind.is_timed().then_some(delay),
            action,
            value: self.value_text(),
            commands: sources.map_or_else(Vec::new, |sources| self.commands(sources)),
        }
    }

    fn extremes<T: Copy + Ord>(&self, of: impl Fn(&Entry) -> T) -> (T, T) {
        let first = of(&self.entries[0]);
        self.entries[1..].iter().map(of).fold((first, first), |(low, high), value| (low.min(value), high.max(value)))
    }

    pub fn clock_ranges(&self) -> Vec<ClockRange> {
        let space = self.grid.space;
        let range = |&clock: &VariableId| {
            let (low, high) = self.extremes(|entry| space.value(entry.point.state, clock));
            ClockRange { clock, low, high: (high < space.cap_at(self.entries[0].point.state, clock)).then_some(high) }
        };
        self.grid.clocks.iter().map(range).collect()
    }

    /// The ranges of the clocks, what else tells regions apart, and the price paid if that is remembered.
    fn clocks_text(&self) -> String {
        let space = self.grid.space;
        let mut parts = Vec::new();
        let state = self.entries[0].point.state;
        for clock in space.counted_clocks(state) {
            let (low, high) = self.extremes(|entry| space.value(entry.point.state, clock));
            parts.push(space.clock_text(state, clock, low, high));
        }
        parts.extend(space.remarks(self.strategy.moment(space, self.entries[0].point)));
        if let Memory::Spent { levels, .. } = &self.strategy.profile.memory {
            parts.push(self.paid_text(levels));
        }
        parts.join(", ")
    }

    fn paid_text(&self, levels: &[Rational]) -> String {
        let (least, most) = self.extremes(|entry| entry.point.memory as usize);
        if most + 1 == levels.len() {
            format!("paid>={}", exact_text(&levels[least]))
        } else {
            format!("paid {}", range_text(exact_text(&levels[least]), exact_text(&levels[most])))
        }
    }

    fn time_left_text(&self) -> String {
        let (least, most) = self.extremes(|entry| entry.point.memory);
        range_text(time_text(self.grid.space, least), time_text(self.grid.space, most))
    }

    /// The action, named so that it is clear at the end of every entry's wait.
    fn action_text(&self) -> Option<String> {
        let decision = self.entries[0].decision;
        let ends = self.entries.iter().map(|entry| entry.decision.end.state);
        Some(self.grid.space.action_text_in(ends, decision.end.state, decision.then.action()?))
    }

    /// How the waits end, if they differ in length.
    fn until_text(&self) -> Option<String> {
        let space = self.grid.space;
        match common_wording(self.grid, self.entries)?.wait {
            Wait::Until(clock, value) => Some(format!(
                "until {}",
                space.clock_text(self.entries[0].point.state, clock, value, value).replacen('=', " = ", 1)
            )),
            Wait::Leaving(ticks) => Some(format!("until {} is left", time_text(space, ticks))),
            Wait::For(_) | Wait::Endless => None,
        }
    }

    fn value_text(&self) -> String {
        match &self.strategy.pair {
            Some(pair) => pair_text(pair.each_ref().map(|it| self.spread_text(&|point| it.values[point.state]))),
            None => self.spread_text(&|point| self.strategy.value(point)),
        }
    }

    fn spread_text(&self, value: &dyn Fn(Point) -> Approximate) -> String {
        let values = self.entries.iter().map(|entry| value(entry.point));
        let by_size = |a: &Approximate, b: &Approximate| a.lower.total_cmp(&b.lower);
        let low = values.clone().min_by(by_size).unwrap_or_default().proved_digits();
        if self.entries.len() == 1 {
            return low;
        }
        let high = values.max_by(by_size).unwrap_or_default().proved_digits();
        if low == high { low } else { format!("{low} to {high}") }
    }

    fn commands(&self, sources: &Sources) -> Vec<Place> {
        let space = self.grid.space;
        let Some(choice) = self.entries[0].decision.then.action() else { return Vec::new() };
        space.commands(choice).into_iter().map(|command| sources.place(space.model.commands[command].span)).collect()
    }
}

/// So many ticks or steps, in the model's units.
fn time_text(space: &Space, ticks: u32) -> String {
    exact_text(&(Rational::from(ticks) * space.step().unwrap_or(&Rational::ONE)))
}

fn range_text(low: String, high: String) -> String {
    if low == high { low } else { format!("{low}..{high}") }
}
