//! What explains a value: the tree of outcomes, random runs, the drawing, and the table's columns and document.

use crate::support::*;
use clockplay::{Column, Engine, GameView, Request, Solution, TableFormat, TableView};
use serde_json::json;

const BY_TEN: &str = "<<sender>>Pmax=? [ F<=10 \"delivered\" ]";

/// A toss takes 2 units, and wins half the time.
fn coin(property: &str) -> Request {
    let model = "pta module coin s : [0..1]; fair : bool init true; x : clock; invariant s=0 => x<=2 endinvariant
        [toss] s=0 & x>=2 -> 0.5 : (s'=1) + 0.5 : (x'=0); endmodule rewards s=0 : 3; endrewards";
    Request::new(model).property(property)
}

fn in_dense_time(request: Request) -> Request {
    with(request, |request| request.engine = Engine::Dense)
}

/// The chance of the leaves where the property holds.
fn chance_of_success(solution: &Solution, steps: &[clockplay::Step]) -> f64 {
    let share = |branch: &clockplay::Branch| match &branch.ended {
        Some(_) => branch.probability * number(branch.position.value),
        None => branch.probability * chance_of_success(solution, &[steps, &[branch.step]].concat()),
    };
    solution.outcomes(steps).unwrap().branches.iter().map(share).sum()
}

#[test]
fn the_leaves_of_the_outcome_tree_add_up_to_the_value() {
    // Two tries fit, each with the chance 1/2.
    for request in [example("message").property(BY_TEN), coin("Pmax=? [ F<=5 s=1 ]")] {
        assert_eq!(chance_of_success(&Solution::new(&request), &[]), 0.75);
        assert_eq!(chance_of_success(&Solution::new(&in_dense_time(request)), &[]), 0.75);
    }
}

#[test]
fn a_cycle_folds_back() {
    // A toss costs 6, and two are expected.
    let root = Solution::new(&coin("Rmin=? [ F s=1 ]")).outcomes(&[]).unwrap();
    assert_eq!(root.sum.unwrap(), "6 + 0.5 × 0 + 0.5 × 12 = 12");
    assert_eq!(root.branches.iter().map(|branch| branch.repeats).collect::<Vec<_>>(), [None, Some(0)]);
}

#[test]
fn runs_are_seeded_and_their_mean_is_near_the_value() {
    // Each margin is over four standard errors of 4,000 runs.
    for (request, value, margin) in [
        (coin("Rmin=? [ F s=1 ]"), 12.0, 0.6),
        (in_dense_time(coin("Rmin=? [ F s=1 ]")), 12.0, 0.6),
        (coin("Rmin=? [ C<=3 ]"), 7.5, 0.1),
        (coin("Rmin=? [ I=3 ]"), 1.5, 0.1),
        (coin("Pmax=? [ G<=5 s=0 ]"), 0.25, 0.03),
        (coin("Pmax=? [ F<=5 s=1 ]"), 0.75, 0.03),
        (in_dense_time(coin("Pmax=? [ F<=5 s=1 ]")), 0.75, 0.03),
        (in_dense_time(coin("Pmax=? [ G<=5 s=0 ]")), 0.25, 0.03),
    ] {
        let solution = Solution::new(&request);
        let runs = solution.runs(1, 4000).unwrap();
        let mean = runs.runs.iter().map(|run| number(run.payoff)).sum::<f64>() / 4000.0;
        assert!((mean - value).abs() < margin, "{mean} for {}", context(&request));
        assert!(runs.csv == solution.runs(1, 4000).unwrap().csv && runs.csv != solution.runs(2, 4000).unwrap().csv);
    }
}

#[test]
fn the_chart_of_a_run_has_a_lane_for_each_module() {
    let request = example("scheduling").property("<<sched>>R{\"time\"}min=? [ F \"finished\" ]");
    let solution = Solution::new(&request);
    let chart = solution.run_chart(1).unwrap();
    let end = solution.runs(1, 1).unwrap().runs[0].time;
    assert!(chart.run.error.is_none() && chart.lanes.iter().any(|lane| lane.module == "processor1"));
    for lane in &chart.lanes {
        assert_eq!((lane.stays[0].from, lane.stays.last().unwrap().to), (0.0, end));
        assert!(lane.stays.windows(2).all(|pair| pair[0].to == pair[1].from && pair[0].state != pair[1].state));
    }
}

#[test]
fn the_drawing_counts_time_down() {
    let drawing = Solution::new(&example("message").property(BY_TEN)).draw_game(&GameView::default()).unwrap();
    // The start can only let a tick pass, which cannot change the value.
    assert_eq!([drawing.nodes[0].time_left, drawing.nodes[1].time_left], [Some(10.0), Some(9.0)]);
    assert!(drawing.dot.contains(r"10 left\nvalue 0.75") && drawing.dot.contains(r"x=1, y=1\n9 left\nvalue 0.75"));
}

