//! The messages for faulty models, as snapshots: `cargo insta review` shows changes.

use crate::support::*;
use clockplay::{Diagnostic, Engine, Request};

const SOUND: &str = "tptg
player one [go] endplayer
const int N = 2;
module m
  s : [0..N];
  x : clock;
  invariant s=0 => x<=N endinvariant
  [go] s=0 & x>=1 -> 0.5 : (s'=1) + 0.5 : (s'=2);
endmodule
rewards \"time\" true : 1; endrewards
label \"done\" = s=1;
";
const ASK: &str = "<<one>>R{\"time\"}min=? [ F \"done\" ]";

fn changed(from: &str, to: &str) -> Request {
    assert!(SOUND.contains(from) || ASK.contains(from), "{from}");
    let (model, property) = if SOUND.contains(from) {
        (SOUND.replacen(from, to, 1), ASK.into())
    } else {
        (SOUND.into(), ASK.replacen(from, to, 1))
    };
    Request::new(model).property(property)
}

fn text_of<'a>(request: &'a mut Request, diagnostic: &Diagnostic) -> Option<&'a mut String> {
    match diagnostic.place.source {
        clockplay::Source::Model => Some(&mut request.model),
        clockplay::Source::Property => Some(&mut request.properties[0]),
        _ => None,
    }
}

fn bytes(text: &str, diagnostic: &Diagnostic) -> std::ops::Range<usize> {
    let units: Vec<u16> = text.encode_utf16().collect();
    let byte = |offset: u32| String::from_utf16(&units[..offset as usize]).unwrap().len();
    byte(diagnostic.place.from)..byte(diagnostic.place.to)
}

fn show(title: &str, mut request: Request) -> String {
    let report = clockplay::check(&request);
    let mut shown = format!("## {title}\n");
    for (level, diagnostic) in report
        .errors
        .iter()
        .map(|error| ("error", error))
        .chain(report.warnings.iter().map(|warning| ("warning", warning)))
    {
        let marked =
            text_of(&mut request, diagnostic).map(|text| text[bytes(text, diagnostic)].to_owned()).unwrap_or_default();
        shown += &format!(
            "{level}[{}] {}:{} `{marked}`\n  {}\n",
            diagnostic.code, diagnostic.place.line, diagnostic.place.column, diagnostic.message
        );
        shown.extend(diagnostic.help.iter().map(|help| format!("  help: {help}\n")));
        shown.extend(diagnostic.fix.iter().map(|fix| format!("  fix: {fix:?}\n")));
        let path = diagnostic.path.as_deref().unwrap_or_default().iter();
        shown.extend(path.rev().take(4).rev().map(|step| format!("  path: {} -> {}\n", step.text, step.state)));
    }
    shown + "\n"
}

/// Each case is the code that it must get first, and the change that causes it.
fn show_all(cases: &[(&str, &str, &str)]) -> String {
    let each = |&(code, from, to): &(&str, &str, &str)| {
        let report = clockplay::check(&changed(from, to));
        assert_eq!(
            codes(&report.errors).into_iter().chain(codes(&report.warnings)).next(),
            Some(code),
            "{to}: {report:#?}"
        );
        show(&format!("{from:?} as {to:?}"), changed(from, to))
    };
    cases.iter().map(each).collect()
}

