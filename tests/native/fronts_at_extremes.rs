//! Fronts with rare events and huge prices. The models from `tests/models` derive their values in a comment.

use crate::support::*;
use clockplay::{Request, Solution, check};

const LOSS: &str = "<<sender>>multi(Pmin=? [ F \"lost\" ], Rmin=? [ C ])";

#[track_caller]
fn text(request: &Request) -> String {
    let mut report = answered(request);
    assert!(report.warnings.is_empty(), "{:?}", report.warnings);
    report.results.remove(0).text
}

/// safe-end with another risk for `some`. With two sides, `env` may first call the whole thing off.
fn safe_end(risk: &str, is_two_sided: bool) -> Request {
    let off = if is_two_sided { "[off] s=3 -> (s'=2);" } else { "[off] false -> true;" };
    Request::new(format!(
        "smg player me [none], [some], [full] endplayer player env [on], [off] endplayer
         module m s : [0..3] init 3; [on] s=3 -> (s'=0); {off}
           [none] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2);
           [some] s=0 -> {risk} : (s'=1) + 1-{risk} : (s'=2);
           [full] s=0 -> (s'=2);
         endmodule rewards [some] true : 1; [full] true : 100; endrewards"
    ))
}

#[test]
fn the_only_safe_strategy_stays_on_the_front() {
    let risk = "multi(Pmin=? [ F s=1 ], Rmin=? [ C ])";
    assert_eq!(text(&edge("safe-end").property(risk)), "(0, 100), (1e-8, 1), (0.5, 0)");
    let safety = "multi(Pmax=? [ G s!=1 ], Rmin=? [ C ])";
    assert_eq!(text(&edge("safe-end").property(safety)), "(0.5, 0), (0.99999999, 1), (1, 100)");
    for is_two_sided in [false, true] {
        for small in ["1e-8", "1e-30", "1e-200"] {
            let request = safe_end(small, is_two_sided).property(format!("<<me>>{risk}"));
            assert_eq!(text(&request), format!("(0, 100), ({small}, 1), (0.5, 0)"));
        }
    }
}

#[test]
fn a_bound_of_0_or_1_allows_no_risk_however_small() {
    for is_two_sided in [false, true] {
        let model = safe_end("1e-30", is_two_sided);
        for sure in ["P<=0 [ F s=1 ]", "P>=1 [ G s!=1 ]", "P>=1 [ F s=2 ]"] {
            let cheapest = format!("<<me>>multi(Rmin=? [ C ], {sure})");
            assert_value(&model.clone().property(&cheapest), "100");
            assert_value(&model.clone().property(format!("<<me>>({sure} & R<=99 [ C ])")), "false");
            assert_value(&model.clone().property(format!("<<me>>({sure} & R<=100 [ C ])")), "true");
            let table = rows(&mut Solution::new(&model.clone().property(cheapest)), &view(|_| ()));
            assert_eq!(Vec::from_iter(table.iter().map(|row| row.text.as_str())), ["full"]);
        }
        // Half of the risk of `some` takes a fair coin between it and `full`.
        for half in ["P<=5e-31 [ F s=1 ]", "P>=1-5e-31 [ G s!=1 ]"] {
            assert_value(&model.clone().property(format!("<<me>>multi(Rmin=? [ C ], {half})")), "101/2");
        }
        assert_value(&model.clone().property("<<me>>(P<1e-30 [ F s=1 ] & R<=1 [ C ])"), "false");
        assert_value(&model.property("<<me>>(P<=1e-30 [ F s=1 ] & R<=1 [ C ])"), "true");
    }
}

#[test]
fn a_front_of_tiny_probabilities_has_its_ends() {
    for (tries, least_loss) in [(8, 1e-24), (60, 1e-180)] {
        let front = result(&edge("tiny-front").constant("N", tries.to_string()).property(LOSS)).front.unwrap();
        let (safest, cheapest) = (front.inner[0], front.inner[front.inner.len() - 1]);
        for (found, truth) in [(safest.0, least_loss), (safest.1, 2.0 / 0.999), (cheapest.1, 1.0 / 0.99)] {
            assert!((found / truth - 1.0).abs() < 1e-6, "{front:?}");
        }
    }
}

#[test]
fn a_front_beyond_doubles_says_so() {
    let report = answered(&edge("tiny-front").constant("N", "200").property(LOSS));
    assert_eq!(codes(&report.warnings), ["front-underflow"]);
    assert!(report.results[0].text.starts_with("about"));
}

#[test]
fn a_huge_price_that_nobody_pays_changes_nothing() {
    // `waste` leads to where only `pay` is left, and gains nothing for it.
    let plain = read("tests/models/tiny-front.prism");
    let wasteful = plain
        .replace("[weak],[strong]", "[weak],[strong],[waste],[pay]")
        .replace("s:[0..2]", "s:[0..3]")
        .replace("endmodule", "[waste] s=1 & n<N -> (s'=3); [pay] s=3 -> (s'=1) & (n'=N); endmodule")
        .replace("endrewards", "[pay] true : 1e15; endrewards");
    for model in [plain, wasteful] {
        // Two weak tries, one of each with the weak one first, and two strong ones.
        let request = Request::new(model).constant("N", "2").property(LOSS);
        assert_eq!(text(&request), "(1e-6, 2.002), (0.00001, 1.02), (0.0001, 1.01)");
    }
}

#[test]
fn a_rare_repair_is_answered_at_any_scale() {
    for (rarity, price) in [(6, "1000"), (30, "1e15"), (15, "1e-15")] {
        let model = edge("rare-repair").constant("f", format!("1e-{rarity}")).constant("K", price);
        let request = model.property("<<op>>multi(Pmin=? [ F \"lost\" ], R<=f*K [ F \"end\" ])");
        assert_value(&request, &q(1, 10).pow(rarity + 1).to_string());
    }
}

#[test]
fn a_small_chance_of_staying_safe_keeps_its_digits() {
    // Staying safe is all but hopeless: 1e-30 for nothing, or 3e-30 for a price of 1.
    for off in ["s=3", "false"] {
        let model = format!(
            "smg player me [free], [paid] endplayer player env [on], [off] endplayer
             module m s : [0..3] init 3; [on] s=3 -> (s'=0); [off] {off} -> (s'=2);
               [free] s=0 -> 1e-30 : (s'=2) + 1-1e-30 : (s'=1); [paid] s=0 -> 3e-30 : (s'=2) + 1-3e-30 : (s'=1);
             endmodule rewards [paid] true : 1; endrewards"
        );
        for goal in ["G s!=1", "F s=2"] {
            let request = Request::new(&model).property(format!("<<me>>multi(Pmax=? [ {goal} ], Rmin=? [ C ])"));
            assert_eq!(text(&request), "(1e-30, 0), (3e-30, 1)");
        }
    }
}

/// Each round `me` bets on a, on b or on both, and a bet settles the play with the chance 1e-20.
fn rare_bets(env: &str) -> Request {
    Request::new(format!(
        "smg player me [a], [b], [both] endplayer player env [left], [right] endplayer
         const double e = 1e-20;
         module m s : [0..4];
           [a] s=0 -> e : (s'=2) + 1-e : (s'=1); [b] s=0 -> e : (s'=3) + 1-e : (s'=1);
           [both] s=0 -> 0.6*e : (s'=4) + 0.4*e : (s'=2) + 1-e : (s'=1);
           {env}
         endmodule"
    ))
    .property("<<me>>multi(Pmax=? [ F s=2 | s=4 ], Pmax=? [ F s=3 | s=4 ])")
}

#[test]
fn a_cycle_that_is_left_rarely_is_solved_by_weighted_sums() {
    // `right` may end the play with both goals met, so `env` keeps to `left`. Then `both` beats `a`.
    let request = rare_bets("[left] s=1 -> (s'=0); [right] s=1 -> e : (s'=4) + 1-e : (s'=0);");
    assert_eq!(text(&request), "(0, 1), (1, 0.6)");
}

#[test]
fn a_front_that_is_not_resolved_says_so() {
    // Here `env` spoils whichever goal is at stake, so weighted sums overrate the front, and sweeps get nowhere.
    let report =
        check(&rare_bets("[left] s=1 -> e : (s'=2) + 1-e : (s'=0); [right] s=1 -> e : (s'=3) + 1-e : (s'=0);"));
    assert_eq!(codes(&report.errors), ["front-gap"]);
    assert!(report.results[0].text.starts_with("no worse than"));
}