#[test]
fn a_table_knows_its_constant_variables_and_its_groups() {
    let info = Solution::new(&coin("Rmin=? [ F s=1 ]")).table(&TableView::default());
    let constant: Vec<_> = info.constant.iter().map(|reading| (&*reading.name, &*reading.value)).collect();
    assert_eq!((info.varying.len(), constant), (0, vec![("s", "0"), ("fair", "true")]));

    let mut solution = Solution::new(&example("message").property(BY_TEN));
    let info = solution.table(&view(|view| (view.sort, view.all_states) = (Some(Column::Move), true)));
    assert_eq!(info.varying, ["s"]);
    let by_groups = info.groups.iter().flat_map(|group| (0..group.rows).map(|_| group.action.clone()));
    assert!(by_groups.eq(solution.rows(0).map(|row| row.action)));
}

#[test]
fn a_document_has_the_question_and_numbers() {
    let mut solution = Solution::new(&coin("Pmax=? [ F<=T s=1 ]").constant("T", 3));
    solution.table(&view(|view| view.unmerged = true));
    let mut bytes = Vec::new();
    solution.write_table(TableFormat::Document, &mut bytes).unwrap();
    let document: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
    assert_eq!((&document["property"], &document["value"]), (&json!("Pmax=? [ F<=T s=1 ]"), &json!(0.5)));
    assert_eq!(document["constants"]["T"].as_f64(), Some(3.0));
    let row = &document["rows"][0];
    assert_eq!((&row["state"], &row["delay"]), (&json!({"s": 0, "fair": true}), &json!(2)));
    assert_eq!((&row["time_left"], &row["value"]), (&json!({"from": 3, "to": 3}), &json!({"from": 0.5, "to": 0.5})));
    assert_eq!(row["clocks"], json!({"x": {"from": 0.0, "to": 0.0}}));
}

#[test]
fn the_filter_of_a_table_takes_conditions_and_words() {
    let model = "pta const int top = 11; module m a : [0..top]; ba : [0..2]; x : clock; invariant x<=1 endinvariant
        [up] a<top & x>=1 -> 0.5 : (a'=a+1) & (ba'=1) & (x'=0) + 0.5 : (a'=a+1) & (ba'=2) & (x'=0);
        [down] a=top & x>=1 -> (a'=0) & (ba'=0) & (x'=0); endmodule";
    let request = Request::new(model).property("Pmax=? [ F a>top ]");
    for request in [request.clone(), in_dense_time(request)] {
        let mut solution = Solution::new(&request);
        for (filter, expected) in [
            ("a=1 & ba=2", &["a=1, ba=2"][..]),
            ("a = 1, ba = 2", &["a=1, ba=2"]),
            ("a=1", &["a=1, ba=1", "a=1, ba=2"]),
            ("a=top ba!=1", &["a=11, ba=2"]),
            ("(a=0 | a>10) & ba<2", &["a=0, ba=0", "a=11, ba=1"]),
            ("ba=1 & down", &["a=11, ba=1"]),
            ("a=3 && ba=1 &", &["a=3, ba=1"]),
            ("a=1 & a=2", &[]),
        ] {
            let rows = rows(&mut solution, &view(|view| view.filter = filter.into()));
            assert_eq!(rows.iter().map(|row| &row.state).collect::<Vec<_>>(), expected, "{filter}");
        }
    }
}

#[test]
fn each_point_without_a_result_has_its_reason() {
    let unanswered = |request: &Request| {
        let mut found = Vec::new();
        clockplay::check_with(request, &mut |event| {
            if let clockplay::Event::Unanswered(it) = event {
                found.push((it.index, number(Some(it.constants["K"])), it.code.clone()));
            }
        });
        found
    };
    let codes_dropped = |found: Vec<(u32, f64, String)>| found.into_iter().map(|it| (it.0, it.1)).collect::<Vec<_>>();
    let early = coin("Pmax=? [ F s=1 ]").property("Pmax=? [ F<=(K-2) s=1 ]").constant("K", "0:3");
    assert_eq!(codes_dropped(unanswered(&early)), [(1, 0.0), (1, 1.0)]);

    // K=0 is no probability, and K=3 has one state too many, which ends the sweep.
    let model = "dtmc const int K; module m s : [0..K+1]; [] s<=K -> (K=0 ? 2 : 1) : (s'=s+1); endmodule";
    let mut growing = Request::new(model).property("P=? [ F s>K ]").constant("K", "0:4");
    growing.limits.states = Some(4);
    let found = unanswered(&growing);
    assert!(found[0].2.contains("probability") && found[1..].iter().all(|it| it.2 == "state-limit"), "{found:?}");
    assert_eq!(codes_dropped(found), [(0, 0.0), (0, 3.0), (0, 4.0)]);
}
