//! Ranges of constants.

use crate::support::*;
use clockplay::{Event, Request, Shard, Value};
use num_traits::{One, Pow};

fn honest() -> Request {
    example("non-repudiation-honest")
        .constant("p", "0.1:0.1:0.3")
        .constant("T", "0:5:60")
        .property("<<o>>Pmax=? [ F<=T \"done\" ]")
        .property("<<r>>Pmax=? [ F<T \"done\" ]")
}

fn points(request: &Request) -> Vec<(u32, u32, String)> {
    answered(request).results.into_iter().map(|result| (result.point, result.index, result.text)).collect()
}

#[test]
fn every_point_has_its_closed_form() {
    for exact in [false, true] {
        let results = answered(&with(honest(), |request| request.exact = exact)).results;
        assert_eq!(results.len(), 3 * 13 * 2);
        for found in results {
            let (tenths, time) = (
                (number(found.constants.get("p").copied()) * 10.0).round() as i64,
                number(found.constants.get("T").copied()) as i32,
            );
            let truth =
                Q::one() - q(10 - tenths, 10).pow(if found.index == 0 { time / 7 } else { (time - 1).max(0) / 10 });
            assert_encloses(&found, Some(&truth), &format!("{found:?}"));
            assert_eq!(found.exact, exact.then(|| truth.to_string()));
        }
    }
}

#[test]
fn threads_and_shards_change_nothing() {
    let whole = points(&with(honest(), |request| request.threads = Some(1)));
    assert_eq!(points(&with(honest(), |request| request.threads = Some(3))), whole);
    for of in [2, 8] {
        let parts: Vec<_> =
            (1..=of).map(|part| points(&with(honest(), |request| request.shard = Some(Shard { part, of })))).collect();
        let mut joined = parts.concat();
        joined.sort();
        assert!(joined == whole && parts.iter().all(|part| !part.is_empty()));
    }
}

#[test]
fn results_stream_in_the_order_of_the_report() {
    let (mut planned, mut seen) = (0, Vec::new());
    let report = clockplay::check_with(&honest(), &mut |event| match event {
        Event::Planned(count) => planned = count,
        Event::Result(result) => seen.push((result.point, result.index)),
        _ => {}
    });
    assert_eq!((planned, seen), (78, report.results.iter().map(|result| (result.point, result.index)).collect()));
}

#[test]
fn a_graph_serves_again_only_while_the_same_branches_are_possible() {
    let model = "dtmc const n; const double p;
        module a x : [0..n]; [go] x<n -> p : (x'=x+1) + 1-p : (x'=n); endmodule
        module b y : bool; [go] true -> p/2 : (y'=true) + 1-p/2 : true; [] !y & x=0 -> (y'=true); endmodule";
    let request = Request::new(model)
        .constant("n", "2:3")
        .constant("p", "0:0.25:1")
        .property("P=? [ X x=1 & y ]")
        .property("P=? [ F<=2 x=n ]");
    for (index, found) in answered(&with(request, |request| request.threads = Some(1))).results.iter().enumerate() {
        let (p, short) = (q(index as i64 / 2 % 5, 4), index < 10);
        // Half the time the first step is `go`. Otherwise `go` is the second.
        let second_go = if short { Q::one() } else { Q::one() - &p };
        let truth = if found.index == 0 { &p * &p / q(4, 1) } else { Q::one() - &p + &p * second_go / q(2, 1) };
        assert_encloses(found, Some(&truth), &format!("{found:?}"));
    }
}

#[test]
fn a_constant_can_follow_another() {
    let request = example("scheduling-faults")
        .constant("k1", "0:2")
        .constant("k2", "k1")
        .constant("p", 1)
        .property("<<sched>>R{\"time\"}min=? [ F \"finished\" ]");
    assert_eq!(points(&request).into_iter().map(|point| point.2).collect::<Vec<_>>(), ["12", "18", "21"]);
}

#[test]
fn a_constant_in_a_target_is_not_mistaken_for_a_deadline() {
    let model = "dtmc const k; module m s : [0..9]; [] s<9 -> 0.5 : (s'=s+1) + 0.5 : true; endmodule";
    let texts: Vec<String> = points(&Request::new(model).constant("k", "1:3").property("P=? [ F<=k s=k ]"))
        .into_iter()
        .map(|point| point.2)
        .collect();
    assert_eq!(texts, ["0.5", "0.25", "0.125"]);
}

#[test]
fn a_selected_property_ignores_what_it_does_not_need() {
    let request = with(
        honest().constant("p", 0.1).property("<<o>>R{\"time\"}min=? [ F \"done\" ]").property("nonsense ("),
        |request| request.select = Some(2),
    );
    let found = result(&request);
    assert_eq!((found.value, found.constants.len()), (Some(Value::Number(70.0)), 1));
}

#[test]
fn a_faulty_point_is_named_and_the_rest_answered() {
    let report =
        clockplay::check(&edge("rare-exit").constant("q", "0.5:0.5:1.5").property("<<client>>Pmax=? [ F \"done\" ]"));
    assert_eq!((report.results.len(), codes(&report.errors)), (2, vec!["invalid-probability"]));
    assert!(report.errors[0].help.as_ref().unwrap().ends_with("This was with q=1.5."));
}

