//! Each limit ends in a clear refusal, in a process that is capped in memory and processor time.
#![cfg(unix)]

use crate::support::*;
use serde_json::Value;

const TINY: &str = "dtmc const n; module m s : [0..1]; [] s=0 -> 0.5 : (s'=1) + 0.5 : true; endmodule";

/// The caps are far above what the work needs. They turn a hang or a runaway into a failure.
fn capped(model: &str, arguments: &[&str]) -> Value {
    let folder = folder(&[("m.prism", model.as_bytes())]);
    let script = "ulimit -t 60; ulimit -v 1500000 2>/dev/null; exec \"$0\" check m.prism --json \"$@\"";
    let output = std::process::Command::new("sh")
        .current_dir(&folder)
        .args(["-c", script, env!("CARGO_BIN_EXE_clockplay")])
        .args(arguments)
        .output()
        .unwrap();
    let report: Value = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{:?}: {}", output.status, String::from_utf8_lossy(&output.stderr)));
    assert_eq!(output.status.code(), Some(i32::from(report["errors"] != serde_json::json!([]))));
    report
}

#[track_caller]
fn assert_refused(model: &str, arguments: &[&str], code: &str) -> Value {
    let report = capped(model, arguments);
    assert_eq!(report["errors"][0]["code"], code, "{report}");
    report
}

#[test]
fn text_size() {
    assert_refused(&format!("{TINY}{}", " ".repeat(17 << 20)), &[], "text-limit");
    assert_refused(&" ".repeat(33 << 20), &[], "file");
}

#[test]
fn nesting() {
    for (open, close) in [("(", ")"), ("!", ""), ("-", ""), ("min(", ")"), ("true ? ", " : 0"), ("", "^s")] {
        assert_refused(
            &format!("{TINY} formula f = {}s{};", open.repeat(100_000), close.repeat(100_000)),
            &[],
            "nesting-limit",
        );
    }
    assert_refused(TINY, &["-p", &format!("{}s=1{}", "P>0 [ F ".repeat(5000), " ]".repeat(5000))], "nesting-limit");
    let chain: String = (0..20_000).map(|link| format!("formula f{link} = 1 + f{};", link + 1)).collect();
    assert_refused(&format!("{TINY} {chain} formula f20000 = s;"), &[], "nesting-limit");
}

#[test]
fn depth_within_the_limit_and_any_flat_length_are_answered() {
    let long = |part: &str| part.repeat(100_000);
    let constants: String = (0..20_000).map(|link| format!("const c{} = c{link} + 1;", link + 1)).collect();
    let deep = format!("{}s{}", "(".repeat(450), "+1)".repeat(450));
    let guard = format!(
        "s{} = 0 {} & ({} true) & {deep} = 450 & c20000 = 20000",
        long("+s"),
        long("& s<1"),
        long("s=1 ? false : ")
    );
    let report =
        capped(&format!("const c0 = 0; {constants} {}", TINY.replace("s=0", &guard)), &["-p", "P=? [ F<=2 s=1 ]"]);
    assert_eq!(report["results"][0]["value"], 0.75, "{report}");
}

#[test]
fn formula_expansion() {
    let doubling: String = (0..100).map(|link| format!("formula f{} = f{link} + f{link};", link + 1)).collect();
    assert_refused(&format!("formula f0 = s; {doubling} {}", TINY.replace("s=0", "f100=0")), &[], "expansion-limit");
    let copies: String = (0..20_000).map(|copy| format!("module c{copy} = m [s=s{copy}] endmodule ")).collect();
    let folded = TINY.replace("s=0", &format!("s=0{}", "+0".repeat(100_000)));
    assert_refused(&format!("{folded} {copies}"), &[], "expansion-limit");
}

