//! Where zones and a game of states give the same answer, which of them is tried next, and with how much work.
//!
//! What states take can be foretold fairly well, and what zones take cannot. So zones get a little less work than
//! states are expected to need, and states come next. If both run out, the work grows until one of them answers.
//! Work is counted and not timed, so one request always gets the same engine.

use super::costs::{Forecast, UNNOTICED};
use crate::diagnostic::Fault;
use crate::limits::Watch;

/// The limits that one method may reach where another does not.
const LIMITS_ON_SIZE: [&str; 4] = ["state-limit", "memory-limit", "deadline-limit", "clock-limit"];
/// The share of the states' forecast that zones may use up first.
const SHARE_FOR_ZONES: f64 = 0.6;
/// States may take so many times their forecast.
const MARGIN_FOR_STATES: f64 = 4.0;
/// Each try of zones has so many times the work of the one before.
const GROWTH: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Zones,
    /// Ticks or regions.
    States,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Try {
    method: Method,
    /// In the watch's simple operations. Infinite for the last try.
    work: f64,
}

/// Why a try gave no answer.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Setback {
    OutOfWork,
    /// More work would not help: it has reached a limit on its size.
    TooLarge,
}

/// The tries for one question.
#[derive(Default)]
pub struct Tries {
    latest: Option<Try>,
    /// What zones had in their latest try.
    zones_work: f64,
    ruled_out: Option<Method>,
}

/// Repeats an attempt to build and solve, until it gives an answer or no method is left to try.
/// `fault_in` finds what kept an outcome from being an answer.
pub fn in_turn<T>(
    watch: &Watch,
    mut attempt: impl FnMut(&mut Tries) -> T,
    fault_in: impl Fn(&T) -> Option<&Fault>,
) -> T {
    let mut tries = Tries::default();
    loop {
        let outcome = attempt(&mut tries);
        let is_too_large = fault_in(&outcome).is_some_and(|fault| LIMITS_ON_SIZE.contains(&fault.code));
        let setback =
            if watch.allow_any_work() { Some(Setback::OutOfWork) } else { is_too_large.then_some(Setback::TooLarge) };
        let goes_on = setback.is_some_and(|setback| tries.goes_on_after(setback));
        // All tries together have the time of one.
        watch.ignore_restarts(goes_on);
        if !goes_on {
            return outcome;
        }
    }
}

impl Tries {
    /// Gives the method to use now, and leaves the watch with the work that it may take.
    pub fn begin(&mut self, forecast: Forecast, watch: &Watch) -> Method {
        let Try { method, work } = self.next(forecast);
        watch.allow_work(work);
        method
    }

    /// Leaves it all to states, where zones have turned out not to serve.
    pub fn end(&mut self, watch: &Watch) {
        watch.allow_any_work();
        self.latest = None;
    }

    fn next(&mut self, forecast: Forecast) -> Try {
        let before_states = UNNOTICED.max(SHARE_FOR_ZONES * forecast.most);
        let next = match (self.ruled_out, self.latest.map(|latest| latest.method)) {
            (Some(Method::Zones), _) => Try { method: Method::States, work: f64::INFINITY },
            (Some(Method::States), _) => Try { method: Method::Zones, work: f64::INFINITY },
            (None, Some(Method::States)) if self.zones_work >= before_states => self.zones(GROWTH * self.zones_work),
            (None, Some(Method::States)) => self.zones(before_states.min(GROWTH * self.zones_work)),
            (None, None) if forecast.favours_zones => self.zones(before_states.min(UNNOTICED.max(forecast.least))),
            // Before their turn states get a try in between, as the layers of a long deadline may soon stop changing.
            (None, Some(Method::Zones)) if self.zones_work < before_states => {
                Try { method: Method::States, work: self.zones_work * GROWTH.sqrt() + forecast.least }
            }
            (None, _) => {
                self.zones_work = self.zones_work.max(before_states);
                Try { method: Method::States, work: MARGIN_FOR_STATES * self.zones_work / SHARE_FOR_ZONES }
            }
        };
        *self.latest.insert(next)
    }

    fn zones(&mut self, work: f64) -> Try {
        self.zones_work = work;
        Try { method: Method::Zones, work }
    }

    /// Whether zones have been tried, or passed over.
    pub fn has_begun(&self) -> bool {
        self.latest.is_some()
    }

    /// Whether another try is to follow one that gave no answer.
    fn goes_on_after(&mut self, setback: Setback) -> bool {
        let Some(latest) = self.latest.filter(|latest| latest.work.is_finite()) else { return false };
        if setback == Setback::TooLarge {
            self.ruled_out = Some(latest.method);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// All the work until one method answers, if each needs so much.
    fn total(forecast: Forecast, zones: f64, states: f64) -> f64 {
        let (mut tries, mut total) = (Tries::default(), 0.0);
        loop {
            let Try { method, work } = tries.next(forecast);
            let needed = if method == Method::Zones { zones } else { states };
            total += needed.min(work);
            if needed <= work {
                return total;
            }
            assert!(tries.goes_on_after(Setback::OutOfWork));
        }
    }

    fn amounts() -> impl Iterator<Item = f64> {
        (0..60).map(|power| 1e6 * 1.3_f64.powi(power))
    }

    #[test]
    fn a_right_forecast_wastes_little() {
        for (zones, states) in amounts().flat_map(|zones| amounts().map(move |states| (zones, states))) {
            let spent = total(Forecast { least: states, most: states, favours_zones: true }, zones, states);
            assert!(spent <= (1.0 + SHARE_FOR_ZONES) * states + UNNOTICED, "{zones} and {states}");
            assert!(spent <= (1.0 + 1.0 / SHARE_FOR_ZONES) * zones + UNNOTICED, "{zones} and {states}");
        }
    }

    #[test]
    fn no_forecast_makes_a_method_run_on_without_bound() {
        let forecast = Forecast { least: 1e7, most: 1e10, favours_zones: true };
        for (zones, states) in amounts().flat_map(|zones| amounts().map(move |states| (zones, states))) {
            let better = zones.min(states);
            let factor = if better < SHARE_FOR_ZONES * forecast.most / 2.0 { 5.5 } else { 15.0 };
            assert!(total(forecast, zones, states) <= factor * better + UNNOTICED, "{zones} and {states}");
        }
    }

    #[test]
    fn after_a_limit_the_other_method_has_the_last_try() {
        let (mut tries, forecast) = (Tries::default(), Forecast::UNKNOWN);
        assert_eq!(tries.next(forecast).method, Method::States);
        assert!(tries.goes_on_after(Setback::TooLarge));
        assert_eq!(tries.next(forecast), Try { method: Method::Zones, work: f64::INFINITY });
        assert!(!tries.goes_on_after(Setback::TooLarge));
    }
}
