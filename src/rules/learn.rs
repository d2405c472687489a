//! Finds a short decision list that makes a good move in every situation that it lets arise.
//!
//! Rules are added one by one, each the widest found that makes no bad move among the decisions still open
//! (separate and conquer, with conditions grown by information gain as in Quinlan's FOIL). A rule settles ties,
//! so fewer situations can arise after it, and those need no rule. The search is repeated with seeded noise, on all
//! situations and on those that the best list lets arise, and is bounded by counting its work, not by the clock.

use super::features::{Comparison, Features, NO_CASE, Scale, Test};
use super::moves::MoveId;
use super::situations::Situations;
use crate::budget::{Buffer, Charge, bytes_of};
use crate::diagnostic::{Fault, Result};
use crate::limits::Watch;
use crate::sorting::StableSort;
use fastrand::Rng;
use std::cell::Cell;

pub const MAX_RULES: usize = 2000;
/// In values of features looked at. The first list must be found within the one, and is improved within the other.
const MAX_WORK: usize = 3_000_000_000;
const IMPROVING_WORK: usize = 40_000_000;
const MAX_ATTEMPTS: usize = 40;
/// Every so many attempts begin afresh on all situations.
const FRESH_EVERY: usize = 3;
/// The share by which a score is raised at most, at random.
const NOISE: f64 = 0.5;
/// What a step in the graph of situations costs, compared with looking at one value.
const WORK_PER_STEP: usize = 4;
/// For the lists of the situations that arise and are open, and for counting by value.
const BYTES_PER_SITUATION: u64 = 24;
/// For which are good and usable, and for the covers.
const BYTES_PER_OFFER: u64 = 12;

/// A rule before it is written out.
#[derive(Clone, PartialEq)]
pub struct Draft {
    pub tests: Vec<Test>,
    pub id: MoveId,
}

/// Fewer rules come first, and then fewer tests.
pub fn size(list: &[Draft]) -> (usize, usize) {
    (list.len(), list.iter().map(|draft| draft.tests.len()).sum())
}

/// The values that one feature takes in the decisions.
struct Column {
    scale: Scale,
    /// Ascending.
    values: Vec<i32>,
    /// By situation, the place of its value among them.
    ranks: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Count {
    good: u32,
    bad: u32,
}

/// The open decisions in which a move is possible and a condition holds.
#[derive(Clone, Default)]
struct Cover {
    good: Vec<u32>,
    bad: Vec<u32>,
}

pub struct Learner<'a> {
    situations: &'a Situations,
    columns: Vec<Column>,
    move_count: usize,
    watch: &'a Watch<'a>,
    work: Cell<usize>,
    /// Past so much work, rules are found more hastily and no longer pruned.
    careful_until: Cell<usize>,
    _charge: Charge,
}

impl<'a> Learner<'a> {
    pub fn new(
        situations: &'a Situations,
        features: &Features,
        move_count: usize,
        watch: &'a Watch<'a>,
    ) -> Result<Self> {
        let count = situations.list.len();
        let mut charge =
            watch.charge(BYTES_PER_SITUATION * count as u64 + BYTES_PER_OFFER * situations.offers.len() as u64)?;
        let column = |feature| {
            watch.work(WORK_PER_STEP * count)?;
            charge.add(bytes_of::<u32>(count))?;
            let read = |at: usize| features.value(feature, situations.list[at].point);
            let all = 0..situations.list.len();
            let mut values: Vec<i32> = all.clone().filter(|&at| situations.list[at].is_decision).map(read).collect();
            values.sort_unstable();
            values.dedup();
            values.shrink_to_fit();
            charge.add(values.bytes())?;
            let ranks = all.map(|at| values.partition_point(|&value| value < read(at)) as u32).collect();
            Ok(Column { scale: features.scale(feature), values, ranks })
        };
        let columns = (0..features.count()).map(column).collect::<Result<_>>()?;
        Ok(Learner {
            situations,
            columns,
            move_count,
            watch,
            work: Cell::new(0),
            careful_until: Cell::new(MAX_WORK / 4),
            _charge: charge,
        })
    }

