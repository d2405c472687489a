//! Holds an answer to what a `RESULT` comment expects.

use crate::assist::{WrittenValue, read_value};
use crate::check::{CheckResult, Request, check};
use crate::diagnostic::Diagnostic;
use crate::value::Value;

/// How far a written result may be from the value, relatively, as in PRISM's tests.
const TOLERANCE: f64 = 1e-5;

fn first_word(text: &str) -> &str {
    text.split_whitespace().next().unwrap_or_default()
}

/// `words` are separated by commas. As in PRISM, they end at the first space that follows no comma.
pub fn expect_error(errors: &[Diagnostic], words: &str) -> Result<(), String> {
    let error = errors.first().ok_or("expected an error, but there was none")?;
    let text = format!("{} {}", error.code, error.message);
    for piece in words.split(',') {
        let word = first_word(piece);
        if !text.contains(word) {
            return Err(format!("expected an error with `{word}`, got: {text}"));
        }
        if word != piece.trim() {
            break;
        }
    }
    Ok(())
}

/// `property_count` is that of the request. A written `?` stands for any value.
pub fn expect_value(request: &Request, property_count: u32, result: &CheckResult, written: &str) -> Result<(), String> {
    if first_word(written) == "?" {
        return Ok(());
    }
    // What follows the first word is a remark, unless all of it reads as one expression.
    let (expected, wanted) = match evaluate(request, property_count, result, written) {
        Ok(wanted) => (written, wanted),
        Err(_) => {
            let word = first_word(written).trim_end_matches([',', ';', '.']);
            (word, evaluate(request, property_count, result, word)?)
        }
    };
    let agrees = match (result.value, wanted.value) {
        _ if request.exact && expected.contains('/') && result.exact.is_some() => result.exact == wanted.exact,
        (Some(Value::Number(got)), Some(Value::Number(wanted))) => {
            got == wanted || (wanted.is_finite() && (got - wanted).abs() <= TOLERANCE * wanted.abs())
        }
        (got, wanted) => got.is_some() && got == wanted,
    };
    if agrees {
        return Ok(());
    }
    Err(format!("{}: expected {expected}, got {}", result.property, result.exact.as_ref().unwrap_or(&result.text)))
}

/// An expected result is an expression over the constants, so the core works it out, at the point of `result`.
fn evaluate(
    request: &Request,
    property_count: u32,
    result: &CheckResult,
    expected: &str,
) -> Result<CheckResult, String> {
    let expression = expected.trim_start_matches('~');
    if let Ok(number) = expression.parse::<f64>() {
        return Ok(CheckResult { value: Some(Value::Number(number)), ..CheckResult::default() });
    }
    // The terms of an exact answer may be too large for an expression.
    if let Some(WrittenValue { value: value @ Value::Number(_), exact }) = read_value(expression) {
        return Ok(CheckResult { value: Some(value), exact: Some(exact), ..CheckResult::default() });
    }
    let mut at_point = request.clone().property(expression);
    for (name, value) in &mut at_point.constants {
        if value.contains(':') {
            *value = result.constants.get(name).map(Value::to_string).unwrap_or_default();
        }
    }
    at_point.select = Some(property_count);
    let mut report = check(&at_point);
    report.results.pop().ok_or_else(|| {
        format!("cannot read the result `{expected}`: {}", report.errors.first().map_or("", |error| &error.message))
    })
}
