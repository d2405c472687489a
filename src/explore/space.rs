//! A game together with what its states and choices mean in the model.

use super::code::{Compiler, Frame};
use super::layout::Layout;
use super::moves::{Move, Moves};
use super::store::Store;
use super::time::{Clocks, Time};
use crate::diagnostic::{Fault, Result};
use crate::game::{ChoiceId, Game, NOBODY, NONE, StateId};
use crate::model::{CommandId, Expr, Model, UNLABELLED, VariableId};
use crate::number::{Rational, exact_text};
use std::rc::Rc;

pub struct Space {
    pub model: Rc<Model>,
    pub clocks: Clocks,
    pub game: Game,
    pub moves: Moves,
    pub(super) states: Vec<u64>,
    pub(super) layout: Layout,
    pub(super) time: Option<Box<dyn Time>>,
    /// The initial states are the first so many.
    pub initial: usize,
    pub warnings: Vec<Fault>,
    /// If there is one, the game is incomplete, and good only for showing the way to the fault.
    pub error: Option<Fault>,
}

/// Reads some variables of one state after another, for compiled code.
pub(super) struct Reader<'a> {
    space: &'a Space,
    support: Vec<VariableId>,
    pub frame: Frame,
}

impl Reader<'_> {
    #[inline]
    pub fn load(&mut self, state: StateId) {
        let packed = self.space.packed(state);
        self.support.iter().for_each(|&id| self.frame.values[id] = self.space.layout.slots[id].read(packed));
    }
}

impl Space {
    #[inline]
    pub(super) fn packed(&self, state: StateId) -> &[u64] {
        &self.states[state.index() * self.layout.words..][..self.layout.words]
    }

