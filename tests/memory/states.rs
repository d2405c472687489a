//! Games that are built state by state.

use crate::measure::*;
use clockplay::Request;

#[test]
fn a_chain_of_states() {
    let _alone = alone();
    let model = "dtmc module m s : [0..500000]; [] s<500000 -> 0.5 : (s'=s+1) + 0.5 : true; endmodule";
    assert_check_keeps_to_memory(&Request::new(model).property("P=? [ F s=500000 ]"));
}
