//! Stable sorting that keeps the wasm module small.
//!
//! The standard sort is compiled anew for each comparison, at some 7 kB each. In wasm these methods all share one
//! copy, which sorts places in place of items. Elsewhere they are the standard ones. The order is the same.

use std::cmp::Ordering;

const SHARES_ONE_COPY: bool = cfg!(target_arch = "wasm32");

pub trait StableSort<T> {
    fn stable_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// For a key that is dear to work out.
    fn stable_sort_by_cached_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn stable_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.stable_sort_by(|one, other| key(one).cmp(&key(other)));
    }

    fn stable_sort(&mut self)
    where
        T: Ord,
    {
        self.stable_sort_by(T::cmp);
    }
}

impl<T> StableSort<T> for [T] {
    fn stable_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if SHARES_ONE_COPY {
            let places = sorted_places(self.len(), &|one, other| compare(&self[one], &self[other]));
            arrange(places, &mut |one, other| self.swap(one, other));
        } else {
            self.sort_by(compare);
        }
    }

    fn stable_sort_by_cached_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let places = sorted_places(self.len(), &|one, other| keys[one].cmp(&keys[other]));
        arrange(places, &mut |one, other| self.swap(one, other));
    }
}

/// For each place in the sorted order, the place that its item has now.
#[inline(never)]
fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&one, &other| compare(one, other));
    places
}

/// Moves each item to its place, one cycle of the permutation after another.
#[inline(never)]
fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorting_places_gives_the_standard_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..200 {
            let mut ours: Vec<(u8, usize)> = (0..count).map(|place| (random.u8(..20), place)).collect();
            let mut standard = ours.clone();
            ours.stable_sort_by_cached_key(|&(key, _)| key);
            standard.sort_by_key(|&(key, _)| key);
            assert_eq!(ours, standard);
        }
    }
}
