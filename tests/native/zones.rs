//! Large clock constants: zones, the choice between them and ticks, and smaller digital games.

use crate::support::*;
use clockplay::{DenseMethod, DenseTime, Engine, Request, Solution, Step, TableView};

fn dense(request: Request) -> Request {
    with(request, |request| request.engine = Engine::Dense)
}

/// Each try takes from 30,011 to 70,001 units, and succeeds half the time.
const RETRIES: &str = "pta const FASTEST = 30011; const SLOWEST = 70001; const TIMEOUT = 500009;
    module m s : [0..2]; x : clock; y : clock;
      invariant s=0 => x<=SLOWEST endinvariant
      [try] s=0 & x>=FASTEST & y<=TIMEOUT -> 0.5 : (s'=1) + 0.5 : (x'=0);
      [quit] s=0 & y>=TIMEOUT -> (s'=2);
    endmodule rewards true : 1; endrewards";

fn retries_for_two() -> Request {
    Request::new(RETRIES.replace("pta", "tptg player a [try], [quit] endplayer player b m endplayer"))
}

#[test]
fn one_side_gets_zones_where_ticks_would_be_too_many() {
    // Three slow tries take 210,003 units, and seven fast ones 210,077.
    let cases = [
        ("Pmin=? [ F<=210003 s=1 ]", "7/8"),
        ("Pmin=? [ F<210003 s=1 ]", "3/4"),
        ("Pmax=? [ F<=210077 s=1 ]", "127/128"),
        ("Pmin=? [ G<=210076 s!=1 ]", "1/64"),
        ("Pmax=? [ F s=1 ]", "65535/65536"),
        ("P>=0.875 [ F<=210003 s=1 ] & Pmax=? [ F<30011 s=1 ] = 0", "true"),
    ];
    assert_values(&Request::new(RETRIES), &cases);
    let found = result(&Request::new(RETRIES).property(cases[0].0));
    assert_eq!((found.dense_method, found.dense_time), (Some(DenseMethod::Zones), Some(DenseTime::Same)));
    assert!(found.states < 30, "{}", found.states);
}

#[test]
fn steps_count_ticks_where_zones_stand_in_for_them() {
    let solution = Solution::new(&Request::new(RETRIES).property("Pmin=? [ F<=210003 s=1 ]"));
    let run = solution.play(&[Step { wait: 40_000, action: Some(0), outcome: 1 }]).unwrap();
    assert_eq!((run.positions[1].state.as_str(), run.positions[1].time), ("s=0, x=0, y=40000", 40_000.0));
    // Two slow tries still fit, and a third does not.
    assert_eq!(run.positions[1].value_text.as_deref(), Some("0.75"));
}

#[test]
fn two_sides_are_told_at_once_that_ticks_would_be_too_many() {
    let request = retries_for_two().property("<<a>>Pmax=? [ F<=210077 s=1 ]");
    let report = clockplay::check(&request);
    assert_eq!((codes(&report.errors), codes(&report.notes)), (vec!["state-limit"], vec!["try-dense-time"]));
    let message = &report.errors[0].message;
    assert!(message.contains("`y` counts to 500009 (`TIMEOUT`), `x` counts to 70001 (`SLOWEST`)"), "{message}");
    let finer = clockplay::check(&with(request.clone(), |request| request.time_step = Some("1/2".into())));
    assert_eq!(&finer.errors[0].message, message);
    assert_value(&dense(request), "127/128");

    let priced = clockplay::check(&retries_for_two().property("<<a>>Rmin=? [ F s>0 ]"));
    assert_eq!(codes(&priced.errors), ["state-limit"]);
}

#[test]
fn a_game_within_the_limits_is_not_refused() {
    let small = RETRIES.replace("30011", "101").replace("70001", "211").replace("500009", "701");
    let request = Request::new(small).property("Rmin=? [ F s>0 ]");
    let states = result(&request).states;
    let within = |limit| clockplay::check(&with(request.clone(), |request| request.limits.states = Some(limit)));
    assert_eq!(codes(&within(states).errors), Vec::<&str>::new());
    assert_eq!(codes(&within(states / 2).errors), ["state-limit"]);
}

#[test]
fn rows_are_zones_in_the_units_of_the_model() {
    // `end` must come at x=808, and wins only if y was reset within the first 26 units.
    let model = "pta module m s : [0..3]; x : clock; y : clock;
        invariant (s=0 => x<=100) & (s=1 => x<=808) endinvariant
        [start] s=0 -> (s'=1) & (y'=0); [end] s=1 & x=808 & x-y<=26 -> (s'=2); [drop] s=1 -> (s'=3); endmodule";
    let mut solution = Solution::new(&Request::new(model).property("Pmax=? [ F s=2 ]"));
    let rows = rows(&mut solution, &view(|view| view.all_states = true));
    let lines: Vec<_> = rows.iter().map(|row| [&row.state, &row.clocks, &row.text, &row.value]).collect();
    let expected = [
        ["s=0", "x=0", "start now", "1"],
        ["s=1", "x<=26, y=0", "wait until x = 808, then end", "1"],
        ["s=1", "26<x<=100, y=0", "drop now", "0"],
    ];
    assert_eq!(lines, expected);
    assert!(solution.alternatives(1).iter().any(|made| made.best && made.text == "wait 808, then end"));
    assert!(solution.draw_game(&Default::default()).unwrap().dot.contains("x-y<=100"));
}

#[test]
fn play_has_real_delays() {
    let solution = Solution::new(&dense(edge("between-ticks").property("<<runner>>Pmax=? [ F \"won\" ]")));
    let start = solution.play(&[]).unwrap();
    let moves: Vec<_> =
        start.moves.iter().map(|made| (made.delay.as_str(), made.value_text.as_deref(), made.best)).collect();
    assert_eq!(moves, [("0", Some("1"), false), ("0.5", Some("0"), true), ("1", Some("1"), false)]);
    let run = solution.play(&[Step { wait: 1, action: Some(0), outcome: 0 }]).unwrap();
    assert_eq!(run.positions[1].time, 0.5);
}

#[test]
fn regions_take_over_where_zones_do_not_reach() {
    let gap = "pta module m s : [0..1]; x : clock; invariant x<=1 | x>=2 endinvariant
        [] s=0 & x>=2 -> (s'=1); [] x=1 -> (x'=0); endmodule";
    for (request, value) in [
        (Request::new(gap).property("Pmax=? [ F s=1 ]"), "0"),
        (edge("handover").property("<<first>>Pmax=? [ F s=1 ]"), "1/2"),
        (edge("leaves-at-once").property("Pmax=? [ F s=0 & x>4 ]"), "1"),
        (edge("leaves-at-once").property("filter(min, Pmax=? [ F s=1 ])"), "1"),
    ] {
        assert_value(&dense(request.clone()), value);
        assert_eq!(result(&dense(request)).dense_method, Some(DenseMethod::Regions));
    }
}

#[test]
fn a_cycle_with_large_constants_is_solved_exactly() {
    // The guard picks when the gate opens. Unless that is strictly between two marks, the runner can dash through
    // with 2/3. Sneaking has 1/4, and 1/2 to try again: v = 1/4 + v/2.
    let model = "tptg player guard [open] endplayer player runner [dash], [sneak] endplayer
        module m s : [0..3]; x : clock; y : clock; invariant (s=0 => x<=900001) & (s=1 => y<=0) endinvariant
        [open] s=0 & x>0 -> (s'=1) & (y'=0);
        [dash] s=1 & (x<=400009 | x>=400010) -> 2/3 : (s'=2) + 1/3 : (s'=3);
        [sneak] s=1 -> 1/4 : (s'=2) + 1/4 : (s'=3) + 1/2 : (s'=0) & (x'=0); endmodule";
    let cases = [
        ("<<runner>>Pmax=? [ F s=2 ]", "1/2"),
        ("<<*>>Pmax=? [ F s=2 ]", "2/3"),
        ("<<guard>>Pmax=? [ G s!=2 ]", "1/2"),
    ];
    assert_values(&Request::new(model), &cases);
}

/// `x` matters only in the first location, and `y` only in the second.
fn relay(first: u32, second: u32) -> Request {
    Request::new(format!(
        "tptg player a [pass] endplayer player b [end] endplayer
        module m s : [0..2]; x : clock; y : clock; invariant (s=0 => x<={first}) & (s=1 => y<={second}) endinvariant
        [pass] s=0 & x>=1 -> (s'=1) & (y'=0); [end] s=1 -> (s'=2); endmodule rewards true : 1; endrewards"
    ))
    .property("<<a>>Rmin=? [ F s=2 ]")
}

#[test]
fn a_clock_is_not_counted_where_it_cannot_be_read() {
    let request = relay(40, 30);
    assert_value(&request, "31");
    assert_eq!(result(&request).states, 41 + 31 + 1);
    assert!(result(&with(request, |request| request.no_shortcuts = true)).states > 1000);
}

#[test]
fn the_table_of_a_reduced_game_leaves_out_only_idle_clocks() {
    let mut solution = Solution::new(&relay(150_000, 150_001));
    assert_eq!(solution.report().results[0].states, 150_001 + 150_002 + 1);
    let rows = rows(&mut solution, &TableView::default());
    let lines: Vec<_> = rows.iter().map(|row| [&row.state, &row.clocks, &row.text]).collect();
    assert_eq!(lines, [["s=0", "x=0", "wait 1, then pass"], ["s=1", "y=0", "wait 150001, then end"]]);
}

#[test]
fn a_deadline_need_not_be_whole() {
    // Seven fast tries take 210,077 units.
    let cases = [
        ("<<a>>Pmax=? [ F<=210077.5 s=1 ]", "127/128"),
        ("<<a>>Pmax=? [ F<210077.5 s=1 ]", "127/128"),
        ("<<a>>Pmax=? [ F<=210076.999 s=1 ]", "63/64"),
        ("<<a>>Pmax=? [ F<=210077 s=1 ] - <<a>>Pmax=? [ F<=1/3 s=1 ]", "127/128"),
    ];
    assert_values(&dense(retries_for_two()), &cases);
    assert_values(&Request::new(RETRIES), &[("Pmax=? [ F<210077.5 s=1 ]", "127/128")]);

    // The window opens just after 1, which `<=1` misses and every later deadline meets.
    let window = "pta module m s : [0..1]; x : clock; invariant s=0 => x<2 endinvariant
        [go] s=0 & x>1 -> (s'=1); endmodule rewards s=0 : 3; endrewards";
    let cases = [
        ("Pmax=? [ F<=1.001 s=1 ]", "1"),
        ("Pmax=? [ F<=1 s=1 ]", "0"),
        ("Pmin=? [ F<=1.999 s=1 ]", "0"),
        ("Pmax=? [ F<1.5 s=1 & x<2 ]", "1"),
        ("Rmin=? [ I=0.5 ]", "3"),
        ("Rmin=? [ I=1.5 ]", "0"),
    ];
    assert_values(&Request::new(window), &cases);
    let price = result(&Request::new(window).property("Rmax=? [ C<=1.5 ]"));
    assert!(number(price.lower) <= 4.5 && 4.5 <= number(price.upper), "{price:?}");
}

#[test]
fn rows_and_play_tell_the_time_under_a_fractional_deadline() {
    // The waiter is late on purpose, and must be later than 1.25.
    let model = "pta module m s : [0..1]; x : clock; invariant s=0 => x<2 endinvariant [go] s=0 -> (s'=1); endmodule";
    for no_shortcuts in [false, true] {
        let request =
            with(Request::new(model).property("Pmin=? [ F<=1.25 s=1 ]"), |request| request.no_shortcuts = no_shortcuts);
        let mut solution = Solution::new(&request);
        let rows = rows(&mut solution, &TableView::default());
        assert!(rows.iter().all(|row| !row.clocks.contains('-')), "{rows:#?}");
        assert_eq!((rows[0].text.as_str(), rows[0].time_left.as_deref()), ("wait past the deadline", Some("1")));
    }
    let solution = Solution::new(&Request::new(model).property("Pmin=? [ F<=1.25 s=1 ]"));
    let start = solution.play(&[]).unwrap();
    assert_eq!(start.positions[0].time_left, Some(1.25));
    let last_in_time = start.moves.iter().rfind(|made| made.action.is_some()).unwrap();
    assert_eq!(last_in_time.text, "wait 1.25, then go");
}

/// After Bouyer (2004). Both pairs of clocks are set the same time apart, so `x2-x1` is `x4-x3` wherever the loop is
/// left, and `s=7` cannot be reached. Forgetting bounds loses that, as the loop moves one pair away from the other.
const FOUR_CLOCKS: &str = "pta module m s : [0..8]; x1 : clock; x2 : clock; x3 : clock; x4 : clock;
    invariant s=7 => LAST endinvariant
    [] s=0 & x3<=3 -> (s'=1) & (x1'=0) & (x3'=0);
    [] s=1 & x2=3 -> (s'=2) & (x2'=0);
    [] s=2 & x1=2 -> (s'=3) & (x1'=0);
    [] s=3 & x2=2 -> (s'=2) & (x2'=0);
    [] s=2 & x1=2 -> (s'=4) & (x1'=0);
    [] s=4 & x2=2 -> (s'=5) & (x2'=0);
    [] s=5 & x1=3 -> (s'=6) & (x1'=0);
    [bad] s=6 & x2-x1>2 & x4-x3<2 -> (s'=7);
  endmodule label \"bad\" = s=7;";

#[test]
fn coverage_lists_only_what_a_play_reaches() {
    // With a timelock at the place that is not reached, there is no fault either.
    for last in ["true", "x1<=9"] {
        let request = with(Request::new(FOUR_CLOCKS.replace("LAST", last)).property("Pmax=? [ F s=7 ]"), |request| {
            request.coverage = true
        });
        let report = answered(&request);
        assert_eq!((number(report.results[0].value), report.results[0].dense_method), (0.0, Some(DenseMethod::Zones)));
        let coverage = report.coverage.unwrap();
        assert_eq!(coverage.locations[0].unreached, ["s=7", "s=8"]);
        assert_eq!((coverage.dead_commands.len(), coverage.dead_labels.len()), (1, 1));
    }
}

#[test]
fn play_goes_on_where_a_wait_passes_more_regions_than_a_step_can_count() {
    // After half a unit two clocks and the timer are out of step, so a unit has four regions.
    let model =
        "pta module m s : [0..2]; x : clock; y : clock; invariant (s=0 => x<1) & (s=1 => x<=2000000000) endinvariant
        [start] s=0 & x>0 -> (s'=1) & (y'=0); [end] s=1 & x>=1999999990 & y<=2000000000 -> (s'=2); endmodule";
    for (property, last) in
        [("Pmax=? [ F s=2 ]", "The property holds"), ("Pmin=? [ F<=1900000000 s=2 ]", "The deadline has passed")]
    {
        let solution = Solution::new(&Request::new(model).property(property));
        let mut steps = Vec::new();
        let ended = loop {
            let run = solution.play(&steps).unwrap();
            assert_eq!(run.error, None);
            for offered in &run.moves {
                let step = Step { wait: offered.wait, action: offered.action, outcome: 0 };
                let played = solution.play(&[&steps[..], &[step]].concat()).unwrap().played;
                assert_eq!(played.last().unwrap().text, offered.text);
            }
            let Some(best) = run.moves.iter().find(|offered| offered.best) else { break run.ended.unwrap() };
            steps.push(Step { wait: best.wait, action: best.action, outcome: 0 });
        };
        assert!(steps.len() == 2 && ended.starts_with(last), "{ended} after {steps:?}");
    }
}

#[test]
fn one_play_cannot_have_deadlines_that_one_timer_does_not_tell_apart() {
    let model = "pta module m s : [0..1]; x : clock; invariant s=0 => x<=5 endinvariant [go] s=0 -> (s'=1); endmodule";
    let both = |by: &str, not_before: &str| {
        dense(Request::new(model).property(format!("multi(P>=1 [ F<={by} s=1 ], P>=1 [ G<{not_before} s=0 ])")))
    };
    for (by, not_before, can) in [("2.3", "2.3", true), ("2.3", "3.3", false), ("3.3", "2.3", true)] {
        assert_eq!(result(&both(by, not_before)).value, Some(clockplay::Value::Bool(can)));
    }
    for (by, not_before) in [("2.3", "2.7"), ("2", "2.5")] {
        assert_eq!(codes(&clockplay::check(&both(by, not_before)).errors), ["unsupported"]);
    }
}

#[test]
fn no_row_has_more_time_left_than_a_long_deadline() {
    let request = dense(example("message").property("<<sender>>Pmax=? [ F<=1000.5 \"delivered\" ]"));
    let rows = rows(&mut Solution::new(&request), &TableView::default());
    assert!(rows[0].time_left.as_ref().unwrap().ends_with("..1000"), "{:?}", rows[0]);
}
