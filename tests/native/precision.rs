//! Bounds on models where iteration is slow, numbers are extreme, or components are large.

use crate::support::*;
use clockplay::Request;
use num_traits::{One, Pow};

#[track_caller]
fn assert_bounds(request: &Request, truth: &Q) {
    let found = result(&with(request.clone(), |request| request.verify = true));
    assert_encloses(&found, Some(truth), &context(request));
    assert_eq!(found.verified, Some(true));
}

#[test]
fn cycles_that_are_rarely_left() {
    for (chance, time) in [
        ("1e-3", "5000"),
        ("1e-6", "5000000"),
        ("1e-12", "5000000000000"),
        ("1e-30", "5000000000000000000000000000000"),
    ] {
        assert_value(
            &edge("rare-exit").constant("q", chance).property("<<client>>R{\"time\"}min=? [ F \"done\" ]"),
            time,
        );
    }
}

#[test]
fn a_chain_on_which_iterates_stand_still() {
    // The two arms are equally hard to climb, so the first toss decides.
    let model = "dtmc const n; module m h : [-n..n] init 0; [] h=0 -> 0.3 : (h'=1) + 0.7 : (h'=-1);
        [] h!=0 & h>-n & h<n -> 0.5 : (h'=h + (h>0 ? 1 : -1)) + 0.5 : (h'=0); endmodule";
    for height in [10, 60, 1200] {
        assert_value(&Request::new(model).constant("n", height).property("P=? [ F h=n ]"), "3/10");
    }
}

#[test]
fn a_value_far_above_any_single_gain() {
    // A round is safe for good with chance 2e-6, and fails with 1e-6.
    let model = "dtmc module m s : [0..3]; [] s=0 -> 2e-6 : (s'=2) + 1e-6 : (s'=3) + 1-3e-6 : (s'=1); [] s=1 -> (s'=0); endmodule";
    assert_value(&Request::new(model).property("P=? [ G s!=3 ]"), "2/3");
}

#[test]
fn tiny_probabilities_keep_their_digits() {
    let model =
        "mdp const n; module m k : [0..n]; out : bool; [] k<n & !out -> 0.1 : (k'=k+1) + 0.9 : (out'=true); endmodule";
    for property in ["Pmax=? [ F k=n ]", "Pmax=? [ G !out ]"] {
        assert_bounds(&Request::new(model).constant("n", 200).property(property), &q(1, 10).pow(200));
    }
    assert_values(&Request::new(model).constant("n", 400), &[("P>0 [ F k=n ]", "true"), ("P<1 [ F out ]", "true")]);
}

#[test]
fn a_price_beyond_doubles_is_not_called_infinite() {
    let model = "dtmc module m k : [0..120]; [] k<120 -> 0.001 : (k'=k+1) + 0.999 : (k'=0); endmodule rewards true : 1; endrewards";
    let report = clockplay::check(&Request::new(model).property("R=? [ F k=120 ]"));
    assert_eq!(
        (codes(&report.errors), report.results[0].value, report.results[0].unfinished),
        (vec!["number-limit"], None, true)
    );
    assert!(number(report.results[0].lower).is_finite());
}

/// A gambler who may also step aside and back: a long chain of end components.
#[test]
fn a_long_walk_with_pauses() {
    let model = "mdp const n = 20000; module m k : [0..n] init n - 5000; aside : bool;
        [] !aside & k>0 & k<n -> 0.5 : (k'=k+1) + 0.5 : (k'=k-1); [] k>0 & k<n -> (aside'=!aside); endmodule rewards [] true : 1; endrewards";
    assert_bounds(&Request::new(model).property("Pmax=? [ F k=n ]"), &q(3, 4));
    assert_bounds(&Request::new(model).property("Rmin=? [ F k=0 | k=n ]"), &q(15000 * 5000, 1));
}

#[test]
fn a_large_component_that_mixes_fast() {
    // Whatever the walk does, each step wins with 1/100 and loses with 2/100.
    let model = "smg player a [p], [r] endplayer player b [u], [v] endplayer module m i : [0..100]; j : [0..102]; end : [0..2];
        [p] end=0 & mod(i+j,2)=0 -> 0.01 : (end'=1) + 0.02 : (end'=2) + 0.5 : (i'=mod(i+1,101)) + 0.47 : (j'=mod(3*j+i,103));
        [r] end=0 & mod(i+j,2)=0 -> 0.01 : (end'=1) + 0.02 : (end'=2) + 0.97 : (j'=mod(j+1,103));
        [u] end=0 & mod(i+j,2)=1 -> 0.01 : (end'=1) + 0.02 : (end'=2) + 0.5 : (i'=mod(7*i+j,101)) + 0.47 : (j'=mod(j+2,103));
        [v] end=0 & mod(i+j,2)=1 -> 0.01 : (end'=1) + 0.02 : (end'=2) + 0.97 : (i'=mod(i+3,101));
        endmodule rewards true : 1; endrewards";
    for (property, truth) in [
        ("<<a>>Pmax=? [ F end=1 ]", q(1, 3)),
        ("<<a>>Pmax=? [ G end!=1 ]", q(2, 3)),
        ("<<b>>Rmin=? [ F end>0 ]", q(100, 3)),
        ("<<b>>Rmax=? [ Fc end>0 ]", q(100, 3)),
    ] {
        assert_bounds(&Request::new(model).property(property), &truth);
    }
}

#[test]
fn one_command_that_leaves_a_cycle_for_different_values() {
    // The same command ends a round in a win, a loss or a toss, by the position. So a round from 0 has the
    // worths 1, 0, 1/3, 1, 0, 1/3 with chances 1/2 to 1/64, and starts again with 1/64: (32 + 8/3 + 4 + 1/3) / 63.
    let model = "dtmc module m s : [0..5]; e : [0..3];
        [] e=0 -> 0.5 : (s'=mod(s+1, 6)) + 0.5 : (e'=1+mod(s, 3)); [] e=3 -> 1/3 : (e'=1) + 2/3 : (e'=2); endmodule";
    assert_value(&Request::new(model).property("P=? [ F e=1 ]"), "13/21");
}

#[test]
fn many_components_in_a_row() {
    let model = "dtmc module m k : [0..3000]; s : [0..2]; [] k<3000 & s=0 -> 0.5 : (s'=1) + 0.4999 : (k'=k+1) + 0.0001 : (s'=2); [] s=1 -> (s'=0); endmodule";
    assert_bounds(&Request::new(model).property("P=? [ F k=3000 ]"), &q(4999, 5000).pow(3000));
}

#[test]
fn a_long_deadline_keeps_its_bounds() {
    let request =
        example("non-repudiation-honest").constant("p", "0.001").property("<<o>>Pmax=? [ F<=20000 \"done\" ]");
    assert_bounds(&request, &(Q::one() - q(999, 1000).pow(20000 / 7)));
}

#[test]
fn irrational_probabilities_get_no_fraction() {
    let model = "dtmc module m s : [0..2]; [] s=0 -> pow(0.5, 0.5) : (s'=1) + 1-pow(0.5, 0.5) : (s'=2); endmodule";
    let report = answered(&with(Request::new(model).property("P=? [ F s=1 ]"), |request| request.exact = true));
    assert_eq!(
        (codes(&report.warnings), &report.results[0].exact, report.results[0].text.as_str()),
        (vec!["irrational"], &None, "0.7071067812")
    );
}
