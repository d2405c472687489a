//! A pool of distinct rationals: games have many probabilities and prices, but few different ones.

use crate::budget::{Budget, Buffer, Charge};
use crate::diagnostic::Result;
use crate::number::{Rational, digit_bytes, nearest};
use rustc_hash::FxHashMap;

index!(NumberId);

impl NumberId {
    pub const ZERO: NumberId = NumberId(0);
    pub const ONE: NumberId = NumberId(1);
}

#[derive(Clone)]
struct Number {
    exact: Rational,
    nearest: f64,
}

#[derive(Clone, Default)]
struct Results {
    sums: FxHashMap<(NumberId, NumberId), NumberId>,
    products: FxHashMap<(NumberId, NumberId), NumberId>,
}

pub struct Numbers {
    values: Vec<Number>,
    ids: FxHashMap<Rational, NumberId>,
    known: Results,
    digit_bytes: u64,
    charge: Option<Charge>,
}

/// A copy is not paid for yet.
impl Clone for Numbers {
    fn clone(&self) -> Numbers {
        let Numbers { values, ids, known, digit_bytes, .. } = self;
        Numbers {
            values: values.clone(),
            ids: ids.clone(),
            known: known.clone(),
            digit_bytes: *digit_bytes,
            charge: None,
        }
    }
}

impl Numbers {
    pub fn new() -> Numbers {
        let mut numbers = Numbers {
            values: Vec::new(),
            ids: FxHashMap::default(),
            known: Results::default(),
            digit_bytes: 0,
            charge: None,
        };
        numbers.intern(Rational::ZERO);
        numbers.intern(Rational::ONE);
        numbers
    }

    pub fn intern(&mut self, value: Rational) -> NumberId {
        *self.ids.entry(value).or_insert_with_key(|value| {
            // The digits are held twice.
            self.digit_bytes += 2 * digit_bytes(value);
            self.values.push(Number { exact: value.clone(), nearest: nearest(value) });
            NumberId::new(self.values.len() - 1)
        })
    }

    pub fn nearest(&self, id: NumberId) -> f64 {
        self.values[id].nearest
    }

    pub fn iter(&self) -> impl Iterator<Item = &Rational> {
        self.values.iter().map(|value| &value.exact)
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// With room for the next few numbers.
    pub fn bytes(&self) -> u64 {
        let Results { sums, products } = &self.known;
        self.values.bytes_soon() + self.ids.bytes_soon() + sums.bytes_soon() + products.bytes_soon() + self.digit_bytes
    }

    /// Pays for the pool as it is now, and for so many bytes that belong with it, until it is dropped.
    pub fn pay(&mut self, beside: u64, budget: &Budget) -> Result<()> {
        let bytes = self.bytes() + beside;
        self.charge.get_or_insert_with(|| budget.empty_charge()).set(bytes)
    }

    #[inline]
    pub fn add(&mut self, a: NumberId, b: NumberId) -> NumberId {
        if let (NumberId::ZERO, other) | (other, NumberId::ZERO) = (a, b) {
            return other;
        }
        if let Some(&sum) = self.known.sums.get(&(a, b)) {
            return sum;
        }
        let sum = self.intern(&self[a] + &self[b]);
        self.known.sums.insert((a, b), sum);
        sum
    }

    #[inline]
    pub fn multiply(&mut self, a: NumberId, b: NumberId) -> NumberId {
        if let (NumberId::ONE, other) | (other, NumberId::ONE) = (a, b) {
            return other;
        }
        if let Some(&product) = self.known.products.get(&(a, b)) {
            return product;
        }
        let product = self.intern(&self[a] * &self[b]);
        self.known.products.insert((a, b), product);
        product
    }
}

impl std::ops::Index<NumberId> for Numbers {
    type Output = Rational;
    fn index(&self, id: NumberId) -> &Rational {
        &self.values[id].exact
    }
}
