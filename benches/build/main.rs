//! Writes each grammar out for every lexer, so that all are timed on the same rules.

mod c_lexers;
mod notation;
mod rust_lexers;

use rust_lexers::Strings;
use std::path::PathBuf;
use std::{env, fs};

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub kind: Kind,
    pub pattern: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Token,
    Regex,
    Skip,
}

/// With these the C grammar has over 256 states, and so a table of 16-bit cells.
const CPP_KEYWORDS: &str = "alignas alignof asm bool catch class concept const_cast consteval \
    constexpr constinit decltype delete dynamic_cast explicit export false friend mutable namespace \
    new noexcept nullptr operator private protected public reinterpret_cast requires static_assert \
    static_cast template this thread_local throw true try typeid typename using virtual";

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let [c, json, rust] = ["c", "json", "rust"].map(read);
    let cpp = with_keywords(&c, CPP_KEYWORDS);
    let grammars = [
        ("C", &c, Strings::Whole),
        ("CBump", &c, Strings::Bump),
        ("CStates", &c, Strings::States),
        ("Cpp", &cpp, Strings::Whole),
        ("Json", &json, Strings::Whole),
        ("JsonBump", &json, Strings::Bump),
        ("JsonStates", &json, Strings::States),
        ("Rust", &rust, Strings::Whole),
    ];
    let write = |name: &str, text: String| fs::write(out.join(name), text).unwrap();
    type Writer = fn(&str, &[Rule], Strings) -> String;
    for (lexer, tokens) in
        [("scanner", rust_lexers::scanner as Writer), ("logos", rust_lexers::logos)]
    {
        let enums = grammars.map(|(name, rules, strings)| tokens(name, rules, strings));
        write(&format!("{lexer}.rs"), enums.concat() + &rust_lexers::with_fields(&enums[0]));
        write(&format!("{lexer}_rust.rs"), tokens("Rust", &rust, Strings::Whole));
    }
    write("lexgen.rs", rust_lexers::lexgen(&json));
    c_lexers::build(&out, &[("c", &c), ("json", &json)]);
}

fn read(name: &str) -> Vec<Rule> {
    let text = fs::read_to_string(format!("grammars/{name}.rules")).unwrap();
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
pub fn numbered(rules: &[Rule]) -> impl Iterator<Item = (&Rule, Option<usize>)> {
    let mut numbers = 0..;
    rules.iter().map(move |rule| (rule, (rule.kind != Kind::Skip).then(|| numbers.next().unwrap())))
}
