//! Every engine looks at the clock.
//!
//! No test measures time. Under a limit of no time at all, work that does not look runs to its end, and so gives an answer.

use crate::measure::*;
use crate::models::*;
use clockplay::{ExportFormat, Request, RulesView, Solution};

/// Each game is so small that it is built before the clock is first read. So it is the later work that must stop.
#[test]
fn work_on_a_small_game_ends_at_the_limit() {
    let _alone = alone();
    let goals: Vec<String> = (0..14).map(|goal| format!("(F s={})", 2 * goal + 1)).collect();
    let goals = goals.join(" & ");
    let often: Vec<String> = (0..100).map(|goal| format!("(G F s={goal})")).collect();
    let often = often.join(" & ");
    let forfeit = "mdp module m s : [0..2];
        [risk] s=0 -> 0.99999 : true + 0.00001 : (s'=2); [stop] s=0 -> (s'=1); endmodule
        rewards [risk] true : 1; endrewards";
    for request in [
        maze(100).property("<<a>>Rmax=? [ C<=100000 ]"),
        with(walk(100).property("R=? [ C<=1000 ]"), |request| request.exact = true),
        Request::new(forfeit).property("Rmax=? [ F0 s=1 ]"),
        ring(30).property(format!("<<a>>Pmax=? [ {goals} ]")),
        ring(30).property(format!("E [ {goals} ]")),
        ring(100).property(format!("<<a>>Pmax=? [ {often} ]")),
        with(ring(100).property(format!("<<*>>Pmax=? [ {often} ]")), |request| request.verify = true),
        with(ring(100).property("<<a>>Pmax=? [ F<=10000 s=1 ]"), |request| {
            request.follow = Some("a: mod(time_left+s,2)=0 -> [step];".into());
        }),
    ] {
        let small = Request::new(request.model.clone());
        let small =
            with(small, |small| (small.constants, small.limits.seconds) = (request.constants.clone(), Some(0.0)));
        assert!(clockplay::check(&small).errors.is_empty(), "the game alone is too large");
        assert_stops(request);
    }
}

#[test]
fn exploring_ends_at_the_limit() {
    let _alone = alone();
    assert_stops(timed_game(200).property("<<a>>Pmax=? [ F s=2 ]"));
    assert_stops(dense(timed_game(100)).property("<<a>>Pmax=? [ F s=2 & x>1 ]"));
    assert_stops(dense(timed_game(100)).property("<<a,b>>Rmin=? [ F s>=2 ]"));
}

#[test]
fn rules_and_exports_end_at_the_limit() {
    let _alone = alone();
    let mut view = RulesView::default();
    view.seconds = Some(0.0);
    let rules = Solution::new(&ring(2000).property("<<a>>Pmax=? [ F s=1999 ]")).rules(&view);
    assert!(rules.unavailable.is_some_and(|reason| reason.contains("time limit")));
    for format in [ExportFormat::Prism, ExportFormat::Explicit, ExportFormat::PrismExplicit, ExportFormat::Dot] {
        let export = clockplay::export(&with(maze(300), |request| request.limits.seconds = Some(0.0)), format);
        assert_eq!(export.errors[0].code, "time-limit");
    }
}

#[track_caller]
fn assert_stops(request: Request) {
    let report = clockplay::check(&with(request.clone(), |request| request.limits.seconds = Some(0.0)));
    let codes: Vec<&str> = report.errors.iter().map(|error| error.code.as_str()).collect();
    assert_eq!(codes, ["time-limit"], "{:?}", request.properties);
}
