//! The strategies for two objectives. The two models from `tests/models` derive their fronts in a comment.

use crate::support::*;
use clockplay::{Engine, Request, RulesView, Solution, Step, TableFormat};

const TIME: &str = "R{\"time\"}min=? [ F \"there\" ]";
const FUEL: &str = "R{\"fuel\"}min=? [ F \"there\" ]";

fn routes(first: &str, second: &str) -> Request {
    edge("two-routes").property(format!("<<driver>>multi({first}, {second})"))
}

fn at_point(request: Request, point: f64) -> Request {
    with(request, |request| request.front_point = Some(point))
}

#[track_caller]
fn achieved(request: &Request) -> String {
    let mut solution = Solution::new(request);
    assert_eq!(solution.table(&view(|_| ())).unavailable, None);
    solution.report().results[0].achieved.clone().unwrap().text
}

/// Each row as its memory, its move and its values.
#[track_caller]
fn table(request: &Request) -> Vec<String> {
    let rows = rows(&mut Solution::new(request), &view(|_| ()));
    rows.iter().map(|row| format!("{}: {} {}", row.variables.last().unwrap().value, row.text, row.value)).collect()
}

#[track_caller]
fn refusal(request: &Request) -> String {
    let mut solution = Solution::new(request);
    assert!(solution.report().errors.is_empty() && solution.report().results[0].achieved.is_none());
    solution.table(&view(|_| ())).unavailable.unwrap()
}

#[test]
fn a_bound_between_two_corners_takes_a_coin() {
    // The ferry is (4, 10) and the lane (8, 8), and 5 is a quarter of the way.
    let coin = table(&routes("R{\"time\"}<=5 [ F \"there\" ]", FUEL));
    assert!(coin[0].starts_with("before the coin: toss a coin (") && coin[0].ends_with(" now (5, 9.5)"), "{coin:?}");
    assert_eq!(achieved(&routes(FUEL, "R{\"time\"}<=5 [ F \"there\" ]")), "(9.5, 5)");
    let solution = Solution::new(&at_point(routes(TIME, FUEL), 5.0));
    let sides = &solution.report().results[0].achieved.as_ref().unwrap().coin;
    let mut sides: Vec<_> = sides.iter().map(|side| (side.text.as_str(), side.probability)).collect();
    sides.sort_by_key(|side| side.0);
    assert_eq!(sides, [("(4, 10)", 0.75), ("(8, 8)", 0.25)]);
}

#[test]
fn a_corner_takes_no_coin() {
    assert_eq!(table(&at_point(routes(TIME, FUEL), 3.0)), ["both open: motorway now (3, 15)"]);
    assert_eq!(table(&at_point(routes(TIME, FUEL), 1e300)), ["both open: lane now (8, 8)"]);
    assert_eq!(achieved(&routes("R{\"time\"}<=5 [ F \"there\" ]", "R{\"fuel\"}<=11 [ F \"there\" ]")), "(4, 10)");
}

#[test]
fn a_strict_bound_is_met_with_a_little_to_spare() {
    let request = edge("two-goals").property("<<*>>multi(Pmax=? [ F \"a\" ], P>0.6 [ F \"b\" ])");
    let (a, b) = Solution::new(&request).report().results[0].achieved.as_ref().unwrap().values;
    // Together the players have the line from (0.9, 0.3) to (0.3, 0.9).
    assert!(b > 0.6 && a > 0.6 - 1e-6, "({a}, {b})");
}

#[test]
fn a_promise_is_kept_whatever_the_opponent_picks() {
    let goals =
        |first: &str| edge("two-goals").property(format!("<<planner>>multi({first} [ F \"a\" ], P>=0.3 [ F \"b\" ])"));
    assert_eq!(achieved(&goals("P>=0.3")), "(0.3, 0.3)");
    assert!(table(&goals("Pmax=?"))[0].ends_with(": risk (0.3, 0.3)"));
}

