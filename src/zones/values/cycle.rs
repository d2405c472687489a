//! The values in a cyclic component, by cutting its entries into blocks until [two finite games](super::abstraction) agree.
//!
//! Where the two differ, and a side hopes for a move that only some states of a block have, the block is cut by that
//! move. Once none is cut, the moves hoped for can be played in both games as far as these differ, and so
//! they do not. Cuts never part a region, so they come to an end.
//!
//! A loop that can be taken n times needs n cuts, one after the other. Two things keep their cost linear. Blocks from
//! which only blocks of known value can be reached are settled, and leave the games. And where many blocks remain,
//! the games are first solved again only around the last cuts. That chooses further cuts, and decides no value.

use super::abstraction::{Enclosed, enclose};
use super::blocks::{BlockId, Blocks};
use super::moves::{Move, Rule, Solving};
use super::pieces::{Piece, Probability};
use super::step::Choice;
use crate::diagnostic::{Fault, Result};
use crate::game::StateId;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Games around the last cuts are worth solving if they have no more than one in so many of the open blocks.
const NEARBY_SHARE: usize = 8;
/// Together they may have so many times the blocks of the whole games before them.
const NEARBY_EFFORT: usize = 4;
/// Games with so many blocks may differ by the whole tolerance of the solver, and smaller ones by their share of it.
const BLOCKS_FOR_WHOLE_TOLERANCE: f64 = 1e4;

struct Cut {
    block: BlockId,
    by: Rc<Move<BlockId>>,
}

struct Refinement<'a, V> {
    blocks: Blocks<'a, V>,
    /// By member: the rules of the blocks that are settled.
    choices: Vec<Vec<Choice<V>>>,
}

/// For each node, the best moves in those states of its entry that no earlier node of the component has.
pub fn solve_cycle<V: Probability>(
    solving: &Solving,
    nodes: &[StateId],
    known: &[Vec<Piece<V>>],
) -> Result<Vec<Vec<Choice<V>>>> {
    let blocks = Blocks::new(solving, nodes, known)?;
    let mut refinement = Refinement { blocks, choices: nodes.iter().map(|_| Vec::new()).collect() };
    let (mut open, mut listed) = (Vec::new(), 0);
    loop {
        open.extend((listed..refinement.blocks.len()).map(BlockId::new));
        open.retain(|&id| refinement.blocks.open(id).is_some());
        listed = refinement.blocks.len();

        let enclosed = refinement.solve(&open)?;
        let mut cuts = refinement.hoped_for_cuts(&enclosed);
        if cuts.is_empty() {
            cuts = refinement.cuts_for_certainty(&enclosed);
        }
        if cuts.is_empty() {
            enclosed.iter().try_for_each(|block| refinement.settle(block))?;
            return Ok(refinement.choices);
        }
        let unsettled = refinement.settle_closed(&enclosed)?;
        refinement.cut_and_follow_up(cuts, unsettled)?;
    }
}

