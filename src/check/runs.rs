//! Many seeded runs under optimal play, for their spread.

use super::kept::Kept;
use super::solution::Solution;
use super::zone_runs::ZoneSampler;
use crate::diagnostic::Step;
use crate::limits::{Watch, now};
use crate::number::{decimal, rounded};
use crate::sheet;
use crate::strategy::{Payoff, Sample, Sampler};
use crate::value::Value;
use fastrand::Rng;
use serde::Serialize;

const MAX_RUNS: u32 = 100_000;
/// No further run is begun after so long.
const MAX_SECONDS: f64 = 10.0;
/// Sums of doubles are cut to so many digits to hide their rounding.
const DIGITS: usize = 12;

/// What the time of a run counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TimeUnit {
    /// The model's own units.
    Time,
    Steps,
    /// Regions do not tell how long a delay is.
    Regions,
}

/// Random runs from the (first) initial state. They prove nothing.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Runs {
    /// Fewer than were asked for if they took more than 10 seconds.
    pub runs: Vec<RunEnd>,
    pub unit: TimeUnit,
    /// Then a payoff is 1 if the property holds on the run, and otherwise 0.
    pub is_probability: bool,
    pub csv: String,
}

/// How one of the [`Runs`] ended.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RunEnd {
    /// Until it was decided, or cut off.
    pub time: f64,
    /// What it counts for in the mean that the value is. None if it was cut off before that was certain.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub payoff: Option<Value>,
    /// In place of a payoff: what it had come to by then. A mean that leaves such runs out is biased.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at_least: Option<f64>,
    /// It was too long to follow to its end.
    pub cut_off: bool,
}

/// Draws runs in either kind of game.
pub(super) enum AnySampler<'a> {
    States(Sampler<'a>),
    Zones(ZoneSampler<'a>),
}

impl AnySampler<'_> {
    fn sample(&mut self, seed: u32, number: u32) -> Option<Sample> {
        match self {
            AnySampler::States(sampler) => Some(sampler.sample(&mut random(seed, number))),
            AnySampler::Zones(sampler) => sampler.sample(&mut random(seed, number)),
        }
    }

    /// The first moves of a seed's first run.
    pub fn first_steps(&mut self, seed: u32, most: usize) -> Option<Vec<Step>> {
        match self {
            AnySampler::States(sampler) => Some(sampler.steps(&mut random(seed, 0), most)),
            AnySampler::Zones(sampler) => sampler.steps(&mut random(seed, 0), most),
        }
    }
}

fn random(seed: u32, number: u32) -> Rng {
    Rng::with_seed(u64::from(seed) << 32 | u64::from(number))
}

impl Solution {
    /// The same seed gives the same runs. None if there is no strategy.
    pub fn runs(&self, seed: u32, count: u32) -> Option<Runs> {
        let kept = self.kept.as_ref()?;
        let mut sampler = self.sampler()?;
        let started = now();
        let mut runs = Vec::new();
        for number in (0..count.min(MAX_RUNS)).take_while(|_| now() - started < MAX_SECONDS) {
            runs.push(RunEnd::new(sampler.sample(seed, number)?));
        }
        let unit = time_unit(kept);
        let is_probability = kept.is_probability();
        let mut csv = sheet::line(["run", unit.heading(), if is_probability { "holds" } else { "price" }, "cut_off"]);
        for (number, run) in (1..).zip(&runs) {
            let payoff = run.payoff.map(|payoff| payoff.to_string()).unwrap_or_default();
            csv += &sheet::line([u32::to_string(&number), decimal(run.time), payoff, run.cut_off.to_string()]);
        }
        Some(Runs { runs, unit, is_probability, csv })
    }

    pub(super) fn sampler(&self) -> Option<AnySampler<'_>> {
        let mut limits = self.request.limits;
        limits.seconds = Some(MAX_SECONDS);
        Some(match self.kept.as_ref()? {
            Kept::States(kept) => {
                AnySampler::States(kept.sampler(&Watch::silent(limits).charging(kept.space.budget()))?)
            }
            Kept::Zones(kept) => {
                AnySampler::Zones(ZoneSampler::new(self, kept.strategy.as_ref().ok()?.goals.endless())?)
            }
        })
    }
}

impl RunEnd {
    fn new(Sample { time, payoff, is_cut_off }: Sample) -> RunEnd {
        let (payoff, at_least) = match payoff {
            Payoff::Certain(sum) => (Some(Value::Number(rounded(sum, DIGITS))), None),
            Payoff::AtLeast(sum) => (None, Some(rounded(sum, DIGITS))),
        };
        RunEnd { time: rounded(time, DIGITS), payoff, at_least, cut_off: is_cut_off }
    }
}

impl TimeUnit {
    fn heading(self) -> &'static str {
        match self {
            TimeUnit::Time => "time",
            TimeUnit::Steps => "steps",
            TimeUnit::Regions => "regions",
        }
    }
}

pub(super) fn time_unit(kept: &Kept) -> TimeUnit {
    match kept {
        Kept::States(kept) if kept.is_dense() => TimeUnit::Regions,
        _ if kept.model().kind.is_timed() => TimeUnit::Time,
        _ => TimeUnit::Steps,
    }
}
