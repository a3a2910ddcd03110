//! Which rules are warned about, and whether doing what the help says cures it.

use super::{errors, expand};

/// An enum with a variant for each `Name attribute` line.
fn variants(rules: &str) -> String {
    let rules = rules.lines().filter_map(|line| line.trim().split_once(' '));
    rules.map(|(name, attribute)| format!("#[{attribute}] {name},")).collect()
}

fn warnings(options: &str, rules: &str) -> Vec<String> {
    assert_eq!(errors(options, &variants(rules)), [""; 0], "{rules}");
    let output = expand(options, &variants(rules)).unwrap();
    let notes = output.split("deprecated (note = ").skip(1);
    let literals = notes.map(|note| note.split(")] const").next().unwrap());
    literals.map(|literal| syn::parse_str::<syn::LitStr>(literal).unwrap().value()).collect()
}

/// The one warning about a text scanner, which must be given about `bytes` as well.
#[track_caller]
fn warning(rules: &str) -> String {
    let [text, bytes] = ["", "bytes"].map(|options| warnings(options, rules));
    assert!(text.len() == 1 && bytes.len() == 1, "{rules}: {text:?} {bytes:?}");
    assert_eq!(text[0].lines().next(), bytes[0].lines().next());
    text[0].clone()
}

#[track_caller]
fn assert_quiet(rules: &str) {
    for options in ["", "bytes"] {
        assert_eq!(warnings(options, rules), [""; 0], "{rules}");
    }
}

#[test]
fn rules_that_win_only_on_unusual_text() {
    for (above, below, example) in [
        ("[a-zA-Z]+", "(?i)select", "select"),
        ("[a-zA-Z]+", "(?i)key", "key"),
        ("[a-zA-Z_][a-zA-Z0-9_]*", "(?i)[a-z]{2}", "aa"),
        ("[a-zA-ZñÑ]+", "(?i)señal", "señal"),
        ("[а-яА-Я]+", "(?i)выбор", "выбор"),
        ("[a-z0-9-]+", r"\d{4}-\d\d", "0000-00"),
        ("[a-z0-9]+", r"\d+", "0"),
        ("[0-9]+", r"\d{4}", "0000"),
        ("[0-9€]+", r"\d+€", "0€"),
        (r"[a-z \t\r\n]+", r"go\s+to", "go to"),
        ("[a-zA-Z0-9_]+", r"get_\w+", "get_"),
        (r"[!-~]+", r"\w+@\w+", "@"),
    ] {
        let rules = |more| format!("Above regex({above:?})\nBelow regex({below:?}{more})");
        let warning = warning(&rules(""));
        assert!(warning.starts_with("this rule for `Below` wins only on unusual"), "{warning}");
        let note = warning.lines().nth(1).unwrap();
        assert!(
            note.to_lowercase().contains(example) && note.ends_with("is taken by `Above`"),
            "{warning}"
        );
        assert!(warning.contains("`priority = 1`") && warning.contains("`allow(shadowed)`"));
        assert_quiet(&rules(", priority = 1"));
        assert_quiet(&rules(", allow(shadowed)"));
        assert_quiet(&format!("Below regex({below:?})\nAbove regex({above:?})"));
    }
    let in_context = r#"Above regex("[a-z][0-9]")
        Below token("v", followed_by = r"\d")"#;
    assert!(warning(in_context).contains("`Below`"));
}

