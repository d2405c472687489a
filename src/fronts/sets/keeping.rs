//! How a promise is kept after one choice: with a point of each outcome's set promised in turn.
//!
//! At most one of those points lies between two corners, and a coin then picks one.

use super::mixture::{Mixture, Outline};
use super::polygon::Corner;
use crate::fronts::policy::Coins;
use crate::number::Rational;
use dashu_int::IBig;

pub struct Keeping {
    /// By outcome, the corner to promise. None for one that leads straight back, where the promise stands.
    pub corners: Vec<Option<usize>>,
    /// The outcome, if any, in which the next corner is promised instead with some chance.
    pub coin: Option<(usize, Rational)>,
    /// Otherwise it is only the nearest that the choice has.
    pub is_kept: bool,
}

impl Keeping {
    /// Walks along the edge of a choice's set until the first gain is reached, and then looks at the second.
    pub fn new(mixture: &Mixture, outcomes: usize, promise: &Corner, coins: Coins) -> Keeping {
        let mut corners = vec![None; outcomes];
        for part in &mixture.parts {
            corners[part.outcome] = Some(0);
        }
        let Some(Outline { first, shifts }) = mixture.outline() else {
            return Keeping { corners, coin: None, is_kept: false };
        };
        let mut surplus = [0, 1].map(|axis| &first[axis] - &promise[axis] * &mixture.divisor);
        for shift in shifts {
            if surplus[0] >= IBig::ZERO {
                break;
            }
            // The shares of this edge from which the first gain is reached, and up to which the second is.
            let share = |axis: usize| Rational::from_parts_signed(-&surplus[axis], shift.change[axis].clone());
            if &surplus[1] + &shift.change[1] < IBig::ZERO {
                let (from, to) = (share(0), share(1));
                let is_kept = coins == Coins::Allowed && from <= to;
                let coin =
                    is_kept.then(|| (shift.outcome, if from == to { from } else { Rational::simplest_in(from, to) }));
                return Keeping { corners, coin, is_kept };
            }
            shift.apply(&mut surplus);
            corners[shift.outcome] = corners[shift.outcome].map(|corner| corner + 1);
        }
        Keeping { corners, coin: None, is_kept: surplus.iter().all(|surplus| *surplus >= IBig::ZERO) }
    }
}
