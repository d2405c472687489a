//! Writes CSV whose cells a spreadsheet will not run as formulas.

use std::borrow::Cow;

/// One line of CSV, with its line end.
pub(crate) fn line<S: AsRef<str>>(cells: impl IntoIterator<Item = S>) -> String {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    // Writing to memory cannot fail.
    cells.into_iter().try_for_each(|cell| writer.write_field(&*harmless(cell.as_ref()))).ok();
    writer.write_record(None::<&[u8]>).ok();
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

/// Whether a spreadsheet set to another separator would begin a new cell after this.
fn breaks(character: char) -> bool {
    matches!(character, ';' | '\t' | '\r' | '\n')
}

/// Puts an apostrophe wherever a formula could start.
fn harmless(cell: &str) -> Cow<'_, str> {
    let plain =
        cell.starts_with(|first: char| first.is_ascii_alphanumeric()) && !cell.bytes().any(|byte| breaks(byte.into()));
    if plain || cell.parse::<f64>().is_ok_and(f64::is_finite) {
        return cell.into();
    }
    let mut safe = String::with_capacity(cell.len());
    let mut at_start = true;
    for character in cell.chars() {
        if at_start && "=+-@＝＋－＠".contains(character) {
            safe.push('\'');
        }
        at_start = breaks(character) || (at_start && (character.is_whitespace() || character == '"'));
        safe.push(character);
    }
    safe.into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn formulas_become_text_and_numbers_stay_numbers() {
        assert_eq!(
            super::line(["=1+1", " @x", "-1.5", "a;=b", "x=1, y", "-2+3"]),
            "'=1+1, '@x,-1.5,a;'=b,\"x=1, y\",'-2+3\n"
        );
    }
}
