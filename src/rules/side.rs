//! Tries a list for one side: where it leads, and what it guarantees.

use super::features::Features;
use super::follow::Followed;
use super::learn::Draft;
use super::situations::{MAX_SITUATIONS, Role, too_many_situations};
use crate::budget::Charge;
use crate::diagnostic::Result;
use crate::game::Side;
use crate::model::Rule;
use crate::solve::{Approximate, Estimate, Profile, Settings, solve_with_profile};
use crate::sorting::StableSort;
use crate::strategy::Point;
use rustc_hash::FxHashSet;

const WORK_PER_POINT: usize = 200;

/// Reads a text of rules as a user's file is read.
pub type Source<'a> = &'a dyn Fn(&str) -> Result<Vec<Rule>>;

pub struct Judge<'a> {
    pub role: Role<'a>,
    pub features: &'a Features<'a>,
    pub read: Source<'a>,
    pub settings: Settings<'a>,
}

/// A list that has a move wherever one is needed.
pub struct CompleteList {
    pub drafts: Vec<Draft>,
    /// By rule, the points where it decides. None is without any.
    pub points: Vec<Vec<Point>>,
    /// For those.
    pub charge: Charge,
}

/// A list with the solution of the game that it leaves.
pub struct Verified {
    pub list: CompleteList,
    pub profile: Profile,
    /// The initial point where it is furthest from the optimum.
    pub start: Point,
}

impl Judge<'_> {
    pub fn player(&self, draft: &Draft) -> &str {
        self.role.space.player_name(self.role.moves.list[draft.id].player)
    }

    pub fn move_text(&self, draft: &Draft) -> String {
        self.role.space.model.advice_text(&self.role.moves.list[draft.id].advice)
    }

    pub fn line(&self, draft: &Draft) -> String {
        format!(
            "{}: {} -> {};\n",
            self.player(draft),
            self.features.condition_text(&draft.tests),
            self.move_text(draft)
        )
    }

    /// Plays a list against every opponent. Where it has no move, the optimal one is added as a last resort.
    /// Rules that never decide are dropped, and the rest sorted by player, whose rules never compete.
    pub fn completed(&self, mut drafts: Vec<Draft>) -> Result<CompleteList> {
        let Role { space, optimal, moves, .. } = self.role;
        let mut points = vec![Vec::new(); drafts.len()];
        let (mut charge, mut scratch) = (self.settings.watch.charge(0)?, self.settings.watch.charge(0)?);
        let (mut pending, mut seen) = (Vec::new(), FxHashSet::default());
        let mut meet = |point: Point, pending: &mut Vec<Point>| {
            scratch.reserve(&mut seen, 1)?;
            if seen.len() > MAX_SITUATIONS {
                return Err(too_many_situations());
            }
            if seen.insert(point) { scratch.push(pending, point) } else { Ok(()) }
        };
        for start in self.role.starts() {
            meet(start, &mut pending)?;
        }
        while let Some(point) = pending.pop() {
            self.settings.watch.work(WORK_PER_POINT + drafts.len())?;
            let mut choices: Vec<_> = space.game.choices(point.state).collect();
            if self.role.chooses(point) {
                let ids: Vec<_> = choices.iter().map(|&choice| moves.of(space, point.state, choice)).collect();
                let applies = |draft: &Draft| {
                    ids.contains(&draft.id)
                        && draft.tests.iter().all(|test| test.passes(self.features.value(test.feature, point)))
                };
                let rule = drafts.iter().position(applies).unwrap_or_else(|| {
                    drafts.push(Draft { tests: Vec::new(), id: moves.of(space, point.state, optimal.choice(point)) });
                    points.push(Vec::new());
                    drafts.len() - 1
                });
                charge.push(&mut points[rule], point)?;
                choices.retain(|&choice| moves.of(space, point.state, choice) == drafts[rule].id);
            }
            for choice in choices {
                let successors = optimal.successors(&space.game, point, choice);
                for next in successors.filter(|&next| self.role.is_at_stake(next)) {
                    meet(next, &mut pending)?;
                }
            }
        }
        let mut used: Vec<_> = drafts.into_iter().zip(points).filter(|(_, points)| !points.is_empty()).collect();
        used.stable_sort_by_key(|(draft, _)| moves.list[draft.id].player);
        let (drafts, points) = used.into_iter().unzip();
        Ok(CompleteList { drafts, points, charge })
    }

    /// Writes a list out, reads it back, and solves the game that it leaves.
    ///
    /// The side is still free where nothing is at stake. That cannot flatter the list: there the value is the same
    /// even if the other side makes its moves.
    pub fn verified(&self, list: CompleteList) -> Result<Verified> {
        let Role { space, optimal, .. } = self.role;
        let text: String = list.drafts.iter().map(|draft| self.line(draft)).collect();
        let followed = Followed::new(space, &(self.read)(&text)?, &optimal.profile.memory, self.settings.watch)?;
        let settings = Settings { restriction: Some(&followed.restriction), ..self.settings };
        let profile = solve_with_profile::<Approximate>(&space.game, &optimal.objective, settings)?.1?;
        let shortfall = |&point: &Point| self.shortfall(&profile, point);
        let starts = space.initial_states().map(|state| optimal.start(state));
        let start = starts.min_by(|one, other| shortfall(other).total_cmp(&shortfall(one)));
        Ok(Verified { list, start: start.unwrap_or(optimal.start(Default::default())), profile })
    }

    /// The most that a profile may give up at a point, as a share of the optimum. 0 if the bounds show no loss.
    pub fn shortfall(&self, profile: &Profile, point: Point) -> f64 {
        let best = self.role.optimal.value(point);
        let own = profile.value(point.state, point.memory);
        let share = match self.role.side {
            _ if own.confirms(&best) => 0.0,
            Side::Maximiser => (best.upper - own.lower) / best.lower,
            Side::Minimiser => (own.upper - best.lower) / best.lower,
        };
        if share >= 0.0 { share } else { f64::INFINITY }
    }
}
