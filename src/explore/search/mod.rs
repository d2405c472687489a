//! Breadth-first search from the initial states.

mod faults;

use super::code::{Code, Compiler, Frame};
use super::digital::Digital;
use super::layout::Layout;
use super::moves::{Move, Moves};
use super::program::{Expansion, Program};
use super::regions::Regions;
use super::store::Store;
use super::time::{Clocks, Time};
use super::{Recipe, Space, assumptions, initial};
use crate::diagnostic::{Fault, Result};
use crate::game::{Elapses, Game, NOBODY, ShapeId, StateId};
use crate::limits::{MAX_OVERSHOOT, Phase, Watch};
use crate::model::{CommandId, Domain, Model, ModelKind, VariableId};
use std::rc::Rc;

/// What solving needs for each state and each edge, beyond the game itself.
const SOLVING_BYTES: (u64, u64) = (32, 8);

/// How many words of outcomes are gathered before they are numbered.
const BATCH_WORDS: usize = 256;

/// Builds the game. A fault in some state ends the search, and is kept in a space with what was found until then.
pub fn explore(model: &Rc<Model>, recipe: &Recipe, watch: &Watch) -> Result<Space> {
    let range = |id: VariableId| match (model.variables[id].domain, model.variables[id].initial) {
        (Domain::Bool, _) => (0, 1),
        (Domain::Range(low, high), _) => (low, high),
        (Domain::Unbounded, initial) => (initial, initial.saturating_add(15)),
        (Domain::Clock, _) => (0, 0),
    };
    let mut ranges: Vec<(i32, i32)> = model.variable_ids().map(range).collect();
    loop {
        let mut slots = ranges.clone();
        let time: Option<Box<dyn Time>> = match &recipe.clocks {
            Clocks::None => None,
            Clocks::Digital(step) => Some(Box::new(Digital::new(model, &recipe.observed, step, &mut slots)?)),
            Clocks::Dense { timer } => Some(Box::new(Regions::new(model, &recipe.observed, *timer, &mut slots)?)),
        };
        let layout = Layout::new(&slots);
        let mut search = Search::new(model, &layout, time.as_deref(), watch)?;
        let initial = search.store.len();
        let error = match search.run() {
            Ok(()) => None,
            // Slots are as narrow as the declarations allow, so a value that does not fit means starting again.
            Err(Stop::Widen(variable, value)) => {
                ranges[variable] = widened(ranges[variable], value, model.variables[variable].domain);
                continue;
            }
            Err(Stop::Fault(fault)) if fault.is_limit() => return Err(fault),
            Err(Stop::Fault(fault)) => Some((fault, search.abandon()?)),
        };
        let Search { mut game, store, mut moves, warnings, .. } = search;
        game.shrink();
        moves.freeze();
        let (model, clocks, states) = (model.clone(), recipe.clocks.clone(), store.into_states());
        let mut space =
            Space { model, clocks, game, moves, states, layout, time, initial, warnings: Vec::new(), error: None };
        space.warnings = warnings.into_iter().map(|(fault, state)| space.located(fault, state)).collect();
        space.error = error.map(|(fault, state)| space.located(fault, state));
        if space.error.is_none() && space.time.is_some() {
            let found = assumptions::check(&space, watch)?;
            space.warnings.extend(found);
        }
        return Ok(space);
    }
}

/// Makes room for a value, and as much again, so that few restarts are needed.
fn widened((low, high): (i32, i32), value: i32, domain: Domain) -> (i32, i32) {
    let (low, high, value) = (i64::from(low), i64::from(high), i64::from(value));
    let ((from, to), reach) = match domain {
        Domain::Range(from, to) => ((from.into(), to.into()), MAX_OVERSHOOT),
        _ => ((low, high), i64::MAX / 2),
    };
    let room =
        |excess: i64| if reach == MAX_OVERSHOOT { (4 * excess - 3).min(reach) } else { excess + 15 * (high - low) };
    let (low, high) = if value < low { (from - room(from - value), high) } else { (low, to + room(value - to)) };
    (low.max(i32::MIN.into()) as i32, high.min(i32::MAX.into()) as i32)
}

