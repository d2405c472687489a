//! Two objectives at once. The two models from `tests/models` derive their fronts in a comment.

use crate::support::*;
use clockplay::{DenseMethod, DenseTime, Engine, Request, Value, check, read_property};

const GOALS: &str = "<<planner>>multi(Pmax=? [ F \"a\" ], Pmax=? [ F \"b\" ])";
const ROUTES: &str = "multi(R{\"time\"}min=? [ F \"there\" ], R{\"fuel\"}min=? [ F \"there\" ])";

/// The corners as fractions.
#[track_caller]
fn corners(request: Request) -> String {
    let front = result(&with(request, |request| request.exact = true)).front.unwrap();
    front.exact.unwrap().iter().map(|(x, y)| format!("({x}, {y})")).collect::<Vec<_>>().join(" ")
}

/// From 0, `safe` ends at 1 for the price 1. `bold` is free, and ends at 2 or at 3 by a coin.
fn gamble() -> Request {
    Request::new(
        "mdp module m s : [0..3];
           [safe] s=0 -> (s'=1); [bold] s=0 -> 0.5 : (s'=2) + 0.5 : (s'=3); [rest] s>0 -> true;
         endmodule
         rewards \"fee\" [safe] true : 1; endrewards rewards \"steps\" true : 1; endrewards",
    )
}

#[test]
fn an_opponent_spoils_whichever_objective_was_promised() {
    assert_eq!(corners(edge("two-goals").property(GOALS)), "(1/10, 9/20) (3/10, 3/10) (1/2, 1/10)");
    // Working together, they pick (0.9, 0.3) or (0.3, 0.9). The rival alone is sure only of the worst of each.
    assert_eq!(corners(edge("two-goals").property(GOALS.replace("planner", "*"))), "(3/10, 9/10) (9/10, 3/10)");
    assert_eq!(corners(edge("two-goals").property(GOALS.replace("planner", ""))), "(1/10, 1/10)");
    assert_values(
        &edge("two-goals"),
        &[
            ("<<planner>>(P>=0.3 [ F \"a\" ] & P>=0.3 [ F \"b\" ])", "true"),
            ("<<planner>>((P>0.3 [ F \"a\" ]) & (P>=0.3 [ F \"b\" ]))", "false"),
            ("<<planner>>(P>=0.3 [ F \"a\" ] & P>0.3 [ F \"b\" ])", "false"),
            ("<<planner>>(P>=0.5 [ F \"a\" ])", "true"),
            ("<<planner>>multi(Pmax=? [ F \"a\" ], P>=0.2 [ F \"b\" ])", "2/5"),
        ],
    );
}

#[test]
fn a_timed_front_claims_nothing_about_dense_time() {
    assert_eq!(corners(edge("two-routes").property(format!("<<driver>>{ROUTES}"))), "(3, 15) (4, 10) (8, 8)");
    // With the traffic's help every route takes 2 units, and the lane is the most frugal.
    let together = result(&edge("two-routes").property(format!("<<*>>{ROUTES}")));
    assert_eq!((together.text.as_str(), together.dense_time), ("(2, 2)", Some(DenseTime::Unknown)));
    let dense = with(edge("two-routes").property(format!("<<driver>>{ROUTES}")), |it| it.engine = Engine::Dense);
    assert_eq!(codes(&check(&dense).errors), ["unsupported"]);
}

#[test]
fn each_objective_keeps_its_own_deadline() {
    // Only the motorway is sure to arrive within 3 units. Before 3, nothing is.
    for engine in [Engine::Digital, Engine::Dense] {
        let ask = |deadline: &str| {
            let property = format!("<<driver>>multi(Pmax=? [ F{deadline} \"there\" ], Pmax=? [ F<=1 \"ferry\" ])");
            with(edge("two-routes").property(property), |request| request.engine = engine)
        };
        assert_eq!(corners(ask("<=3")), "(0, 1) (1, 0)");
        assert_eq!(corners(ask("<3")), "(0, 1)");
        assert_eq!(corners(ask("<=4")), "(1, 1)");
        assert_ne!(result(&ask("<=3")).dense_method, Some(DenseMethod::Zones));
    }
}

#[test]
fn a_cycle_cannot_promise_what_no_way_out_gives() {
    // The rival can hand the play back for ever, so the planner gets just its own two ways out.
    let model = Request::new(
        "smg player planner [pass], [x], [y] endplayer player rival [back], [both] endplayer
         module m s : [0..4];
           [pass] s=0 -> (s'=1); [x] s=0 -> (s'=2); [y] s=0 -> (s'=3); [back] s=1 -> (s'=0); [both] s=1 -> (s'=4);
         endmodule label \"a\" = s=2 | s=4; label \"b\" = s=3 | s=4;",
    );
    assert_eq!(corners(model.clone().property(GOALS)), "(0, 1) (1, 0)");
    // To avoid both 2 and 3 it is enough to keep passing.
    assert_eq!(corners(model.property("<<planner>>multi(Pmax=? [ G s!=2 ], Pmax=? [ G s!=3 ])")), "(1, 1)");
}

#[test]
fn an_opponent_can_wait_for_the_coalition_to_commit_itself() {
    // The planner gets b for sure only by `settle`, which also gives a. The rival says `back` until the planner has
    // used up its chance y of settling, and only then `risk`. So a has y + (1-y)/2, and b has y if the rival never risks.
    let model = "smg player planner [pass], [settle], [try] endplayer player rival [back], [risk], [hit], [spare] endplayer
         module m s : [0..6];
           [pass] s=0 -> (s'=1); [settle] s=0 -> (s'=6); [back] s=1 -> (s'=0); [risk] s=1 -> 0.5 : (s'=2) + 0.5 : (s'=3);
           [try] s=2 -> 0.5 : (s'=0) + 0.5 : (s'=5); [hit] s=3 -> 0.5 : (s'=0) + 0.5 : (s'=4); [spare] s=3 -> (s'=0);
         endmodule";
    let request = Request::new(model).property("<<planner>>multi(Pmin=? [ F s=4 | s=6 ], Pmax=? [ F s>=5 ])");
    assert_eq!(result(&request).text, "(0.5, 0), (1, 1)");
}

#[test]
fn a_bound_that_rounding_hides_is_undecided() {
    // A third is no point of the grid on which two sides' sets lie.
    let model = read("tests/models/two-goals.prism").replace("0.3 : (s'=2) + 0.6", "1/3 : (s'=2) + 17/30");
    let report = check(&Request::new(model).property("<<planner>>(P>=1/3 [ F \"a\" ] & P>=1/3 [ F \"b\" ])"));
    assert_eq!((codes(&report.errors), report.results[0].value), (vec!["front-undecided"], None));
}

#[test]
fn infinite_prices_are_named() {
    // Only `safe` is sure to reach 1, and only `bold` can reach 2.
    let front = answered(&gamble().property("multi(R{\"fee\"}min=? [ F s=1 ], Pmax=? [ F s=2 ])"));
    assert_eq!((front.results[0].text.as_str(), codes(&front.warnings)), ("(1, 0)", vec!["infinite-price"]));
    assert_value(&gamble().property("multi(R{\"fee\"}min=? [ F s=1 ], P>=0.1 [ F s=2 ])"), "inf");
    assert_eq!(corners(gamble().property("multi(R{\"fee\"}min=? [ Fc s=1 ], Pmax=? [ F s=1 ])")), "(0, 0) (1, 1)");
    let none = check(&gamble().property("multi(R{\"steps\"}min=? [ C ], Pmax=? [ F s=2 ])"));
    assert_eq!(codes(&none.errors), ["infinite-price"]);
}

#[test]
fn a_bound_that_nothing_meets_leaves_no_value() {
    let report = answered(&gamble().property("multi(Pmax=? [ F s=1 ], P>0.5 [ F s=2 ])"));
    assert_eq!((report.results[0].value, codes(&report.warnings)), (None, vec!["bound-unmet"]));
}

#[test]
fn a_bound_can_be_swept() {
    // The chance of 2 is half that of playing `bold`.
    let request = with(gamble().constant("p", "0:0.25:0.5"), |request| {
        request.property_file = "const double p; multi(Pmax=? [ F s=1 ], P>=p [ F s=2 ]);".into();
    });
    let values: Vec<_> = answered(&request).results.iter().map(|result| result.value).collect();
    assert_eq!(values, [1.0, 0.5, 0.0].map(|value| Some(Value::Number(value))));
}

#[test]
fn a_game_without_a_coalition_is_warned_of_once() {
    let report = answered(&edge("two-goals").property("multi(P>=0.6 [ F \"a\" ], P>=0.6 [ F \"b\" ])"));
    assert_eq!(
        (report.results[0].value, codes(&report.warnings)),
        (Some(Value::Bool(true)), vec!["missing-coalition"])
    );
}

#[test]
fn a_form_holds_both_objectives() {
    let form = read_property("\"n\": <<a>>(P>=0.5 [ F<=3 s=1 ] & R{\"fee\"}<=2 [ C ])").unwrap();
    let second = form.second.unwrap();
    assert_eq!(
        (form.name.as_deref(), form.coalition, form.deadline.as_deref()),
        (Some("n"), Some(vec!["a".into()]), Some("3"))
    );
    assert_eq!((second.coalition, second.reward.as_deref(), second.operator.as_str()), (None, Some("fee"), "C"));
}

#[test]
fn the_rest_is_refused_by_name() {
    for (property, name) in [
        ("multi(Pmax=? [ F s=1 ], Pmax=? [ F s=2 ], Pmax=? [ F s=3 ])", "more than two"),
        ("<<1>>(P>=1 [ F s=1 ] | P>=1 [ F s=2 ])", "anything but `&`"),
        ("<<1>>(!P>=1 [ F s=1 ] & P>=1 [ F s=2 ])", "negated"),
        ("multi(<<1>>Pmax=? [ F s=1 ], Pmax=? [ F s=2 ])", "a coalition for one objective"),
        ("!multi(P>=1 [ F s=1 ], P>=1 [ F s=2 ])", "inside other expressions"),
        ("multi(Rmin=? [ F0 s=1 ], Pmax=? [ F s=2 ])", "`F0`"),
        ("multi(Pmax=? [ (F s=1) & (F s=2) ], Pmax=? [ F s=2 ])", "LTL"),
        ("multi(R{\"steps\"}max=? [ C ], Pmax=? [ F s=2 ])", "can be infinite"),
        ("multi(Pmax=? [ F s=1 ], P>=pow(0.5, 0.5) [ F s=2 ])", "irrational"),
    ] {
        let errors = check(&gamble().property(property)).errors;
        assert!(codes(&errors) == ["unsupported"] && errors[0].message.contains(name), "{property}: {errors:?}");
    }
}
