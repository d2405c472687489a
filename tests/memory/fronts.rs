//! Two objectives at once.

use crate::measure::*;
use clockplay::{Request, Solution};

/// Steps forward are slow and cheap, or fast and dear. After each, `wind` may blow the walker back or on.
fn walk(length: u32, property: &str) -> Request {
    let model = format!(
        "smg player walker [slow], [fast] endplayer player wind [calm], [gust] endplayer
         module m p : [0..{length}] init 1; turn : [0..1];
           [slow] turn=0 & p>0 & p<{length} -> 0.5 : (p'=p+1) & (turn'=1) + 0.5 : (p'=0);
           [fast] turn=0 & p>0 & p<{length} -> (p'=p+1) & (turn'=1);
           [calm] turn=1 -> (turn'=0);
           [gust] turn=1 -> 0.5 : (p'=p-1) & (turn'=0) + 0.5 : (turn'=0);
         endmodule
         rewards [slow] true : 1; [fast] true : 3; endrewards"
    );
    Request::new(model).property(property)
}

/// A long wait, with a little say for `wind` on the way, and then a choice between two goals.
fn late_choice(wait: u32, property: &str) -> Request {
    let model = format!(
        "smg player walker [left], [right] endplayer player wind [calm], [gust] endplayer
         module m p : [0..{wait}]; goal : [0..2];
           [calm] p<{wait} -> (p'=p+1);
           [gust] p<{wait} -> (p'=min(p+2, {wait}));
           [left] p={wait} & goal=0 -> (goal'=1);
           [right] p={wait} & goal=0 -> (goal'=2);
         endmodule
         rewards [left] true : 1; [calm] true : 1; endrewards"
    );
    Request::new(model).property(property)
}

const GOALS: &str = "multi(Pmax=? [ F goal=1 ], Pmax=? [ F goal=2 ])";

/// Whether the strategy for a bound was found. If it was not, the limit on memory must be why.
fn has_strategy(request: &Request) -> bool {
    let mut solution = Solution::new(request);
    if fits(solution.report()) && solution.report().results[0].achieved.is_none() {
        let reason = solution.table(&Default::default()).unavailable.unwrap();
        assert!(reason.contains("memory"), "{reason}");
    }
    solution.report().results.first().is_some_and(|result| result.achieved.is_some())
}

#[test]
fn one_side() {
    let _alone = alone();
    assert_check_keeps_to_memory(&late_choice(60_000, &format!("<<walker,wind>>{GOALS}")));
}

#[test]
fn one_side_with_a_price_to_gain() {
    let _alone = alone();
    assert_check_keeps_to_memory(&late_choice(40_000, "<<walker,wind>>multi(Rmax=? [ C ], Pmax=? [ F goal=2 ])"));
}

#[test]
fn two_sides() {
    let _alone = alone();
    assert_check_keeps_to_memory(&late_choice(30_000, &format!("<<walker>>{GOALS}")));
}

#[test]
fn two_sides_with_deadlines_and_tiny_values() {
    let _alone = alone();
    assert_check_keeps_to_memory(&walk(40, "<<walker>>multi(Pmin=? [ F<=260 p=40 ], Rmax=? [ C<=260 ])"));
}

#[test]
fn two_sides_in_a_large_cycle() {
    let _alone = alone();
    // The play can go round for ever, so there are traps to look for.
    let model = "smg player walker [on], [left], [right] endplayer player wind [calm], [gust] endplayer
         module m p : [0..20000]; goal : [0..2];
           [calm] p>0 -> (p'=p-1); [gust] p>1 -> (p'=p-2);
           [on] p=0 & goal=0 -> (p'=20000);
           [left] p=0 & goal=0 -> (goal'=1); [right] p=0 & goal=0 -> (goal'=2);
         endmodule";
    assert_check_keeps_to_memory(&Request::new(model).property(format!("<<walker>>{GOALS}")));
}

#[test]
fn the_strategy_for_a_point() {
    let _alone = alone();
    for coalition in ["walker,wind", "walker"] {
        let property = format!("<<{coalition}>>multi(Pmax=? [ F goal=1 ], P>=0.5 [ F goal=2 ])");
        assert_keeps_to_memory(&late_choice(30_000, &property), has_strategy);
    }
}
