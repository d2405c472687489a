//! Dense time by zones.

use crate::measure::*;
use clockplay::{Engine, Request, Solution, TableView};

fn dense(model: impl Into<String>, property: &str) -> Request {
    let mut request = Request::new(model).property(property);
    request.engine = Engine::Dense;
    request
}

/// Tries take from 10,007 to 20,011 units. They begin at any time, and go on until `last`.
fn tries(last: u32) -> String {
    format!(
        "pta module m s : [0..3] init 3; x : clock; y : clock; invariant s=0 => x<=20011 endinvariant
        [start] s=3 -> (s'=0) & (x'=0);
        [try] s=0 & x>=10007 & y<={last} -> 0.001 : (s'=1) + 0.999 : (x'=0); [quit] s=0 & y>={last} -> (s'=2); endmodule"
    )
}

#[test]
fn many_zones() {
    let _alone = alone();
    let model = "pta module m n : [0..15000]; x : clock; y : clock; invariant n<15000 => x<=100003 endinvariant
        [] n<15000 & x>=7 -> 0.5 : (n'=n+1) & (x'=0) + 0.5 : (n'=n+1) & (x'=0) & (y'=0); [] y>=200003 -> true; endmodule";
    assert_check_keeps_to_memory(&dense(model, "Pmax=? [ F n=15000 ]"));
}

#[test]
fn a_cycle_of_many_blocks_with_its_table() {
    let _alone = alone();
    let request = dense(tries(200_000_000), "Pmax=? [ F s=1 ]");
    assert_keeps_to_memory(&request, |request| {
        let mut solution = Solution::new(request);
        let mut view = TableView::default();
        view.all_states = true;
        fits(solution.report()) && solution.table(&view).unavailable.is_none()
    });
}

/// So many clocks, and one guard that says something of each.
fn many_clocks(count: usize, guard: impl Fn(usize) -> String) -> Request {
    let clocks: String = (0..count).map(|clock| format!("x{clock} : clock; ")).collect();
    let resets: String = (0..count).map(|clock| format!("[] s=0 -> (x{clock}'=0); ")).collect();
    let guard: Vec<String> = (0..count).map(guard).collect();
    dense(
        format!("pta module m s : [0..1]; {clocks} {resets} [] {} -> (s'=1); endmodule", guard.join(" & ")),
        "Pmax=? [ F s=1 ]",
    )
}

#[test]
fn as_many_clocks_as_there_may_be() {
    let _alone = alone();
    let conjunction = many_clocks(250, |clock| format!("x{clock}>{clock}"));
    // This guard is 2^20 zones.
    let disjunctions = many_clocks(40, |clock| format!("(x{clock}<1 | x{}<1 | {})", clock ^ 1, clock % 2 == 1));
    for request in [conjunction, disjunctions] {
        for limit in [1, 10, 30] {
            assert!(!assert_within(&request, limit, |request| fits(&clockplay::check(request))));
        }
    }
}
