//! An automaton's memories in words: "after a, before b", "heading for c".

use super::product::Product;
use crate::automata::{Automaton, Events, LetterId, Literal, MarkId, MemoryId, events};
use crate::budget::bytes_of;
use crate::diagnostic::Result;
use crate::explore::Memories;
use crate::limits::Watch;
use crate::model::{Ltl, Model};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// What the words of one memory take, with their places in the lists.
const BYTES_PER_MEMORY: u64 = 300;

/// What a product's states remember. If `negated`, its automaton is that of the formula's negation.
pub fn memories(product: &mut Product, ltl: &Ltl, model: &Model, negated: bool, watch: &Watch) -> Result<Memories> {
    let names: Vec<String> =
        ltl.atoms.iter().map(|atom| atom.name.clone().unwrap_or_else(|| model.show(&atom.condition))).collect();
    let mut charge = watch.charge(bytes_of::<u32>(product.memories.len()))?;
    charge.add(BYTES_PER_MEMORY * product.automaton.memories().count() as u64)?;
    let mut progress = progress_words(&mut product.automaton, &names)?;
    if negated {
        progress.swap(MemoryId::SATISFIED.index(), MemoryId::VIOLATED.index());
    }
    let mut memories = Memories { of: Vec::with_capacity(product.memories.len()), ..Memories::default() };
    if ltl.is_obligation() {
        // Its automaton alone tells what is accepted, and rules may name any of its memories.
        let accepts = |memory| product.automaton.accepts_repeating(LetterId::default(), memory) != negated;
        memories.satisfies = product.automaton.memories().map(accepts).collect();
        memories.of.extend(product.memories.iter().map(|memory| memory.0));
        memories.words = progress;
    } else {
        if let [_, _, _, only] = &mut progress[..] {
            only.clear();
        }
        let headings = distinct(product.dues.awaited.iter().map(|marks| heading(&product.automaton, marks, &names)));
        let mut numbers = FxHashMap::default();
        for state in product.game.states() {
            let (memory, satisfies) = (product.memories[state], product.accepts_staying(state) != negated);
            let due = product.dues.of.get(state.index()).copied().filter(|&due| due > 0 && !memory.is_decided());
            let number = *numbers.entry((memory, due, satisfies)).or_insert(memories.words.len() as u32);
            if number as usize == memories.words.len() {
                charge.add(BYTES_PER_MEMORY)?;
                memories.words.push(joined(&progress[memory], due.map(|due| headings[due as usize].as_str())));
                memories.satisfies.push(satisfies);
            }
            memories.of.push(number);
        }
    }
    memories.stages = (0..memories.words.len() as u32).collect();
    Ok(memories)
}

fn joined(progress: &str, heading: Option<&str>) -> String {
    match (progress, heading) {
        ("", heading) => heading.unwrap_or("nothing").to_owned(),
        (_, None) => progress.to_owned(),
        (_, Some(heading)) => format!("{progress}, {heading}"),
    }
}

fn heading(automaton: &Automaton, marks: &[MarkId], names: &[String]) -> String {
    let literal = |Literal { atom, holds }| format!("{}{}", if holds { "" } else { "not " }, names[atom]);
    let goal = |&mark: &MarkId| match &automaton.awaited(mark).into_iter().map(literal).collect::<Vec<_>>()[..] {
        [] => format!("goal {}", mark.0 + 1),
        awaited => awaited.join(" and "),
    };
    format!("heading for {}", marks.iter().map(goal).collect::<Vec<_>>().join(" or "))
}

/// By memory.
fn progress_words(automaton: &mut Automaton, names: &[String]) -> Result<Vec<String>> {
    let words = |(memory, events)| match memory {
        MemoryId::SATISFIED => "satisfied".to_owned(),
        MemoryId::VIOLATED => "violated".to_owned(),
        MemoryId::START => "start".to_owned(),
        _ => events_text(&events, names),
    };
    Ok(distinct(automaton.memories().zip(events(automaton)?).map(words)))
}

/// Numbers the texts that are empty, or that repeat an earlier one.
fn distinct(texts: impl Iterator<Item = String>) -> Vec<String> {
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    let mut all = Vec::new();
    for words in texts {
        let count = uses.entry(words.clone()).or_default();
        *count += 1;
        all.push(match *count {
            count if words.is_empty() => format!("stage {count}"),
            1 => words,
            count => format!("{words} (stage {count})"),
        });
    }
    all
}

fn events_text(events: &Events, names: &[String]) -> String {
    let phrase = |word: &str, atoms: &BTreeSet<usize>| {
        let names: Vec<&str> = atoms.iter().map(|&atom| names[atom].as_str()).collect();
        (!names.is_empty()).then(|| format!("{word} {}", names.join(" and ")))
    };
    let phrases = [phrase("after", &events.after), phrase("before", &events.before)];
    phrases.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
