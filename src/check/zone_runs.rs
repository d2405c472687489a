//! Random runs on zones. Each move replays those before it, so runs share the beginnings that they have in common.

use super::outcomes::last_position;
use super::solution::Solution;
use crate::diagnostic::Step;
use crate::solve::Endless;
use crate::strategy::{Payoff, Run, Sample, draw};
use crate::value::Value;
use fastrand::Rng;

/// A run is cut off after so many.
const MAX_MOVES: usize = 300;

pub struct ZoneSampler<'a> {
    solution: &'a Solution,
    /// The payoff of a run that goes on for ever.
    endless: f64,
    /// The first is the start.
    forks: Vec<Fork>,
}

/// A position that some run has reached.
struct Fork {
    steps: Vec<Step>,
    /// Set where a run is decided, or cut off.
    end: Option<Sample>,
    /// The best move's outcomes. A run that is decided may have some, until it comes round to where it has been.
    ways: Vec<Way>,
}

struct Way {
    step: Step,
    probability: f64,
    /// Once a run has taken it.
    fork: Option<usize>,
}

impl<'a> ZoneSampler<'a> {
    pub fn new(solution: &'a Solution, endless: Endless) -> Option<ZoneSampler<'a>> {
        let endless = if endless == Endless::Free { 0.0 } else { 1.0 };
        let mut sampler = ZoneSampler { solution, endless, forks: Vec::new() };
        sampler.forks.push(sampler.fork(Vec::new())?);
        Some(sampler)
    }

    pub fn sample(&mut self, random: &mut Rng) -> Option<Sample> {
        self.walk(random, |fork| fork.end.is_some())?.end
    }

    /// The moves of the same run.
    pub fn steps(&mut self, random: &mut Rng, most: usize) -> Option<Vec<Step>> {
        Some(self.walk(random, |fork| fork.steps.len() >= most)?.steps.clone())
    }

    fn walk(&mut self, random: &mut Rng, is_last: impl Fn(&Fork) -> bool) -> Option<&Fork> {
        let mut at = 0;
        while !is_last(&self.forks[at]) && !self.forks[at].ways.is_empty() {
            let Fork { steps, ways, .. } = &self.forks[at];
            let outcome = draw(ways.iter().map(|way| way.probability), random);
            if ways[outcome].fork.is_none() {
                let next = self.fork([&steps[..], &[ways[outcome].step]].concat())?;
                self.forks[at].ways[outcome].fork = Some(self.forks.len());
                self.forks.push(next);
            }
            at = self.forks[at].ways[outcome].fork?;
        }
        Some(&self.forks[at])
    }

    fn fork(&self, steps: Vec<Step>) -> Option<Fork> {
        let run = self.solution.play(&steps).filter(|run| run.positions[0].value.is_some())?;
        let certain = match run.fate.as_ref().map(|fate| fate.payoff) {
            Some(Value::Number(payoff)) => Some(payoff),
            _ => None,
        };
        // A run that is sure to reach its goal is followed there, to see how long that takes.
        let is_settled = certain == Some(self.endless);
        let goes_on = run.error.is_none() && steps.len() < MAX_MOVES && !(is_settled && comes_round(&run));
        let mut ways = Vec::new();
        if let Some(best) = run.moves.iter().find(|offered| offered.best).filter(|_| goes_on) {
            for (outcome, way) in (0..).zip(&best.outcomes) {
                let step = Step { wait: best.wait, action: best.action, outcome };
                ways.push(Way { step, probability: way.probability, fork: None });
            }
        }
        let now = last_position(&run)?.time;
        let end = (is_settled || ways.is_empty()).then_some(Sample {
            // A run that misses its deadline is decided when that comes.
            time: run.positions[0].time_left.map_or(now, |deadline| now.min(deadline)),
            payoff: certain.map_or(Payoff::AtLeast(0.0), Payoff::Certain),
            is_cut_off: !is_settled && run.ended.is_none(),
        });
        Some(Fork { steps, end, ways })
    }
}

fn comes_round(run: &Run) -> bool {
    let Some((last, earlier)) = run.positions.split_last() else { return false };
    earlier.iter().any(|other| (&other.state, other.time_left) == (&last.state, last.time_left))
}
