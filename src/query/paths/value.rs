//! The probability of an LTL formula, or the price until a co-safe one is satisfied.

use super::product::{Labelled, Product};
use super::words::memory_words;
use crate::automata::{Class, MemoryId, Recurrences};
use crate::diagnostic::{Fault, Result};
use crate::explore::{Memories, Pricing, Space};
use crate::game::{ChoiceId, Side, Sides};
use crate::model::{Ltl, Query};
use crate::query::built::GameSize;
use crate::query::evaluate::Evaluator;
use crate::query::interval::{Attempt, Stop};
use crate::solve::{
    Buchi, Endless, Estimate, Fixed, Goal, Memory, Objective, Profile, Settings, solve_rabin, solve_with_choices,
};
use crate::strategy::Strategy;
use std::rc::Rc;

/// How the game on the product is solved.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    Price,
    Weak,
    /// One side makes all the choices. The automaton accepts what it wants: for the minimiser, the negation.
    Alone(Side),
    /// Two sides, of which this one wants something infinitely often.
    Seeking(Side),
}

impl Method {
    fn of(query: &Query, ltl: &Ltl) -> Method {
        match ltl.class() {
            _ if query.rewards.is_some() => Method::Price,
            _ if ltl.is_obligation() => Method::Weak,
            Class::Recurrence if !query.is_one_sided() => Method::Seeking(Side::Maximiser),
            Class::Persistence if !query.is_one_sided() => Method::Seeking(Side::Minimiser),
            // Checking the property has refused any other formula for two sides.
            _ => Method::Alone(if query.maximises(0) { Side::Maximiser } else { Side::Minimiser }),
        }
    }

    fn negates(self) -> bool {
        self == Method::Alone(Side::Minimiser)
    }
}

/// One query as a game on a product.
struct PathGame<'a> {
    product: Product<'a>,
    method: Method,
    /// Its goals are the states in which the formula is decided. Unless the method is `Price` or `Weak`, the automaton says the rest.
    objective: Objective,
}

impl<'a> PathGame<'a> {
    fn new(labelled: &Labelled, query: &Query, recurrences: Recurrences, settings: Settings<'a>) -> Result<Self> {
        let Labelled { space, ltl, .. } = labelled;
        let method = Method::of(query, ltl);
        let formula = if method.negates() { ltl.formula.negated() } else { ltl.formula };
        let product = Product::new(labelled, formula, recurrences, settings.watch)?;
        let goal = |&memory: &MemoryId| match method {
            Method::Price if memory == MemoryId::SATISFIED => Goal::Zero,
            Method::Price => Goal::Open,
            _ if !memory.is_decided() => Goal::Open,
            _ if (memory == MemoryId::SATISFIED) != method.negates() => Goal::One,
            _ => Goal::Zero,
        };
        let goals = product.memories.iter().map(goal).collect();
        let sides = Sides::new(query.coalition.len(), |player| query.maximises(player));
        let objective = match &query.rewards {
            Some(rewards) => {
                let prices = product.prices(&space.game, space.prices(rewards, Pricing::Paid)?);
                Objective::unbounded(&sides, goals, Some(Rc::new(prices)), Endless::Worst)
            }
            None => Objective {
                accepting: (method == Method::Weak).then(|| product.by_state(&product.automaton.accepting()).into()),
                ..Objective::unbounded(&sides, goals, None, Endless::Free)
            },
        };
        Ok(PathGame { product, method, objective })
    }

    fn solve<V: Estimate>(&self, settings: Settings) -> Attempt<(Vec<V>, Vec<ChoiceId>)> {
        let PathGame { product, objective, .. } = self;
        let (game, sides) = (&product.game, &objective.sides);
        Ok(match self.method {
            Method::Price | Method::Weak => solve_with_choices(game, objective, settings)?,
            Method::Alone(side) => solve_rabin(game, sides, side, product.pairs(), settings)?,
            Method::Seeking(seeker) => {
                let is_sought = |accepts: bool| accepts == (seeker == Side::Maximiser);
                let marked: Vec<bool> =
                    product.by_state(&product.automaton.accepting()).into_iter().map(is_sought).collect();
                Buchi { game, sides, seeker, marked: &marked, settings }.solve()?.ok_or(Stop::Undecided)?
            }
        })
    }

    /// Whether each side's strategy secures the values against the best reply.
    fn verify<V: Estimate>(&self, profile: &Profile, values: &[V], settings: Settings) -> Attempt<bool> {
        // There the bounds are the values of the best replies, so it is enough that they are close.
        if let Method::Seeking(_) = self.method {
            return Ok(values.iter().all(|value| value.confirms(value)));
        }
        for side in Side::BOTH {
            let (reply, _) = self.solve::<V>(Settings { fixed: Some(Fixed { side, profile }), ..settings })?;
            if !reply.iter().zip(values).all(|(reply, value)| reply.confirms(value)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The product with its states in words, and the strategies on it.
    fn into_play(self, labelled: &Labelled, query: &Query, profile: Profile) -> Result<(Space, Strategy)> {
        let PathGame { mut product, method, objective } = self;
        let mut words = memory_words(&mut product.automaton, labelled.ltl, &labelled.space.model)?;
        if method.negates() {
            words.swap(MemoryId::SATISFIED.index(), MemoryId::VIOLATED.index());
        }
        let memories = Memories {
            of: product.memories.iter().map(|memory| memory.0).collect(),
            stages: (0..words.len() as u32).collect(),
            words,
            satisfies: product.automaton.accepting().into_iter().map(|accepts| accepts != method.negates()).collect(),
        };
        let space =
            labelled.space.with_memories_within(product.game, &product.origins, memories, labelled.space.budget())?;
        let prices = objective.periods[0].prices.clone();
        Ok((space, Strategy { profile, objective, coalition: query.coalition.clone(), prices, pair: None }))
    }
}

impl<V: Estimate> Evaluator<'_, V> {
    /// The values of the first `starts` states.
    #[inline(never)]
    pub(in crate::query) fn path_values(&mut self, query: &Query, ltl: &Ltl, starts: usize) -> Attempt<Vec<V>> {
        let labelled = self.labelled(ltl, starts)?;
        let (settings, wants) = (self.settings, self.wants);
        let recurrences = if wants.strategy || wants.verify { Recurrences::Joined } else { Recurrences::Apart };
        // Strategies can need a larger automaton than values do. One that is too large does not spoil the values.
        let mut no_strategy: Option<Fault> = None;
        let game = match PathGame::new(&labelled, query, recurrences, settings) {
            Err(fault) if fault.code == "automaton-limit" && recurrences == Recurrences::Joined && !wants.verify => {
                no_strategy = Some(fault);
                PathGame::new(&labelled, query, Recurrences::Apart, settings)?
            }
            game => game?,
        };
        self.size = Some(GameSize::of(&game.product.game));
        let (values, choices) = game.solve::<V>(settings)?;
        if recurrences == Recurrences::Apart {
            return Ok(values[..starts].to_vec());
        }
        let values = Rc::new(values);
        let profile = Profile::of_one_layer(Memory::Nothing, choices, V::all_bounds(&values));
        if wants.verify {
            self.verified = Some(game.verify(&profile, &values, settings)? && self.verified != Some(false));
        }
        if wants.strategy {
            let play = no_strategy.map_or_else(|| game.into_play(&labelled, query, profile), Err);
            self.strategy_space = None;
            self.strategy = Some(play.map(|(space, strategy)| {
                self.strategy_space = Some(Rc::new(space));
                strategy
            }));
        }
        Ok(values[..starts].to_vec())
    }
}
