//! The game itself as a drawing, with values and optimal choices where there is a strategy.

use super::text::Text;
use super::{distribution, dot, zone_graph};
use crate::check::{Kept, Solution};
use crate::diagnostic::Result;
use crate::explore::Space;
use crate::game::{ChoiceId, Game, NOBODY, StateId};
use crate::number::{Rational, exact_text, nearest};
use crate::solve::{Approximate, Goal, Memory};
use crate::strategy::{Point, Strategy};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

const DEFAULT_STATES: u32 = 30;
/// Of one state, in a partial drawing.
const MAX_CHOICES: usize = 24;
/// Of the state in the middle. They also take at most a quarter of the drawing.
const MAX_PREDECESSORS: usize = 3;

/// Which part of a game to draw.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct GameView {
    /// The state in the middle; by default the initial one.
    pub around: Option<u32>,
    /// The time left in that state; by default all of it. It counts down along the edges.
    pub time_left: Option<f64>,
    /// The most states to draw.
    pub states: Option<u32>,
}

/// A part of a game in Graphviz's language.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct GameDrawing {
    pub dot: String,
    /// How many different states are drawn.
    pub shown: u32,
    pub total: u32,
    /// The first is in the middle.
    pub nodes: Vec<GameNode>,
}

/// A state in a drawing. With a deadline it is drawn once for each time left.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct GameNode {
    /// `s7` for state 7, and `s7_2` if 2 ticks less are left than in the middle.
    pub id: String,
    pub state: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_left: Option<f64>,
}

impl Solution {
    /// None if no game was built.
    pub fn draw_game(&self, view: &GameView) -> Option<GameDrawing> {
        let (dot, nodes, game) = match self.kept.as_ref()? {
            Kept::States(kept) => {
                let space = &*kept.space;
                let strategy = kept.strategy.as_ref().ok();
                let ticks = view.time_left.map(|time| (time / space.step().map_or(1.0, nearest)).round() as u32);
                let start = strategy.map_or(0, |strategy| strategy.profile.memory.start());
                let top = ticks.unwrap_or(u32::MAX).min(start);
                let mut sketch = Sketch { space, strategy, top, shown: None, most_choices: MAX_CHOICES };
                let points = view.points_of(&space.game, sketch.countdown(), top);
                (sketch.draw(&points), points.iter().map(|&point| sketch.describe(point)).collect(), &space.game)
            }
            Kept::Zones(kept) => {
                let strategy = kept.strategy.as_ref().ok();
                let graph = strategy.map_or(&kept.whole, |strategy| &strategy.graph);
                let states: Vec<StateId> =
                    view.points_of(&graph.game, None, 0).iter().map(|point| point.state).collect();
                let node = |state: &StateId| GameNode { id: format!("s{}", state.0), state: state.0, time_left: None };
                (zone_graph::draw(graph, strategy, &states), states.iter().map(node).collect::<Vec<_>>(), &graph.game)
            }
        };
        let shown = nodes.iter().map(|node| node.state).collect::<FxHashSet<u32>>().len() as u32;
        Some(GameDrawing { dot, shown, total: game.state_count() as u32, nodes })
    }
}

impl GameView {
    /// The middle and what follows it, breadth first, then a few predecessors. A small game without a deadline is
    /// taken whole.
    fn points_of(&self, game: &Game, countdown: Option<&Memory>, memory: u32) -> Vec<Point> {
        let count = self.states.unwrap_or(DEFAULT_STATES).max(1) as usize;
        let state = StateId(self.around.filter(|&state| (state as usize) < game.state_count()).unwrap_or(0));
        let centre = Point { state, memory };
        let others = game.states().filter(|&other| other != state).map(|state| Point { state, memory });
        if countdown.is_none() && game.state_count() <= count {
            return std::iter::once(centre).chain(others).collect();
        }
        let successors = |from: Point| {
            game.choices(from.state).flat_map(move |choice| {
                let memory = memory_after(game, countdown, from, choice);
                game.targets(choice).iter().filter_map(move |&state| Some(Point { state, memory: memory? }))
            })
        };
        let leads_to_centre = |&point: &Point| successors(point).any(|next| next == centre);
        let before: Vec<Point> = others.filter(leads_to_centre).take(MAX_PREDECESSORS.min(count / 4)).collect();
        let mut seen: FxHashSet<Point> = before.iter().copied().chain([centre]).collect();
        let mut found = vec![centre];
        let mut next = 0;
        while let Some(&point) = found.get(next) {
            for successor in successors(point) {
                if seen.len() < count && seen.insert(successor) {
                    found.push(successor);
                }
            }
            next += 1;
        }
        found.into_iter().chain(before).collect()
    }
}

/// None if the choice takes the play past its deadline.
fn memory_after(game: &Game, countdown: Option<&Memory>, from: Point, choice: ChoiceId) -> Option<u32> {
    countdown.map_or(Some(from.memory), |countdown| countdown.after(game, from.memory, choice))
}

pub fn whole(space: &Space, mut text: Text) -> Result<String> {
    let sketch = Sketch { space, strategy: None, top: 0, shown: None, most_choices: usize::MAX };
    text.add(&dot::opening("game"))?;
    for point in space.game.states().map(|state| Point { state, memory: 0 }) {
        text.add(&(sketch.state(point) + &sketch.choices(point)))?;
    }
    text.add(dot::END)?;
    Ok(text.finish())
}

