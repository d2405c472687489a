//! A value that someone has written down as the expected answer.

use crate::number::{Rational, nearest, parse_fraction};
use crate::value::Value;
use dashu_int::{IBig, UBig};
use serde::Serialize;

/// Exact answers can be far longer than any number in a model. Reducing a fraction takes quadratic time.
const MAX_FRACTION_LENGTH: usize = 200_000;

/// A number, infinity or a truth value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct WrittenValue {
    /// A number is rounded to the nearest double.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Value"))]
    pub value: Value,
    /// As an exact answer is written, so that two values are equal just if these are.
    pub exact: String,
}

/// Reads `0.875`, `14/16`, `inf` or `true`. None for anything else, such as an expression.
pub fn read_value(text: &str) -> Option<WrittenValue> {
    let text = text.trim().replace(['−', '–'], "-").to_lowercase();
    let (value, exact) = match text.as_str() {
        "true" | "false" => (Value::Bool(text == "true"), text),
        "inf" | "infinity" | "∞" => (Value::Number(f64::INFINITY), "inf".to_owned()),
        "-inf" | "-infinity" | "-∞" => (Value::Number(f64::NEG_INFINITY), "-inf".to_owned()),
        _ => {
            let number = parse_fraction(&text).or_else(|| long_fraction(&text))?;
            (Value::Number(nearest(&number).clamp(f64::MIN, f64::MAX)), number.to_string())
        }
    };
    Some(WrittenValue { value, exact })
}

fn long_fraction(text: &str) -> Option<Rational> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let (above, below) = (above.trim(), below.trim());
    let mut digits = above.strip_prefix('-').unwrap_or(above).bytes().chain(below.bytes());
    if text.len() > MAX_FRACTION_LENGTH || !digits.all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let (above, below): (IBig, UBig) = (above.parse().ok()?, below.parse().ok()?);
    (!below.is_zero()).then(|| Rational::from_parts(above, below))
}
