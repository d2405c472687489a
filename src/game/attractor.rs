//! Where a side can force an event with positive probability, or with probability 1, and how.

use super::{Arena, Side};
use crate::diagnostic::Result;
use crate::limits::Watch;
use std::collections::VecDeque;

/// What a choice does apart from its edges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Seed {
    /// The event happens with positive probability.
    Hit,
    /// Only its edges count.
    Open,
    /// The choice is of no use to the side that wants the event, wherever its edges lead.
    Blocked,
    /// Its owner does not have this choice.
    Absent,
}

/// The states that a side wins.
pub struct WinningRegion {
    pub won: Vec<bool>,
    /// A winning choice in each state that its owner's side wins; elsewhere any choice.
    pub choice: Vec<u32>,
}

/// A choice's progress: the won state that it leads to, or one of these.
const DIRECT: u32 = u32::MAX - 3;
const OPEN: u32 = u32::MAX - 2;
const BLOCKED: u32 = u32::MAX - 1;
const ABSENT: u32 = u32::MAX;

/// A round goes over the states and choices that it concerns about so many times.
const PASSES_PER_ROUND: usize = 4;

/// A forest of reasons: each won state leans on states that were won before it.
struct Attractor<'a> {
    arena: &'a Arena,
    /// The side that wants the event.
    side: Side,
    /// Each choice's progress.
    via: Vec<u32>,
    /// For the opponent's states, how many choices still avoid the event.
    pending: Vec<u32>,
    region: WinningRegion,
    /// Won states whose incoming choices have not been told yet.
    queue: VecDeque<u32>,
}

