//! The stated limits, and the watch that enforces those on time and memory while work goes on.

use crate::budget::{Budget, Charge};
use crate::diagnostic::{Fault, Result, flag};
use serde::{Deserialize, Serialize};
use std::cell::Cell;

pub(crate) const MAX_TEXT_BYTES: usize = 16 << 20;
/// Bounds every recursion over expressions, so that it fits the small stack of a Web Worker.
pub(crate) const MAX_NESTING: u32 = 500;
/// Operators and operands in a model or a property, once formulas and renamings are written out.
pub(crate) const MAX_EXPANSION: u64 = 5_000_000;
pub(crate) const MAX_NUMBER_BITS: usize = 1 << 14;
pub(crate) const MAX_ERRORS: usize = 50;
pub(crate) const MAX_PLAYERS: usize = 250;
/// A zone has a bound for each pair of clocks, so one takes half a megabyte here.
pub(crate) const MAX_CLOCKS: usize = 250;
/// How far a variable may stray from its declared range.
pub(crate) const MAX_OVERSHOOT: i64 = 1024;
/// In ticks or steps.
pub(crate) const MAX_DEADLINE: u64 = 10_000_000;
/// Operators and conditions in one LTL formula.
pub(crate) const MAX_PATH_PARTS: usize = 3000;
/// The same, counting only the longest operand of each `&` and `|`. This bounds the recursions over a formula.
pub(crate) const MAX_NESTED_PATH_PARTS: usize = 200;
pub(crate) const MAX_AUTOMATON_STATES: usize = 100_000;
/// Conjunctions in one disjunctive normal form, which takes quadratic time to simplify.
pub(crate) const MAX_AUTOMATON_CLAUSES: usize = 1024;
pub(crate) const MAX_SWEEP_POINTS: usize = 100_000;
pub(crate) const MAX_TABLE_ROWS: usize = 10_000_000;

const DEFAULT_STATES: u32 = 50_000_000;
const DEFAULT_MEMORY_MB: u32 = if cfg!(target_arch = "wasm32") { 1500 } else { 4000 };
const DEFAULT_SECONDS: f64 = 600.0;
/// For fractions that nobody asked for, tried only because floating point left a question open.
const DEFAULT_FALLBACK_SECONDS: f64 = 20.0;

/// The limits that a user can move. `None` keeps the default.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct Limits {
    /// The most states in one game.
    pub states: Option<u32>,
    /// The most memory for all the work on one request, in megabytes.
    pub memory_mb: Option<u32>,
    /// The longest time for building one game, or for answering one property on it.
    pub seconds: Option<f64>,
}

impl Limits {
    pub(crate) fn most_states(self) -> u32 {
        self.states.unwrap_or(DEFAULT_STATES)
    }

    pub(crate) fn most_bytes(self) -> u64 {
        u64::from(self.memory_mb.unwrap_or(DEFAULT_MEMORY_MB)) << 20
    }
}

/// What long work is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Phase {
    /// Counts states.
    Exploring,
    /// Counts states, or units of time left where there is a deadline.
    Solving,
}

/// How far long work has come.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Progress {
    pub phase: Phase,
    pub done: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total: Option<u32>,
}

/// Seconds since some fixed moment.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn now() -> f64 {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    START.get_or_init(std::time::Instant::now).elapsed().as_secs_f64()
}

/// Seconds since some fixed moment. Windows, workers and Node all have a global `performance`.
#[cfg(target_arch = "wasm32")]
pub(crate) fn now() -> f64 {
    use wasm_bindgen::JsCast;
    thread_local! {
        static CLOCK: Option<web_sys::Performance> = js_sys::Reflect::get(&js_sys::global(), &"performance".into())
            .ok()
            .filter(|clock| clock.is_object())
            .map(JsCast::unchecked_into);
    }
    CLOCK.with(|clock| clock.as_ref().map_or_else(js_sys::Date::now, web_sys::Performance::now)) / 1000.0
}

/// Ends a try after which another method takes over, so that no user sees it.
pub(crate) fn out_of_work() -> Fault {
    Fault::general("work-limit", "This method took too long, and was given up.")
}

/// Is told of all long work. It reports progress, and ends the work at a limit.
pub(crate) struct Watch<'a> {
    limits: Limits,
    budget: Budget,
    listener: &'a dyn Fn(Progress),
    progress: Cell<Progress>,
    /// Work since the clock was last read: reading it is too slow for inner loops.
    unclocked: Cell<usize>,
    /// All work before that, and how much of it there may be.
    clocked: Cell<u64>,
    most_work: Cell<u64>,
    has_run_out: Cell<bool>,
    ignores_restarts: Cell<bool>,
    reported: Cell<f64>,
    deadline: Cell<f64>,
    allowed: Cell<f64>,
}

const WORK_PER_READING: usize = 1 << 16;
const SECONDS_PER_REPORT: f64 = 0.1;

