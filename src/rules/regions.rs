//! What a found rule can test of a region. Together these tell any two regions apart.

use crate::explore::Space;
use crate::game::StateId;
use crate::model::VariableId;

/// The fraction of a clock, or of the time since the start.
#[derive(Clone, Copy)]
pub struct Fraction {
    pub clock: Option<VariableId>,
    /// It holds the fraction's place in the order of all.
    slot: VariableId,
}

pub enum RegionFeature {
    /// A clock or the difference of two. Its slot holds twice the whole part, plus 1 if there is a fraction.
    Reading { name: String, slot: VariableId },
    /// -1, 0 or 1 as the first fraction is less, the same or greater.
    Order(Fraction, Fraction),
    /// 1 or 0.
    TimeIsWhole { slot: VariableId },
}

impl RegionFeature {
    /// There are none unless the states are regions.
    pub fn of_one_or_two_clocks(space: &Space) -> impl Iterator<Item = RegionFeature> {
        let slots = space.region_slots();
        let name = |clock: VariableId| &space.model.variables[clock].name;
        let clocks = slots.fractions.into_keys().map(move |clock| (name(clock).to_string(), clock));
        let pairs = slots.differences.into_iter();
        let differences = pairs.map(move |((clock, minus), slot)| (format!("{}-{}", name(clock), name(minus)), slot));
        clocks.chain(differences).map(|(name, slot)| RegionFeature::Reading { name, slot })
    }

    pub fn of_fractions(space: &Space) -> Vec<RegionFeature> {
        let slots = space.region_slots();
        let timer = slots.timer;
        let mut fractions: Vec<Fraction> =
            slots.fractions.into_iter().map(|(clock, slot)| Fraction { clock: Some(clock), slot }).collect();
        fractions.extend(timer.map(|slot| Fraction { clock: None, slot }));
        let mut features = Vec::from_iter(timer.map(|slot| RegionFeature::TimeIsWhole { slot }));
        for (at, &one) in fractions.iter().enumerate() {
            features.extend(fractions[at + 1..].iter().map(|&other| RegionFeature::Order(one, other)));
        }
        features
    }

    /// None for an order if one of its clocks has stopped counting.
    pub fn value(&self, space: &Space, state: StateId) -> Option<i32> {
        let place = |fraction: &Fraction| {
            let counts = fraction.clock.is_none_or(|clock| space.value(state, clock) < space.cap(clock));
            counts.then(|| space.value(state, fraction.slot))
        };
        Some(match self {
            RegionFeature::Reading { slot, .. } => space.value(state, *slot),
            RegionFeature::Order(one, other) => (place(one)? - place(other)?).signum(),
            RegionFeature::TimeIsWhole { slot } => (space.value(state, *slot) == 0).into(),
        })
    }

    /// The condition that the value is within these ends. Only a reading can have two different ones.
    /// `time` is the name of the time since the start.
    pub fn text(&self, space: &Space, time: &str, least: Option<i32>, most: Option<i32>) -> String {
        let fraction = |fraction: &Fraction| {
            format!("frac({})", fraction.clock.map_or(time, |clock| &space.model.variables[clock].name))
        };
        match (self, least) {
            (RegionFeature::Reading { name, .. }, _) => range_text(name, least, most),
            (RegionFeature::Order(one, other), Some(0)) => format!("{}={}", fraction(one), fraction(other)),
            (RegionFeature::Order(one, other), Some(1)) => format!("{}<{}", fraction(other), fraction(one)),
            (RegionFeature::Order(one, other), _) => format!("{}<{}", fraction(one), fraction(other)),
            (RegionFeature::TimeIsWhole { .. }, Some(1)) => format!("frac({time})=0"),
            (RegionFeature::TimeIsWhole { .. }, _) => format!("frac({time})>0"),
        }
    }
}

/// The condition that a clock has not stopped counting.
pub fn still_counting(space: &Space, clock: VariableId) -> String {
    range_text(&space.model.variables[clock].name, None, Some(space.cap(clock) - 1))
}

/// The ends are values of a slot.
fn range_text(name: &str, least: Option<i32>, most: Option<i32>) -> String {
    let is_whole = |slot: i32| slot % 2 == 0;
    let from = |slot: i32| format!("{name}>{}{}", if is_whole(slot) { "=" } else { "" }, slot.div_euclid(2));
    let to = |slot: i32| format!("{name}<{}{}", if is_whole(slot) { "=" } else { "" }, (slot + 1).div_euclid(2));
    match (least, most) {
        (Some(least), Some(most)) if least == most && is_whole(least) => format!("{name}={}", least / 2),
        _ => least.map(from).into_iter().chain(most.map(to)).collect::<Vec<_>>().join(" & "),
    }
}

#[cfg(test)]
mod tests {
    use super::range_text;

    #[test]
    fn an_odd_slot_lies_between_two_whole_numbers() {
        assert_eq!(range_text("x", Some(4), Some(4)), "x=2");
        assert_eq!(range_text("x", Some(3), Some(3)), "x>1 & x<2");
        assert_eq!(range_text("x-y", Some(-3), None), "x-y>-2");
        assert_eq!(range_text("x-y", None, Some(-3)), "x-y<-1");
    }
}