impl<'a> Attractor<'a> {
    fn new(arena: &'a Arena, side: Side, seed: impl Fn(usize) -> Seed) -> Attractor<'a> {
        let count = arena.state_count();
        let mut attractor = Attractor {
            arena,
            side,
            via: vec![OPEN; arena.choice_count()],
            pending: vec![0; count],
            region: WinningRegion { won: vec![false; count], choice: arena.first_choices() },
            queue: VecDeque::new(),
        };
        for state in 0..count {
            for choice in arena.choices(state) {
                attractor.via[choice] = match seed(choice) {
                    Seed::Hit => DIRECT,
                    Seed::Open => OPEN,
                    Seed::Blocked => BLOCKED,
                    Seed::Absent => ABSENT,
                };
                attractor.pending[state] += u32::from(matches!(attractor.via[choice], OPEN | BLOCKED));
            }
            attractor.reconsider(state);
        }
        attractor.spread();
        attractor
    }

    #[inline]
    fn is_hit(&self, choice: usize) -> bool {
        self.via[choice] <= DIRECT
    }

    /// Wins a state by a choice that is hit, unless the opponent moves there and has a way round.
    fn win(&mut self, state: usize, choice: usize) {
        if !self.region.won[state] && (self.arena.side(state) == self.side || self.pending[state] == 0) {
            self.region.won[state] = true;
            self.region.choice[state] = choice as u32;
            self.queue.push_back(state as u32);
        }
    }

    fn reconsider(&mut self, state: usize) {
        if let Some(choice) = self.arena.choices(state).find(|&choice| self.is_hit(choice)) {
            self.win(state, choice);
        }
    }

    fn hit(&mut self, choice: usize, via: u32) {
        if self.via[choice] == OPEN {
            let state = self.arena.source(choice);
            self.via[choice] = via;
            self.pending[state] -= 1;
            self.win(state, choice);
        }
    }

    fn spread(&mut self) {
        while let Some(state) = self.queue.pop_front() {
            self.spread_from(state);
        }
    }

    #[inline(never)]
    fn spread_from(&mut self, state: u32) {
        for choice in self.arena.incoming(state as usize) {
            self.hit(choice, state);
        }
    }

    /// Takes back a choice's hit. A state that leant on it goes to `undone`.
    fn unhit(&mut self, choice: usize, now: u32, undone: &mut Vec<usize>) {
        let state = self.arena.source(choice);
        let was_hit = self.is_hit(choice);
        self.via[choice] = now;
        if was_hit {
            self.pending[state] += 1;
            let leant = self.arena.side(state) != self.side || self.region.choice[state] == choice as u32;
            if leant && self.region.won[state] {
                self.region.won[state] = false;
                undone.push(state);
            }
        }
    }

    /// Blocks the choices into lost states, and gives the states that leant on them.
    fn block_ways_into(&mut self, lost: &[usize]) -> Vec<usize> {
        let arena = self.arena;
        let mut undone = Vec::new();
        for choice in lost.iter().flat_map(|&state| arena.incoming(state)) {
            if self.via[choice] != ABSENT {
                self.unhit(choice, BLOCKED, &mut undone);
            }
        }
        undone
    }

    /// Adds to `undone` all that leant on its states, and gives the choices that are open again.
    fn undo_dependants(&mut self, undone: &mut Vec<usize>) -> Vec<usize> {
        let mut reopened = Vec::new();
        let mut next = 0;
        while let Some(&state) = undone.get(next) {
            for choice in self.arena.incoming(state) {
                if self.via[choice] == state as u32 {
                    self.unhit(choice, OPEN, undone);
                    reopened.push(choice);
                }
            }
            next += 1;
        }
        reopened
    }

    /// Wins back the undone states that have another way to the event.
    fn redo(&mut self, undone: &[usize], reopened: &[usize]) {
        for &state in undone {
            self.reconsider(state);
        }
        for &choice in reopened {
            let targets = self.arena.targets(choice);
            if let Some(&target) = targets.iter().find(|&&target| self.region.won[target as usize]) {
                self.hit(choice, target);
            }
        }
        self.spread();
    }

    /// Gives the opponent a choice that avoids the event, if a state is its own.
    fn spoil(&mut self, state: usize) {
        let with = |progress| self.arena.choices(state).find(|&choice| self.via[choice] == progress);
        if self.arena.side(state) != self.side
            && let Some(choice) = with(BLOCKED).or_else(|| with(OPEN))
        {
            self.region.choice[state] = choice as u32;
        }
    }

    fn not_won(&self) -> Vec<usize> {
        (0..self.arena.state_count()).filter(|&state| !self.region.won[state]).collect()
    }
}

/// Where a side can make the event happen with positive probability. Linear time.
///
/// For this search and the two below, the caller must hold the arena's [room to search](Arena::room_to_search).
pub fn possibly(arena: &Arena, side: Side, seed: impl Fn(usize) -> Seed) -> WinningRegion {
    let mut attractor = Attractor::new(arena, side, seed);
    for state in 0..arena.state_count() {
        if !attractor.region.won[state] {
            attractor.spoil(state);
        }
    }
    attractor.region
}

/// Where a side can make the event happen with probability 1, while no blocked choice is taken.
///
/// States that cannot reach the event are lost, and choices into them are blocked, round after round.
/// A round redoes only the states that leant on a newly blocked choice, so long chains cost linear time.
pub fn almost_surely(arena: &Arena, side: Side, seed: impl Fn(usize) -> Seed, watch: &Watch) -> Result<WinningRegion> {
    let mut attractor = Attractor::new(arena, side, seed);
    let mut lost = attractor.not_won();
    while !lost.is_empty() {
        for &state in &lost {
            attractor.spoil(state);
        }
        let mut undone = attractor.block_ways_into(&lost);
        let reopened = attractor.undo_dependants(&mut undone);
        watch.work(PASSES_PER_ROUND * (lost.len() + reopened.len()))?;
        attractor.redo(&undone, &reopened);
        undone.retain(|&state| !attractor.region.won[state]);
        lost = undone;
    }
    Ok(attractor.region)
}

fn leads_to(arena: &Arena, set: &[bool], choice: usize) -> bool {
    arena.targets(choice).iter().any(|&target| set[target as usize])
}

/// Where the minimiser can ensure, with probability 1, that no blocked choice is taken and `marked`
/// ones only finitely often. A hit is a way out of the arena. Only the maximiser's choices are meaningful.
pub fn finitely_often(
    arena: &Arena,
    seed: impl Fn(usize) -> Seed,
    marked: impl Fn(usize) -> bool,
    watch: &Watch,
) -> Result<WinningRegion> {
    let count = arena.state_count();
    // What the maximiser has won so far.
    let mut lost = WinningRegion { won: vec![false; count], choice: arena.first_choices() };
    let seed_given = |lost: &[bool], choice| if leads_to(arena, lost, choice) { Seed::Blocked } else { seed(choice) };
    loop {
        let forced = possibly(arena, Side::Maximiser, |choice| match seed_given(&lost.won, choice) {
            Seed::Blocked => Seed::Hit,
            _ => Seed::Open,
        });
        lost.add(|state| forced.won[state], &forced.choice);
        let hopeful = hopeful(arena, &lost.won, |choice| seed_given(&lost.won, choice), &marked, watch)?;
        if (0..count).all(|state| hopeful.won[state] || lost.won[state]) {
            return Ok(WinningRegion { won: hopeful.won, choice: lost.choice });
        }
        lost.add(|state| !hopeful.won[state], &hopeful.choice);
    }
}

/// The states, apart from `lost` ones, from which the minimiser has a chance of getting out, or of never
/// meeting a mark again. The choices are those with which the maximiser keeps meeting marks elsewhere.
fn hopeful(
    arena: &Arena,
    lost: &[bool],
    seed: impl Fn(usize) -> Seed,
    marked: impl Fn(usize) -> bool,
    watch: &Watch,
) -> Result<WinningRegion> {
    let progress = |hopeful: &[bool], choice| match seed(choice) {
        Seed::Blocked => Seed::Blocked,
        Seed::Hit => Seed::Hit,
        _ if leads_to(arena, hopeful, choice) => Seed::Hit,
        _ => Seed::Open,
    };
    let mut hopeful = vec![false; lost.len()];
    loop {
        watch.work(PASSES_PER_ROUND * arena.size())?;
        let closer = possibly(arena, Side::Minimiser, |choice| progress(&hopeful, choice));
        for state in 0..lost.len() {
            hopeful[state] |= closer.won[state] && !lost[state];
        }
        let threat = possibly(arena, Side::Maximiser, |choice| match progress(&hopeful, choice) {
            Seed::Hit => Seed::Blocked,
            Seed::Open if !marked(choice) => Seed::Open,
            _ => Seed::Hit,
        });
        let mut grown = false;
        for state in 0..lost.len() {
            if !threat.won[state] && !lost[state] && !hopeful[state] {
                hopeful[state] = true;
                grown = true;
            }
        }
        if !grown {
            return Ok(WinningRegion { won: hopeful, choice: threat.choice });
        }
    }
}

impl WinningRegion {
    /// Adds some states with their choices. Those that were won already keep theirs.
    fn add(&mut self, is_added: impl Fn(usize) -> bool, choices: &[u32]) {
        for (state, &choice) in choices.iter().enumerate() {
            if is_added(state) && !self.won[state] {
                self.won[state] = true;
                self.choice[state] = choice;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;
    use Side::{Maximiser, Minimiser};

    fn only(hit: usize) -> impl Fn(usize) -> Seed {
        move |choice| if choice == hit { Seed::Hit } else { Seed::Open }
    }

    /// State 0 may idle (choice 0) or toss a coin (choice 1) between the goal, state 1, and a trap, state 2.
    /// The event is the goal's choice, number 2.
    fn gamble(owner: Side) -> Arena {
        Arena::of(&[(owner, &[&[0], &[1, 2]]), (Maximiser, &[&[]]), (Maximiser, &[&[2]])])
    }

    #[test]
    fn the_owner_decides_whether_there_is_a_chance() {
        let willing = possibly(&gamble(Maximiser), Maximiser, only(2));
        assert_eq!((willing.won, willing.choice[0]), (vec![true, true, false], 1));
        let unwilling = possibly(&gamble(Minimiser), Maximiser, only(2));
        assert_eq!((unwilling.won, unwilling.choice[0]), (vec![false, true, false], 0));
    }

    #[test]
    fn a_toss_is_sure_to_succeed_only_if_it_can_be_repeated() {
        let watch = Watch::silent(Limits::default());
        let once = almost_surely(&gamble(Maximiser), Maximiser, only(2), &watch).unwrap();
        assert_eq!(once.won, [false, true, false]);

        // A third choice, number 2, tosses between the goal and another try.
        let arena = Arena::of(&[(Maximiser, &[&[0], &[1, 2], &[1, 0]]), (Maximiser, &[&[]]), (Maximiser, &[&[2]])]);
        let repeated = almost_surely(&arena, Maximiser, only(3), &watch).unwrap();
        assert_eq!((repeated.won, repeated.choice[0]), (vec![true, true, false], 2));
    }

    #[test]
    fn a_marked_loop_is_repeated_only_by_the_maximiser() {
        let watch = Watch::silent(Limits::default());
        for (owner, ends) in [(Minimiser, true), (Maximiser, false)] {
            // State 0 has an unmarked loop and a marked one.
            let arena = Arena::of(&[(owner, &[&[0], &[0]])]);
            let region = finitely_often(&arena, |_| Seed::Open, |choice| choice == 1, &watch).unwrap();
            assert_eq!(region.won, [ends]);
            assert!(ends || region.choice == [1]);
        }
    }
}
