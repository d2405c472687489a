//! One step back: the values of a node whose targets all have theirs.
//!
//! A state is worth the best of the moves that are possible in it. So the moves are taken best first, and each
//! gets those of its states that no better one has.

use super::moves::{Move, Rule, Solving};
use super::pieces::{Piece, Probability};
use crate::diagnostic::Result;
use crate::game::{Side, StateId};
use crate::sorting::StableSort;
use crate::zones::unions;

/// A rule with the value that it secures.
pub struct Choice<V> {
    pub rule: Rule,
    pub value: V,
}

/// The best move in each state of a node's entry. `known` holds the values of the nodes solved so far.
pub fn step<V: Probability>(solving: &Solving, node: StateId, known: &[Vec<Piece<V>>]) -> Result<Vec<Choice<V>>> {
    let moves = solving.moves(node, |target| &known[target])?;
    let watch = solving.settings.watch;
    let mut held = watch.charge(moves.iter().map(Move::bytes).sum())?;
    let mut ranked: Vec<_> = moves.into_iter().map(|made| (solving.worth(&made), made)).collect();
    rank(&mut ranked, solving.chooser(node));

    let mut open = vec![solving.graph.nodes[node].entry.clone()];
    let mut choices = Vec::new();
    for (value, made) in ranked {
        watch.work(value.extra_bits())?;
        for from in unions::take(&mut open, &made.start, watch)? {
            held.add(2 * from.bytes() + value.extra_bits() as u64 / 8)?;
            choices.push(Choice { rule: Rule { from, end: made.end.clone(), act: made.act }, value: value.clone() });
        }
        if open.is_empty() {
            break;
        }
    }
    Ok(choices)
}

/// Orders moves by what they are sure to give their side. With bounds, a later move may yet be the better one,
/// so each value is widened to allow for those after it.
fn rank<V: Probability, T>(moves: &mut [(V, T)], side: Side) {
    match side {
        Side::Maximiser => moves.stable_sort_by(|(one, _), (other, _)| other.compare_lower(one)),
        Side::Minimiser => moves.stable_sort_by(|(one, _), (other, _)| one.compare_upper(other)),
    }
    for index in (1..moves.len()).rev() {
        let later = moves[index].0.clone();
        moves[index - 1].0.improve(later, side);
    }
}
