//! Which point of the inner front a strategy is to be for, and what it must then be proved to achieve.

use super::enclosure::{Enclosure, PROMISED_GAP, share};
use super::question::Question;
use super::region::{Bound, Region, Scores};
use crate::number::Rational;
use dashu_base::Abs;

/// A strategy of one side must come this close to the answer, as a share of it. That is the promise for any value.
const CLOSENESS: f64 = 1e-6;
/// Corners that were found in doubles are off by less than this share of their size.
const ROUNDING: f64 = 2e-8;
/// Two sides' strategies may fall short of their promises. They then aim this share of the leeway beyond a bound.
const MARGINS: [f64; 2] = [1e-2, 2e-1];
/// A corner that is written as a double moves by less than this share.
const LAST_PLACE: f64 = 3e-16;

/// A point of a front, as a coin between two neighbouring corners.
#[derive(Clone, PartialEq)]
pub struct Blend {
    /// They are the same if the point is a corner.
    pub corners: [Scores; 2],
    /// That of the first.
    pub chance: Rational,
}

impl Blend {
    fn corner(corner: &Scores) -> Blend {
        Blend { corners: [corner.clone(), corner.clone()], chance: Rational::ONE }
    }

    /// The point with the simplest coin whose score on an axis is from `least` to `most`, or else the nearest end.
    fn within(front: &Region, axis: usize, least: &Rational, most: &Rational) -> Option<Blend> {
        let mut rising: Vec<&Scores> = front.corners().iter().collect();
        if axis == 1 {
            rising.reverse();
        }
        let Some(next) = rising.iter().position(|corner| corner[axis] >= *least) else {
            return rising.last().map(|last| Blend::corner(last));
        };
        if next == 0 || rising[next][axis] <= *most {
            return Some(Blend::corner(rising[next]));
        }
        let (low, high) = (rising[next - 1], rising[next]);
        let chance_for = |score: &Rational| (&high[axis] - score) / (&high[axis] - &low[axis]);
        let chance = Rational::simplest_in(chance_for(most), chance_for(least));
        Some(Blend { corners: [low.clone(), high.clone()], chance })
    }

    fn score(&self, axis: usize) -> Rational {
        &self.chance * &self.corners[0][axis] + (Rational::ONE - &self.chance) * &self.corners[1][axis]
    }
}

pub struct Target {
    /// The points to try, those with the plainest coins first.
    pub blends: Vec<Blend>,
    /// What the strategy must be proved to meet.
    pub bounds: [Bound; 2],
}

/// Finds targets on one front.
pub struct Aiming<'a> {
    pub known: &'a Enclosure,
    pub is_two_sided: bool,
}

impl Aiming<'_> {
    /// The point of the reported front that has this first score, or its nearest end. None if the front is empty.
    pub fn at_point(&self, score: &Rational) -> Option<Target> {
        let front = self.known.tidy_inner();
        // Corners can lie closer together than rounding would move them, so the one that is named comes first.
        let named = front.corners().iter().find(|corner| corner[0] >= *score);
        let blend = match named.filter(|corner| &corner[0] - score <= share(LAST_PLACE, &score.clone().abs())) {
            Some(corner) => Blend::corner(corner),
            None => {
                let rounding = self.rounding(0, score);
                Blend::within(&front, 0, &(score - &rounding), &(score + &rounding))?
            }
        };
        Some(Target { bounds: [0, 1].map(|axis| self.close_to(axis, blend.score(axis))), blends: vec![blend] })
    }

    /// None unless the question has a bound, and the inner front meets all that it has.
    pub fn under_bounds(&self, question: &Question) -> Option<Target> {
        match &question.bounds {
            [None, None] => None,
            [Some(bound), None] => self.under_one_bound(0, bound),
            [None, Some(bound)] => self.under_one_bound(1, bound),
            [Some(first), Some(second)] => self.under_two_bounds([first, second]),
        }
    }

    fn under_one_bound(&self, axis: usize, bound: &Bound) -> Option<Target> {
        let Enclosure { inner, outer, .. } = self.known;
        let best = self.close_to(1 - axis, inner.best_given(1 - axis, bound)?);
        let rounding = self.rounding(axis, &bound.score);
        // Each is from how far to how far beyond the bound the point is to lie.
        let mut stretches = Vec::from_iter((!bound.strict).then(|| [-&rounding, rounding.clone()]));
        let mut margins = vec![rounding];
        if self.is_two_sided {
            margins.extend(MARGINS.map(|margin| share(margin, &self.leeway(axis, &bound.score))));
        }
        margins.extend(self.harmless_margin(axis, bound, &best));
        margins.retain(|margin| !margin.is_zero());
        stretches.extend(margins.into_iter().map(|margin| [margin.clone(), margin * Rational::from(2)]));
        // To hit the bound itself takes an unwieldy coin, unless the corners are exact.
        let place = if inner == outer && !bound.strict { 0 } else { stretches.len() };
        stretches.insert(place, [Rational::ZERO, Rational::ZERO]);

        let blend =
            |[from, to]: [Rational; 2]| Blend::within(inner, axis, &(&bound.score + from), &(&bound.score + to));
        let mut blends: Vec<Blend> = stretches.into_iter().filter_map(blend).collect();
        blends.dedup();
        let bounds = if axis == 0 { [bound.clone(), best] } else { [best, bound.clone()] };
        Some(Target { blends, bounds })
    }

    /// A corner if one will do, and otherwise a point well within both bounds.
    fn under_two_bounds(&self, bounds: [&Bound; 2]) -> Option<Target> {
        let inner = &self.known.inner;
        if !inner.meets(bounds) {
            return None;
        }
        let (least, most) = (&bounds[0].score, inner.best_given(0, bounds[1])?);
        let quarter = (&most - least) / Rational::from(4);
        let anywhere = Blend::within(inner, 0, least, &most)?;
        let well_within = Blend::within(inner, 0, &(least + &quarter), &(&most - &quarter))?;
        let mut blends = vec![anywhere, well_within];
        blends.dedup();
        Some(Target { blends, bounds: bounds.map(Bound::clone) })
    }

    /// How far beyond a bound a point may lie, twice over, and still have a score that is well within `best`.
    /// It serves where the bound's size is no guide, as the bound is 0 or the front is steep.
    fn harmless_margin(&self, axis: usize, bound: &Bound, best: &Bound) -> Option<Rational> {
        let room = self.known.inner.best_given(axis, best)? - &bound.score;
        Some(room / Rational::from(8))
    }

    fn rounding(&self, axis: usize, score: &Rational) -> Rational {
        share(ROUNDING, &self.known.size(axis, score))
    }

    /// By how much a strategy may miss a score. What is certain or impossible must stay so.
    fn leeway(&self, axis: usize, score: &Rational) -> Rational {
        if self.known.size(axis, score).is_zero() {
            Rational::ZERO
        } else if self.is_two_sided {
            share(PROMISED_GAP, (&self.known.ranges()[axis]).min(&score.clone().abs()))
        } else {
            share(CLOSENESS, &score.clone().abs())
        }
    }

    /// What a strategy must achieve to count as one for a score.
    fn close_to(&self, axis: usize, score: Rational) -> Bound {
        Bound { score: &score - self.leeway(axis, &score), strict: false }
    }
}
