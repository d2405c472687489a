//! Strategies that are kept, their tables, and rules.

use crate::measure::*;
use crate::models::*;
use clockplay::{Column, RulesView, Solution, TableView};

#[test]
fn tables() {
    let _alone = alone();
    let (mut all, mut unmerged) = (TableView::default(), TableView::default());
    (all.all_states, all.sort) = (true, Some(Column::Value));
    unmerged.unmerged = true;
    for (request, view) in [
        (maze(5_000).property("<<a>>Pmax=? [ F<=30 \"won\" ]"), &unmerged),
        (maze(60_000).property("<<a>>Pmax=? [ F \"won\" ]"), &all),
        (timed_game(60).property("<<a>>Pmax=? [ F<=50 s=2 ]"), &all),
    ] {
        assert_keeps_to_memory(&request, |request| has_table(&mut Solution::new(request), view));
    }
}

#[test]
fn the_search_for_rules() {
    let _alone = alone();
    for request in
        [timed_game(100).property("<<a>>Pmax=? [ F<=220 s=2 ]"), ring(40_000).property("<<a>>Pmax=? [ F s=39999 ]")]
    {
        assert_keeps_to_memory(&with(request, |request| request.no_shortcuts = true), |request| {
            let mut solution = Solution::new(request);
            fits(solution.report()) && {
                let rules = solution.rules(&RulesView::default());
                is_available(rules.unavailable) && rules.lists.into_iter().all(|list| is_available(list.unavailable))
            }
        });
    }
}

#[test]
fn following_rules() {
    let _alone = alone();
    let following = |request, rules: &str| with(request, |request| request.follow = Some(rules.to_owned()));
    assert_check_keeps_to_memory(&following(maze(50_000).property("<<a>>Pmax=? [ F \"won\" ]"), "a: true -> [left];"));
    let by_time = "a: mod(time_left+s,2)=0 -> [left]; a: true -> [right];";
    assert_check_keeps_to_memory(&following(maze(4_000).property("<<a>>Pmax=? [ F<=30 \"won\" ]"), by_time));
}
