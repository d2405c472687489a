//! Filters in timed models, whose states can be cut more or less finely.

use crate::support::*;
use clockplay::{CheckResult, DenseTime, Engine, Request};

/// At ticks it has 9 states: s=0 with x=0..2, s=1 with x=1, 2 and x>2, and s=2 with the same three.
/// The best chance of s=1 is 1/2, 1 and 0 in those. The clock y is never compared.
const TOSS: &str = "pta module m s : [0..2]; x : clock; y : clock; invariant s=0 => x<=2 endinvariant
    [toss] s=0 & x>=1 -> 0.5 : (s'=1) + 0.5 : (s'=2); [rest] s>0 -> true; endmodule";
const CHANCE: &str = "Pmax=? [ F s=1 ]";

fn toss(property: &str) -> Request {
    Request::new(TOSS).property(property.replace("CHANCE", CHANCE))
}

fn following(request: Request, rules: &str) -> Request {
    with(request, |request| request.follow = Some(rules.into()))
}

fn dense(request: Request) -> Request {
    with(request, |request| request.engine = Engine::Dense)
}

fn listing(found: &CheckResult) -> Vec<String> {
    found.listing.iter().map(|line| format!("{}: {}", line.state, line.value)).collect()
}

#[rustfmt::skip]
const AT_TICKS: &[(&str, &str)] = &[
    ("filter(count, true)", "9"), ("filter(count, CHANCE > 0.25)", "6"), ("filter(sum, CHANCE)", "4.5"),
    ("filter(avg, CHANCE, s<2)", "0.75"), ("filter(avg, Pmax=? [ F<=1 s=1 ], s<2)", "0.75"),
    ("filter(state, CHANCE, s=1 & x>2)", "1"), ("filter(first, CHANCE, s>0)", "1"), ("filter(min, CHANCE, s<2)", "0.5"),
    ("filter(count, filter(argmax, CHANCE))", "3"), ("filter(count, x>2)", "2"), ("filter(count, \"init\")", "1"),
];

#[test]
fn a_rule_that_never_applies_changes_no_filter() {
    for rules in ["x>100 -> [toss];", "s=0 & y>50 -> wait;", "s=0 & x>=7/2 & y<20 -> wait;"] {
        for (property, value) in AT_TICKS {
            assert_eq!(result(&toss(property)).text, *value, "{property}");
            let found = result(&following(toss(property), rules));
            assert_eq!(found.text, *value, "{property} with {rules}");
            assert!(found.following.is_none_or(|following| following.optimum_text == *value), "{property}");
        }
        let listed = listing(&result(&following(toss("filter(print, CHANCE, s>0)"), rules)));
        assert_eq!(listed, ["s=1, x=1: 1", "s=1, x=2: 1", "s=1, x>2: 1"]);
    }

    let average = example("message").property("filter(avg, <<sender>>Pmax=? [ F \"delivered\" ])");
    let average = with(average, |request| request.exact = true);
    let (free, held) = (result(&average), result(&following(average, "sender: y>100 -> wait;")));
    assert_eq!((held.exact, held.following.unwrap().optimum), (free.exact, free.value));
}

#[test]
fn the_first_state_is_that_of_the_model() {
    // The model has x>0 for both, so k=0 comes first. A game that counts x further has x=1, k=1 before it.
    let model = "pta module m x : clock; k : [0..2] init 2; y : clock; invariant k=2 => y<=2 endinvariant
        [] k=2 & y=1 & x>=0 -> (k'=1); [] k=2 & y=2 -> (k'=0); endmodule";
    let request = Request::new(model).property("filter(first, k, k<2)");
    assert_eq!(result(&request).text, "0");
    assert_eq!(result(&following(request, "k=2 & x>9 -> wait;")).text, "0");
}

#[test]
fn rules_that_tell_the_parts_of_a_state_apart_leave_it_no_one_value() {
    // Both moves are open for ever, and the model's states are s=0, 1 and 2.
    let model = "pta module m s : [0..2]; x : clock; [win] s=0 -> (s'=1); [lose] s=0 -> (s'=2); endmodule";
    let asked = |property: &str| following(Request::new(model).property(property), "x<=3 -> [win]; true -> [lose];");
    for op in ["avg", "sum", "first"] {
        let report = clockplay::check(&asked(&format!("filter({op}, {CHANCE})")));
        assert_eq!(codes(&report.errors), ["filter"]);
    }
    assert_eq!(result(&asked(&format!("filter(min, {CHANCE}, s=0)"))).text, "0");
    // The chance is 1 at x=0..3, and 0 at x=4..7.
    let found = result(&asked(&format!("filter(avg, {CHANCE}, s=0 & x<=7)")));
    assert_eq!((found.text.as_str(), found.following.unwrap().optimum_text.as_str()), ("0.5", "1"));
    let listed = listing(&result(&asked(&format!("filter(printall, {CHANCE})"))));
    assert_eq!(listed[3..], ["s=0, x=3: 1", "s=0, x>3: 0", "s=1: 1", "s=2: 0"]);
}

