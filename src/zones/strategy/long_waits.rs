//! Numbers for the waits that are too long for a [`Step`](crate::Step), which counts in 32 bits.
//!
//! Those that are offered in a state get, in order, the greatest numbers that no other offer there has.
//! So every shorter wait keeps its count. Links store these numbers, so the offers must stay as they are.

use super::moves::Turn;
use std::collections::BTreeSet;

/// No state offers so many moves that a number below this is needed.
pub const LEAST_NUMBER: u32 = u32::MAX / 2;

/// Each wait with its number, from the longest.
pub struct LongWaits(Vec<(u64, u32)>);

impl LongWaits {
    pub fn among(offers: &BTreeSet<Turn>) -> LongWaits {
        let waits: BTreeSet<u64> = offers.iter().map(|turn| turn.wait).collect();
        let long = waits.iter().rev().copied().take_while(|&wait| wait > u32::MAX.into());
        let free = (LEAST_NUMBER..=u32::MAX).rev().filter(|&number| !waits.contains(&number.into()));
        LongWaits(long.zip(free).collect())
    }

    pub fn number(&self, wait: u64) -> Option<u32> {
        self.0.iter().find(|&&(long, _)| long == wait).map(|&(_, number)| number)
    }

    /// The wait that a step's number stands for.
    pub fn wait(&self, number: u32) -> u64 {
        self.0.iter().find(|&&(_, own)| own == number).map_or(number.into(), |&(wait, _)| wait)
    }
}