impl<V: Probability> Refinement<'_, V> {
    fn solve(&mut self, ids: &[BlockId]) -> Result<Vec<Enclosed<V>>> {
        for &id in ids {
            self.blocks.refresh(id)?;
        }
        let enclosed = enclose(&self.blocks, ids)?;
        for Enclosed { id, lower, upper, .. } in &enclosed {
            if let Some(open) = self.blocks.open_mut(*id) {
                (open.lower, open.upper) = (lower.value.clone(), upper.value.clone());
            }
        }
        Ok(enclosed)
    }

    /// Whether one of so many blocks needs no cut: both games give it one value, and it has a rule if it has a move.
    fn is_resolved(&self, block: &Enclosed<V>, count: usize) -> bool {
        let room = self.blocks.solving.settings.tolerance * (count as f64 / BLOCKS_FOR_WHOLE_TOLERANCE).min(1.0);
        block.lower.value.is_alike(&block.upper.value, room) && block.assured().is_some() == block.hoped_for().is_some()
    }

    fn hoped_for_cuts(&self, enclosed: &[Enclosed<V>]) -> Vec<Cut> {
        let cut = |block: &Enclosed<V>| {
            let offer = &self.blocks.open(block.id)?.offers[block.hoped_for()?];
            let is_needed = !offer.everywhere && !self.is_resolved(block, enclosed.len());
            is_needed.then(|| Cut { block: block.id, by: offer.made.clone() })
        };
        enclosed.iter().filter_map(cut).collect()
    }

    /// Moves are chosen by their bounds, which cannot tell 1 from a value just below. So the games can still differ
    /// on whether a value is 0 or 1. They cannot once they have the same moves in every block where they do.
    fn cuts_for_certainty(&self, enclosed: &[Enclosed<V>]) -> Vec<Cut> {
        let cut = |block: &Enclosed<V>| {
            let offer = self.blocks.open(block.id)?.offers.iter().find(|offer| !offer.everywhere)?;
            Some(Cut { block: block.id, by: offer.made.clone() })
        };
        enclosed.iter().filter(|block| block.lower.value.hull(&block.upper.value).is_none()).filter_map(cut).collect()
    }

    fn settle(&mut self, block: &Enclosed<V>) -> Result<()> {
        let value =
            block.lower.value.hull(&block.upper.value).ok_or_else(|| {
                Fault::general("internal", "Zones left a value undecided. This is a bug in Clockplay.")
            })?;
        if let (Some(open), Some(chosen)) = (self.blocks.open(block.id), block.assured()) {
            let made = &open.offers[chosen].made;
            let rule = Rule { from: self.blocks[block.id].zone.clone(), end: made.end.clone(), act: made.act };
            self.choices[open.member].push(Choice { rule, value: value.clone() });
        }
        self.blocks.settle(block.id, value)
    }

    /// Settles the resolved blocks from which no move leads to any other. No play returns from them, so their rules
    /// hold whatever the others come to be. Gives the number of the others.
    fn settle_closed(&mut self, enclosed: &[Enclosed<V>]) -> Result<usize> {
        let unresolved = enclosed.iter().filter(|block| !self.is_resolved(block, enclosed.len()));
        let mut pending: Vec<BlockId> = unresolved.map(|block| block.id).collect();
        let mut in_doubt: FxHashSet<BlockId> = pending.iter().copied().collect();
        while let Some(id) = pending.pop() {
            pending.extend(self.readers(id).filter(|&reader| in_doubt.insert(reader)));
        }
        enclosed.iter().filter(|block| !in_doubt.contains(&block.id)).try_for_each(|block| self.settle(block))?;
        Ok(in_doubt.len())
    }

    fn readers(&self, id: BlockId) -> impl Iterator<Item = BlockId> {
        let readers = self.blocks.open(id).into_iter().flat_map(|open| open.readers.iter().copied());
        readers.filter(|&reader| self.blocks.open(reader).is_some())
    }

    /// Makes cuts, and then those that games on the blocks near them ask for, while these are few among the `open` ones.
    fn cut_and_follow_up(&mut self, mut cuts: Vec<Cut>, open: usize) -> Result<()> {
        let mut effort = 0;
        while !cuts.is_empty() {
            let mut nearby = Vec::new();
            for Cut { block, by } in cuts {
                nearby.extend(self.readers(block));
                nearby.extend(self.blocks.cut(block, &by)?.map(BlockId));
            }
            nearby.sort_unstable();
            nearby.dedup();
            nearby.retain(|&id| self.blocks.open(id).is_some());
            effort += nearby.len();
            if nearby.len() > open / NEARBY_SHARE || effort > open * NEARBY_EFFORT {
                break;
            }
            let enclosed = self.solve(&nearby)?;
            cuts = self.hoped_for_cuts(&enclosed);
        }
        Ok(())
    }
}