/// A walk between two ends, from either of two starts, with a choice of coins.
const WALK: &str = "mdp module m s : [0..4];
    [fair] s>0 & s<4 -> 0.5 : (s'=s+1) + 0.5 : (s'=s-1); [bent] s=1 | s=3 -> 0.25 : (s'=s+1) + 0.75 : true; endmodule
    init s=1 | s=2 endinit rewards s>0 : s; [bent] true : 1; endrewards";

#[track_caller]
fn assert_as_on_the_plain_path(base: &Request, properties: &[&str]) {
    let told = |request: &Request| {
        let report = clockplay::check(request);
        let claim = |found: &clockplay::CheckResult| {
            let clockplay::CheckResult { constants, text, exact, dense_time, listing, .. } = found;
            format!("{constants:?} {text} {exact:?} {dense_time:?} {listing:?}")
        };
        assert!(report.results.len() > 2, "{:#?} for {}", report.errors, context(request));
        let diagnostics = [&report.warnings, &report.errors].map(|list| codes(list).join(" "));
        (report.results.iter().map(claim).collect::<Vec<_>>(), diagnostics)
    };
    for (property, exact) in properties.iter().flat_map(|property| [(property, false), (property, true)]) {
        let request = with(base.clone().property(*property), |request| request.exact = exact);
        let plain = with(request.clone(), |request| request.no_shortcuts = true);
        assert_eq!(told(&request), told(&plain), "{property}");
    }
}

#[test]
fn a_series_of_deadlines_in_ticks_is_as_on_the_plain_path() {
    let properties = [
        "<<sender>>Pmax=? [ F<=T \"delivered\" ]",
        "<<sender>>Pmax=? [ F<14-T \"delivered\" ]",
        "<<sender>>Pmin=? [ G<=T/2 s!=k+1 ]",
        // The value is 3/4 at some deadlines, which only fractions decide.
        "<<sender>>P>=3/4 [ F<=T \"delivered\" ]",
        "<<sender>>P>k/2 [ F<=T \"delivered\" ]",
        "<<sender>>P>=1 [ F<=T s>=k ]",
        "T * (1 - <<*>>Pmin=? [ F<=T \"over\" ])",
        "<<sender>>Pmax=? [ F<=T+1 \"over\" ] - <<sender>>Pmax=? [ F<=T \"over\" ]",
        "<<sender>>Pmax=? [ F<=T \"delivered\" ] / <<sender>>Pmax=? [ F \"delivered\" ]",
        "1 / <<sender>>Pmax=? [ F<=T \"delivered\" ] * (T-4)",
        "y<=T & <<sender>>P>0 [ F<=T \"delivered\" & y<=k+3 ]",
        "<<sender>>R{\"messages\"}max=? [ C<=T ]",
        "<<sender>>R{\"messages\"}max=? [ C<=T/2 ]",
        "<<medium>>R{k=0 ? 1 : 2}<=2 [ C<=T ]",
        "<<sender>>R{\"time\"}min=? [ I=T ]",
        "filter(avg, <<sender>>Pmax=? [ F<=T \"delivered\" ], s=k)",
        "filter(print, <<sender>>P>=0.5 [ F<=T \"delivered\" ], y=3)",
    ];
    let message = example("message").constant("T", "0:2:12").constant("k", "0:1");
    assert_as_on_the_plain_path(&message, &properties);
    let halves = with(message.clone(), |request| request.time_step = Some("1/2".into()));
    assert_as_on_the_plain_path(&halves.constant("T", "0:0.75:6"), &properties[..4]);
    assert_as_on_the_plain_path(&with(message, |request| request.compare_dense = true), &properties[..1]);
}

#[test]
fn a_series_of_deadlines_in_steps_is_as_on_the_plain_path() {
    let properties = [
        "Pmax=? [ F<=T s=4 ]",
        "Pmax=? [ F=T s=2 ]",
        "Pmin=? [ s!=0 U>=T s=3 ]",
        "Pmax=? [ F>T s=2 ]",
        "Pmax=? [ F[T,T+2] s=1 ]",
        "Pmin=? [ G[2,T] s>0 ]",
        "P>=0.25 [ F<=T s=4 ] | P<0.5 [ X s=1 ]",
        "Pmax=? [ F<=T P>=0.5 [ F<=3 s=4 ] ]",
        "Pmax=? [ F<=3 P>=0.25 [ F<=T s=4 ] ]",
        "Pmax=? [ F<=T s=4 {s=3} ]",
        "Rmax=? [ C<=T ]",
        "Rmin=? [ I=T ] - Rmin=? [ C<=T ]",
    ];
    assert_as_on_the_plain_path(&Request::new(WALK).constant("T", "0:7"), &properties);
}

#[test]
fn a_series_of_deadlines_in_dense_time_is_as_on_the_plain_path() {
    let properties = [
        "<<sender>>Pmax=? [ F<=T \"delivered\" ]",
        "<<sender>>P>=3/4 [ F<T \"delivered\" ]",
        "<<sender>>Pmin=? [ G<=T !\"over\" ]",
        "<<sender>>Pmax=? [ F<=T \"delivered\" & x<3 ]",
        "<<sender>>R{\"time\"}min=? [ I=T ]",
    ];
    let model = read("examples/message.prism").replace("TIMEOUT = 24", "TIMEOUT = 6");
    let dense = with(Request::new(model), |request| request.engine = clockplay::Engine::Dense);
    assert_as_on_the_plain_path(&dense.constant("T", "0:14"), &properties);
}
