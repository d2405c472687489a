//! Builds a game from another, with states that are found on the way and known by a key.

use crate::budget::Charge;
use crate::diagnostic::Result;
use crate::game::{Elapses, Game, NumberId, Numbers, Prices, ShapeId, StateId};
use crate::limits::Watch;
use crate::number::Rational;
use rustc_hash::FxHashMap;

/// The work of making one state, whose prices are fractions.
const WORK_PER_STATE: usize = 1000;

pub struct Product<K> {
    /// It has the other game's shapes.
    pub game: Game,
    pub prices: Prices,
    /// By state.
    pub keys: Vec<K>,
    ids: FxHashMap<K, StateId>,
    /// The shape of a choice with one outcome.
    certain: ShapeId,
    /// For the keys, and the prices by choice.
    pub charge: Charge,
    ids_charge: Charge,
}

impl<K: Copy + Eq + std::hash::Hash> Product<K> {
    /// The roots are the first states, in their order.
    pub fn new(from: &Game, roots: impl Iterator<Item = K>, watch: &Watch) -> Result<Product<K>> {
        let mut game = from.blank_within(watch.budget())?;
        let one_outcome = game.add_distribution(&[NumberId::ONE]);
        let certain = game.add_shape(one_outcome, Elapses::NEVER);
        let prices = Prices { of: Vec::new(), numbers: Numbers::new() };
        let (charge, ids_charge) = (watch.charge(0)?, watch.charge(0)?);
        let mut product =
            Product { game, prices, keys: Vec::new(), ids: FxHashMap::default(), certain, charge, ids_charge };
        for key in roots {
            product.state(key)?;
        }
        Ok(product)
    }

    fn state(&mut self, key: K) -> Result<StateId> {
        self.ids_charge.reserve(&mut self.ids, 1)?;
        self.charge.reserve(&mut self.keys, 1)?;
        Ok(*self.ids.entry(key).or_insert_with(|| {
            self.keys.push(key);
            StateId::new(self.keys.len() - 1)
        }))
    }

    /// Frees what only adding states needs.
    pub fn finished(self) -> Product<K> {
        Product { ids: FxHashMap::default(), ids_charge: self.charge.budget().empty_charge(), ..self }
    }

    /// The next state that has no choices yet.
    pub fn pending(&self, watch: &Watch) -> Result<Option<K>> {
        watch.work(WORK_PER_STATE)?;
        watch.states(self.keys.len())?;
        Ok(self.keys.get(self.game.state_count()).copied())
    }

    pub fn add_choice(
        &mut self,
        shape: ShapeId,
        targets: impl ExactSizeIterator<Item = K>,
        price: Rational,
    ) -> Result<()> {
        self.game.reserve(1, targets.len())?;
        for key in targets {
            let target = self.state(key)?;
            self.game.add_edge(target);
        }
        self.game.end_choice(shape);
        self.charge.push(&mut self.prices.of, self.prices.numbers.intern(price))?;
        self.prices.numbers.pay(0, self.charge.budget())
    }

    pub fn add_certain_choice(&mut self, target: K, price: Rational) -> Result<()> {
        self.add_choice(self.certain, std::iter::once(target), price)
    }
}