#[test]
fn nothing_else_in_a_request_cuts_the_states_of_a_filter() {
    #[rustfmt::skip]
    let cases = [
        ("filter(count, true, x<=50 | x>=50)", "9"), ("filter(count, y<7 | y>=7)", "9"),
        ("filter(avg, CHANCE, s<2 & (y<=9 | y>=9))", "0.75"), ("filter(sum, Pmax=? [ F s=1 & (x<=30 | x>=30) ])", "4.5"),
        ("filter(count, true) + 0 * Pmax=? [ F y>=40 ]", "9"), ("filter(count, true) + filter(count, s=0 & x<=20)", "12"),
        ("filter(count, true) + filter(count, x=20)", "11"), ("filter(count, true) + filter(count, \"init\")", "10"),
        // The memory of an automaton is no part of a state.
        ("filter(sum, Pmax=? [ F (s=0 & F s=1) ])", "1.5"),
        // These do ask about larger values: 3 states with s=0, and x=1..5 with each other location.
        ("filter(count, x<=5)", "13"), ("filter(count, x<=5 & (y<=9 | y>=9))", "13"), ("filter(count, x<6)", "13"),
    ];
    for (property, value) in cases {
        let found = result(&with(toss(property), |request| request.compare_dense = true));
        assert_eq!((found.text.as_str(), found.dense_time), (value, Some(DenseTime::Unknown)), "{property}");
    }
    let together = toss("Pmax=? [ F x>=40 ]").property("filter(count, true)").property("filter(count, y=9)");
    let results = answered(&together.property("filter(count, true)")).results;
    assert_eq!(results.iter().map(|found| &found.text).collect::<Vec<_>>(), ["1", "9", "2", "9"]);
}

#[test]
fn a_filter_counts_the_ticks_of_the_step_that_is_asked_for() {
    // With halves, s=0 has x=0..2 in 5 states, and each other location x=1, 3/2, 2 and x>2.
    let halves = with(toss("filter(count, true)"), |request| request.time_step = Some("1/2".into()));
    assert_eq!(result(&halves).text, "13");
    assert_eq!(result(&following(halves, "x>100 -> [toss];")).text, "13");
    // A common divisor of the constants is no reason for a longer step: s=0 has x=0..4, the others x=2..4 and x>4.
    let doubled = TOSS.replace("x<=2", "x<=4").replace("x>=1", "x>=2");
    assert_eq!(result(&Request::new(doubled).property("filter(count, true)")).text, "13");
}

#[test]
fn dense_time_counts_only_finitely_many_states() {
    for property in [
        "filter(count, true)",
        "filter(count, x<=1 | x>=1)",
        "filter(sum, CHANCE)",
        "filter(avg, CHANCE, s=0)",
        "filter(count, s=0 & x=1)",
        "1 + filter(avg, s, y<=0 | y>=9)",
    ] {
        assert_eq!(codes(&clockplay::check(&dense(toss(property))).errors), ["filter-dense"], "{property}");
    }
    #[rustfmt::skip]
    let cases = [
        ("filter(count, x=1 & y=1)", "3"), ("filter(avg, CHANCE, \"init\")", "0.5"), ("filter(sum, CHANCE, s=2 | x=2 & y=2)", "1.5"),
        ("filter(count, s=0 & x>2)", "0"), ("filter(min, CHANCE, s<2)", "0.5"), ("filter(forall, x<=2, s=0)", "true"),
        ("filter(state, CHANCE, s=1 & x>2)", "1"), ("filter(first, CHANCE, s>0)", "1"),
    ];
    for (property, value) in cases {
        for request in [toss(property), following(toss(property), "s=0 & x>9 & y>12 -> wait;")] {
            let found = result(&dense(request));
            assert_eq!((found.text.as_str(), found.dense_time), (value, Some(DenseTime::Same)), "{property}");
        }
    }
}

#[test]
fn a_filter_may_pick_its_states_by_two_clocks() {
    // The clocks are always equal, so the condition holds also in s=1, where x>=1.
    assert_eq!(result(&toss("filter(max, CHANCE, x-y<=0)")).text, "1");
    let digital = with(toss("filter(max, CHANCE, x-y<=0)"), |request| request.engine = Engine::Digital);
    assert_eq!(codes(&clockplay::check(&digital).errors), ["diagonal-constraint"]);
}
