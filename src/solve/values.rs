//! The memory that values take.

use super::estimate::Estimate;
use crate::budget::bytes_of;
use crate::number::digit_bytes_of;

/// What a value takes beyond its fixed size.
#[inline]
pub fn digit_bytes_in(value: &impl Estimate) -> u64 {
    digit_bytes_of(value.extra_bits())
}

/// What some values take.
pub fn bytes_in<V: Estimate>(values: &[V]) -> u64 {
    bytes_of::<V>(values.len()) + values.iter().map(digit_bytes_in).sum::<u64>()
}
