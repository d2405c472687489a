//! Models of any size.

use clockplay::{Engine, Request};

pub fn with(mut request: Request, change: impl FnOnce(&mut Request)) -> Request {
    change(&mut request);
    request
}

pub fn dense(request: Request) -> Request {
    with(request, |request| request.engine = Engine::Dense)
}

/// A fair walk between 0 and N: one long cycle, along which sweeps crawl.
pub fn walk(length: u32) -> Request {
    let model = "dtmc const N;
        module m s : [0..N] init 1; [] s>0 & s<N -> 0.5 : (s'=s+1) + 0.5 : (s'=s-1); endmodule
        rewards true : 1; endrewards";
    Request::new(model).constant("N", length)
}

/// Two players jump about among N states, which form one cycle that is soon left.
pub fn maze(states: u32) -> Request {
    let model = r#"smg const N;
        player a [left], [right] endplayer
        player b [up], [down] endplayer
        module m
          s : [-2..N-1] init 0;
          [left]  s>=0 & mod(s,3)>0 -> 0.5 : (s'=mod(2*s+1,N)) + 0.4 : (s'=mod(s+1,N)) + 0.1 : (s'=mod(s,7)<3 ? -1 : -2);
          [right] s>=0 & mod(s,3)>0 -> 0.9 : (s'=mod(5*s+2,N)) + 0.1 : (s'=mod(s,5)<2 ? -1 : -2);
          [up]    s>=0 & mod(s,3)=0 -> 0.8 : (s'=mod(s+1,N)) + 0.2 : (s'=-1);
          [down]  s>=0 & mod(s,3)=0 -> 0.5 : (s'=mod(7*s+3,N)) + 0.5 : (s'=mod(s+2,N));
        endmodule
        label "won" = s=-1;
        rewards true : 1; endrewards"#;
    Request::new(model).constant("N", states)
}

/// Two players and two clocks that count to K, so about K² states in ticks.
pub fn timed_game(ceiling: u32) -> Request {
    let model = "tptg const K;
        player a [send], [quit] endplayer
        player b [answer] endplayer
        module m
          s : [0..3];
          x : clock;
          y : clock;
          invariant (s<2 => x<=K) endinvariant
          [send]   s=0 & x>=1 & y<=K -> (s'=1) & (x'=0);
          [quit]   s=0 & y>=K -> (s'=3);
          [answer] s=1 & x>=1 -> 0.1 : (s'=2) + 0.9 : (s'=0) & (x'=0);
        endmodule
        rewards true : 1; endrewards";
    Request::new(model).constant("K", ceiling)
}

/// An even number of states in a circle. In an even one `a` stays, or moves on by one or two. In an odd one `b` moves on
/// by one, or tosses a coin between one and three.
pub fn ring(states: u32) -> Request {
    let model = "smg const N;
        player a [stay], [step], [jump] endplayer
        player b [pass], [toss] endplayer
        module m
          s : [0..N-1];
          [stay] mod(s,2)=0 -> true;
          [step] mod(s,2)=0 -> (s'=mod(s+1,N));
          [jump] mod(s,2)=0 -> (s'=mod(s+2,N));
          [pass] mod(s,2)=1 -> (s'=mod(s+1,N));
          [toss] mod(s,2)=1 -> 0.5 : (s'=mod(s+1,N)) + 0.5 : (s'=mod(s+3,N));
        endmodule";
    Request::new(model).constant("N", states)
}
