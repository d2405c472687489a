//! Several games or queries in one request.

use crate::measure::*;
use crate::models::*;
use clockplay::Request;

#[test]
fn the_threads_of_a_sweep_share_the_limit_and_answer_as_one_would() {
    let _alone = alone();
    let sweep = maze(0).constant("N", "10000:10000:60000").property("<<a>>Pmax=? [ F<=3 \"won\" ]").property("s=0");
    let on = |threads| with(sweep.clone(), |request| request.threads = Some(threads));
    let mut answered = Vec::new();
    for limit in [4, 8, 16] {
        let outcome = |threads| {
            let (report, peak) =
                peak_of(|| clockplay::check(&with(on(threads), |request| request.limits.memory_mb = Some(limit))));
            assert_keeps_to(limit, peak);
            let values: Vec<_> = report.results.into_iter().map(|result| (result.constants, result.text)).collect();
            (values, report.errors.into_iter().map(|error| (error.message, error.help)).collect::<Vec<_>>())
        };
        let alone = outcome(1);
        assert_eq!(outcome(6), alone);
        answered.push(alone.0.len());
    }
    assert!(answered[0] > 0 && answered[0] < 12 && answered[2] == 12, "{answered:?}");
}

#[test]
fn games_that_are_kept_for_later_properties_make_way() {
    let _alone = alone();
    // Each property needs `y` to count further, and so a game of its own.
    let property = |further: u32| format!("<<a>>Pmax=? [ F s=2 & y<={} ]", 300 + further);
    let (_, need) = peak_of(|| clockplay::check(&timed_game(300).property(property(8))));
    let all = (1..=8).map(property).fold(timed_game(300), Request::property);
    assert!(assert_within(&all, (2.0 * need) as u32, |request| fits(&clockplay::check(request))));
}

#[test]
fn the_values_of_many_queries_add_up() {
    let _alone = alone();
    let queries: Vec<String> = (1..40).map(|steps| format!("P=? [ F<={} s={steps} ]", steps % 2)).collect();
    assert_check_keeps_to_memory(&walk(25_000).property(queries.join(" + ")));
}