#[rustfmt::skip]
const MENDABLE: &[(&str, &str, &str)] = &[
    ("missing-semicolon", "N = 2;", "N = 2"), ("missing-semicolon", "(s'=2);", "(s'=2)"), ("missing-prime", "(s'=1)", "(s=1)"),
    ("missing-end", "endmodule\n", ""), ("missing-end", "endmodule", "endmodul"), ("missing-end", "endmodule", "end module"),
    ("missing-end", " endinvariant", ""), ("missing-end", " endplayer", ""), ("missing-end", " endrewards", ""),
    ("unknown-name", "x<=N", "x<=n"), ("unknown-name", "<<one>>", "<<onee>>"), ("unknown-name", "F \"done\"", "F \"doen\""),
    ("unknown-name", "F \"done\"", "F done"), ("unknown-name", "R{\"time\"}", "R{\"tiem\"}"), ("unknown-name", "one [go]", "one go"),
    ("unknown-name", "x>=1", "x>=flor(1.5)"), ("syntax", "module m", "modul m"), ("syntax", "const int", "const itn"),
    ("syntax", "s=0 &", "s==0 &"), ("syntax", "s=0 &", "s=0 &&"), ("syntax", "[0..N]", "[0,N]"), ("syntax", "label \"done\"", "label done"),
    ("decimal-comma", "0.5 : (s'=1)", "0,5 : (s'=1)"), ("decimal-comma", "const int N = 2;", "const N = 2; const double p = 0,5;"),
    ("stray-character", "[0..N]", "[0…N]"), ("stray-character", "x>=1", "x>=ﬂoor(1)"), ("stray-character", "s=1;", "s=1；"),
    ("players-in-non-game", "tptg", "pta"), ("syntax", "x : clock;", "clock x;"), ("stray-character", "0.5 : (s'=1)", "50% : (s'=1)"),
    ("syntax", "x>=1 ->", "x>=1 =>"), ("syntax", "x>=1 ->", "x>=1 -->"), ("syntax", "x>=1 ->", "x>=1 ==>"),
    ("syntax", "s=0 & x>=1 ->", "(s=0 | false => x>=1) & s=0 =>"), ("syntax", "0.5 : (s'=1)", "0.5 => (s'=1)"), ("syntax", "true : 1", "true => 1"),
    ("syntax", "s=0 => x", "s=0 -> x"), ("syntax", "s=0 => x", "s=0 ==> x"), ("syntax", "s=0 &", "(s>0 -> false) &"),
    ("syntax", "F \"done\"", "F (true -> \"done\")"), ("syntax", "s=1;", "s=1 <-> true;"), ("syntax", "s=0 &", "s<>1 & s!=2 &"),
    ("syntax", "x>=1", "x=>1"), ("syntax", "s=0 & x>=1", "x => 1 & s=0"), ("syntax", "x<=N", "N=>x"), ("syntax", "s=1;", "!s=>2 & s>0;"),
    ("syntax", "[0..N]", "[0...N]"), ("syntax", "[0..N]", "[0...2]"), ("syntax", "[0..N]", "[0:N]"), ("syntax", "[0..N]", "[0 to N]"),
    ("syntax", "F \"done\"", "f \"done\""), ("syntax", "F \"done\"", "FF \"done\""), ("syntax", "R{", "r{"),
];

#[test]
fn slips_are_named() {
    insta::assert_snapshot!(show_all(MENDABLE));
}

#[test]
fn their_fixes_mend_them() {
    assert_eq!(answered(&changed("tptg", "tptg")).warnings, []);
    for (_, from, to) in MENDABLE {
        let mut request = changed(from, to);
        let errors = clockplay::check(&request).errors;
        assert_eq!(errors.len(), 1, "{to}: {errors:#?}");
        let text = text_of(&mut request, &errors[0]).unwrap();
        text.replace_range(bytes(text, &errors[0]), errors[0].fix.as_ref().unwrap());
        assert_eq!(result(&request).text, "inf", "{to}");
    }
}

#[test]
fn faults_of_names_and_types() {
    #[rustfmt::skip]
    insta::assert_snapshot!(show_all(&[
        ("clock-in-untimed-model", "tptg", "smg"), ("no-players", "player one [go] endplayer", ""), ("undefined-constant", "N = 2", "N"),
        ("missing-direction", "min=?", "=?"),
        ("type", "N = 2", "N = 4/2"), ("type", "s=0 &", "s &"), ("type", "x>=1", "1<=x<=2"), ("type", "(s'=1)", "(s'=x)"),
        ("clock-constraint", "x>=1", "x>=0.5"), ("clock-constraint", "true : 1", "x<=1 : 1"), ("clock-constraint", "(s'=1)", "(s'=x<=1 ? 1 : 2)"),
        ("duplicate", "x : clock;", "x : clock; s : bool;"), ("duplicate", "(s'=1)", "(s'=1) & (s'=2)"),
        ("cyclic-definition", "N = 2;", "N = M; const M = N;"), ("cyclic-definition", "N = 2;", "N = 2; formula f = !f;"),
        ("not-constant", "[0..N]", "[0..s]"), ("empty-range", "[0..N]", "[3..N]"), ("initial-value", "[0..N]", "[0..N] init 3"),
        ("foreign-update", "endmodule", "endmodule module n [go] true -> (s'=0); endmodule"),
        ("renaming", "endmodule", "endmodule module n = m [s=t] endmodule"), ("unknown-name", "true : 1", "[og] true : 1"),
        ("syntax", "0.5 : (s'=1) + 0.5 : (s'=2)", "s'=1"), ("no-operator", "F \"done\"", "\"done\""), ("syntax", "module m", "/* m */ module m"),
        ("renaming", "endmodule", "endmodule formula f = 1; module n = m [s=t, x=y, f=N] endmodule"),
        ("property-in-model", "label", "Pmax=? [ F s=1 ]; label"),
    ]));
}