#[test]
fn number_size() {
    assert_refused(&format!("{TINY} const double big = pow(1.5, 2000000000);"), &[], "number-limit");
    assert_refused(&format!("{TINY} const double big = 1e999999999;"), &[], "number-limit");
    let squaring: String = (0..60).map(|link| format!("const double c{} = c{link} * c{link};", link + 1)).collect();
    assert_refused(&format!("{TINY} const double c0 = 1.1; {squaring}"), &[], "number-limit");
}

const ENDLESS: &str = "dtmc module m k : int; [] true -> (k'=k+1); endmodule";

#[test]
fn states() {
    assert_refused(ENDLESS, &["--max-states", "100000"], "state-limit");
    assert_refused(
        "dtmc module m a : [0..9999]; b : [0..9999]; endmodule init true endinit",
        &["--max-states", "100000"],
        "state-limit",
    );
    assert_eq!(capped(TINY, &["--max-states", "2"])["errors"], serde_json::json!([]));
}

#[test]
fn memory() {
    assert_refused(ENDLESS, &["--max-memory", "20"], "memory-limit");
    for commands in ["[a] true -> true; [a] true -> true;", "[a] true -> 0.5 : true + 0.5 : true;"] {
        let modules: String = (0..40).map(|module| format!("module m{module} {commands} endmodule ")).collect();
        assert_refused(&format!("mdp {modules}"), &["--max-memory", "50"], "memory-limit");
    }
}

#[test]
fn deadline() {
    assert_refused(TINY, &["-p", "P=? [ F<=2000000000 s=1 ]"], "deadline-limit");
    assert_refused(
        &read("tests/models/coarse-units.prism"),
        &["-p", "Pmax=? [ F s=1 ]", "--time-step", "1/1000000"],
        "clock-limit",
    );
}

#[test]
fn sweep_points() {
    assert_refused(TINY, &["--const", "n=0:2000000000"], "sweep-limit");
    assert_refused(TINY, &["--const", "n=1:1000,k=1:1000", "-p", "n+k"], "sweep-limit");
}

#[test]
fn players() {
    assert_refused(
        &format!(
            "{} module m endmodule",
            (0..300).map(|player| format!("player p{player} endplayer ")).collect::<String>()
        ),
        &[],
        "player-limit",
    );
}

#[test]
fn clocks() {
    let model = |count: usize| {
        let copies: String = (1..count).map(|copy| format!("module c{copy} = m [x=x{copy}] endmodule\n")).collect();
        format!("pta module m x : clock; [go] x>=1 -> (x'=0); endmodule\n{copies}")
    };
    let report = assert_refused(&model(1000), &["-p", "Pmax=? [ F false ]"], "clock-limit");
    assert!(report["errors"][0]["message"].as_str().unwrap().contains("`x250`"), "{report}");
    let errors = |count| clockplay::outline(&clockplay::Request::new(model(count))).errors;
    assert_eq!(codes(&errors(251)), ["clock-limit"]);
    assert!(errors(250).is_empty());
}

#[test]
fn table_rows() {
    let model = "mdp module m s : [0..999]; [] true -> (s'=mod(s+1, 1000)); endmodule";
    assert_refused(
        model,
        &["-p", "Pmax=? [ F<=1000000 false ]", "--strategy", "out.csv", "--rows", "all"],
        "no-strategy",
    );
}

#[test]
fn time_leaves_the_bounds_reached() {
    // The fraction has millions of digits; doubles have the answer at once.
    let report = assert_refused(TINY, &["-p", "P=? [ F<=5000000 s=1 ]", "--exact", "--max-seconds", "1"], "time-limit");
    let found = &report["results"][0];
    assert!(
        found["unfinished"] == true
            && found["exact"].is_null()
            && found["upper"] == 1.0
            && found["lower"].as_f64() < Some(1.0),
        "{found}"
    );
    let report = assert_refused(
        TINY,
        &["-p", "P>0.99999999999999999999 [ F<=5000000 s=1 ]", "--max-seconds", "1"],
        "time-limit",
    );
    assert!(report["results"][0]["value"].is_null() && report["results"][0]["upper"] == 1.0, "{report}");
}
