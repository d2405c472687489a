//! Reads the filter of a strategy table: conditions on the model's variables, and words to look for.

use super::input::Input;
use super::plan::Plan;
use super::request::Request;
use crate::diagnostic::Text;
use crate::model::{Expr, Given, Names, Scope, Type, Uses};
use crate::syntax::parse_properties;

/// A row must meet all of it.
#[derive(Default)]
pub struct RowFilter {
    conditions: Vec<Expr>,
    /// What is no condition.
    pub words: String,
}

impl RowFilter {
    /// The longest pieces count that are conditions: the whole text, or else its parts between `&`, or else their words.
    pub fn read(text: &str, request: &Request) -> RowFilter {
        let mut filter = RowFilter::default();
        if text.trim().is_empty() {
            return filter;
        }
        let input = Input::new(request);
        let names = input.names();
        let given = Plan::new(request, &input, &names).map_or(Vec::new(), |plan| plan.sweep.point(0));
        let mut take = |piece: &str| {
            let found = condition(piece, &names, &given);
            found.map(|condition| filter.conditions.push(condition)).is_some()
        };
        if take(text) {
            return filter;
        }
        for part in outermost_parts(text) {
            if !take(part) {
                let part = crate::strategy::tightened(part);
                for word in part.split_whitespace().filter(|word| !take(word)) {
                    filter.words += &format!("{word} ");
                }
            }
        }
        filter
    }

    pub fn has_conditions(&self) -> bool {
        !self.conditions.is_empty()
    }

    /// Whether the conditions hold for the values of a row's variables.
    pub fn admits(&self, values: &[i32]) -> bool {
        self.conditions.iter().all(|condition| condition.value(values).is_ok_and(|value| value.is_true()))
    }
}

/// Splits at each `&` and `,` that is outside brackets.
fn outermost_parts(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        depth <= 0 && matches!(letter, '&' | ',')
    })
}

/// None unless the text is true or false by the variables alone. A row covers many values of a clock.
fn condition(text: &str, names: &Names, given: &[Given]) -> Option<Expr> {
    let file = parse_properties(Text::Property(0), text).ok().filter(|file| file.other_faults.is_empty())?;
    let [property] = &file.properties[..] else { return None };
    let expr = Scope::new(names, given).property(property).ok()?;
    let reads_more = [Uses::CLOCKS, Uses::GAME, Uses::UNDEFINED].into_iter().any(|more| expr.uses(more));
    (expr.ty == Type::Bool && expr.uses(Uses::VARIABLES) && !reads_more).then_some(expr)
}
