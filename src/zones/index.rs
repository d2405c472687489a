//! Finds, among many zones, those that include a given one, lie in it or meet it.
//!
//! Zones that were found one after the other tend to lie close together. So each run of them is summed up by its
//! loosest and its tightest bounds, each run of runs likewise, and a search skips the runs that cannot have a match.

use crate::zones::zone::{Envelope, Zone};

const RUN: usize = 16;

/// The zones are named by numbers, and kept elsewhere.
#[derive(Default)]
pub struct ZoneIndex {
    /// In the order of adding. None for one that was removed.
    entries: Vec<Option<u32>>,
    removed: usize,
    /// The first level sums up each full run of entries, and every other each full run of the level before.
    levels: Vec<Vec<Envelope>>,
}

impl ZoneIndex {
    pub fn add<'z>(&mut self, number: u32, zone_of: impl Fn(u32) -> &'z Zone) {
        if self.removed > self.entries.len() / 2 {
            for kept in std::mem::take(self).entries.into_iter().flatten() {
                self.push(kept, &zone_of);
            }
        }
        self.push(number, &zone_of);
    }

    fn push<'z>(&mut self, number: u32, zone_of: &impl Fn(u32) -> &'z Zone) {
        self.entries.push(Some(number));
        let Some(run) = last_full_run(&self.entries) else { return };
        let mut summary = run.iter().flatten().map(|&number| Envelope::of(zone_of(number))).reduce(Envelope::with);
        for level in 0.. {
            let Some(envelope) = summary else { return };
            if level == self.levels.len() {
                self.levels.push(Vec::new());
            }
            self.levels[level].push(envelope);
            summary = last_full_run(&self.levels[level]).and_then(|run| run.iter().cloned().reduce(Envelope::with));
        }
    }

    /// The latest that includes a zone. `compared` counts the comparisons.
    pub fn including<'z>(&self, zone: &Zone, zone_of: impl Fn(u32) -> &'z Zone, compared: &mut usize) -> Option<u32> {
        let mut end = self.entries.len();
        while let Some(place) = self.candidate_before(end, |run| run.may_include(zone), compared) {
            match self.entries[place] {
                Some(number) if zone_of(number).includes(zone) => return Some(number),
                _ => end = place,
            }
        }
        None
    }

    /// Those that have a state in common with a zone, in the order of adding.
    pub fn meeting<'z>(&self, zone: &Zone, zone_of: impl Fn(u32) -> &'z Zone, compared: &mut usize) -> Vec<u32> {
        let (mut end, mut found) = (self.entries.len(), Vec::new());
        while let Some(place) = self.candidate_before(end, |run| run.may_meet(zone), compared) {
            found.extend(self.entries[place].filter(|&number| zone_of(number).meets(zone)));
            end = place;
        }
        found.reverse();
        found
    }

    /// Removes those that lie in a zone, and gives them.
    pub fn take_within<'z>(
        &mut self,
        zone: &Zone,
        zone_of: impl Fn(u32) -> &'z Zone,
        compared: &mut usize,
    ) -> Vec<u32> {
        let (mut end, mut taken) = (self.entries.len(), Vec::new());
        while let Some(place) = self.candidate_before(end, |run| run.may_lie_in(zone), compared) {
            taken.extend(self.entries[place].take_if(|&mut number| zone.includes(zone_of(number))));
            end = place;
        }
        self.removed += taken.len();
        taken
    }

    /// The last place before `end` that is in no run which ends there and cannot have a match.
    fn candidate_before(
        &self,
        mut end: usize,
        may_match: impl Fn(&Envelope) -> bool,
        compared: &mut usize,
    ) -> Option<usize> {
        while end > 0 {
            *compared += 1;
            let lengths = (1..=self.levels.len() as u32).rev().map(|level| RUN.pow(level));
            let mut runs = self.levels.iter().rev().zip(lengths).filter(|&(_, length)| end.is_multiple_of(length));
            match runs.find(|&(level, length)| !may_match(&level[end / length - 1])) {
                Some((_, length)) => end -= length,
                None => return Some(end - 1),
            }
        }
        None
    }
}

fn last_full_run<T>(items: &[T]) -> Option<&[T]> {
    items.len().is_multiple_of(RUN).then(|| &items[items.len() - RUN..])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::zones::zone::square;

    #[test]
    fn it_finds_what_a_plain_search_does_with_far_fewer_comparisons() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut index, mut plain, mut zones) = (ZoneIndex::default(), Vec::<u32>::new(), Vec::new());
        let (mut compared, mut compared_plainly, mut matches) = (0, 0, 0);
        for number in 0..5000 {
            let low = i64::from(number) + random.i64(0..6);
            let zone = square(low, low + random.i64(1..4));
            zones.push(if number == 1000 { square(100, 900) } else { zone });
            let (zone, zone_of) = (&zones[number as usize], |number: u32| &zones[number as usize]);
            compared_plainly += plain.len();
            let including = index.including(zone, zone_of, &mut compared);
            assert_eq!(including, plain.iter().copied().rfind(|&known| zone_of(known).includes(zone)));
            if number % 50 == 0 {
                let meeting: Vec<u32> = plain.iter().copied().filter(|&known| zone_of(known).meets(zone)).collect();
                assert_eq!(index.meeting(zone, zone_of, &mut compared), meeting);
            }
            if including.is_none() {
                let mut within: Vec<u32> = plain.extract_if(.., |&mut known| zone.includes(zone_of(known))).collect();
                within.reverse();
                matches += within.len();
                assert_eq!(index.take_within(zone, zone_of, &mut compared), within);
                index.add(number, zone_of);
                plain.push(number);
            }
        }
        assert!(matches > 500 && compared * 10 < compared_plainly, "{matches}, {compared}, {compared_plainly}");
    }
}
