//! A game whose states are those of another, each with a tag that a run updates as it goes.

use crate::budget::Charge;
use crate::diagnostic::Result;
use crate::game::{ChoiceId, Game, StateId};
use crate::limits::Watch;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// The work of looking up one edge's target.
const WORK_PER_EDGE: usize = 16;

/// Its first states are the other game's starts, in their order. A state has its origin's owner and choices.
pub struct Unfolding<T> {
    pub game: Game,
    /// By state.
    pub origins: Vec<StateId>,
    pub tags: Vec<T>,
    /// For those two lists.
    pub charge: Charge,
}

/// The state that a run leaves, with its tag. None at the start.
pub type Before<T> = Option<(StateId, T)>;

struct Ids<T> {
    known: FxHashMap<(StateId, T), StateId>,
    charge: Charge,
}

impl<T: Copy + Eq + Hash> Unfolding<T> {
    /// Runs begin in the first so many states. `tag` gives the tag with which they enter a state.
    pub fn new(
        base: &Game,
        starts: usize,
        mut tag: impl FnMut(Before<T>, StateId) -> Result<T>,
        watch: &Watch,
    ) -> Result<Unfolding<T>> {
        let game = base.blank_within(watch.budget())?;
        let mut unfolding = Unfolding { game, origins: Vec::new(), tags: Vec::new(), charge: watch.charge(0)? };
        let mut ids = Ids { known: FxHashMap::default(), charge: watch.charge(0)? };
        for start in base.states().take(starts) {
            unfolding.enter(&mut ids, start, tag(None, start)?)?;
        }
        while let Some(&origin) = unfolding.origins.get(unfolding.game.state_count()) {
            let before = Some((origin, unfolding.tags[unfolding.game.state_count()]));
            let edges = base.edges_from(origin).len();
            watch.work(WORK_PER_EDGE * edges)?;
            unfolding.game.reserve(base.choices(origin).len(), edges)?;
            for choice in base.choices(origin) {
                for &target in base.targets(choice) {
                    let target = unfolding.enter(&mut ids, target, tag(before, target)?)?;
                    unfolding.game.add_edge(target);
                }
                unfolding.game.end_choice(base.shape(choice));
            }
            unfolding.game.end_state(base.owner(origin));
            watch.states(unfolding.origins.len())?;
        }
        drop(ids);
        unfolding.game.shrink();
        unfolding.charge.shrink(&mut unfolding.origins);
        unfolding.charge.shrink(&mut unfolding.tags);
        Ok(unfolding)
    }

    fn enter(&mut self, ids: &mut Ids<T>, origin: StateId, tag: T) -> Result<StateId> {
        if let Some(&known) = ids.known.get(&(origin, tag)) {
            return Ok(known);
        }
        let state = StateId::new(self.origins.len());
        self.charge.push(&mut self.origins, origin)?;
        self.charge.push(&mut self.tags, tag)?;
        ids.charge.reserve(&mut ids.known, 1)?;
        ids.known.insert((origin, tag), state);
        Ok(state)
    }

    /// A state's copy of one of its origin's choices.
    pub fn copy_of(&self, base: &Game, state: StateId, choice: ChoiceId) -> ChoiceId {
        ChoiceId(self.game.choice_range(state).start + (choice.0 - base.choice_range(self.origins[state]).start))
    }
}
