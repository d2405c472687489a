//! What editors ask of the core.

use crate::support::*;
use clockplay::{
    ClaimStatus, Request, outline, read_property, read_value, split_properties, split_with_comments, test_claims,
};

#[test]
fn an_outline_lists_names_and_needs() {
    let request = edge("rare-exit").property("<<client>>Pmax=? [ F<=T \"done\" ]");
    let found = outline(&request);
    assert_eq!(
        (found.errors, found.players, found.labels, found.rewards),
        (
            vec![],
            vec!["client".to_owned(), "server".into()],
            vec!["done".to_owned()],
            vec!["time".to_owned(), "power".into()]
        )
    );
    assert_eq!(
        found
            .undefined_constants
            .iter()
            .map(|constant| format!("{} {}", constant.ty, constant.name))
            .collect::<Vec<_>>(),
        ["double q", "int T"]
    );
    let variable = found.symbols.iter().find(|symbol| symbol.name == "s").unwrap();
    assert_eq!((variable.detail.as_str(), variable.place.line), ("int in 0..2, of module exchange", 11));
}

#[test]
fn an_outline_keeps_its_names_while_the_text_is_broken() {
    let found = outline(&with(edge("rare-exit"), |request| request.model = request.model.replace("x>=1 ->", "x>= ->")));
    assert_eq!((codes(&found.errors), found.players.len(), found.undefined_constants.len()), (vec!["syntax"], 2, 1));
}

#[test]
fn a_property_becomes_a_form() {
    let form = read_property("// why\n\"n\": <<a, 2>>P>=1/2 [ !(s=1) U<T+1 \"b\" & t>0 ];").unwrap();
    let expected = serde_json::json!({
        "name": "n", "coalition": ["a", "2"], "quantity": "probability", "threshold": {"relation": ">=", "bound": "1/2"},
        "operator": "U", "hold": "!(s=1)", "target": "\"b\" & t>0", "deadline": "T+1", "strict": true,
    });
    assert_eq!(serde_json::to_value(form).unwrap(), expected);
    assert!(
        ["1 - Pmax=? [ F a ]", "Pmax=? [ F>2 a ]", "Pmax=? [ F", "Pmax=? [ X a ]"]
            .into_iter()
            .all(|text| read_property(text).is_none())
    );
}

#[test]
fn splitting_a_file_loses_no_text() {
    for end in ["\n", "\r\n"] {
        let parts = split_properties(&"// head\n\nconst T; // days\n// why\n// RESULT: 1\nP=? [ F a ]; // aside\n\n// RESULT: 2\n\n\"n\": 1+1\n// tail".replace('\n', end));
        assert_eq!(parts.declarations.replace('\r', ""), "// head\n\nconst T; // days\n// aside\n// tail");
        assert_eq!(
            parts.properties,
            ["// why\n// RESULT: 1\nP=? [ F a ]".replace('\n', end), "// RESULT: 2\n\n\"n\": 1+1".replace('\n', end)]
        );
    }
    assert_eq!(split_properties("P=? [ F").properties, ["P=? [ F"]);
}

#[test]
fn comments_can_stay_with_their_properties() {
    let file = "// head\n\n1; // one\n\n// Part two\n\n// why\n2 // two\n// of T\nconst T; // days\n\n// loose\n\n3; 4;\n\n// tail\n";
    for end in ["\n", "\r\n", "\r"] {
        let parts = split_with_comments(&file.replace('\n', end));
        let plain = |text: &String| text.replace(end, "\n");
        assert_eq!(plain(&parts.declarations), "// head\n// of T\nconst T; // days");
        let properties: Vec<String> = parts.properties.iter().map(plain).collect();
        assert_eq!(properties, ["1 // one", "// Part two\n\n// why\n2 // two", "// loose\n\n3", "4\n\n// tail"]);
    }
    let parts = split_with_comments("1; const T; // days\n// tail");
    assert_eq!((parts.declarations.as_str(), parts.properties), ("const T; // days\n// tail", vec!["1".to_owned()]));
    assert_eq!(split_with_comments("// nothing").declarations, "// nothing");
}

#[test]
fn written_values_are_read_as_exact_answers_are_written() {
    let exact = |text: &str| read_value(text).map(|written| written.exact);
    for (text, expected) in [
        ("0.875", "7/8"),
        (" 14 / 16 ", "7/8"),
        ("−2.50", "-5/2"),
        ("1E3", "1000"),
        ("51199999998/51200000000", "25599999999/25600000000"),
        ("Infinity", "inf"),
        ("inf", "inf"),
        ("true", "true"),
    ] {
        assert_eq!(exact(text).as_deref(), Some(expected), "{text}");
    }
    let zeros = "0".repeat(3000);
    assert_eq!(exact(&format!("2{zeros}/6{zeros}")).as_deref(), Some("1/3"));
    for text in ["", "-", "/", "1/", "1/0", "0,5", "1+1", "3/p", "0:4", "nan", "1_0", "1e99999", &"9".repeat(300_000)] {
        assert_eq!(exact(text), None, "{text:.20}");
    }
}

#[test]
fn an_expected_fraction_may_have_large_terms() {
    let model = "dtmc module m s : [0..1]; [] s=0 -> 0.95 : (s'=1) + 0.05 : true; endmodule";
    // Eight tries all fail with probability 1/20^8. The second claim is off by that much.
    let claims = "// RESULT: 25599999999/25600000000\n// RESULT: 25599999998/25600000000\nP=? [ F<=8 s=1 ]";
    let mut request = Request::new(model).property(claims);
    request.exact = true;
    let mut found = Vec::new();
    test_claims(&request, &[], &mut |verdict| found.push(verdict.status));
    assert_eq!(found, [ClaimStatus::Passed, ClaimStatus::Failed]);
}
