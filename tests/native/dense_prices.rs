//! Prices in dense time: where they are exact, where only bracketed, and what is refused.

use crate::support::*;
use clockplay::{CheckResult, DenseMethod, DenseTime, Engine, Request, Solution, TableView, Value};

const TRIP: &str = "<<traveller>>Rmin=? [ F \"arrived\" ]";

fn dense(request: Request) -> Request {
    with(request, |request| request.engine = Engine::Dense)
}

fn bracketed(request: Request, step: &str) -> Request {
    with(dense(request), |request| request.time_step = Some(step.into()))
}

fn compared(request: Request) -> CheckResult {
    result(&with(request, |request| request.compare_dense = true))
}

fn moves(request: &Request) -> Vec<String> {
    rows(&mut Solution::new(request), &TableView::default()).into_iter().map(|row| row.text).collect()
}

fn errors(request: &Request) -> Vec<String> {
    clockplay::check(request).errors.into_iter().map(|error| error.code).collect()
}

#[test]
fn strict_bounds_give_prices_that_are_only_approached() {
    assert_values(&edge("open-window"), &[("Rmin=? [ F s=1 ]", "14"), ("Rmax=? [ F s=1 ]", "32")]);
    assert_values(
        &edge("open-exchange"),
        &[
            ("<<client>>Rmin=? [ F \"done\" ]", "10"),
            ("<<client,server>>Rmin=? [ Fc \"done\" ]", "6"),
            ("<<*>>Rmax=? [ F \"done\" ] - <<*>>Rmin=? [ F \"done\" ] * <<*>>Pmin=? [ F<=7 \"done\" ]", "11"),
            ("<<client>>Rmin=? [ C ]", "inf"),
        ],
    );
    let request = edge("open-exchange").property("<<client>>Rmin=? [ F \"done\" ]");
    assert!(result(&request).approached);
    assert_eq!(moves(&request), ["wait until just after x = 1, then ask", "wait until just before x = 4, then answer"]);
}

#[test]
fn closed_bounds_are_met_at_the_instant() {
    let request =
        dense(example("non-repudiation-honest").constant("p", 0.1).property("<<o>>R{\"time\"}min=? [ F \"done\" ]"));
    assert_value(&request, "70");
    assert!(!result(&request).approached);
    assert_eq!(moves(&request)[1..], ["wait until x = 2, then message", "wait until x = 5, then ack"]);
}

#[test]
fn expected_time_can_differ_between_ticks() {
    let request = edge("late-stop").property("<<runner>>Rmin=? [ F \"there\" ]");
    assert_value(&dense(request.clone()), "11");
    let found = compared(request);
    assert_eq!((found.text.as_str(), found.dense_time), ("1", Some(DenseTime::Differs)));
    assert_eq!(found.dense_value, Some(Value::Number(11.0)));
    let finer: Vec<&str> = found.finer_steps.iter().map(|finer| finer.step.as_str()).collect();
    assert_eq!(finer, ["1/2", "1/3"]);
}

#[test]
fn the_scheduler_takes_as_long_in_dense_time() {
    let found = compared(example("scheduling").property("<<sched>>R{\"time\"}min=? [ F \"finished\" ]"));
    assert_eq!((found.text.as_str(), found.dense_time), ("12", Some(DenseTime::Same)));
}

#[test]
fn a_bracket_is_a_range_and_never_a_value() {
    // The traveller makes two moves, at the rates 5 and at most 10.
    for (step, widest) in [("1", 15.0), ("1/7", 15.0 / 7.0), ("1/30", 0.5)] {
        let request = with(bracketed(edge("fractional-delay").property(TRIP), step), |request| request.exact = true);
        let found = result(&request);
        let (lower, upper) = (number(found.lower), number(found.upper));
        assert!(lower <= 43.0 / 3.0 && 43.0 / 3.0 <= upper && upper - lower <= widest, "{found:?}");
        assert_eq!((found.value, found.exact, found.unfinished), (None, None, false));
        let shown: Vec<f64> = found.text.split(' ').filter_map(|word| word.parse().ok()).collect();
        assert!(shown[0] <= lower && upper <= shown[1], "{}", found.text);
    }
    let request = dense(edge("fractional-delay").property(TRIP));
    let mut solution = Solution::new(&request);
    assert_eq!(codes(&solution.report().notes), ["dense-bracket"]);
    assert_eq!(solution.report().results[0].dense_method, Some(DenseMethod::Bracket));
    assert!(solution.table(&TableView::default()).unavailable.unwrap().contains("only bracketed"));
}