enum Stop {
    Fault(Fault),
    Widen(VariableId, i32),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

/// One module's invariant.
struct Invariant {
    now: Code,
    /// To be run on the state after a tick.
    during: Code,
    module: usize,
    violated: bool,
}

struct Search<'a> {
    model: &'a Model,
    layout: &'a Layout,
    time: Option<&'a dyn Time>,
    watch: &'a Watch<'a>,
    program: Program<'a>,
    invariants: Vec<Invariant>,
    /// The slots that a tick can change.
    time_slots: Vec<usize>,
    ticks: Vec<(Elapses, ShapeId)>,
    strayed: Vec<bool>,
    frame: Frame,
    next: Frame,
    out: Expansion,
    /// The outcomes of the latest states, end to end.
    unnumbered: Vec<u64>,
    game: Game,
    moves: Moves,
    store: Store,
    warnings: Vec<(Fault, StateId)>,
}

impl<'a> Search<'a> {
    #[inline(never)]
    fn new(
        model: &'a Model,
        layout: &'a Layout,
        time: Option<&'a dyn Time>,
        watch: &'a Watch<'a>,
    ) -> Result<Search<'a>> {
        let (mut compiler, slots) = (Compiler::new(layout.ranges()), layout.slots.len());
        let mut invariants = Vec::new();
        for (module, invariant) in model.modules.iter().map(|module| &module.invariant).enumerate() {
            if let Some(time) = time.filter(|_| !invariant.as_constant().is_some_and(|value| value.is_true())) {
                let (now, during) =
                    (compiler.compile(&time.lower(invariant)), compiler.compile(&time.lower_during(invariant)));
                invariants.push(Invariant { now, during, module, violated: false });
            }
        }
        Ok(Search {
            model,
            layout,
            time,
            watch,
            program: Program::new(model, layout, time, &mut compiler),
            invariants,
            time_slots: model.clocks().map(VariableId::index).chain(model.variables.len()..slots).collect(),
            ticks: Vec::new(),
            strayed: vec![false; model.variables.len()],
            frame: Frame::new(slots),
            next: Frame::new(slots),
            out: Expansion::default(),
            unnumbered: Vec::new(),
            game: Game::new(),
            moves: Moves::default(),
            store: initial::initial_states(model, layout, &mut compiler, watch)?,
            warnings: Vec::new(),
        })
    }

    #[inline(never)]
    fn run(&mut self) -> std::result::Result<(), Stop> {
        let mut state = vec![0; self.layout.words];
        while self.current() < self.store.len() {
            self.visit(&mut state)?;
        }
        Ok(())
    }

    /// A call of its own, as a browser optimises wasm only between calls.
    #[inline(never)]
    fn visit(&mut self, state: &mut [u64]) -> std::result::Result<(), Stop> {
        state.iter_mut().zip(self.store.get(self.current())).for_each(|(word, stored)| *word = *stored);
        self.layout.unpack(state, &mut self.frame.values);
        self.program.expand(state, &mut self.frame, &mut self.game, &mut self.moves, self.watch, &mut self.out)?;
        while let Some(stray) = self.out.strays.pop() {
            self.judge(stray)?;
        }
        let mut owner = self.owner()?;
        match self.time {
            Some(time) => self.add_time(time, state)?,
            None => self.complete_untimed(state)?,
        }
        owner = owner.or_else(|| (self.out.choices.len() == 1).then_some(NOBODY));
        let owner = owner.ok_or_else(|| self.unowned(self.out.choices[0].2))?;
        self.commit(owner)?;
        Ok(())
    }

    /// The state being expanded.
    fn current(&self) -> usize {
        self.game.state_count()
    }

    /// Adds the state to the game. The targets of its edges follow with the next batch.
    #[inline]
    fn commit(&mut self, owner: u8) -> Result<()> {
        self.out.choices.iter().for_each(|&(shape, count, _)| self.game.promise_choice(shape, count));
        self.game.end_state(owner);
        self.unnumbered.extend_from_slice(&self.out.outcomes);
        if self.unnumbered.len() < BATCH_WORDS && self.current() < self.store.len() {
            return Ok(());
        }
        let work = self.unnumbered.len() * (16 + self.model.commands.len() / 8);
        self.number_outcomes();
        let (states, edges) = (self.store.len(), self.game.edge_count() as u64);
        self.watch.at(Phase::Exploring, states, None);
        self.watch.states(states)?;
        // States and edges are numbered in 32 bits, whatever the limits.
        let bytes = self.store.bytes() + self.game.bytes() + states as u64 * SOLVING_BYTES.0 + edges * SOLVING_BYTES.1;
        self.watch.memory(if edges > 2_000_000_000 { u64::MAX } else { bytes })?;
        self.watch.work(work)
    }

    fn number_outcomes(&mut self) {
        self.store.intern_all(&self.unnumbered, |number| self.game.add_edge(StateId(number)));
        self.unnumbered.clear();
    }

    /// Closes the game after a fault, and gives the state at fault.
    fn abandon(&mut self) -> Result<StateId> {
        self.number_outcomes();
        let faulty = StateId::new(self.current());
        let shape = self.moves.certain(&mut self.game, Move::Unexplored)?;
        for state in faulty.index()..self.store.len() {
            self.game.add_edge(StateId::new(state));
            self.game.end_choice(shape);
            self.game.end_state(NOBODY);
        }
        Ok(faulty)
    }

    fn complete_untimed(&mut self, state: &[u64]) -> Result<()> {
        let choices = &mut self.out.choices;
        if choices.is_empty() {
            choices.push((self.moves.certain(&mut self.game, Move::Deadlock)?, 1, CommandId(0)));
            self.out.outcomes.extend_from_slice(state);
        } else if choices.len() > 1 && self.model.kind == ModelKind::Dtmc {
            let shape = self.moves.mixed(&mut self.game, choices.drain(..).map(|choice| choice.0).collect())?;
            choices.push((shape, self.out.outcomes.len() / state.len(), CommandId(0)));
        }
        Ok(())
    }

    /// Adds a tick, as the last choice, if the invariants allow one.
    #[inline]
    fn add_time(&mut self, time: &dyn Time, state: &[u64]) -> Result<()> {
        if time.settles() {
            for outcome in self.out.outcomes.chunks_exact_mut(state.len()) {
                self.layout.unpack(outcome, &mut self.next.values);
                time.settle(&self.frame.values, &mut self.next.values);
                self.layout.pack(&self.next.values, outcome);
            }
        }
        let violated = self.invariants.iter().position(|invariant| (invariant.now)(&self.frame) == 0);
        self.frame.check()?;
        self.next.values.copy_from_slice(&self.frame.values);
        let elapses = time.tick(&mut self.next.values);
        let blocking =
            violated.or_else(|| self.invariants.iter().position(|invariant| (invariant.during)(&self.next) == 0));
        self.next.check()?;
        if let Some(index) = blocking {
            let fresh = violated.is_some() && !std::mem::replace(&mut self.invariants[index].violated, true);
            if fresh || self.out.choices.is_empty() {
                return self.blocked(
                    time,
                    &self.model.modules[self.invariants[index].module].invariant,
                    violated.is_some(),
                );
            }
            return Ok(());
        }
        let shape = match self.ticks.iter().find(|known| known.0 == elapses) {
            Some(known) => known.1,
            None => self
                .moves
                .certain(&mut self.game, Move::Tick(elapses))
                .inspect(|&shape| self.ticks.push((elapses, shape)))?,
        };
        let start = self.out.outcomes.len();
        state.iter().for_each(|&word| self.out.outcomes.push(word));
        self.time_slots
            .iter()
            .for_each(|&slot| self.layout.slots[slot].write(&mut self.out.outcomes[start..], self.next.values[slot]));
        self.out.choices.push((shape, 1, CommandId(0)));
        Ok(())
    }
}
