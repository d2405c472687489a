// A browser optimises a wasm function only after it has run for a while, and takes longer over that
// than most checks do. Workers share the optimised code, so one of them runs these before it is needed.
import type { Request } from "./api";

const model = `tptg
  player sender [send], [skip] endplayer
  player medium [deliver] endplayer

  formula busy = queue > 0 & queue < 160;

  module link
    sent : bool;
    x : clock;
    invariant busy => x <= 5 endinvariant
    [send] !sent & x >= 1 -> (sent'=true) & (x'=0);
    [skip] !sent & x >= 2 -> (x'=0);
    [deliver] sent & x >= 1 -> 0.9 : (sent'=false) & (x'=0) + 0.1 : (x'=0);
  endmodule

  module buffer
    queue : [0..160] init 80;
    y : clock;
    [send] busy & y <= 9 -> 0.7 : (queue'=queue+1) + 0.3 : (queue'=0);
    [send] busy & y >= 8 -> 0.5 : (queue'=queue-1) & (y'=0) + 0.5 : (queue'=160);
    [skip] busy -> true;
    [deliver] busy -> 0.5 : (queue'=max(queue-2, 1)) + 0.5 : (y'=0);
  endmodule

  rewards
    sent : 2;
    [send] queue > 9 : 1;
  endrewards`;

/** Between them these use the loops for exploring, prices, cycles and deadlines. */
export const rehearsal: Request[] = [
  "<<sender>>Pmax=? [ F queue=160 ]",
  "<<sender>>Rmin=? [ F !busy ]",
  "<<sender>>Pmax=? [ F<=20 queue=160 ]",
].map((property) => ({ model, properties: [property] }));
