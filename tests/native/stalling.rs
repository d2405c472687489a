//! Endless waits and Zeno runs are judged only where the play is undecided. Unlisted actions.

use crate::support::*;
use clockplay::{DenseTime, Engine, Request};

#[track_caller]
fn assert_warns(request: &Request, expected: &[&str]) {
    assert_eq!(codes(&answered(request).warnings), expected, "{}", context(request));
    if !request.properties.iter().any(|property| property.starts_with('R')) {
        let dense = with(request.clone(), |request| request.engine = Engine::Dense);
        assert_eq!(codes(&answered(&dense).warnings), expected, "{}", context(request));
    }
}

const BOTH: &[&str] = &["unbounded-wait", "zeno"];

#[test]
fn a_final_loop_is_no_fault() {
    let request = edge("final-loop").property("Pmin=? [ F<=6 s=1 ]");
    assert_value(&request, "7/8");
    assert_eq!(result(&request).dense_time, Some(DenseTime::Same));
    assert_warns(&request, &[]);
    assert_warns(&edge("final-loop"), &[]);
}

#[test]
fn a_play_is_decided_once_nothing_that_counts_can_follow() {
    // From s=2 on, the model dawdles between two locations for ever.
    let model = Request::new(
        "pta module m s : [0..3]; x : clock; invariant s=0 => x<=2 endinvariant
        [] s=0 & x>=1 -> 0.5 : (s'=1) + 0.5 : (s'=2); [] s=1 -> true; [] s>=2 -> (s'=5-s); endmodule
        rewards \"early\" s=0 : 1; endrewards rewards \"late\" s=3 : 1; endrewards",
    );
    for (property, expected) in [
        ("Pmin=? [ F s=1 ]", &[][..]),
        ("Pmin=? [ G s!=1 ]", &[]),
        ("Pmin=? [ F s=2 ]", &[]),
        ("Pmin=? [ s!=2 U s=3 ]", &[]),
        ("Pmin=? [ F s=3 ]", &["unbounded-wait"]),
        ("filter(max, Pmin=? [ F s=2 ])", &["unbounded-wait"]),
        ("R{\"early\"}max=? [ F s=1 ]", &[]),
        ("R{\"early\"}max=? [ C ]", &[]),
        ("R{\"late\"}max=? [ Fc s=1 ]", BOTH),
        ("R{\"late\"}min=? [ C<=4 ]", BOTH),
    ] {
        assert_warns(&model.clone().property(property), expected);
    }
    assert_warns(&model, BOTH);
}

#[test]
fn waiting_until_it_is_too_late_is_a_fault() {
    let model = "pta module m s : [0..1]; x : clock; [] s=0 & x<=3 -> (s'=1); endmodule";
    assert_warns(&Request::new(model).property("Pmin=? [ F s=1 ]"), &["unbounded-wait"]);
}

#[test]
fn advice_uses_the_names_of_the_model() {
    let model = "pta const shut = 0; const open = 1; const gone = 2;
        module door state : [0..2] init shut; age : clock;
          [push] state=shut & age>=7 -> (state'=open); [rattle] state=shut -> true;
          [leave] state=open -> (state'=gone); endmodule";
    let warnings = answered(&Request::new(model).property("Pmax=? [ F state=open ]")).warnings;
    let advice: Vec<&str> = warnings.iter().map(|warning| warning.help.as_deref().unwrap()).collect();
    assert!(advice[0].contains("`state=shut => age<="), "{advice:?}");
    assert!(advice[1].contains("reset `age` in the cycle, and require `age>=1`"), "{advice:?}");
}

#[test]
fn an_unlisted_action_goes_with_the_owned_ones_beside_it() {
    assert_values(&edge("unlisted-action"), &[("<<hen>>Pmax=? [ F s=2 ]", "3/4"), ("<<fox>>Pmax=? [ F s=2 ]", "1/4")]);
    let first = "smg player a [left] endplayer player b [right] endplayer
        module m s : [0..2]; [free] s=0 -> (s'=1); [left] s=0 -> (s'=2); [right] s=0 & OWNERS -> true; endmodule";
    assert_value(&Request::new(first.replace("OWNERS", "false")).property("<<a>>Pmax=? [ F s=1 ]"), "1");
    assert_eq!(codes(&clockplay::check(&Request::new(first.replace("OWNERS", "true"))).errors), ["two-owners"]);
}

#[test]
fn a_path_that_waits_past_the_last_action_can_be_played() {
    let request = Request::new(
        "pta module m s : [0..1]; x : clock; invariant s=0 => x<=5 endinvariant [] s=0 & x<=1 -> (s'=1); endmodule",
    );
    let solution = clockplay::Solution::new(&request);
    let path: Vec<_> = solution.report().errors[0].path.iter().flatten().map(|step| step.step).collect();
    let run = solution.play(&path).unwrap();
    assert_eq!((run.error, run.positions[1].state.as_str()), (None, "s=0, x=5"));
}

#[test]
fn delays_that_shrink_are_a_zeno_run_too() {
    let polling = read("tests/models/shrinking-delays.prism");
    let with_guard = |guard: &str| Request::new(polling.replace("x>0 & y<1", guard));
    for (guard, expected) in [
        ("x>0 & y<1", &["zeno"][..]),
        ("x>0", &["zeno"]),
        ("x>0 & x<1 & y>0", &["zeno"]),
        // No time can pass once `y` is 1, and a whole unit cannot pass for ever.
        ("x>0 & y=1", &[]),
        ("x>=1 & y<2", &[]),
    ] {
        for property in ["Pmin=? [ F s=1 ]", "Pmin=? [ F<=2 s=1 ]", "Rmin=? [ F s=1 ]"] {
            assert_warns(&with_guard(guard).property(property), expected);
            assert_warns(&with(with_guard(guard).property(property), |request| request.no_shortcuts = true), expected);
        }
    }
    let report = answered(&with_guard("x>0 & y<1"));
    assert!(report.assumptions.iter().any(|assumption| assumption.id == "zeno" && assumption.holds == Some(false)));
}

#[test]
fn a_price_allows_for_whoever_picks_an_unowned_instant() {
    // The last step comes after more than 1 and less than 2 units, at a rate that the property picks.
    let model = Request::new(
        "tptg player p [go] endplayer
        module m s : [0..2]; x : clock; invariant (s=0 => x<=3) & (s=1 => x<2) endinvariant
          [go] s=0 & x>=1 -> (s'=1) & (x'=0); [] s=1 & x>1 -> (s'=2); endmodule
        rewards \"time\" true : 1; endrewards rewards \"first\" s=0 : 5; endrewards",
    );
    assert_values(&model, &[("<<p>>Pmax=? [ F s=2 ]", "1"), ("<<p>>R{\"time\"}min=? [ F s=1 ]", "1")]);
    assert_warns(&model.clone().property("<<p>>R{\"time\"}min=? [ F s=1 ]"), &[]);
    assert_value(&model.clone().property("<<p>>R{\"first\"}max=? [ F s=2 ]"), "15");
    assert_value(&model.clone().property("<<p>>R{\"time\"}<=3.5 [ F s=2 ]"), "true");

    let report = answered(&model.property("<<p>>R{\"time\"}min=? [ F s=2 ]"));
    let price = &report.results[0];
    assert_eq!((price.value, number(price.lower), number(price.upper)), (None, 2.0, 3.0));
    assert_eq!(codes(&report.warnings), ["unowned-delay"]);
}