    /// The shortest list that was found.
    pub fn learn(&self) -> Result<Vec<Draft>> {
        let good: Vec<bool> = self.situations.offers.iter().map(|offer| offer.is_good).collect();
        let first = self.cover_all(good.clone(), &mut || 1.0)?;
        let attempt_work = self.work.get();
        self.careful_until.set(attempt_work + IMPROVING_WORK);
        let mut best = self.pruned(first)?;
        let mut latest = best.clone();
        let mut random = Rng::with_seed(0);
        for attempt in 1..MAX_ATTEMPTS {
            if best.len() <= 1 || self.work.get() + attempt_work > self.careful_until.get() {
                break;
            }
            let usable = if attempt % FRESH_EVERY == 0 { good.clone() } else { self.staying_within(&latest)? };
            match self.cover_all(usable, &mut || 1.0 + NOISE * random.f64()) {
                Ok(list) => latest = self.pruned(list)?,
                Err(fault) if fault.code == "rules-limit" => break,
                Err(fault) => return Err(fault),
            }
            if size(&latest) < size(&best) {
                best.clone_from(&latest);
            }
        }
        Ok(best)
    }

    fn spend(&self, work: usize) -> Result<()> {
        self.work.set(self.work.get().saturating_add(work));
        if self.work.get() > MAX_WORK { Err(no_short_list()) } else { self.watch.work(work) }
    }

    fn is_careful(&self) -> bool {
        self.work.get() < self.careful_until.get()
    }

    fn passes(&self, test: Test, at: u32) -> bool {
        let column = &self.columns[test.feature];
        test.passes(column.values[column.ranks[at as usize] as usize])
    }

    fn holds(&self, tests: &[Test], at: u32) -> bool {
        tests.iter().all(|&test| self.passes(test, at))
    }

    /// The offer that a rule takes in a decision, if it applies.
    fn offer_of(&self, draft: &Draft, at: u32) -> Option<usize> {
        let mut offers = self.situations.list[at as usize].offers.clone();
        offers.find(|&offer| self.situations.offers[offer].id == draft.id).filter(|_| self.holds(&draft.tests, at))
    }

    /// The situations that can arise if each decision has only the offers that `narrow` leaves of its own.
    /// None if it has no answer for one.
    fn arising(&self, narrow: impl Fn(u32) -> Option<Vec<usize>>) -> Result<Option<Vec<u32>>> {
        let situations = self.situations;
        let mut found: Vec<u32> = (0..situations.starts as u32).collect();
        let mut seen = vec![false; situations.list.len()];
        seen[..situations.starts].fill(true);
        let mut next = 0;
        while let Some(&at) = found.get(next) {
            let situation = &situations.list[at as usize];
            self.spend(WORK_PER_STEP * situation.offers.len())?;
            let mut take = |offer: usize| {
                let targets = situations.targets(offer).iter();
                found.extend(targets.filter(|&&target| !std::mem::replace(&mut seen[target as usize], true)));
            };
            if situation.is_decision {
                let Some(offers) = narrow(at) else { return Ok(None) };
                offers.into_iter().for_each(take);
            } else {
                situation.offers.clone().for_each(&mut take);
            }
            next += 1;
        }
        Ok(Some(found))
    }

    /// The situations that a list lets arise. None if it has no move or a bad one in any of them.
    fn arising_under(&self, list: &[Draft]) -> Result<Option<Vec<u32>>> {
        self.arising(|at| {
            self.work.set(self.work.get() + list.len());
            let offer = list.iter().find_map(|draft| self.offer_of(draft, at))?;
            self.situations.offers[offer].is_good.then(|| vec![offer])
        })
    }

