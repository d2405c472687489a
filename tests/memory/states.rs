//! Games that are built state by state, and the solver.

use crate::measure::*;
use crate::models::*;
use clockplay::Request;

#[test]
fn a_chain_of_states() {
    let _alone = alone();
    let model = "dtmc module m s : [0..300000]; [] s<300000 -> 0.5 : (s'=s+1) + 0.5 : true; endmodule";
    assert_check_keeps_to_memory(&Request::new(model).property("P=? [ F s=300000 ]"));
}

#[test]
fn wide_states() {
    let _alone = alone();
    let idle: String = (0..40).map(|variable| format!("v{variable} : [0..1000000000];")).collect();
    let model = format!("dtmc module m s : [0..60000]; {idle} [] s<60000 -> (s'=s+1); endmodule");
    assert_check_keeps_to_memory(&Request::new(model).property("P=? [ F s=60000 ]"));
}

#[test]
fn many_initial_states() {
    let _alone = alone();
    let model = "dtmc module m a : [0..599]; b : [0..499]; endmodule init true endinit";
    assert_check_keeps_to_memory(&Request::new(model).property("P>=1 [ F a>=0 ]"));
}

#[test]
fn a_probability_and_a_price_for_each_state() {
    let _alone = alone();
    let model = "dtmc module m s : [0..20000]; [] s<20000 -> 1/(s+2) : (s'=s+1) + 1-1/(s+2) : true; endmodule";
    assert_check_keeps_to_memory(&Request::new(model).property("P=? [ F s=20000 ]"));
    let model = "dtmc module m s : [0..60000]; [] s<60000 -> (s'=s+1); endmodule rewards true : s/7; endrewards";
    assert_check_keeps_to_memory(&Request::new(model).property("R=? [ F s=60000 ]"));
}

#[test]
fn modules_that_move_together() {
    let _alone = alone();
    let model = |count, commands: &dyn Fn(u32) -> String| {
        let modules: String =
            (0..count).map(|module| format!("module m{module} {} endmodule ", commands(module))).collect();
        Request::new(format!("mdp {modules}")).property("Pmax=? [ F false ]")
    };
    assert_check_keeps_to_memory(&model(16, &|_| "[a] true -> true; [a] true -> true;".to_owned()));
    assert_check_keeps_to_memory(&model(19, &|_| "[a] true -> 0.5 : true + 0.5 : true;".to_owned()));
    let coin = |module| format!("[a] true -> 1/{0} : true + 1-1/{0} : true;", module * module * module + 3);
    assert_check_keeps_to_memory(&model(15, &coin));
}

#[test]
fn ticks() {
    let _alone = alone();
    for property in ["<<a>>Pmax=? [ F s=2 ]", "<<a>>Rmin=? [ F s>=2 ]", "<<a>>Pmax=? [ F<=12 s=2 ]"] {
        assert_check_keeps_to_memory(&timed_game(420).property(property));
    }
}

#[test]
fn regions_and_corners() {
    let _alone = alone();
    assert_check_keeps_to_memory(&dense(timed_game(170)).property("<<a>>Pmax=? [ F s=2 & x>1 ]"));
    assert_check_keeps_to_memory(&dense(timed_game(90)).property("<<a,b>>Rmin=? [ F s>=2 ]"));
}

#[test]
fn a_large_cycle_that_sweeps_solve() {
    let _alone = alone();
    assert_check_keeps_to_memory(&maze(100_000).property("<<a>>Pmax=? [ F \"won\" ]"));
    assert_check_keeps_to_memory(&maze(100_000).property("<<a>>Rmin=? [ F s<0 ]"));
}

#[test]
fn a_large_cycle_that_needs_elimination() {
    let _alone = alone();
    assert_check_keeps_to_memory(&walk(25_000).property("R=? [ F s=0 | s=N ]"));
}

#[test]
fn fractions() {
    let _alone = alone();
    let exact = |request| with(request, |request| request.exact = true);
    assert_check_keeps_to_memory(&exact(walk(25_000)).property("R=? [ F s=0 | s=N ]"));
    // The value of a state has ten bits for each state after it.
    let model =
        "dtmc module m s : [-1..3000] init 0; [] s>=0 & s<3000 -> 0.999 : (s'=s+1) + 0.001 : (s'=-1); endmodule";
    assert_check_keeps_to_memory(&exact(Request::new(model)).property("P=? [ F s=3000 ]"));
    assert_check_keeps_to_memory(&exact(maze(70_000)).property("<<a>>Pmax=? [ F<=4 \"won\" ]"));
}

#[test]
fn prices_that_can_be_forfeited() {
    let _alone = alone();
    assert_check_keeps_to_memory(&walk(15_000).property("R=? [ F0 s=N ]"));
    // The higher the price paid, the less a risk is worth, so the game is unfolded over the price.
    let model = "mdp module m s : [0..2];
        [risk] s=0 -> 0.99998 : true + 0.00002 : (s'=2); [stop] s=0 -> (s'=1); endmodule
        rewards [risk] true : 1; endrewards";
    assert_check_keeps_to_memory(&Request::new(model).property("Rmax=? [ F0 s=1 ]"));
}

#[test]
fn verifying() {
    let _alone = alone();
    let verified = |request| with(request, |request| request.verify = true);
    assert_check_keeps_to_memory(&verified(maze(70_000)).property("<<a>>Pmax=? [ F \"won\" ]"));
    assert_check_keeps_to_memory(&verified(maze(10_000)).property("<<a>>Pmax=? [ F<=40 \"won\" ]"));
}
