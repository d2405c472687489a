//! Doing what a refusal advises leads to an answer.

use crate::support::*;
use clockplay::{Engine, Limits, Report, Request};

/// Two sides and two rates, with a guard and a constant to be filled in.
const MODEL: &str = "tptg const LONG;
    player a [try], [quit] endplayer player b [back] endplayer
    module m s : [0..3]; x : clock; y : clock;
      invariant (s=0 => x<=LONG) & (s=3 => x<=1) endinvariant
      [try] s=0 & GUARD & y<=3*LONG -> 0.5 : (s'=1) + 0.5 : (s'=3) & (x'=0);
      [quit] s=0 & y>=3*LONG -> (s'=2);
      [back] s=3 -> (s'=0) & (x'=0);
    endmodule rewards s=0 : 1; s=3 : 2; endrewards";

const PROPERTIES: [&str; 9] = [
    "<<a>>Pmax=? [ F s=1 ]",
    "<<a>>Pmax=? [ F<=1.5*LONG s=1 ]",
    "<<*>>Pmin=? [ G<2.3*LONG s!=1 ]",
    "<<a>>Pmax=? [ F<=2.5 s=1 & x<=1 ]",
    "<<a>>Rmin=? [ F s=1 | s=2 ]",
    "<<a>>Rmin=? [ C<=1.5 ]",
    "<<a>>Rmax=? [ I=0.25 ]",
    "<<a>>Rmin=? [ F0 s=1 ]",
    "filter(max, <<a>>Pmax=? [ F<=1 s=1 ])",
];

/// The request with the first piece of advice followed that names a setting. None if there is none.
fn advised(request: &Request, report: &Report) -> Option<Request> {
    let offers = report.notes.iter().filter(|note| note.code == "try-dense-time");
    let said = offers.chain(&report.errors).next()?;
    let text = format!("{} {}", said.message, said.help.as_deref().unwrap_or(""));
    let mut next = request.clone();
    let drops_step = text.contains("without a time step") || text.contains("Leave the step out");
    if drops_step {
        next.time_step = None;
    }
    let Some((flags, _)) = text.split_once("(--").and_then(|(_, rest)| rest.split_once(')')) else {
        return drops_step.then_some(next);
    };
    for flag in flags.split(" --") {
        match flag.split_once(' ').unwrap_or((flag, "")) {
            ("engine", "dense") => next.engine = Engine::Dense,
            ("engine", "digital") => next.engine = Engine::Digital,
            ("time-step", step) => next.time_step = Some(step.into()),
            ("const", "LONG=...") => next = next.constant("LONG", 1),
            // A limit that was not lowered is as high as a test can afford.
            ("max-states", _) => _ = next.limits.states.take()?,
            ("max-memory", _) => _ = next.limits.memory_mb.take()?,
            _ => panic!("`--{flag}` is advice that this test does not know: {text}"),
        }
    }
    Some(next)
}

#[test]
fn advice_that_names_a_setting_leads_to_an_answer() {
    let mut few_states = Limits::default();
    few_states.states = Some(5);
    let settings = [
        (Engine::Auto, None, Limits::default()),
        (Engine::Auto, Some("1/3"), Limits::default()),
        (Engine::Auto, None, few_states),
        (Engine::Digital, None, Limits::default()),
        (Engine::Dense, None, Limits::default()),
        (Engine::Dense, Some("1/3"), Limits::default()),
    ];
    let (mut followed, mut dead_ends) = (0, Vec::new());
    let models = [("x>=LONG", None), ("x>=LONG", Some(1)), ("x>LONG-1", Some(2)), ("x>=50001", Some(100_003))];
    for (guard, long) in models {
        for property in PROPERTIES {
            for (engine, step, limits) in settings {
                let mut request = Request::new(MODEL.replace("GUARD", guard)).property(property);
                request.constants.extend(long.map(|long| ("LONG".to_owned(), long.to_string())));
                (request.engine, request.time_step, request.limits) = (engine, step.map(str::to_owned), limits);
                // Whatever counts regions or ticks up to 100,003 has no answer to be led to.
                if long > Some(2) && (!property.contains("LONG") || limits.states.is_some()) {
                    continue;
                }
                let mut trail = Vec::new();
                let mut report = clockplay::check(&request);
                while let Some(next) = advised(&request, &report).filter(|_| trail.len() < 4) {
                    trail.push(report.errors[0].code.clone());
                    (report, request) = (clockplay::check(&next), next);
                }
                followed += trail.len();
                if !trail.is_empty() && !report.errors.is_empty() && long.is_some() && limits.states.is_none() {
                    let last = &report.errors[0].message;
                    dead_ends.push(format!("{guard}, {property}, {engine:?}, {step:?}: {trail:?}, then {last}"));
                }
                assert!(trail.len() < 4, "{trail:?} for {}", context(&request));
            }
        }
    }
    assert_eq!(dead_ends, Vec::<String>::new());
    assert!(followed > 100, "{followed} are too few");
}
