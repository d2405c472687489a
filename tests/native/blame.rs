//! Which rule is named when followed rules lose, and what is said when there can be no rules.

use crate::support::*;
use clockplay::{Request, RulesView, Solution, outline};

fn following(request: Request, rules: &str) -> Request {
    with(request, |request| request.follow = Some(rules.to_owned()))
}

/// The line and the state.
fn blamed(request: Request, rules: &str) -> (u32, String) {
    let worst = result(&following(request, rules)).following.unwrap().worst.unwrap();
    (worst.rule.line, worst.state)
}

/// In s=1 the slow way costs 1 more than the fast one, and in s=2 it costs 100 more.
fn two_ways(first_move: &str) -> Request {
    let model = format!(
        "mdp module m s : [0..4]; {first_move} [fast] s=1 | s=2 -> (s'=3); [slow] s=1 | s=2 -> (s'=3); endmodule
         rewards [slow] s=1 : 1; [slow] s=2 : 100; endrewards"
    );
    Request::new(model).property("Rmin=? [ F s=3 ]")
}

#[test]
fn a_loss_is_weighed_by_how_likely_its_state_is() {
    let slowly = "s=1 -> [slow];\ns=2 -> [slow];";
    let (first, second) = ((1, "s=1".to_owned()), (2, "s=2".to_owned()));
    // 0.999 against 0.1, and 0.9 against 10.
    assert_eq!(blamed(two_ways("[] s=0 -> 0.999 : (s'=1) + 0.001 : (s'=2);"), slowly), first);
    assert_eq!(blamed(two_ways("[] s=0 -> 0.9 : (s'=1) + 0.1 : (s'=2);"), slowly), second);
    // At once s=2 is likelier, but a cycle that is seldom left leads to s=1: again 0.999 against 0.1.
    let seldom = "[] s=0 -> 0.999 : (s'=4) + 0.001 : (s'=2); [] s=4 -> 1e-9 : (s'=1) + 1-1e-9 : true;";
    assert_eq!(blamed(two_ways(seldom), slowly), first);

    // To send at once is best but in the last moments before the timeout, which few runs live to see.
    let message = example("message").property("<<sender>>R{\"time\"}min=? [ F \"over\" ]");
    assert_eq!(blamed(message, "sender: y>2 & x<2 -> wait;\nsender: true -> [send];").0, 1);
}

#[test]
fn small_losses_add_up() {
    // Ten steps lose 1 each, and then one loses 5.
    let steps = "mdp module m s : [0..11]; [fast] s<11 -> (s'=s+1); [slow] s<11 -> (s'=s+1); endmodule
        rewards [slow] s<10 : 1; [slow] s=10 : 5; endrewards";
    let request = Request::new(steps).property("Rmin=? [ F s=11 ]");
    assert_eq!(blamed(request, "s=10 -> [slow];\ntrue -> [slow];"), (2, "s=0".to_owned()));
    // The first step is made ten times on average.
    let again = "mdp module m s : [0..2]; [fast] s=1 -> (s'=2); [slow] s=1 -> (s'=2);
        [fast] s=0 -> 0.1 : (s'=1) + 0.9 : true; [slow] s=0 -> 0.1 : (s'=1) + 0.9 : true; endmodule
        rewards [slow] s=0 : 1; [slow] s=1 : 5; endrewards";
    let request = Request::new(again).property("Rmin=? [ F s=2 ]");
    assert_eq!(blamed(request, "s=1 -> [slow];\ntrue -> [slow];"), (2, "s=0".to_owned()));
}

#[test]
fn a_circle_is_blamed_before_a_slip() {
    // The slip loses 0.01, and the circle the other 0.99.
    let model = "mdp module m s : [0..3]; [safe] s=0 -> (s'=1); [slip] s=0 -> 0.99 : (s'=1) + 0.01 : (s'=3);
        [stay] s=1 -> true; [leave] s=1 -> (s'=2); endmodule";
    let request = Request::new(model).property("Pmax=? [ F s=2 ]");
    assert_eq!(blamed(request, "true -> [slip];\ntrue -> [stay];"), (2, "s=1".to_owned()));
}

#[test]
fn the_outline_has_the_constants_that_rules_read() {
    let mut request = following(example("message"), "sender: x<K & y<D & y<TIMEOUT & time_left>1 -> wait;");
    request.property_file = "const double D; const int unread;".into();
    let constants = outline(&request).rule_constants;
    assert_eq!(constants.iter().map(|it| (&*it.name, &*it.ty)).collect::<Vec<_>>(), [("D", "double"), ("K", "int")]);
}

#[test]
fn a_game_that_only_zones_can_solve_says_why_it_has_no_rules() {
    let request = example("burglar-alarm").property("<<sensor>>Pmax=? [ F<=10000 \"heard\" ]");
    let reason = Solution::new(&request).rules(&RulesView::default()).unavailable.unwrap();
    assert!(reason.contains("every region") && reason.contains("would have") && reason.contains("table"), "{reason}");
}