struct Sketch<'a> {
    space: &'a Space,
    strategy: Option<&'a Strategy>,
    /// The memory in the middle.
    top: u32,
    /// None if all points are.
    shown: Option<FxHashSet<Point>>,
    most_choices: usize,
}

impl<'a> Sketch<'a> {
    fn draw(&mut self, points: &[Point]) -> String {
        self.shown = Some(points.iter().copied().collect());
        let body: String = points.iter().map(|&point| self.state(point) + &self.choices(point)).collect();
        dot::graph("game", &body)
    }

    fn countdown(&self) -> Option<&'a Memory> {
        self.strategy.filter(|strategy| strategy.has_deadline()).map(|strategy| &strategy.profile.memory)
    }

    /// What the ids of a point's nodes end in.
    fn key(&self, Point { state, memory }: Point) -> String {
        if memory == self.top { state.0.to_string() } else { format!("{}_{}", state.0, self.top - memory) }
    }

    fn time_left(&self, point: Point) -> Option<Rational> {
        self.countdown().map(|_| Rational::from(point.memory) * self.space.step().unwrap_or(&Rational::ONE))
    }

    fn describe(&self, point: Point) -> GameNode {
        let time_left = self.time_left(point).as_ref().map(nearest);
        GameNode { id: format!("s{}", self.key(point)), state: point.state.0, time_left }
    }

    fn is_decided(&self, point: Point) -> bool {
        self.strategy.is_some_and(|strategy| strategy.goal(point) != Goal::Open)
    }

    /// None where there is nothing to choose.
    fn best_choice(&self, point: Point) -> Option<ChoiceId> {
        let chooses = !self.is_decided(point) && self.space.game.choices(point.state).len() > 1;
        self.strategy.filter(|_| chooses).map(|strategy| strategy.choice(point))
    }

    fn state(&self, point: Point) -> String {
        let (space, state) = (self.space, point.state);
        let mut lines = dot::wrapped(&space.location_text(state), ", ");
        lines.extend(dot::wrapped(&space.clocks_text(state), ", "));
        lines.extend(self.time_left(point).map(|left| format!("{} left", exact_text(&left))));
        lines.extend(self.strategy.map(|strategy| format!("value {}", strategy.value_text(point))));
        let node = format!("s{}", self.key(point));
        let owner = space.game.owner(state);
        let fill = dot::fill((owner != NOBODY).then_some(owner));
        let border = if self.is_decided(point) { ", peripheries=2" } else { "" };
        let is_start = space.is_initial(state) && point.memory == self.countdown().map_or(0, Memory::start);
        let start = if is_start { dot::start(&node) } else { String::new() };
        format!("  {node} [id=\"{node}\", label={}, fillcolor=\"{fill}\"{border}];\n{start}", dot::quoted(lines))
    }

    fn choices(&self, point: Point) -> String {
        let (space, state) = (self.space, point.state);
        let key = self.key(point);
        let best = self.best_choice(point);
        let mut text = String::new();
        let mut leaves = false;
        for (index, choice) in space.game.choices(state).enumerate() {
            if index >= self.most_choices && Some(choice) != best {
                continue;
            }
            let outcomes = match (memory_after(&space.game, self.countdown(), point, choice), self.strategy) {
                (None, Some(strategy)) if !self.is_decided(point) => {
                    let target = format!("late{key}c{index}");
                    let label = dot::quoted(vec!["past the deadline".into(), value_line(strategy.at_horizon(choice))]);
                    text += &format!("  {target} [label={label}, shape=plaintext, style=\"\"];\n");
                    vec![dot::Outcome { target, lines: Vec::new() }]
                }
                (None, _) => continue,
                (Some(memory), _) => self.outcomes(point, choice, memory),
            };
            leaves |= outcomes.iter().any(|outcome| outcome.target == self.elsewhere(point));
            let name = if space.is_tick(choice) { "tick".to_owned() } else { space.action_text(state, choice) };
            let name = name.split(" (").next().unwrap_or_default().to_owned();
            let style = if Some(choice) == best { ", penwidth=3, color=\"#111111\"" } else { "" };
            text += &dot::branching(
                &format!("s{key}"),
                &format!("p{}_{index}", key.replace('_', "t")),
                vec![name],
                outcomes,
                style,
            );
        }
        if leaves {
            text += &format!("  {} [label=\"...\", shape=plaintext, style=\"\"];\n", self.elsewhere(point));
        }
        text
    }

    /// The node that stands for all of a point's successors that are not shown.
    fn elsewhere(&self, point: Point) -> String {
        format!("more{}", self.key(point))
    }

    fn outcomes(&self, from: Point, choice: ChoiceId, memory: u32) -> Vec<dot::Outcome> {
        let outcome = |target: String, chance: &Rational| dot::Outcome {
            target,
            lines: if chance.is_one() { Vec::new() } else { vec![exact_text(chance)] },
        };
        let mut outcomes = Vec::new();
        let mut not_shown = Rational::ZERO;
        for (state, chance) in distribution(self.space, choice) {
            let target = Point { state, memory };
            if self.shown.as_ref().is_none_or(|shown| shown.contains(&target)) {
                outcomes.push(outcome(format!("s{}", self.key(target)), &chance));
            } else {
                not_shown += chance;
            }
        }
        if !not_shown.is_zero() {
            outcomes.push(outcome(self.elsewhere(from), &not_shown));
        }
        outcomes
    }
}

fn value_line(value: Approximate) -> String {
    format!("value {}", value.proved_digits())
}
