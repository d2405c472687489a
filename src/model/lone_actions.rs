//! Finds the actions that were probably meant to be shared. One with a typing mistake is valid, and waits for nobody.

use super::Names;
use crate::diagnostic::Fault;
use crate::limits::MAX_ERRORS;
use crate::syntax::ast::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Longer names are not compared, as that takes time quadratic in their length.
const LONGEST_NAME: usize = 60;

struct Action<'a> {
    name: &'a Name,
    modules: BTreeSet<usize>,
    /// A player, a reward or a renaming names it too, so it is spelt as meant.
    is_confirmed: bool,
}

impl<'a> Names<'a> {
    /// Warns of each action that one module has alone, and that is one letter from an action of another module.
    pub(super) fn misspelt_actions(&self) -> Vec<Fault> {
        if self.modules.len() < 2 {
            return Vec::new();
        }
        let actions = self.actions_with_modules();
        // Names that are one letter apart become the same once at most one letter is dropped from each.
        let mut by_remainder: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, action) in actions.iter().enumerate() {
            for remainder in remainders(&action.name.text) {
                by_remainder.entry(remainder).or_default().push(index);
            }
        }
        let mut warnings = Vec::new();
        let mut suggested = FxHashSet::default();
        // Of two lone actions, the later is taken for the mistake.
        for (index, lone) in actions.iter().enumerate().rev() {
            if lone.modules.len() > 1 || lone.is_confirmed || suggested.contains(&index) {
                continue;
            }
            let candidates = remainders(&lone.name.text).flat_map(|remainder| &by_remainder[&remainder]).copied();
            let near = candidates.filter(|&other| {
                actions[other].modules != lone.modules && is_one_slip_apart(&lone.name.text, &actions[other].name.text)
            });
            if let Some(meant) = near.min() {
                suggested.insert(meant);
                warnings.push(self.lone_action(lone, &actions[meant]));
            }
        }
        warnings.into_iter().rev().take(MAX_ERRORS).collect()
    }

    fn actions_with_modules(&self) -> Vec<Action<'a>> {
        let new = |&name| Action { name, modules: BTreeSet::new(), is_confirmed: false };
        let mut actions: Vec<Action> = self.actions.iter().map(new).collect();
        let place = |name: &Name| self.action(&name.text).map(|id| id.index() - 1);
        for (module, instance) in self.modules.iter().enumerate() {
            for written in instance.body.commands.iter().filter_map(|command| command.action.as_ref()) {
                let name = instance.rename(written);
                if let Some(place) = place(name) {
                    actions[place].modules.insert(module);
                }
                if name.text != written.text {
                    for place in [written, name].into_iter().filter_map(place) {
                        actions[place].is_confirmed = true;
                    }
                }
            }
        }
        let listed = self.file.players.iter().flat_map(|player| &player.actions);
        let items = self.file.rewards.iter().flat_map(|rewards| &rewards.items);
        for place in listed.chain(items.filter_map(|item| item.action.as_ref()?.as_ref())).filter_map(place) {
            actions[place].is_confirmed = true;
        }
        actions.retain(|action| action.name.text.len() <= LONGEST_NAME);
        actions
    }

    fn lone_action(&self, lone: &Action, meant: &Action) -> Fault {
        let other = meant.modules.difference(&lone.modules).next().map_or("", |&other| &self.modules[other].name.text);
        let (written, meant) = (&lone.name.text, &meant.name.text);
        let message = format!("No other module has the action `{written}`, so it is taken alone.");
        let help = format!("Did you mean `{meant}`, to take it together with module `{other}`?");
        Fault::new("lone-action", lone.name.span, message).help(help).fix(meant)
    }
}

/// A name, and what is left of it without each one of its characters that is no digit.
fn remainders(name: &str) -> impl Iterator<Item = String> {
    let dropped = (0..name.len()).filter(|&at| !name.as_bytes()[at].is_ascii_digit());
    dropped.map(|at| [&name[..at], &name[at + 1..]].concat()).chain([name.to_owned()])
}

/// One letter is added, dropped, changed or swapped with the next, and it is not what tells the members of a
/// family apart, as in `send1` and `send2`, `goA` and `goB`, or `a` and `b`.
fn is_one_slip_apart(one: &str, other: &str) -> bool {
    let at = one.bytes().zip(other.bytes()).take_while(|(one, other)| one == other).count();
    let longest = one.len().max(other.len());
    let is_family = [one, other].into_iter().filter(|name| name.len() == longest).all(|name| is_index(name, at));
    strsim::osa_distance(one, other) == 1 && (one.eq_ignore_ascii_case(other) || !is_family)
}

/// Whether a name's character is a digit, a word of one letter, or in a name too short to have a spelling.
fn is_index(name: &str, at: usize) -> bool {
    let letter = |at: usize| name.as_bytes().get(at).copied().filter(u8::is_ascii_alphabetic);
    let Some(own) = letter(at) else { return name.as_bytes().get(at).is_some_and(u8::is_ascii_digit) };
    let before = at.checked_sub(1).and_then(letter);
    let starts_word = before.is_none() || own.is_ascii_uppercase() && before.is_some_and(|it| it.is_ascii_lowercase());
    let ends_word =
        letter(at + 1).is_none_or(|next| next.is_ascii_uppercase() && (own.is_ascii_lowercase() || before.is_some()));
    (starts_word && ends_word) || name.bytes().filter(u8::is_ascii_alphabetic).count() <= 2
}