impl<'a> Watch<'a> {
    pub fn new(limits: Limits, listener: &'a dyn Fn(Progress)) -> Watch<'a> {
        let watch = Watch {
            limits,
            budget: Budget::new(limits.most_bytes()),
            listener,
            progress: Cell::new(Progress { phase: Phase::Exploring, done: 0, total: None }),
            unclocked: Cell::new(0),
            clocked: Cell::new(0),
            most_work: Cell::new(u64::MAX),
            has_run_out: Cell::new(false),
            ignores_restarts: Cell::new(false),
            reported: Cell::new(now()),
            deadline: Cell::new(0.0),
            allowed: Cell::new(0.0),
        };
        watch.restart();
        watch
    }

    pub fn silent(limits: Limits) -> Watch<'static> {
        Watch::new(limits, &|_| ())
    }

    /// A watch of its own for a side search, which gives up at so many states.
    /// It tells the same listener, and charges the same budget.
    pub fn giving_up_at(&self, states: u32) -> Watch<'a> {
        let limits = Limits { states: Some(states.min(self.limits.most_states())), ..self.limits };
        let watch = Watch::new(limits, self.listener).charging(&self.budget);
        if self.ignores_restarts.get() {
            watch.deadline.set(self.deadline.get());
        }
        watch
    }

    /// Makes it charge a budget that others have charged before, in place of one of its own.
    pub fn charging(self, budget: &Budget) -> Watch<'a> {
        Watch { budget: budget.clone(), ..self }
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Takes bytes from the budget, until the charge is dropped. Call it before they are allocated.
    pub fn charge(&self, bytes: u64) -> Result<Charge> {
        self.budget.charge(bytes)
    }

    /// Starts the time limit afresh.
    pub fn restart(&self) {
        if self.ignores_restarts.get() {
            return;
        }
        self.allowed.set(self.limits.seconds.unwrap_or(DEFAULT_SECONDS));
        self.deadline.set(now() + self.allowed.get());
        self.clocked.set(self.work_done());
        self.unclocked.set(0);
    }

    /// While this is set, the time limit runs on through [`Watch::restart`].
    pub fn ignore_restarts(&self, ignores: bool) {
        self.ignores_restarts.set(ignores);
    }

    pub fn work_done(&self) -> u64 {
        self.clocked.get().saturating_add(self.unclocked.get() as u64)
    }

    /// Fails with [`out_of_work`] after so much more work, which may be infinite.
    pub fn allow_work(&self, work: f64) {
        self.most_work.set(self.work_done().saturating_add(work as u64));
    }

    /// Whether the work that was allowed is used up, so that what came of it may be incomplete.
    pub fn has_run_out(&self) -> bool {
        self.has_run_out.get()
    }

    /// Lifts the bound on work, and tells whether it had been reached.
    pub fn allow_any_work(&self) -> bool {
        self.most_work.set(u64::MAX);
        self.has_run_out.replace(false)
    }

    /// Shortens the time left for an attempt at fractions, unless the user has set the limit.
    pub fn begin_fallback(&self) {
        let deadline = now() + DEFAULT_FALLBACK_SECONDS;
        if self.limits.seconds.is_none() && deadline < self.deadline.get() {
            self.allowed.set(DEFAULT_FALLBACK_SECONDS);
            self.deadline.set(deadline);
        }
    }

    pub fn at(&self, phase: Phase, done: usize, total: Option<usize>) {
        self.progress.set(Progress { phase, done: done as u32, total: total.map(|total| total as u32) });
    }

    /// Accounts for about `amount` simple operations. Once it has failed, it keeps failing.
    #[inline]
    pub fn work(&self, amount: usize) -> Result<()> {
        self.unclocked.set(self.unclocked.get().saturating_add(amount));
        if self.unclocked.get() < WORK_PER_READING { Ok(()) } else { self.read_clock() }
    }

    #[cold]
    fn read_clock(&self) -> Result<()> {
        let time = now();
        if time > self.deadline.get() {
            let message = format!("The work reached the time limit of {} s.", self.allowed.get());
            return Err(Fault::general("time-limit", message)
                .help(format!("Raise the time limit{}, or use smaller constants.", flag("--max-seconds"))));
        }
        if self.work_done() > self.most_work.get() {
            self.has_run_out.set(true);
            return Err(out_of_work());
        }
        self.clocked.set(self.work_done());
        self.unclocked.set(0);
        if time - self.reported.get() > SECONDS_PER_REPORT {
            self.reported.set(time);
            (self.listener)(self.progress.get());
        }
        Ok(())
    }

    pub fn most_states(&self) -> usize {
        self.limits.most_states() as usize
    }

    pub fn states(&self, count: usize) -> Result<()> {
        let limit = self.limits.most_states();
        if count as u64 <= u64::from(limit) {
            return Ok(());
        }
        Err(Fault::general("state-limit", format!("The game has more than {limit} states.")).help(format!(
            "Use smaller constants or narrower ranges, or raise the limit on states{}.",
            flag("--max-states")
        )))
    }
}
