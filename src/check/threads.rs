//! Spreads the groups of a sweep over threads, and delivers the results in the order of one thread.
//!
//! The threads have equal shares of the memory. A group for which its share is too small is begun again with half as
//! many threads, so that every answer and every refusal is the one that a single thread would give.

use super::diagnostics::Diagnostics;
use super::plan::Plan;
use super::report::{CheckResult, Event};
use super::run::Run;
use crate::budget::Budget;
use crate::limits::{Progress, Watch};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};

/// As on a main thread, which the limit on nesting is set for.
const STACK_BYTES: usize = 8 << 20;
const MAX_THREADS: usize = 256;

struct Message {
    group: usize,
    news: News,
}

enum News {
    Progress(Progress),
    Result(Box<CheckResult>),
    Done(Box<Diagnostics>),
    /// The group was given up, as its share of the memory was too small.
    Crowded,
}

/// The groups that no thread has taken yet.
struct Queue {
    next: AtomicUsize,
    /// Moves down when a group ends the sweep.
    end: AtomicUsize,
}

impl Queue {
    fn is_wanted(&self, group: usize) -> bool {
        group < self.end.load(Relaxed)
    }

    fn take(&self) -> Option<usize> {
        Some(self.next.fetch_add(1, Relaxed)).filter(|&group| self.is_wanted(group))
    }
}

pub fn count(plan: &Plan) -> usize {
    let groups = plan.sweep.group_count();
    if groups == 1 {
        return 1;
    }
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    plan.request.threads.map_or_else(cores, |threads| threads as usize).min(groups).min(MAX_THREADS)
}

/// How far the results have been passed on.
struct Delivery {
    diagnostics: Diagnostics,
    /// The first group that is not done.
    group: usize,
    /// How many of its results have been.
    results: usize,
}

pub fn run_groups(plan: &Plan, listener: &mut dyn FnMut(Event)) -> Diagnostics {
    let mut delivery = Delivery { diagnostics: Diagnostics::of_plan(plan), group: 0, results: 0 };
    let mut threads = count(plan);
    while threads > 0 && delivery.group < plan.sweep.group_count() && !delivery.diagnostics.ends_sweep() {
        run_on(threads, plan, &mut delivery, listener);
        threads = (threads / 2).min(plan.sweep.group_count() - delivery.group);
    }
    delivery.diagnostics
}

/// Goes on until the sweep ends, or a group is crowded.
fn run_on(threads: usize, plan: &Plan, delivery: &mut Delivery, listener: &mut dyn FnMut(Event)) {
    let queue = &Queue { next: AtomicUsize::new(delivery.group), end: AtomicUsize::new(plan.sweep.group_count()) };
    let (sender, receiver) = mpsc::channel();
    std::thread::scope(|scope| {
        let mut started = 0;
        for _ in 0..threads {
            let sender = sender.clone();
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            started += usize::from(thread.spawn_scoped(scope, move || work(plan, threads, queue, &sender)).is_ok());
        }
        if started == 0 {
            work(plan, 1, queue, &sender);
        }
        drop(sender);
        delivery.pass_on(receiver, listener);
    });
}

fn work(plan: &Plan, threads: usize, queue: &Queue, sender: &Sender<Message>) {
    let current = Cell::new(0);
    // Sending fails only once nobody listens any more.
    let send = |news| _ = sender.send(Message { group: current.get(), news });
    let progress = |progress| send(News::Progress(progress));
    let share = Budget::new(plan.request.limits.most_bytes() / threads as u64);
    let watch = Watch::new(plan.request.limits, &progress).charging(&share);
    let is_crowded = || threads > 1 && share.has_refused();
    let mut run = Run::new(plan, &watch);
    while let Some(group) = queue.take() {
        current.set(group);
        let diagnostics = run.group(group, &mut |result| {
            if is_crowded() {
                return ControlFlow::Break(());
            }
            send(News::Result(Box::new(result)));
            if queue.is_wanted(group) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        if is_crowded() {
            queue.end.fetch_min(group + 1, Relaxed);
            return send(News::Crowded);
        } else if diagnostics.ends_sweep() {
            queue.end.fetch_min(group + 1, Relaxed);
        }
        send(News::Done(Box::new(diagnostics)));
    }
}

impl Delivery {
    /// Passes on the news of one group after another, holding back what comes early.
    fn pass_on(&mut self, receiver: Receiver<Message>, listener: &mut dyn FnMut(Event)) {
        let mut held: BTreeMap<usize, Vec<News>> = BTreeMap::new();
        // A group that is begun again repeats its first results.
        let mut repeated = self.results;
        for Message { group, news } in receiver {
            if group == self.group || !matches!(news, News::Progress(_)) {
                held.entry(group).or_default().push(news);
            }
            while !self.diagnostics.ends_sweep()
                && let Some(due) = held.remove(&self.group)
            {
                for news in due {
                    match news {
                        News::Progress(progress) => listener(Event::Progress(progress)),
                        News::Result(_) if repeated > 0 => repeated -= 1,
                        News::Result(result) => {
                            listener(Event::Result(&result));
                            self.results += 1;
                        }
                        News::Done(found) => {
                            self.diagnostics.absorb(*found);
                            (self.group, self.results, repeated) = (self.group + 1, 0, 0);
                        }
                        News::Crowded => return,
                    }
                }
            }
        }
    }
}
