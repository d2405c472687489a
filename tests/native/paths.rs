//! LTL and the quantifiers, on models small enough to work out in a comment.

use crate::support::*;
use clockplay::{DenseTime, Engine, Request, RulesView, Solution, Step, TableView, Value};

/// From the hall, each step to a room or back costs 1. The way out fails one time in four.
const ROOMS: &str = r#"
    mdp
    module m
      s : [0..4];
      [left] s=0 -> (s'=1);
      [right] s=0 -> (s'=2);
      [back] s=1 | s=2 -> (s'=0);
      [out] s=0 -> 0.75 : (s'=3) + 0.25 : (s'=4);
    endmodule
    rewards true : 1; endrewards
    label "a" = s=1;
    label "b" = s=2;
    label "out" = s=3;
"#;

fn rooms(property: &str) -> Request {
    Request::new(ROOMS).property(property)
}

fn moves(request: &Request) -> Vec<String> {
    let table = rows(&mut Solution::new(request), &TableView::default());
    table.into_iter().map(|row| format!("{}: {}", row.state, row.text)).collect()
}

#[test]
fn probabilities_and_prices_of_formulas() {
    assert_values(
        &Request::new(ROOMS),
        &[
            (r#"Pmax=? [ (F "a") & (F "out") & (G !"b") ]"#, "3/4"),
            (r#"Pmax=? [ (G F "a") & (G F "b") ]"#, "1"),
            (r#"Pmax=? [ F G "out" ]"#, "3/4"),
            (r#"Pmin=? [ G ("a" => (s<3 U "b")) ]"#, "0"),
            (r#"Pmax=? [ G F<=3 ("a" & X X "b") ]"#, "1"),
            (r#"Pmax=? [ G F<=2 ("a" & X X "b") ]"#, "0"),
            (r#"Pmax=? [ F "a" U "b" ]"#, "1"),
            // Left, back, right.
            (r#"Rmin=? [ F ("a" & F "b") ]"#, "3"),
            (r#"Rmin=? [ !"a" U "b" ]"#, "1"),
            (r#"Rmax=? [ (F "a") | (F "b") ]"#, "inf"),
            (r#"Rmax=? [ X X true ]"#, "2"),
            // Only the hall and the two rooms can still do it.
            (r#"filter(count, P>0 [ G F "a" ] | E [ G F "b" ])"#, "3"),
            (r#"A [ G ("a" => E [ X X "b" ]) ]"#, "true"),
        ],
    );
}

#[test]
fn neither_side_of_a_buchi_game_need_reach_a_sure_win() {
    // The owner can loop for ever, which loses for it, or toss a coin that decides the game.
    let model = "smg player p [stay], [toss] endplayer player q [rest] endplayer
        module m s : [0..2];
          [stay] s=0 -> true; [toss] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2); [rest] s>0 -> true;
        endmodule";
    let cases = [("<<p>>Pmax=? [ G F s=1 ]", "1/2"), ("<<q>>Pmax=? [ G F s<2 ]", "1/2")];
    assert_values(&Request::new(model), &cases);
}

#[test]
fn a_strategy_says_what_it_remembers() {
    let expected =
        ["s=0, memory=before a: left", "s=1, memory=after a, before b: back", "s=0, memory=after a, before b: right"];
    assert_eq!(moves(&rooms(r#"Rmin=? [ F ("a" & F "b") ]"#)), expected);
    let mut solution = Solution::new(&rooms(r#"Rmin=? [ F ("a" & F "b") ]"#));
    assert_eq!(solution.table(&TableView::default()).varying, ["s", "memory"]);
    assert_eq!(solution.rows(1).next().unwrap().variables[1].value, "after a, before b");

    let solution = Solution::new(&rooms(r#"Pmin=? [ !((G F "a") & (G F "b")) ]"#));
    let mut steps = Vec::new();
    for _ in 0..12 {
        let best = solution.play(&steps).unwrap().moves.into_iter().find(|open| open.best).unwrap();
        steps.push(Step { wait: 0, action: best.action, outcome: 0 });
    }
    let positions = solution.play(&steps).unwrap().positions;
    for room in ["1", "2"] {
        assert!(positions[6..].iter().any(|position| position.variables[0].value == room));
    }
}

#[test]
fn a_strategy_heads_for_one_recurring_goal_at_a_time() {
    let expected = [
        "s=0, memory=heading for a: left",
        "s=0, memory=heading for b: right",
        "s=1, memory=heading for b: back",
        "s=2, memory=heading for a: back",
    ];
    for path in [r#"(G F "a") & (G F "b")"#, r#"G ((F "a") & (F "b"))"#, r#"G F ("a" & G F "b")"#] {
        let mut moves = moves(&rooms(&format!("Pmax=? [ {path} ]")));
        moves.retain(|row| row.contains("heading"));
        moves.sort();
        assert_eq!(moves, expected, "{path}");
    }
}

#[test]
fn long_boolean_combinations_are_answered() {
    let chain =
        |count, operator: &str, part: &dyn Fn(usize) -> String| (0..count).map(part).collect::<Vec<_>>().join(operator);
    // Only the hall and the rooms can recur together.
    let often = |states: usize| chain(500, " & ", &|goal| format!("(G F s={} | s={})", goal % states, goal + 5));
    // An even number of equal operands is true, and an odd number is the operand.
    let alike = |count| chain(count, " <=> ", &|_| r#"(G F "out")"#.to_owned());
    for (path, value) in [(often(3), "1"), (often(4), "0"), (alike(20), "1"), (alike(21), "3/4")] {
        assert_value(&rooms(&format!("Pmax=? [ {path} ]")), value);
    }
}

#[test]
fn rules_read_the_memory() {
    for (property, optimum) in
        [(r#"Rmin=? [ F ("a" & F "b") ]"#, "3"), (r#"Pmax=? [ (F "a") & (F "out") & (G !"b") ]"#, "3/4")]
    {
        let found = Solution::new(&rooms(property)).rules(&RulesView::default());
        assert!(found.text.contains("memory"), "{found:?}");
        assert_value(&with(rooms(property), |request| request.follow = Some(found.text.clone())), optimum);
    }
    let following = |property, rules: &str| with(rooms(property), |request| request.follow = Some(rules.to_owned()));
    // Going left again and again never reaches b.
    let path = r#"Pmax=? [ F ("a" & F "b") ]"#;
    assert_value(&following(path, r#"memory="after a, before b" -> [left];"#), "0");
    assert_value(&following(path, r#"s=0 & memory!="after a, before b" -> [left];"#), "1");
    for (request, code) in [
        (following(path, r#"memory="soon" -> [left];"#), "rule-condition"),
        (following(r#"Pmax=? [ G F "a" ]"#, "true -> [right];"), "rules-property"),
    ] {
        assert_eq!(codes(&clockplay::check(&request).errors), [code]);
    }
    assert!(Solution::new(&rooms(r#"Pmax=? [ G F "a" ]"#)).rules(&RulesView::default()).unavailable.is_some());
}

#[test]
fn timed_games_have_formulas_without_next() {
    // The traffic stretches the ferry to 4 units, and cannot make the driver take it.
    let path = r#"[ F ("ferry" & F "there") ]"#;
    let routes = edge("two-routes");
    assert_value(&routes.clone().property(format!("<<driver>>R{{\"time\"}}min=? {path}")), "4");
    for engine in [Engine::Digital, Engine::Dense] {
        let routes = with(routes.clone(), |request| request.engine = engine);
        assert_value(&routes.clone().property(format!("<<driver>>Pmax=? {path}")), "1");
        assert_value(&routes.clone().property(format!("<<traffic>>Pmax=? {path}")), "0");
        assert_value(&routes.clone().property(r#"<<driver>>Pmax=? [ !"there" W "ferry" ]"#), "1");
        assert_value(&routes.property(r#"A [ F G "there" ]"#), "true");
    }
    let report = answered(&routes.property(format!("<<driver>>Pmax=? {path}")));
    assert_eq!((report.results[0].dense_time, codes(&report.warnings)), (Some(DenseTime::Unknown), vec![]));
}

#[test]
fn waiting_for_ever_is_a_run() {
    let model = "pta module m s : [0..1]; x : clock; [go] s=0 & x>=1 -> (s'=1); endmodule";
    let request = Request::new(model).property("Pmax=? [ F G s=0 ]");
    assert_eq!(codes(&answered(&request).warnings), ["unbounded-wait"]);
    let run = Solution::new(&request).play(&[]).unwrap();
    let best = run.moves.iter().find(|open| open.best).unwrap();
    assert_eq!((best.text.as_str(), best.value), ("wait for ever", Some(Value::Number(1.0))));
}

#[test]
fn a_timed_witness_replays() {
    let solution = Solution::new(&edge("two-routes").property(r#"A [ G F "ferry" | s=0 ]"#));
    let witness = solution.report().results[0].witness.clone().unwrap();
    assert!(witness.counterexample && witness.loop_start == Some(witness.path.len() as u32));
    let run = solution.play(&witness.path.iter().map(|step| step.step).collect::<Vec<_>>()).unwrap();
    assert_eq!((run.error, run.positions.last().unwrap().variables[0].value.as_str()), (None, "4"));
}

#[test]
fn operator_letters_can_still_be_names() {
    let model = "dtmc module m F : [0..2]; X : bool; [] F<2 -> (F'=F+1) & (X'=!X); endmodule";
    let cases = [("P=? [ F (F=1 & X) ]", "1"), ("P=? [ G F F=2 ]", "1"), ("P=? [ (F F>1) & (G<=1 F<2) ]", "1")];
    assert_values(&Request::new(model), &cases);
}

#[test]
fn a_constant_in_a_nested_bound_is_swept() {
    let request = Request::new(format!("{ROOMS} const int k;")).property(r#"E [ X F<=k "out" & X "out" ]"#);
    assert_eq!(codes(&clockplay::check(&request).errors), ["undefined-constant"]);
    let request = Request::new(format!("{ROOMS} const int k;")).property(r#"E [ X ("a" & F<=k "b") ]"#);
    let results = answered(&request.constant("k", "1:2")).results;
    assert_eq!(results.iter().map(|result| result.text.as_str()).collect::<Vec<_>>(), ["false", "true"]);
}

#[test]
fn missing_brackets_get_a_warning() {
    assert_eq!(codes(&answered(&rooms(r#"Pmax=? [ F "a" & F "b" ]"#)).warnings), ["path-precedence"]);
    assert!(answered(&rooms(r#"Pmax=? [ F ("a" & F "b") ]"#)).warnings.is_empty());
}

#[test]
fn what_cannot_be_answered_fails_alone() {
    let timed = |property: &str| edge("two-routes").property(property);
    let long = format!("E [ {} s=1 ]", "X ".repeat(210));
    for (request, code, words) in [
        (timed("<<driver>>Pmax=? [ (G F s=1) => (G F s=2) ]"), "unsupported", "two opposed sides"),
        (timed("E [ F X s=1 ]"), "unsupported", "`X`"),
        (timed("<<driver>>Pmax=? [ G F<=2 s=1 ]"), "unsupported", "time bounds"),
        (rooms("Rmin=? [ G F s=1 ]"), "unsupported", "not co-safe"),
        (rooms("Pmax=? [ (F s=1) + 1 > 0 ]"), "type", "a path"),
        (rooms("F s=1"), "type", "a path"),
        (rooms("Rmin=? [ Fc (s=1 & F s=2) ]"), "type", "`Fc`"),
        (rooms("Pmax=? [ s=0 U s=1 U s=2 ]"), "syntax", "end of the path"),
        (rooms(&long), "automaton-limit", "200"),
        (rooms(&format!("E [ {} true ]", "(G F s=1) & ".repeat(1001))), "automaton-limit", "3000"),
        (rooms("E [ X F=200000 s=1 ]"), "automaton-limit", "100000 states"),
    ] {
        let report = clockplay::check(&request.property("true"));
        assert!(codes(&report.errors) == [code] && report.errors[0].message.contains(words), "{:?}", report.errors);
        assert_eq!(report.results.len(), 1);
    }
}