    /// By offer, whether it is good and leads only to situations that a sound list lets arise.
    fn staying_within(&self, list: &[Draft]) -> Result<Vec<bool>> {
        let situations = self.situations;
        let mut arises = vec![false; situations.list.len()];
        for at in self.arising_under(list)?.unwrap_or_default() {
            arises[at as usize] = true;
        }
        let stays = |offer: usize| situations.targets(offer).iter().all(|&target| arises[target as usize]);
        Ok((0..situations.offers.len()).map(|offer| situations.offers[offer].is_good && stays(offer)).collect())
    }

    /// A list that takes only `usable` offers. Scores are multiplied by `noise`.
    fn cover_all(&self, mut usable: Vec<bool>, noise: &mut dyn FnMut() -> f64) -> Result<Vec<Draft>> {
        let situations = &self.situations.list;
        let mut is_open: Vec<bool> = situations.iter().map(|situation| situation.is_decision).collect();
        let mut open = Vec::new();
        let mut has_settled_ties = true;
        let mut list = Vec::new();
        loop {
            if std::mem::take(&mut has_settled_ties) {
                let narrow =
                    |at: u32| Some(situations[at as usize].offers.clone().filter(|&offer| usable[offer]).collect());
                open = self.arising(narrow)?.unwrap_or_default();
            }
            open.retain(|&at| is_open[at as usize]);
            if open.is_empty() {
                return Ok(list);
            }
            if list.len() == MAX_RULES {
                return Err(no_short_list());
            }
            let draft = self.widest_rule(&open, &usable, noise)?;
            for &at in &open {
                let Some(taken) = self.offer_of(&draft, at) else { continue };
                is_open[at as usize] = false;
                for other in situations[at as usize].offers.clone().filter(|&offer| offer != taken) {
                    has_settled_ties |= std::mem::take(&mut usable[other]);
                }
            }
            list.push(draft);
        }
    }

    fn widest_rule(&self, open: &[u32], usable: &[bool], noise: &mut dyn FnMut() -> f64) -> Result<Draft> {
        let mut covers: Vec<(MoveId, Cover)> =
            (0..self.move_count).map(|id| (MoveId::new(id), Cover::default())).collect();
        self.spend(WORK_PER_STEP * open.len() + self.move_count)?;
        for &at in open {
            for offer in self.situations.list[at as usize].offers.clone() {
                let (_, cover) = &mut covers[self.situations.offers[offer].id];
                if usable[offer] { cover.good.push(at) } else { cover.bad.push(at) }
            }
        }
        covers.retain(|(_, cover)| !cover.good.is_empty());
        covers.stable_sort_by_key(|(_, cover)| std::cmp::Reverse(cover.good.len()));
        let mut best = None;
        let mut best_score = 0.0;
        for (id, cover) in &covers {
            let weight = noise();
            let Some(tests) = self.separating(cover, best_score / weight, noise)? else { continue };
            let score = weight * cover.good.iter().filter(|&&at| self.holds(&tests, at)).count() as f64;
            if score > best_score {
                best = Some(Draft { tests, id: *id });
                best_score = score;
            }
            if !self.is_careful() {
                break;
            }
        }
        best.ok_or_else(|| {
            Fault::general("no-rules", "No condition tells the situations apart that need different moves.")
                .help("If the model has a `time_left` or a `time` of its own, rename it.")
        })
    }

    /// Tests that no bad decision passes, and more good ones than `least`.
    fn separating(&self, whole: &Cover, least: f64, noise: &mut dyn FnMut() -> f64) -> Result<Option<Vec<Test>>> {
        let mut cover = whole.clone();
        let mut tests = Vec::new();
        while cover.good.len() as f64 > least && !cover.bad.is_empty() {
            let Some(test) = self.best_test(&cover, noise)? else { return Ok(None) };
            cover.good.retain(|&at| self.passes(test, at));
            cover.bad.retain(|&at| self.passes(test, at));
            tests.push(test);
        }
        if !cover.bad.is_empty() {
            return Ok(None);
        }
        // A later test can make an earlier one needless.
        for index in (0..tests.len()).rev() {
            self.spend(whole.bad.len())?;
            let test = tests.remove(index);
            if whole.bad.iter().any(|&at| self.holds(&tests, at)) {
                tests.insert(index, test);
            }
        }
        Ok(Some(tests))
    }