#[test]
fn deliberate_layers_are_quiet() {
    for (above, below) in [
        ("[a-zA-Z0-9_]+", r"\w+"),
        ("[a-zA-Z0-9_$-]+", r"\w+"),
        ("[a-zA-Z_][a-zA-Z0-9_]*", r"[a-zA-Z_]\w*"),
        ("[a-zA-Z_][a-zA-Z0-9_]*", r"[^\W\d]\w*"),
        ("[a-zA-Z_][a-zA-Z0-9_]*", r"\p{XID_Start}\p{XID_Continue}*"),
        ("[a-zA-Z_]+", r"(?i)\p{L}+"),
        (r"[\x00-\x7F]+", "(?s)."),
        (r"[\x00-\x7F]+", r"[^\n]+"),
        ("[a-zA-Z]+", "(?i)[а-я]+"),
        ("[a-zA-Z]+", "(?i)[a-zé]+"),
        ("[a-zA-Z]+", "ſ"),
        ("[a-zA-Z]+", "(?i)[uµ]s"),
        ("[0-9]+", r"\d+"),
        ("[0-9a-z]+", "[0-9٠-٩]+"),
        (r"[ \t\r\n]+", r"\s+"),
        ("#[a-zA-Z0-9_]+", r"#\w+"),
        (r#""[\x00-!#-\x7F]*""#, r#""[^"]*""#),
        ("[a-z]+", "(?i)select"),
    ] {
        assert_quiet(&format!("Above regex({above:?})\nBelow regex({below:?})"));
    }
    assert_quiet(r#"Word regex("[a-zA-Z]+")] #[regex("(?i)ask")"#);
    let elsewhere = r#"Word regex("[a-zA-Z]+")
        Ask regex("(?i)ask", state(*))"#;
    assert_eq!(warnings("states(A)", elsewhere), [""; 0]);
}

#[test]
fn rules_that_a_longer_match_beats() {
    for (short, long) in [(r"a\B", r"\w+"), (r"-\b", r"-\w+"), (r"a\B", r"a\w\b|a\w\w")] {
        let rules = |more| format!("Short regex({short:?}{more})\nLong regex({long:?})");
        let warning = &warnings("", &rules(""))[0];
        assert!(warning.starts_with("this rule for `Short` never wins:"), "{warning}");
        assert!(warning.lines().nth(1).unwrap().ends_with("is taken by `Long`"), "{warning}");
        assert_eq!(warnings("", &rules(", allow(shadowed)")), [""; 0]);
    }
    assert!(warning("Short regex(r\"a\\B\")\nLong regex(r\"\\w+\")").contains("`followed_by`"));
    let cured = r#"Short regex(r"a\B", followed_by = r"\w+")
        Long regex(r"\w+")"#;
    assert_eq!(warnings("", cured), [""; 0]);
    let in_ascii = warnings("", "Short regex(r\"a\\B\")\nLong regex(\"[a-zA-Z0-9_]+\")");
    assert!(in_ascii[0].contains("never wins before ASCII text"));

    for (short, long) in [
        (r"a\B", "[a-z]+"),
        (r"a\B", r"a\w\w"),
        (r"a\B", r"a\w$"),
        ("'[^']*", "'[^']*'"),
        ("a", "(?s).+"),
    ] {
        assert_quiet(&format!("Short regex({short:?})\nLong regex({long:?})"));
    }
}

#[test]
fn a_rule_that_hides_many_is_reported_once() {
    let rules = |keywords: &[&str], more: &str| {
        let keywords =
            keywords.iter().map(|word| format!("{word} token({word:?}, ignore(case))\n"));
        format!("Name regex(\"[a-zA-Z]+\"{more})\n{}", String::from_iter(keywords))
    };
    let warning = warning(&rules(&["Select", "Key"], ""));
    assert!(warning.starts_with("this rule for `Name` hides 2 rules: `Select` and `Key`"));
    assert!(warning.contains("give this rule `priority = -1`"));

    let mixed = ["Select", "From", "Key", "Where"];
    let errors = errors("", &variants(&rules(&mixed, "")));
    assert!(errors.len() == 1 && errors[0].contains("`Name` hides 4 rules"), "{errors:?}");
    assert_quiet(&rules(&mixed, ", priority = -1"));
}

#[test]
fn the_rules_below_a_demoted_one_go_down_with_it() {
    let rules = |more| {
        variants(&format!(
            r#"Name regex("[a-z]+"{more})
               Glob regex("[a-z*]+"{more})
               If token("if")
               Do token("do")
               Plus token("+")
               Other regex("."{more})"#
        ))
    };
    let [error] = &errors("", &rules(""))[..] else { panic!() };
    assert!(error.contains("`priority = -1` to `Glob`") && !error.contains("`Plus`"), "{error}");
    assert!(error.contains("`priority = -1` to `Other`"), "{error}");
    assert_eq!(errors("", &rules(", priority = -1")), [""; 0]);
}

#[test]
fn no_priority_is_suggested_for_a_repeated_rule() {
    let errors = errors("", r#"#[token("a")] A, #[regex("[a]")] B, #[token("a")] C"#);
    assert_eq!(errors.len(), 2);
    assert!(errors.iter().all(|it| it.contains("remove one") && !it.contains("priority")));
}