#[test]
fn faults_of_numbers() {
    #[rustfmt::skip]
    insta::assert_snapshot!(show_all(&[
        ("overflow", "N = 2", "N = 2147483647 + 1"), ("overflow", "N = 2", "N = 3000000000"), ("overflow", "(s'=1)", "(s'=(s+65536)*(s+65536))"),
        ("division-by-zero", "0.5 : (s'=1)", "1/s : (s'=1)"), ("division-by-zero", "s=0 &", "mod(1, s)=0 &"), ("division-by-zero", "true : 1", "true : 1/s"),
        ("invalid-probability", "0.5 : (s'=1) + 0.5", "-0.5 : (s'=1) + 1.5"), ("invalid-number", "0.5 : (s'=1)", "log(-1, 2) : (s'=1)"),
        ("invalid-price", "true : 1", "true : s-1"), ("invalid-number", "true : 1", "true : pow(-1, 0.5)"), ("out-of-range", "(s'=1)", "(x'=-1)"),
    ]));
}

#[test]
fn strict_constraints_are_found_wherever_they_hide() {
    #[rustfmt::skip]
    let cases = [
        ("x>=1", "x>1"), ("x>=1", "x!=1"), ("x>=1", "!(x<=1)"), ("x>=1", "(x<=1 => s=1)"), ("x>=1", "(x>=1 <=> s=0)"), ("x>=1", "(x>=1) != false"),
        ("x>=1", "(x<=1 ? s=1 : s=0)"), ("x>=1", "(x>=1 ? 1 : 0) = 1"), ("x>=1", "(s=0 ? x>1 : true)"), ("x<=N", "x<N"), ("= s=1;", "= s=1 & !(x<=1);"),
        ("x>=1 -> 0.5 : (s'=1) + 0.5 : (s'=2);\nendmodule", "!early -> (s'=1);\nendmodule formula early = x<=1;"),
    ];
    let on_ticks = |(from, to): (&str, &str)| {
        show(&format!("{from:?} as {to:?}"), with(changed(from, to), |request| request.engine = Engine::Digital))
    };
    insta::assert_snapshot!(cases.map(on_ticks).concat());
    for closed in ["!(x<1)", "(x<1 => s=1)", "!!(x>=1)", "(s=0 ? x>=1 : x<=1)", "!(x!=2)", "1<=x"] {
        assert_eq!(result(&changed("x>=1", closed)).engine, Some(Engine::Digital), "{closed}");
    }
}

