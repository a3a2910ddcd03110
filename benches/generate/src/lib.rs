//! Writes each grammar out for every lexer, so that all are timed on the same rules.

mod c_lexers;
mod notation;
mod rust_lexers;

use rust_lexers::{Callbacks, Nesting, Strings};
use std::path::PathBuf;
use std::{env, fs};

#[derive(Clone)]
struct Rule {
    name: String,
    kind: Kind,
    pattern: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Token,
    Regex,
    Skip,
}

/// With these the C grammar has over 256 states, and so a table of 16-bit cells.
const CPP_KEYWORDS: &str = "alignas alignof asm bool catch class concept const_cast consteval \
    constexpr constinit decltype delete dynamic_cast explicit export false friend mutable namespace \
    new noexcept nullptr operator private protected public reinterpret_cast requires static_assert \
    static_cast template this thread_local throw true try typeid typename using virtual";

const C: &str = include_str!("../../grammars/c.rules");
const JSON: &str = include_str!("../../grammars/json.rules");
const PROSE: &str = include_str!("../../grammars/prose.rules");
const RUST: &str = include_str!("../../grammars/rust.rules");

/// Writes the enums of Scanner and logos, and by themselves those whose builds are timed.
pub fn for_program() {
    write("logos.rs", &enums(rust_lexers::logos));
    write("scanner.rs", &enums(rust_lexers::scanner));
    let nested = [("ByRules", Nesting::ByRules), ("ByCallbacks", Nesting::ByCallbacks)]
        .map(|(name, nesting)| rust_lexers::with_templates(name, &parse(C), nesting));
    write("templates.rs", &nested.concat());
    let derive = "scanner_runtime::Scanner, Clone, Copy)]";
    let direct = format!("{derive} #[scanner(direct)]");
    write("direct.rs", &enums(rust_lexers::scanner).replace(derive, &direct));
    write("scanner_rust.rs", &rust_lexers::scanner("Rust", &parse(RUST), Strings::Whole));
    write("logos_rust.rs", &rust_lexers::logos("Rust", &parse(RUST), Strings::Whole));
}

/// Writes the lexers of logos and lexgen, and builds those of re2c and flex.
pub fn for_peers() {
    write("logos.rs", &enums(rust_lexers::logos));
    write("lexgen.rs", &rust_lexers::lexgen(&parse(JSON)));
    c_lexers::build(&out(), &[("c", &parse(C)), ("json", &parse(JSON))]);
}

/// Writes the C and JSON enums of Scanner and logos.
pub fn for_webassembly() {
    let both = |tokens: fn(&str, &[Rule], Strings) -> String| {
        tokens("C", &parse(C), Strings::Whole) + &tokens("Json", &parse(JSON), Strings::Whole)
    };
    write("logos.rs", &both(rust_lexers::logos));
    write("scanner.rs", &both(rust_lexers::scanner));
}

fn enums(tokens: fn(&str, &[Rule], Strings) -> String) -> String {
    let [c, json, prose, rust] = [C, JSON, PROSE, RUST].map(parse);
    let cpp = with_keywords(&c, CPP_KEYWORDS);
    let grammars = [
        ("C", &c, Strings::Whole),
        ("CTwin", &c, Strings::Whole),
        ("CBump", &c, Strings::Bump),
        ("CStates", &c, Strings::States),
        ("Cpp", &cpp, Strings::Whole),
        ("Json", &json, Strings::Whole),
        ("JsonTwin", &json, Strings::Whole),
        ("JsonBump", &json, Strings::Bump),
        ("JsonStates", &json, Strings::States),
        ("Prose", &prose, Strings::Whole),
        ("Rust", &rust, Strings::Whole),
    ];
    let enums = grammars.map(|(name, rules, strings)| tokens(name, rules, strings));
    let with_callbacks = |name, field, callback| {
        rust_lexers::with_callbacks(&enums[0], &c, Callbacks { name, field, callback })
    };
    enums.concat()
        + &rust_lexers::with_fields(&enums[0])
        + &rust_lexers::with_cheap_callbacks(&enums[0], &c)
        + &with_callbacks("CSlices<'s>", "&'s str", "|l| l.slice()")
        + &with_callbacks("CLengths", "usize", "|l| l.slice().len()")
}

fn out() -> PathBuf {
    PathBuf::from(env::var_os("OUT_DIR").expect("called from a build script"))
}

fn write(name: &str, text: &str) {
    // The grammars are compiled in, and a change to this crate reruns the script anyway.
    println!("cargo::rerun-if-changed=build.rs");
    fs::write(out().join(name), text).unwrap();
}

fn parse(text: &str) -> Vec<Rule> {
    let rule = |line: &str| {
        let (name, kind, pattern) = match line.split('\t').collect::<Vec<_>>()[..] {
            [name, "token", pattern] => (name, Kind::Token, pattern),
            [name, "regex", pattern] => (name, Kind::Regex, pattern),
            [name, "skip", pattern] => (name, Kind::Skip, pattern),
            _ => panic!("not a rule: {line}"),
        };
        Rule { name: name.into(), kind, pattern: pattern.into() }
    };
    text.lines().filter(|line| !line.starts_with('#')).map(rule).collect()
}

fn with_keywords(rules: &[Rule], words: &str) -> Vec<Rule> {
    let keyword = |(index, word): (usize, &str)| Rule {
        name: format!("Kw{index}"),
        kind: Kind::Token,
        pattern: word.into(),
    };
    words.split(' ').enumerate().map(keyword).chain(rules.iter().cloned()).collect()
}

/// Each rule with its token's number, which counts the rules that are not skipped.
fn numbered(rules: &[Rule]) -> impl Iterator<Item = (&Rule, Option<usize>)> {
    let mut numbers = 0..;
    rules.iter().map(move |rule| (rule, (rule.kind != Kind::Skip).then(|| numbers.next().unwrap())))
}
