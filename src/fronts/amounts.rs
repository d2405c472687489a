//! What is paid on one axis of the joint game from each state, if that objective is solved for alone.

use super::joint::{Axis, JointGame, START};
use crate::budget::{Charge, Charged, bytes_of};
use crate::diagnostic::Result;
use crate::game::{ChoiceId, Components, StateId};
use crate::number::{Exact, Rational};
use crate::solve::{Estimate, Fixed, Settings, bytes_in, solve_with_choices};

/// More states, or a larger cycle, are solved in fractions only where nothing else will do.
const QUICK_STATES: usize = 50_000;
const QUICK_CYCLE: usize = 200;

pub fn is_quick_in_fractions(components: &Components) -> bool {
    components.order.len() <= QUICK_STATES && components.cyclic().all(|states| states.len() <= QUICK_CYCLE)
}

/// Bounds on an amount for each state, in either arithmetic.
pub trait Amounts {
    /// The least and the most that it can be.
    fn ends(&self, state: StateId) -> (Exact, Exact);
}

struct Solved<V> {
    paid: Vec<V>,
    /// If what is paid is the probability of failing: that of not failing, which has the digits where it is small.
    spared: Option<Vec<V>>,
    _charge: Charge,
}

impl<V: Estimate> Amounts for Solved<V> {
    fn ends(&self, state: StateId) -> (Exact, Exact) {
        let (least, most) = self.paid[state].ends();
        match self.spared.as_ref().map(|spared| spared[state].ends()) {
            Some((Exact::Finite(low), Exact::Finite(high))) => {
                (least.max(Exact::Finite(Rational::ONE - high)), most.min(Exact::Finite(Rational::ONE - low)))
            }
            _ => (least, most),
        }
    }
}

pub struct Alone {
    pub amounts: Box<dyn Amounts>,
    /// By state, the best choice of the side that owns it.
    pub choices: Charged<Vec<ChoiceId>>,
}

impl Alone {
    /// If `settings` hold a side to a strategy, that side must be the coalition.
    pub fn new<V: Estimate + 'static>(joint: &JointGame, axis: &Axis, settings: Settings) -> Result<Alone> {
        let as_side = |side| Settings { fixed: settings.fixed.map(|fixed| Fixed { side, ..fixed }), ..settings };
        let (paid, mut choices) = solve_with_choices::<V>(&joint.game, &joint.alone(axis), as_side(axis.side()))?;
        let for_choices = settings.watch.charge(bytes_of::<ChoiceId>(choices.len()))?;
        let mut charge = settings.watch.charge(bytes_in(&paid))?;
        let mut spared = None;
        if axis.is_complemented() {
            let (values, own) =
                solve_with_choices::<V>(&joint.game, &joint.value_of(axis), as_side(axis.side_of_value()))?;
            // Doubles tell choices apart only by the smaller of the two probabilities.
            if values[START].is_below(&paid[START]) {
                choices = own;
            }
            charge.add(bytes_in(&values))?;
            spared = Some(values);
        }
        for state in joint.game.states() {
            choices[state] = joint.own_choice(state, choices[state]);
        }
        let amounts = Box::new(Solved { paid, spared, _charge: charge });
        Ok(Alone { amounts, choices: Charged { value: choices, charge: for_choices } })
    }
}