    pub(super) fn reader<'e>(&self, reads: impl IntoIterator<Item = &'e Expr>) -> Reader<'_> {
        Reader { space: self, support: Expr::support(reads), frame: Frame::new(self.layout.slots.len()) }
    }

    /// The space of another point of a sweep, if that needs no new search: only the probabilities change.
    pub fn reweighted(self, model: &Rc<Model>) -> Option<Space> {
        let mut shapes = Game::new();
        let alike = self.error.is_none() && self.model.differs_only_in_chances(model);
        let moves = alike.then(|| self.moves.reweighted(model, &mut shapes))??;
        Some(Space { model: model.clone(), game: self.game.with_shapes_of(shapes), moves, ..self })
    }

    pub fn initial_states(&self) -> impl Iterator<Item = StateId> + use<> {
        self.game.states().take(self.initial)
    }

    #[inline]
    pub fn value(&self, state: StateId, variable: VariableId) -> i32 {
        self.layout.slots[variable].read(self.packed(state))
    }

    pub fn values(&self, state: StateId) -> Vec<i32> {
        self.layout.slots.iter().map(|slot| slot.read(self.packed(state))).collect()
    }

    /// An expression in terms of [`Space::values`].
    pub fn lower(&self, expr: &Expr) -> Expr {
        self.time.as_ref().map_or_else(|| expr.clone(), |time| time.lower(expr))
    }

    /// The states that satisfy a condition on variables and clocks.
    pub fn satisfying(&self, condition: &Expr) -> Result<Vec<bool>> {
        if let Some(value) = condition.as_constant() {
            return Ok(vec![value.is_true(); self.game.state_count()]);
        }
        let condition = self.lower(condition);
        let (code, mut reader) = (Compiler::new(self.layout.ranges()).compile(&condition), self.reader([&condition]));
        let mut set = Vec::with_capacity(self.game.state_count());
        for state in self.game.states() {
            reader.load(state);
            set.push(code(&reader.frame) != 0);
            reader.frame.check().map_err(|fault| self.located(fault, state))?;
        }
        Ok(set)
    }

    /// The length of a tick, where ticks have one.
    pub fn step(&self) -> Option<&Rational> {
        if let Clocks::Digital(step) = &self.clocks { Some(step) } else { None }
    }

    pub fn what(&self, choice: ChoiceId) -> &Move {
        self.moves.get(self.game.shape(choice))
    }

    pub fn is_tick(&self, choice: ChoiceId) -> bool {
        matches!(self.what(choice), Move::Tick(_))
    }

    /// The choice that lets time pass, and where it leads.
    #[inline]
    pub fn tick(&self, state: StateId) -> Option<(ChoiceId, StateId)> {
        self.game
            .choices(state)
            .next_back()
            .filter(|&last| self.is_tick(last))
            .map(|tick| (tick, self.game.targets(tick)[0]))
    }

    /// The choices that are not ticks or stand-in loops.
    pub fn actions(&self, state: StateId) -> impl Iterator<Item = ChoiceId> {
        self.game
            .choices(state)
            .filter(|&choice| !matches!(self.what(choice), Move::Tick(_) | Move::Deadlock | Move::Unexplored))
    }

    pub fn commands(&self, choice: ChoiceId) -> Vec<CommandId> {
        self.moves.commands(self.game.shape(choice))
    }

    /// The clocks that are compared with anything.
    pub fn counting_clocks(&self) -> impl Iterator<Item = VariableId> {
        self.model.clocks().filter(|&clock| self.cap(clock) > 0)
    }

    pub fn cap(&self, clock: VariableId) -> i32 {
        self.time.as_ref().map_or(0, |time| time.cap(clock))
    }

    /// Whether waiting changes nothing that a constraint could notice.
    pub fn is_saturated(&self, state: StateId) -> bool {
        self.model.clocks().all(|clock| self.value(state, clock) == self.cap(clock))
    }

    /// For each state, the first player who can act as time passes; [`NOBODY`] if there is none.
    pub fn movers(&self) -> Vec<u8> {
        let mut movers: Vec<Option<u8>> = vec![None; self.game.state_count()];
        let mut waiting = Vec::new();
        for mut state in self.game.states() {
            let mover = loop {
                if let Some(known) = movers[state] {
                    break known;
                }
                movers[state] = Some(NOBODY);
                waiting.push(state);
                match self.tick(state) {
                    Some((_, next)) if self.game.owner(state) == NOBODY => state = next,
                    _ => break self.game.owner(state),
                }
            };
            waiting.drain(..).for_each(|state| movers[state] = Some(mover));
        }
        movers.into_iter().map(|mover| mover.unwrap_or(NOBODY)).collect()
    }

    pub fn player_name(&self, player: u8) -> &str {
        self.model
            .players
            .get(usize::from(player))
            .map_or(if player == NOBODY { "nobody" } else { "controller" }, String::as_str)
    }

    /// The name and value of each variable that is not a clock.
    pub fn variables(&self, state: StateId) -> impl Iterator<Item = (&str, String)> {
        let discrete = self.model.variable_ids().filter(|&id| !self.model.variables[id].is_clock());
        discrete.map(move |id| {
            (self.model.variables[id].name.as_str(), self.model.variables[id].show(self.value(state, id)))
        })
    }

    pub fn location_text(&self, state: StateId) -> String {
        let mut text = String::with_capacity(128);
        for (name, value) in self.variables(state) {
            text.extend([if text.is_empty() { "" } else { ", " }, name, "=", &value]);
        }
        text
    }

    /// A clock between two values of its slot.
    pub fn clock_text(&self, clock: VariableId, low: i32, high: i32) -> String {
        self.time
            .as_ref()
            .map_or_else(String::new, |time| time.show(&self.model.variables[clock].name, clock, low, high))
    }

    /// What is known of the clocks beyond their single values.
    pub fn remarks(&self, state: StateId) -> Vec<String> {
        self.time
            .as_ref()
            .filter(|time| time.settles())
            .map_or_else(Vec::new, |time| time.remarks(&self.model, &self.values(state)))
    }

    pub fn clocks_text(&self, state: StateId) -> String {
        let each = self
            .counting_clocks()
            .map(|clock| self.clock_text(clock, self.value(state, clock), self.value(state, clock)));
        each.chain(self.remarks(state)).collect::<Vec<_>>().join(", ")
    }

    pub fn text(&self, state: StateId) -> String {
        let parts = [self.location_text(state), self.clocks_text(state)];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    }

    /// Numbers the locations of the states that it is given: equal where only the clocks differ.
    pub fn locator(&self) -> impl FnMut(StateId) -> u32 {
        let discrete = self.model.variable_ids().filter(|&id| !self.model.variables[id].is_clock());
        let mask = self.layout.mask(discrete.map(VariableId::index));
        let (mut key, mut store) = (mask.clone(), Store::new(self.layout.words));
        move |state| {
            key.iter_mut().zip(self.packed(state).iter().zip(&mask)).for_each(|(key, (word, mask))| *key = word & mask);
            store.intern(&key)
        }
    }

    /// Every state's location.
    pub fn locations(&self) -> Vec<u32> {
        let (mut locate, mut locations) = (self.locator(), vec![NONE; self.game.state_count()]);
        for state in self.game.states() {
            if locations[state] == NONE {
                locations[state] = locate(state);
            }
            if let Some((_, next)) = self.tick(state) {
                locations[next] = locations[state];
            }
        }
        locations
    }

    /// An action's name. An unlabelled command is known by its module and its first update.
    pub fn action_text(&self, state: StateId, choice: ChoiceId) -> String {
        let Some(action) = self.moves.action(self.game.shape(choice)) else { return "step".into() };
        let twins =
            self.actions(state).filter(|&other| self.moves.action(self.game.shape(other)) == Some(action)).count();
        let name = match action {
            UNLABELLED => self.model.modules[self.model.commands[self.commands(choice)[0]].module].name.clone(),
            action if twins == 1 => return self.model.actions[action].clone(),
            action => self.model.actions[action].clone(),
        };
        let changes = |&target: &StateId| {
            let changed = self.variables(target).zip(self.variables(state)).filter(|(after, before)| after != before);
            let changed: Vec<String> = changed.map(|((name, value), _)| format!("{name}'={value}")).collect();
            if changed.is_empty() { "stay".to_owned() } else { changed.join(" & ") }
        };
        let targets = self.game.targets(choice);
        let more = (targets.len() > 3).then(|| "...".to_owned());
        format!("{name} ({})", targets.iter().take(3).map(changes).chain(more).collect::<Vec<_>>().join(" or "))
    }

    /// So many ticks in the model's units; in dense time, the clocks on arriving in `end`.
    pub fn delay_text(&self, ticks: u32, end: StateId) -> String {
        match self.step() {
            Some(step) => exact_text(&(Rational::from(ticks) * step)),
            None if ticks == 0 => "0".into(),
            None => format!("until {}", self.arrival_text(end)),
        }
    }

    /// As little as tells a region from the others that a wait passes through: a clock at a whole number does.
    fn arrival_text(&self, end: StateId) -> String {
        let text = |clock| self.clock_text(clock, self.value(end, clock), self.value(end, clock));
        let mut parts: Vec<String> = self.counting_clocks().map(text).collect();
        if let Some(whole) = self.counting_clocks().find(|&clock| self.value(end, clock) % 2 == 0) {
            parts = vec![text(whole)];
        } else if self.clocks == (Clocks::Dense { timer: true }) {
            let timer = self.remarks(end).into_iter().find(|remark| remark.contains("frac(time)"));
            parts.push(timer.unwrap_or_else(|| "frac(time)=0".into()));
        }
        parts.join(", ").replace('<', " < ").replace('>', " > ").replace('=', " = ")
    }

    /// A wait that ends in a state, and the action taken there, in words.
    pub fn move_text(&self, ticks: u32, end: StateId, action: Option<ChoiceId>) -> String {
        match action.map(|action| self.action_text(end, action)) {
            Some(action) if self.time.is_none() => action,
            Some(action) if ticks == 0 => format!("{action} now"),
            Some(action) => format!("wait {}, then {action}", self.delay_text(ticks, end)),
            None => format!("wait {}", self.delay_text(ticks, end)),
        }
    }
}
