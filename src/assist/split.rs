//! A property file taken apart into its declarations and its properties.

use crate::diagnostic::Text;
use crate::syntax::parse_properties;
use serde::Serialize;

/// A property file in parts, which together hold all its text but for semicolons and blank space.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SplitProperties {
    pub declarations: String,
    /// Each with the comment lines directly above it. A faulty property is an entry like any other.
    pub properties: Vec<String>,
}

/// The properties are those that a request with this file has, in the order of their numbers.
pub fn split_properties(text: &str) -> SplitProperties {
    let (properties, gaps) = cut(text);
    SplitProperties {
        declarations: joined(&gaps),
        properties: properties.iter().map(|property| property.trim().to_owned()).collect(),
    }
}

/// Like [`split_properties`], for an editor that will write the declarations and then the properties to a file again.
///
/// A property also takes the comment on its last line, and all comment lines between it and the item before. The
/// last one takes those that end the file. What stands before the first stays with the declarations.
pub fn split_with_comments(text: &str) -> SplitProperties {
    let (bare, gaps) = cut(text);
    let mut declarations = vec![gaps[0]];
    let mut properties = Vec::new();
    let mut above = "";
    for (index, (property, gap)) in bare.iter().zip(&gaps[1..]).enumerate() {
        let is_last = index + 1 == bare.len();
        let (beside, declared, below) = divide_gap(gap);
        let (tail, for_next) = match (is_last, declared.is_empty()) {
            (true, true) => (below, ""),
            _ => ("", below),
        };
        properties.push([above, property, beside, tail].concat().trim().to_owned());
        declarations.push(declared);
        above = for_next;
    }
    declarations.push(above);
    SplitProperties { declarations: joined(&declarations), properties }
}

/// The properties with the comments directly above them, and the text before, between and after those.
fn cut(text: &str) -> (Vec<&str>, Vec<&str>) {
    let file = parse_properties(Text::PropertyFile, text).unwrap_or_default();
    let mut gaps = Vec::new();
    let mut properties = Vec::new();
    let mut from = 0;
    for property in &file.properties {
        let start = start_of_comments(text, from, property.span.start as usize);
        let end = property.span.end as usize;
        gaps.push(&text[from..start]);
        properties.push(&text[start..end]);
        from = text[end..].trim_start().strip_prefix(';').map_or(end, |rest| text.len() - rest.len());
    }
    gaps.push(&text[from..]);
    (properties, gaps)
}

fn joined(parts: &[&str]) -> String {
    let written: Vec<&str> = parts.iter().map(|part| part.trim()).filter(|part| !part.is_empty()).collect();
    written.join("\n")
}

/// What follows a property: the comment on its last line, any declarations, and the comment lines after those.
fn divide_gap(gap: &str) -> (&str, &str, &str) {
    let is_comment = |line: &str| line.trim().is_empty() || line.trim_start().starts_with("//");
    let first_line = gap.split(['\n', '\r']).next().unwrap_or_default();
    let (beside, rest) = gap.split_at(if is_comment(first_line) { first_line.len() } else { 0 });
    let last_lines = rest.split_inclusive(['\n', '\r']).rev().take_while(|line| is_comment(line));
    let (declared, below) = rest.split_at(rest.len() - last_lines.map(str::len).sum::<usize>());
    (beside, declared, below)
}

/// Where the comments begin that belong to the property at `start`. The property before it ends at `from`.
///
/// They are the lines directly above it. A `RESULT` line also reaches across blank lines, but not across other
/// comments as well: those may be the property that it was written for.
fn start_of_comments(text: &str, from: usize, start: usize) -> usize {
    let mut first = start;
    let mut after_blank = false;
    let mut after_prose = false;
    let mut line_end = start;
    for (lines_up, line) in text[from..start].rsplit(['\n', '\r']).enumerate() {
        let line_start = line_end - line.len();
        let is_whole_line = line_start > from || from == 0;
        let is_half_of_crlf = line.is_empty() && text[..line_end].ends_with('\r') && text[line_end..].starts_with('\n');
        let content = line.trim_start_matches(['\u{feff}', ' ', '\t']);
        if content.is_empty() {
            after_blank |= lines_up > 0 && !is_half_of_crlf;
        } else {
            let is_result = content.contains("RESULT");
            let belongs = !after_blank || (is_result && !after_prose);
            if !(content.starts_with("//") && is_whole_line && belongs) {
                break;
            }
            first = line_start;
            after_blank = false;
            after_prose |= !is_result;
        }
        line_end = line_start.saturating_sub(1);
    }
    first
}
