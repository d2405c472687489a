//! Whether a probability is 0 or 1 is never read from rounded bounds.

use crate::support::*;
use clockplay::{DenseMethod, DenseTime, Engine, Request, Solution, TableView, Value};

fn assert_on_zones_and_regions(base: &Request, cases: &[(&str, &str)]) {
    assert_eq!(result(&base.clone().property(cases[0].0)).dense_method, Some(DenseMethod::Zones));
    assert_values(base, cases);
    assert_values(&with(base.clone(), |request| request.no_shortcuts = true), cases);
}

#[test]
fn a_nearly_sure_exit_does_not_hide_a_sure_one() {
    // `safe` arrives surely, and `risky` fails once in 1e21.
    let cases = [
        ("Pmax>=1 [ F s=4 ]", "true"),
        ("Pmin<=0 [ G s!=4 ]", "true"),
        ("Pmax=? [ F s=4 ] = 1", "true"),
        ("Pmax>=1 [ s!=3 U s=4 ]", "false"),
        ("Pmax>=1 [ F<=2 s=4 ]", "true"),
        ("Pmax>=1 [ F<=1 s=4 ]", "false"),
    ];
    assert_on_zones_and_regions(&edge("nearly-sure"), &cases);
}

/// As nearly-sure.prism, with a player who picks when to go. `risky` fails once in 1e400, which is beyond doubles.
fn beyond_doubles(safe: &str) -> Request {
    let model = format!(
        "tptg player early [go] endplayer player chooser [risky], [safe], [back], [try], [lose], [sure] endplayer
        module m s : [0..5]; n : [0..2]; x : clock; y : clock;
          invariant (s=0 => x<=2) & (s>=1 & s<=3 => y<=0) endinvariant
          [go] s=0 -> (s'=1) & (y'=0); [risky] s=1 -> (s'=2); [safe] s=1 & {safe} -> (s'=3);
          [back] s=1 & x>=2 -> (s'=0) & (x'=0);
          [try] s=2 & n<2 -> 1-1e-200 : (s'=4) + 1e-200 : (n'=n+1); [lose] s=2 & n=2 -> (s'=5); [sure] s=3 -> (s'=4);
        endmodule"
    );
    with(Request::new(model), |request| request.engine = Engine::Dense)
}

#[test]
fn a_chance_below_every_double_is_not_zero() {
    let cases = [
        ("<<*>>Pmin<=0 [ F s=5 ]", "true"),
        ("<<*>>Pmax>0 [ F s=5 ]", "true"),
        ("<<chooser>>P<=0 [ F s=5 ]", "false"),
        ("<<chooser>>P>=1 [ F s=4 ]", "false"),
        ("<<early>>P>0 [ F s=5 ]", "true"),
        ("<<early>>P<1 [ G s!=5 ]", "true"),
    ];
    assert_on_zones_and_regions(&beyond_doubles("x>1"), &cases);
}

#[test]
fn a_comparison_with_dense_time_sees_a_rare_failure_between_ticks() {
    // At whole times `safe` is always possible.
    for (safe, in_dense_time) in [("(x<=0 | x>=1)", DenseTime::Differs), ("(x<=1 | x>=1)", DenseTime::Same)] {
        let request = beyond_doubles(safe).property("<<chooser>>P>=1 [ F s=4 ]");
        let found = result(&with(request, |request| (request.engine, request.compare_dense) = (Engine::Auto, true)));
        assert_eq!((found.value, found.dense_time), (Some(Value::Bool(true)), Some(in_dense_time)));
    }
}

#[test]
fn a_strategy_takes_the_only_chance_however_small() {
    let model = "mdp module m s : [0..4];
        [never] s=0 -> (s'=4); [rarely] s=0 -> (s'=1);
        [] s=1 | s=2 -> 1e-200 : (s'=s+1) + 1-1e-200 : (s'=4); endmodule";
    for property in ["Pmax>0 [ F s=3 ]", "Pmin<1 [ F s=4 ]"] {
        let rows = rows(&mut Solution::new(&Request::new(model).property(property)), &TableView::default());
        assert_eq!(rows[0].action.as_deref(), Some("rarely"), "{property}");
    }
}
