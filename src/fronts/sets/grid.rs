//! The joint game in whole numbers: gains in units of a grid, and probabilities over a common denominator.
//!
//! A unit is a power of ten, so that the decimals which people write are not rounded. Numbers have as many digits
//! as they need, so the grid follows the smallest value that matters, however large the others are.

use super::mixture::{Mixture, Part};
use super::polygon::{Corner, Estimate, Polygon};
use crate::fronts::joint::JointGame;
use crate::fronts::region::{Region, Scores};
use crate::game::{ChoiceId, Game, ShapeId, StateId};
use crate::number::{Exact, Rational, nearest};
use dashu_base::Abs;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

/// In units, the largest value that matters has at least so many digits.
const DIGITS_OF_LARGEST: f64 = 15.0;
/// And the smallest so many.
const DIGITS_OF_SMALLEST: f64 = 12.0;
/// A gain of fewer units may be mostly rounding.
const FEW_UNITS: u32 = 1_000_000_000;
/// A finer grid has twice the decimal places, and at least so many more.
const LEAST_REFINEMENT: usize = 15;
/// A unit is then below what doubles can report.
const MOST_PLACES: usize = 330;

/// Probabilities as whole weights.
struct Weights {
    of: Vec<IBig>,
    total: IBig,
}

impl Weights {
    fn new(game: &Game, choice: ChoiceId) -> Weights {
        let mut common = Rational::ONE;
        for probability in game.probabilities(choice) {
            common *= Rational::from((probability * &common).denominator().clone());
        }
        let of = game.probabilities(choice).map(|probability| (probability * &common).floor()).collect();
        Weights { of, total: common.floor() }
    }
}

pub struct Grid<'a> {
    pub joint: &'a JointGame,
    /// On each axis, the decimal places of a unit.
    places: [usize; 2],
    /// On each axis, how many units make 1.
    pub units: [IBig; 2],
    /// On each axis, by the number of a price: what paying it gains, in units.
    gains: [Vec<Rational>; 2],
    weights: FxHashMap<ShapeId, Weights>,
}

pub fn power_of_ten(exponent: usize) -> IBig {
    IBig::from(10).pow(exponent)
}

fn places_for(values: &[Rational]) -> usize {
    let digits = values.iter().filter(|value| !value.is_zero()).map(|value| nearest(value).abs().log10());
    let (least, most) = (digits.clone().reduce(f64::min), digits.reduce(f64::max));
    let for_largest = DIGITS_OF_LARGEST - most.unwrap_or(0.0).ceil();
    let for_smallest = DIGITS_OF_SMALLEST - least.unwrap_or(0.0).floor();
    for_largest.max(for_smallest).clamp(0.0, MOST_PLACES as f64) as usize
}

impl<'a> Grid<'a> {
    /// `values` has, for each axis, some that must not be lost to rounding.
    pub fn new(joint: &'a JointGame, values: &[Vec<Rational>; 2]) -> Grid<'a> {
        let game = &joint.game;
        let mut weights = FxHashMap::default();
        for choice in (0..game.choice_count()).map(ChoiceId::new) {
            weights.entry(game.shape(choice)).or_insert_with(|| Weights::new(game, choice));
        }
        let gains = joint.axes.each_ref().map(|axis| axis.paid.numbers.iter().map(|price| axis.gain(price)).collect());
        let mut grid = Grid { joint, places: [0; 2], units: [IBig::ONE, IBig::ONE], gains, weights };
        grid.add_places(values.each_ref().map(|values| places_for(values)));
        grid
    }

    pub fn add_places(&mut self, places: [usize; 2]) {
        for axis in [0, 1] {
            let factor = power_of_ten(places[axis]);
            self.places[axis] += places[axis];
            self.units[axis] *= &factor;
            for gain in &mut self.gains[axis] {
                *gain *= Rational::from(factor.clone());
            }
        }
    }

    /// On each axis, the decimal places to add because rounding may have made one of these corners.
    pub fn lacking_places<'c>(&self, corners: impl Iterator<Item = &'c Corner> + Clone) -> [usize; 2] {
        [0, 1].map(|axis| {
            let mut sizes = corners.clone().map(|corner| self.size(axis, &corner[axis]));
            let is_coarse = sizes.any(|size| !size.is_zero() && size < IBig::from(FEW_UNITS));
            let places = self.places[axis];
            if is_coarse { places.max(LEAST_REFINEMENT).min(MOST_PLACES - places) } else { 0 }
        })
    }