#[test]
fn broken_assumptions_come_with_paths() {
    let digital = |request: Request| with(request, |request| request.engine = Engine::Digital);
    let diagonal = Request::new("pta module m x : clock; y : clock; [] x<=y -> true; endmodule");
    let unowned = Request::new(
        "smg player p [a] endplayer module m s : bool; [a] s -> true; [b] true -> true; [c] true -> true; endmodule",
    );
    let conflict =
        Request::new("mdp global g : bool; module m [a] true -> (g'=true); endmodule module n = m [m=n] endmodule");
    #[rustfmt::skip]
    let cases = [
        ("probability-sum", edge("leaky-sum")), ("two-owners", edge("two-owners")), ("timelock", edge("timelock")), ("out-of-range", edge("runaway")),
        ("out-of-range", edge("past-range")), ("invariant-violated", edge("broken-invariant")), ("owner-changes", edge("handover")),
        ("unbounded-wait", edge("wait-forever")), ("zeno", edge("zeno")), ("strict-constraint", digital(edge("negated-bound"))),
        ("diagonal-constraint", digital(diagonal)), ("no-owner", unowned), ("conflicting-updates", conflict),
        ("missing-coalition", edge("free-loop").property("Pmax=? [ F s=2 ]")), ("property-in-model", Request::new(read("examples/scheduling.props"))),
        ("decimal-comma", edge("rare-exit").constant("q", "0,5")), ("constant-value", changed("tptg", "tptg").constant("N", 3)),
        ("unknown-constant", edge("rare-exit").constant("q", 0.5).constant("Q", 1)),
    ];
    let each = |(code, request): (&str, Request)| {
        Some(show(code, request)).filter(|shown| shown.contains(&format!("[{code}]"))).expect(code)
    };
    insta::assert_snapshot!(cases.into_iter().map(each).collect::<String>());
}

#[test]
fn one_pass_reports_several_errors() {
    let lines = |model: String| {
        clockplay::check(&Request::new(model)).errors.iter().map(|error| error.place.line).collect::<Vec<_>>()
    };
    assert_eq!(
        lines(
            SOUND
                .replace("N = 2", "N = ")
                .replace("x : clock;", "x : clock")
                .replace("-> 0.5", "0.5")
                .replace("true : 1", "true 1")
        ),
        [3, 6, 8, 10]
    );
    assert_eq!(
        lines(SOUND.replace("x<=N", "x<=M").replace("(s'=2)", "(s'=true)").replace("= s=1", "= t=1")),
        [7, 8, 11]
    );
}

#[test]
fn a_loop_that_chance_must_break_is_not_zeno() {
    assert_eq!(answered(&changed("0.5 : (s'=2)", "0.5 : true")).warnings, []);
}

#[test]
fn the_checklist_follows_the_findings() {
    let failing = |name| {
        clockplay::check(&edge(name))
            .assumptions
            .into_iter()
            .filter(|item| item.holds == Some(false))
            .map(|item| item.id)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (failing("between-ticks"), failing("zeno"), failing("timelock")),
        (vec![], vec!["zeno".to_owned()], vec!["timelock".to_owned()])
    );
    assert_eq!(failing("negated-bound")[0], "strict-constraint");
}

#[test]
fn what_never_happens_is_marked() {
    let request = with(changed("0.5 : (s'=1) + 0.5 : (s'=2);", "(s'=2);\n  [go] s=1 -> true;"), |request| {
        request.coverage = true
    });
    let coverage = answered(&request).coverage.unwrap();
    assert_eq!(
        (coverage.dead_commands.len(), coverage.dead_commands[0].line, coverage.dead_labels[0].name.as_str()),
        (1, 9, "done")
    );
    assert_eq!(
        (coverage.locations[0].reached.join(" "), coverage.locations[0].unreached.join(" ")),
        ("s=0 s=2".into(), "s=1".into())
    );
}

#[test]
fn the_papers_models_raise_no_warning() {
    for name in [
        "message",
        "non-repudiation-honest",
        "non-repudiation-guessing",
        "non-repudiation-decoder",
        "scheduling",
        "scheduling-faults",
    ] {
        let mut request = with(example(name), |request| request.coverage = true);
        for constant in clockplay::outline(&request).undefined_constants {
            request = request.constant(constant.name, if constant.ty == "int" { "1" } else { "0.5" });
        }
        let report = answered(&request);
        assert_eq!((report.warnings, report.coverage.unwrap().dead_commands), (vec![], vec![]), "{name}");
    }
}

#[test]
fn a_conjunction_in_place_of_an_implication_is_named() {
    for engine in [Engine::Digital, Engine::Dense] {
        let mut request = Request::new(SOUND.replace("s=0 => x<=N", "s=0 & x<=N")).property("<<one>>Pmax=? [ F s=1 ]");
        request.engine = engine;
        let help = clockplay::check(&request).errors[0].help.clone().unwrap();
        assert!(help.contains("write `(s=0 => x<=2)`"), "{help}");
    }
}
