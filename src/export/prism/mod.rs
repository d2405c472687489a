//! The digital game as a model that PRISM-games reads, with its properties.

mod encoding;
mod model;
mod property;

use super::snapshot::Snapshot;
use super::text::{Files, Text};
use super::{Export, file};
use crate::diagnostic::{Fault, Result};
use crate::number::{Rational, exact_text};
use crate::source::Sources;
use encoding::Encoding;

/// Every number with so many digits fits an int.
const INT_DIGITS: usize = 9;

pub fn write(snapshot: &Snapshot, out: &Files) -> Result<Export> {
    let encoding = Encoding::new(snapshot)?;
    let mut model = out.text();
    model::write(&encoding, &mut model)?;
    let mut properties = String::new();
    let mut warnings = Vec::new();
    for (number, question) in (1..).zip(&snapshot.questions) {
        let written = property::write(&encoding, question, number, &mut model)?;
        let original = question.text.split_whitespace().collect::<Vec<_>>().join(" ");
        properties += &format!("// {original}\n");
        if let Some(obstacle) = written.obstacle {
            properties += &format!("// Not for PRISM-games: {obstacle}.\n");
            let message = format!("`{original}` cannot be carried over to PRISM-games: {obstacle}.");
            let fault =
                Fault::general("not-portable", message).help("It is written all the same, and Clockplay answers it.");
            warnings.push(Sources::default().diagnostic(&fault));
        }
        properties += &format!("{};\n\n", written.property);
    }
    Ok(Export { files: vec![file("prism", model.finish()), file("props", properties)], errors: Vec::new(), warnings })
}

/// A rational that reads back exactly, also where its parts do not fit an int.
fn number(value: &Rational) -> String {
    let text = exact_text(value);
    let part = |part: &str| {
        if part.len() > INT_DIGITS && !part.contains(['.', 'e']) { format!("{part}.0") } else { part.to_owned() }
    };
    text.split('/').map(part).collect::<Vec<_>>().join("/")
}

/// Writes the condition on `s` that holds in a set of states.
fn condition(set: &[bool], text: &mut Text) -> Result<()> {
    let (mut start, mut separator) = (0, "");
    for run in set.chunk_by(|a, b| a == b) {
        match run {
            [true] => text.add(&format!("{separator}s={start}"))?,
            [true, ..] => text.add(&format!("{separator}(s>={start} & s<={})", start + run.len() - 1))?,
            _ => {}
        }
        separator = if run[0] { " | " } else { separator };
        start += run.len();
    }
    if separator.is_empty() { text.add("false") } else { Ok(()) }
}