    /// How far a gain is from 0, or from certainty if it is a probability and that is nearer.
    pub fn size(&self, axis: usize, gain: &IBig) -> IBig {
        let size = gain.abs();
        if self.joint.axes[axis].is_probability { (&self.units[axis] - &size).abs().min(size) } else { size }
    }

    /// A corner that is lower by 2 to the power of minus `bits` of its size.
    pub fn lowered(&self, corner: &Corner, bits: usize) -> Corner {
        [0, 1].map(|axis| &corner[axis] - (self.size(axis, &corner[axis]) >> bits))
    }

    /// An amount in whole units.
    pub fn in_units(&self, axis: usize, amount: &Rational, estimate: Estimate) -> IBig {
        times(amount, &self.units[axis], estimate)
    }

    /// What a play with these scores gains.
    pub fn gains_for(&self, scores: &Scores) -> Corner {
        [0, 1].map(|axis| self.in_units(axis, &(&scores[axis] - &self.joint.axes[axis].offset), Estimate::Inner))
    }

    /// The corner at which so much is paid on each axis. None if that is infinite.
    pub fn corner(&self, paid: [Exact; 2], estimate: Estimate) -> Option<Corner> {
        let gain = |axis: usize| Some(self.in_units(axis, &self.joint.axes[axis].gain(paid[axis].finite()?), estimate));
        Some([gain(0)?, gain(1)?])
    }

    /// What is achievable after a choice, given what is in each state.
    ///
    /// A choice that may lead straight back counts as repeated until it does not, and that outcome is no part of the
    /// mixture. Either side can insist on that, and the other gains nothing by changing its aim in between, so the
    /// state's set is the same.
    pub fn after<'m>(
        &'m self,
        state: StateId,
        choice: ChoiceId,
        set_of: impl Fn(StateId) -> &'m Polygon,
        estimate: Estimate,
    ) -> Mixture<'m> {
        let game = &self.joint.game;
        let (targets, weights) = (game.targets(choice), &self.weights[&game.shape(choice)]);
        let is_repeated = targets.iter().any(|&target| target != state);
        let gain = |axis: usize| &self.gains[axis][self.joint.axes[axis].paid.of[choice]];
        let constant = [0, 1].map(|axis| times(gain(axis), &weights.total, estimate));
        let mut mixture =
            Mixture { constant, parts: Vec::with_capacity(targets.len()), divisor: weights.total.clone() };
        for (outcome, (&target, weight)) in targets.iter().zip(&weights.of).enumerate() {
            if is_repeated && target == state {
                mixture.divisor -= weight;
            } else {
                mixture.parts.push(Part { outcome, weight, set: set_of(target) });
            }
        }
        mixture
    }

    /// The scores of a play that gains what a polygon holds.
    pub fn scores(&self, polygon: &Polygon) -> Region {
        let score = |axis: usize, gain: &IBig| {
            &self.joint.axes[axis].offset + Rational::from_parts_signed(gain.clone(), self.units[axis].clone())
        };
        Region::hull(polygon.corners().iter().map(|[first, second]| [score(0, first), score(1, second)]).collect())
    }
}

/// A product, rounded to a whole number.
fn times(amount: &Rational, factor: &IBig, estimate: Estimate) -> IBig {
    estimate.divide(&(amount.numerator() * factor), amount.denominator().as_ibig())
}
