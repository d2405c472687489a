//! The two forms that a model's game can take.

use crate::diagnostic::Fault;
use crate::explore::{Clocks, Space, faults};
use crate::game::Game;
use crate::limits::Watch;
use crate::model::Model;
use crate::number::Rational;
use crate::strategy::Strategy;
use crate::zones::{Obstacle, Ruler, ZoneGraph, ZoneStrategy, only_reachable};
use std::rc::Rc;

#[derive(Clone)]
pub enum BuiltGame {
    /// State by state: untimed, with digital clocks, or by regions.
    States(Rc<Space>),
    /// The ruler counts waits as the game of states would that the zones stand in for.
    Zones(Rc<ZoneGraph>, Ruler),
}

/// Optimal play on a [`BuiltGame`] of the same form.
pub enum OptimalPlay {
    States(Strategy),
    /// On the product of a game of states with an automaton.
    Product(Rc<Space>, Strategy),
    Zones(ZoneStrategy),
}

#[derive(Clone, Copy)]
pub struct GameSize {
    pub states: usize,
    pub choices: usize,
    pub transitions: usize,
}

impl GameSize {
    pub fn of(game: &Game) -> GameSize {
        GameSize { states: game.state_count(), choices: game.choice_count(), transitions: game.edge_count() }
    }
}

impl BuiltGame {
    pub fn model(&self) -> &Rc<Model> {
        match self {
            BuiltGame::States(space) => &space.model,
            BuiltGame::Zones(graph, _) => graph.model(),
        }
    }

    pub fn size(&self) -> GameSize {
        GameSize::of(match self {
            BuiltGame::States(space) => &space.game,
            BuiltGame::Zones(graph, _) => &graph.game,
        })
    }

    /// The length of a tick, where there are ticks.
    pub fn step(&self) -> Option<&Rational> {
        match self {
            BuiltGame::States(space) => space.step(),
            BuiltGame::Zones(..) => None,
        }
    }

    /// The width of a region, if prices are only bracketed.
    pub fn bracket_step(&self) -> Option<Rational> {
        match self {
            BuiltGame::States(space) if matches!(space.clocks, Clocks::Bracket { .. }) => Some(space.clocks.unit()),
            _ => None,
        }
    }

    /// The warning that nobody is known to choose some delay, if that is so.
    pub fn unowned_delay(&self) -> Option<Fault> {
        let BuiltGame::States(space) = self else { return None };
        space.unowned_delay().map(|command| faults::unowned_delay(&space.model, command))
    }

    /// The same game, or a finer one, in which some play enters each location and takes each action.
    pub fn only_reachable(&self, watch: &Watch) -> Result<BuiltGame, Fault> {
        let BuiltGame::Zones(graph, ruler) = self else { return Ok(self.clone()) };
        Ok(BuiltGame::Zones(only_reachable(graph.clone(), watch).map_err(Obstacle::into_fault)?, ruler.clone()))
    }

    /// Whether it was built only as far as the play is undecided.
    pub fn ends_where_decided(&self) -> bool {
        matches!(self, BuiltGame::States(space) if space.ends_where_decided())
    }

    /// Those that do not depend on the property.
    pub fn warnings(&self) -> Vec<Fault> {
        match self {
            BuiltGame::States(space) => space.warnings.clone(),
            BuiltGame::Zones(graph, ruler) => {
                graph.warnings.iter().filter_map(|finding| graph.located(finding, ruler)).collect()
            }
        }
    }

    /// If there is one, the game is incomplete, and good only for showing the way to the fault.
    pub fn error(&self) -> Option<Fault> {
        match self {
            BuiltGame::States(space) => space.error.clone(),
            BuiltGame::Zones(graph, ruler) => {
                let finding = graph.error.as_ref()?;
                Some(graph.located(finding, ruler).unwrap_or_else(|| finding.fault.clone()))
            }
        }
    }
}