    /// Of the tests that keep a good decision and drop a bad one, that with the greatest gain.
    fn best_test(&self, cover: &Cover, noise: &mut dyn FnMut() -> f64) -> Result<Option<Test>> {
        let all = Count { good: cover.good.len() as u32, bad: cover.bad.len() as u32 };
        let purity = |count: Count| (f64::from(count.good) / f64::from(count.good + count.bad)).ln();
        let mut best = None;
        let mut best_gain = f64::NEG_INFINITY;
        for (feature, column) in self.columns.iter().enumerate().filter(|(_, column)| column.values.len() > 1) {
            self.spend(cover.good.len() + cover.bad.len() + column.values.len())?;
            let weight = noise();
            column.each_test(cover, all, |comparison, value, kept| {
                if kept.good == 0 || kept.bad == all.bad {
                    return;
                }
                let gain = weight * f64::from(kept.good) * (purity(kept) - purity(all));
                if gain > best_gain {
                    best = Some(Test { feature, comparison, value });
                    best_gain = gain;
                }
            });
        }
        Ok(best)
    }

    /// Drops each rule, and then each test, that a sound list can do without.
    fn pruned(&self, mut list: Vec<Draft>) -> Result<Vec<Draft>> {
        loop {
            let before = size(&list);
            for index in (0..list.len()).rev().take_while(|_| self.is_careful()) {
                let draft = list.remove(index);
                if self.arising_under(&list)?.is_none() {
                    list.insert(index, draft);
                }
            }
            for index in (0..list.len()).rev() {
                for place in (0..list[index].tests.len()).rev().take_while(|_| self.is_careful()) {
                    let test = list[index].tests.remove(place);
                    if self.arising_under(&list)?.is_none() {
                        list[index].tests.insert(place, test);
                    }
                }
            }
            if size(&list) == before {
                return Ok(list);
            }
        }
    }
}

impl Column {
    /// Shows `each` every test on this feature, with how many decisions of a cover pass it.
    fn each_test(&self, cover: &Cover, all: Count, mut each: impl FnMut(Comparison, i32, Count)) {
        let mut counts = vec![Count::default(); self.values.len()];
        for &at in &cover.good {
            counts[self.ranks[at as usize] as usize].good += 1;
        }
        for &at in &cover.bad {
            counts[self.ranks[at as usize] as usize].bad += 1;
        }
        let others = |count: Count| Count { good: all.good - count.good, bad: all.bad - count.bad };
        let present = || self.values.iter().copied().zip(counts.iter().copied()).filter(|(_, n)| n.good + n.bad > 0);
        if self.scale != Scale::Time {
            for (value, count) in present().filter(|&(value, _)| self.scale != Scale::Cases || value != NO_CASE) {
                each(Comparison::Is, value, count);
            }
        }
        if matches!(self.scale, Scale::Time | Scale::Numbers) {
            let mut below = Count::default();
            for (value, count) in present() {
                each(Comparison::AtLeast, value, others(below));
                below = Count { good: below.good + count.good, bad: below.bad + count.bad };
                each(Comparison::AtMost, value, below);
            }
        }
        if matches!(self.scale, Scale::Names | Scale::Numbers) {
            for (value, count) in present() {
                each(Comparison::IsNot, value, others(count));
            }
        }
    }
}

fn no_short_list() -> Fault {
    let message = format!("The search for rules is bounded, and ended without a list of at most {MAX_RULES}.");
    Fault::general("rules-limit", message).help("Use a shorter deadline or smaller constants, or read the table.")
}