#[test]
fn a_bracket_closes_in_however_often_a_side_acts_at_one_rate() {
    // Polling lets no time pass unpaid: the wait costs 2 * 3, and then 5 * 1.
    let model =
        "pta module m s : [0..2]; polled : bool; x : clock; invariant (s=0 => x<=3) & (s=1 => x<=4) endinvariant
        [] s=0 -> (polled'=!polled); [] s=0 & x>=3 -> (s'=1); [] s=1 & x>=4 -> (s'=2); endmodule
        rewards s=0 & polled : 2; s=0 & !polled : 2; s=1 : 5; endrewards";
    for property in ["Rmin=? [ F s=2 ]", "Rmax=? [ C ]"] {
        assert_value(&bracketed(Request::new(model).property(property), "1/2"), "11");
    }
}

#[test]
fn a_comparison_with_a_bracket_can_only_show_a_difference() {
    let request = edge("fractional-delay").property(TRIP);
    let on_whole_ticks = compared(request.clone());
    assert_eq!((on_whole_ticks.dense_time, on_whole_ticks.dense_value), (Some(DenseTime::Differs), None));
    assert!(on_whole_ticks.dense_bracket.is_some_and(|(_, upper)| number(Some(upper)) < 16.0));
    let on_thirds = compared(with(request, |request| request.time_step = Some("1/3".into())));
    assert_eq!(on_thirds.dense_time, Some(DenseTime::Unknown));
}

#[test]
fn a_bracket_decides_only_what_lies_outside_it() {
    let ask = |property: &str| bracketed(edge("fractional-delay").property(property), "1/30");
    assert_value(&ask("<<traveller>>R<=15 [ F \"arrived\" ]"), "true");
    assert_value(&ask("<<traveller>>R<=13 [ F \"arrived\" ]"), "false");
    assert_eq!(errors(&ask("<<traveller>>R<=14.3 [ F \"arrived\" ]")), ["bracket-undecided"]);
    let rest = result(&ask(&format!("20 - {TRIP}")));
    assert!(rest.value.is_none() && number(rest.lower) <= 17.0 / 3.0 && 17.0 / 3.0 <= number(rest.upper));
    // The least price is 0, but the bracket reaches above it.
    let model = "pta module m s : [0..1]; x : clock; [] s=0 & x>0 -> (s'=1); endmodule rewards true : 1; endrewards";
    assert_eq!(errors(&bracketed(Request::new(model).property("R>0 [ F s=1 ]"), "1/2")), ["bracket-undecided"]);
}

#[test]
fn a_sweep_of_deadlines_keeps_both_ends_of_a_bracket() {
    let request = with(edge("fractional-delay"), |request| {
        request.property_file = "const int T; <<traveller>>Rmin=? [ C<=T ];".into()
    });
    let results = answered(&bracketed(request.constant("T", "2:3"), "1/3")).results;
    for found in results {
        assert!(found.value.is_none() && number(found.upper) >= 43.0 / 3.0, "{found:?}");
    }
}

#[test]
fn a_threshold_that_is_only_approached_is_not_guessed() {
    // Every strategy costs more than 14, and some cost less than any higher number.
    assert_values(&edge("open-window"), &[("R>=14 [ F s=1 ]", "true"), ("R>=14.001 [ F s=1 ]", "false")]);
    assert_eq!(errors(&edge("open-window").property("R>14 [ F s=1 ]")), ["threshold-approached"]);
    let honest = dense(example("non-repudiation-honest").constant("p", 0.1));
    assert_values(&honest, &[("<<o>>R<=70 [ F \"done\" ]", "true"), ("<<o>>R<70 [ F \"done\" ]", "false")]);
}

#[test]
fn a_cycle_that_is_free_only_at_its_corners_is_not_called_free() {
    // Each round pays for the gap between the resets of x and y. That can start as small as one likes, but never
    // shrinks, so every strategy pays infinity. On corners the gap is 0.
    let model = "pta module m s : [0..2]; x : clock; y : clock;
        invariant (s=0 => x<1) & (s=1 => x<=1) & (s=2 => y<=1) endinvariant
        [] s=0 & x>0 -> (s'=1) & (y'=0); [] s=1 & x=1 -> (s'=2) & (x'=0); [] s=2 & y=1 -> (s'=1) & (y'=0);
        endmodule rewards s=2 : 1; endrewards";
    let found = result(&Request::new(model).property("Rmin=? [ C ]"));
    assert_eq!((found.value, found.upper), (None, Some(Value::Number(f64::INFINITY))));
    assert_value(&Request::new(model).property("Rmin=? [ C<=5 ]"), "0");
}

#[test]
fn rates_count_only_where_time_passes_and_the_play_is_undecided() {
    // The rate is 1 but for the urgent location and the target. The timer stops just before 1, as in late-stop.
    let model = read("tests/models/late-stop.prism").replace("true : 1;", "true : 1; s=1 | s=3 : 5; [walk] true : 2;");
    assert_value(&dense(Request::new(model).property("<<runner>>Rmin=? [ F \"there\" ]")), "13");
}

#[test]
fn a_target_may_read_a_clock() {
    let model = "pta module m x : clock; endmodule rewards true : 2; endrewards";
    assert_values(&dense(Request::new(model)), &[("Rmax=? [ F x>3 ]", "6"), ("Rmin=? [ F x>=3 ]", "6")]);
}

#[test]
fn what_is_not_proved_is_refused() {
    let window = |property: &str| edge("open-window").property(property);
    assert_eq!(errors(&dense(window("Rmin=? [ F0 s=1 ]"))), ["unsupported"]);
    assert_eq!(errors(&dense(window("filter(max, Rmin=? [ F s=1 ])"))), ["unsupported"]);
    assert_eq!(errors(&window("Rmin=? [ F0 s=1 ]")), ["strict-constraint"; 2]);
    assert_eq!(errors(&bracketed(window("Rmin=? [ C<=2.5 ]"), "1/3")), ["time-step"]);
    assert_eq!(errors(&bracketed(window("Rmin=? [ F s=1 ]"), "2")), ["time-step"]);
    assert_eq!(errors(&bracketed(window("Pmax=? [ F s=1 ]"), "1/2")), ["time-step"]);
    assert_eq!(errors(&bracketed(window("Rmin=? [ F s=1 ]"), "1/2000000000")), ["clock-limit"]);
}