#[test]
fn two_sides_may_need_a_coin_in_the_course_of_play() {
    // After `left` the planner has (1, 0) or (0, 1), and after `right` just (1/4, 3/4). So the front is that one
    // point, and it takes a coin after `left`.
    let model = "smg player planner [x], [y] endplayer player rival [left], [right] endplayer
         module m s : [0..3];
           [left] s=0 -> (s'=1); [right] s=0 -> 0.25 : (s'=2) + 0.75 : (s'=3); [x] s=1 -> (s'=2); [y] s=1 -> (s'=3);
         endmodule";
    let request = Request::new(model).property("<<planner>>(P>=0.25 [ F s=2 ] & P>=0.75 [ F s=3 ])");
    let rows = table(&request);
    assert!(
        rows[0].ends_with("toss a coin (favour second with 0.75 or favour first with 0.25) (0.25, 0.75)"),
        "{rows:?}"
    );
    assert_eq!(rows[1..], ["favour second: y (0, 1)", "favour first: x (1, 0)"]);

    // The table does not say what the rival's move does to the memory, so the document lists that.
    let mut solution = Solution::new(&request);
    solution.table(&view(|_| ()));
    let mut text = Vec::new();
    solution.write_table(TableFormat::Document, &mut text).unwrap();
    let update = &serde_json::from_slice::<serde_json::Value>(&text).unwrap()["memory_updates"][0];
    assert_eq!((&update["from"], &update["action"]), (&"s=0, memory=plan 1".into(), &"left".into()));
    assert!(update["to"].as_str().unwrap().starts_with("s=1, memory=before a coin"), "{update}");
}

#[test]
fn a_promise_is_not_passed_round_a_cycle_for_ever() {
    // After `pass` all is still achievable, so it keeps any promise. But the rival hands the play back, and only `mid`
    // meets both bounds.
    let model = "smg player planner [pass], [x], [y], [mid] endplayer player rival [back], [both] endplayer
         module m s : [0..5];
           [pass] s=0 -> (s'=1); [x] s=0 -> (s'=2); [y] s=0 -> (s'=3); [mid] s=0 -> 0.7 : (s'=4) + 0.3 : (s'=5);
           [back] s=1 -> (s'=0); [both] s=1 -> (s'=4);
         endmodule";
    let rows = table(&Request::new(model).property("<<planner>>(P>=0.7 [ F s=2 | s=4 ] & P>=0.7 [ F s=3 | s=4 ])"));
    assert!(rows.len() == 1 && rows[0].ends_with(": mid (0.7, 0.7)"), "{rows:?}");
}

#[test]
fn time_left_is_remembered_and_does_not_cut_a_wait_short() {
    // Only `late` is both in time and cheap.
    let model = "pta module m s : [0..1]; x : clock; invariant s=0 => x<=5 endinvariant
           [early] s=0 & x<=1 -> (s'=1); [late] s=0 & x>=2 -> (s'=1);
         endmodule rewards [early] true : 7; [late] true : 3; endrewards";
    let request = Request::new(model).property("multi(P>=1 [ F<=2 s=1 ], Rmin=? [ F s=1 ])");
    assert_eq!(table(&request), ["2 left for first: wait 2, then late (1, 3)"]);
}

#[test]
fn play_tosses_the_coin_and_adds_up_both_prices() {
    let solution = Solution::new(&at_point(routes(TIME, FUEL), 5.0));
    let coin = solution.play(&[]).unwrap().moves[0].action;
    let mut ends = Vec::new();
    for side in [0, 1] {
        let mut steps = vec![Step { wait: 0, action: coin, outcome: side }];
        while let Some(best) = solution.play(&steps).unwrap().moves.iter().find(|offered| offered.best) {
            steps.push(Step { wait: best.wait, action: best.action, outcome: 0 });
        }
        let run = solution.play(&steps).unwrap();
        assert_eq!(run.ended.as_deref(), Some("Both objectives are decided."));
        assert_eq!(run.positions[0].value_text.as_deref(), Some("(5, 9.5)"));
        ends.push(run.positions.last().unwrap().prices.unwrap());
    }
    assert!(ends.contains(&(4.0, 10.0)) && ends.contains(&(8.0, 8.0)), "{ends:?}");
}

#[test]
fn a_path_that_knows_of_no_coin_is_replayed_as_it_is() {
    // Diagnostics have such paths. The second command is `lane`, which sets s to 2.
    let steps = [Step { wait: 0, action: Some(1), outcome: 0 }, Step { wait: 3, action: None, outcome: 0 }];
    let run = Solution::new(&at_point(routes(TIME, FUEL), 5.0)).play(&steps).unwrap();
    let end = run.positions.last().unwrap();
    assert_eq!((&run.error, end.variables[0].value.as_str(), end.time), (&None, "2", 3.0));
}

#[test]
fn what_has_no_strategy_says_why() {
    for point in [None, Some(f64::NAN), Some(f64::INFINITY)] {
        assert!(refusal(&with(routes(TIME, FUEL), |request| request.front_point = point)).contains("by a bound"));
    }
    assert!(refusal(&routes("R{\"time\"}<=1 [ F \"there\" ]", FUEL)).contains("none to show"));
    let dense = with(routes("Pmax=? [ F<=3 \"there\" ]", "P>=0.5 [ F \"ferry\" ]"), |it| it.engine = Engine::Dense);
    assert!(refusal(&dense).contains("dense time"));
    let mut solution = Solution::new(&at_point(routes(TIME, FUEL), 5.0));
    assert!(solution.rules(&RulesView::default()).unavailable.unwrap().contains("cannot toss a coin"));
    assert!(solution.runs(1, 1).is_none() && solution.outcomes(&[]).is_none());
}

#[test]
fn the_command_saves_the_coin_and_both_values() {
    let model = read("tests/models/two-routes.prism");
    let folder = folder(&[("m.prism", model.as_bytes())]);
    let run = |first: &str, flags: &[&str]| {
        let property = format!("<<driver>>multi({first}, {FUEL})");
        clockplay(folder.path(), &[&["check", "m.prism", "-p", &property], flags].concat())
    };
    let (status, output, _) = run("R{\"time\"}<=6 [ F \"there\" ]", &["--strategy", "-", "--with-property"]);
    let document: serde_json::Value = serde_json::from_str(&output[output.find("{\n").unwrap()..]).unwrap();
    assert_eq!((status, &document["achieved"]["coin"][0]["probability"]), (0, &0.5.into()));
    let first = &document["rows"][0];
    assert_eq!((&first["memory"], &first["values"][1]["from"]), (&"before the coin".into(), &9.into()));

    let (status, _, errors) = run(TIME, &["--strategy", "-"]);
    assert!(status == 1 && errors.contains("Name one by a bound"), "{errors}");
    let (status, _, errors) = run(TIME, &["--csv"]);
    assert!(status == 0 && errors.contains("--csv leaves it out"), "{errors}");
}
