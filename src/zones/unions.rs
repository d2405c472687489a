//! Unions of disjoint zones. One cut can make many zones of one, so each step is told to the watch.

use super::zone::Zone;
use crate::diagnostic::Result;
use crate::limits::Watch;

pub fn bytes(zones: &[Zone]) -> u64 {
    zones.first().map_or(0, Zone::bytes) * zones.len() as u64
}

/// Fails unless a list could hold so many zones of this size.
pub fn room_for(count: usize, like: &Zone, watch: &Watch) -> Result<()> {
    watch.budget().has_room(count as u64 * like.bytes())
}

/// Gives the part of a zone that lies in `other`, and adds the rest to `outside`.
pub fn split(zone: Zone, other: &Zone, outside: &mut Vec<Zone>, watch: &Watch) -> Result<Option<Zone>> {
    watch.work(zone.work())?;
    if other.includes(&zone) {
        return Ok(Some(zone));
    }
    let Some(common) = zone.intersection(other) else {
        outside.push(zone);
        return Ok(None);
    };
    let constraints = common.constraints_within(&zone);
    watch.work(zone.work() * constraints.len().pow(2))?;
    room_for(outside.len() + constraints.len(), &zone, watch)?;
    let mut rest = Some(zone);
    for constraint in constraints {
        outside.extend(rest.clone().and_then(|rest| rest.constrained(constraint.negated())));
        rest = rest.and_then(|rest| rest.constrained(constraint));
    }
    Ok(Some(common))
}

/// Takes what lies in `other` out of a union, and gives it.
pub fn take(zones: &mut Vec<Zone>, other: &Zone, watch: &Watch) -> Result<Vec<Zone>> {
    let mut inside = Vec::new();
    for zone in std::mem::take(zones) {
        inside.extend(split(zone, other, zones, watch)?);
    }
    Ok(inside)
}

/// What is left of a zone without some others.
pub fn without<'z>(zone: Zone, others: impl IntoIterator<Item = &'z Zone>, watch: &Watch) -> Result<Vec<Zone>> {
    let mut rest = vec![zone];
    for other in others {
        take(&mut rest, other, watch)?;
        if rest.is_empty() {
            break;
        }
    }
    Ok(rest)
}

/// Joins zones for as long as two of them make one.
pub fn join(zones: &mut Vec<Zone>, watch: &Watch) -> Result<()> {
    let mut joined: Vec<Zone> = Vec::new();
    for mut zone in zones.drain(..) {
        let mut index = 0;
        while let Some(other) = joined.get(index) {
            watch.work(zone.work())?;
            match other.convex_union(&zone) {
                Some(union) => {
                    joined.remove(index);
                    (zone, index) = (union, 0);
                }
                None => index += 1,
            }
        }
        joined.push(zone);
    }
    *zones = joined;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;
    use crate::zones::zone::square;

    #[test]
    fn a_square_without_its_middle_is_four_disjoint_zones() {
        let watch = Watch::silent(Limits::default());
        let frame = without(square(0, 3), [&square(1, 2)], &watch).unwrap();
        assert_eq!(frame.len(), 4);
        assert!(frame.iter().all(|side| frame.iter().filter(|other| side.meets(other)).count() == 1));
        assert_eq!(without(square(0, 3), &frame, &watch).unwrap(), [square(1, 2)]);
    }
}
