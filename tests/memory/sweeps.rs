//! Several games or queries in one request.

use crate::measure::*;
use crate::models::*;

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
