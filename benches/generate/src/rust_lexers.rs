//! The token enums for Scanner, logos and lexgen.

use crate::notation::{self, Notation};
use crate::{Kind, Rule, numbered};

/// How a grammar takes its string literals.
#[derive(Clone, Copy, PartialEq)]
pub enum Strings {
    Whole,
    /// A callback finds the closing quote.
    Bump,
    /// The opening quote enters a state, or for logos another enum, that the closing one leaves.
    States,
}

const STRING_TEXT: &str = r#"r"([^\x22\\\n]|\\[\x00-\x7F])+""#;

pub fn scanner(name: &str, rules: &[Rule], strings: Strings) -> String {
    let mut text = String::from("#[derive(scanner_runtime::Scanner, Clone, Copy)]\n");
    for rule in rules.iter().filter(|rule| rule.kind == Kind::Skip) {
        text += &format!("#[scanner(skip = {:?})]\n", rule.pattern);
    }
    let mut variants = variants(rules, strings, |_| String::new());
    if strings == Strings::States {
        text += "#[scanner(states(InString))]\n";
        variants = variants.replace(r#"("\"")]"#, r#"("\"", push = InString)]"#);
        variants += &format!("#[state(InString)] #[regex({STRING_TEXT})] Text,\n");
        variants += "#[state(InString)] #[token(\"\\\"\", pop)] Close,\n";
    }
    format!("{text}pub enum {name} {{\n{variants}}}\n{}", token_impl(name, rules))
}

pub fn logos(name: &str, rules: &[Rule], strings: Strings) -> String {
    let mut text = String::from("#[derive(logos::Logos, Clone, Copy)]\n");
    for rule in rules.iter().filter(|rule| rule.kind == Kind::Skip) {
        text += &format!("#[logos(skip({:?}, allow_greedy = true))]\n", rule.pattern);
    }
    let variants = variants(rules, strings, |index| format!(", priority = {}", 1000 - index));
    text += &format!("pub enum {name} {{\n{variants}}}\n{}", token_impl(name, rules));
    if strings == Strings::States {
        let first = numbered(rules).filter_map(|(_, number)| number).count();
        text += &format!(
            "#[derive(logos::Logos, Clone, Copy)] pub enum {name}InString {{\n\
             #[regex({STRING_TEXT})] Text = {first}, #[token(\"\\\"\")] Close }}\n"
        );
    }
    text
}

/// Rewrites the C enum so that names and strings lend their text, and numbers have a callback.
pub fn with_fields(tokens: &str) -> String {
    let (definition, _) = tokens.split_once("impl ").unwrap();
    (definition.replace("enum C ", "enum CFields<'s> "))
        .replace(" Ident,", " Ident(&'s str),")
        .replace(" Str,", " Str(&'s str),")
        .replace(")] Number,", ", callback = |lexer| lexer.slice().len())] Number(usize),")
}

/// An enum, such as `CLengths`, in which every token but the keywords has a field and a callback.
pub struct Callbacks {
    pub name: &'static str,
    pub field: &'static str,
    pub callback: &'static str,
}

/// Rewrites the C enum in that way.
pub fn with_callbacks(tokens: &str, rules: &[Rule], callbacks: Callbacks) -> String {
    let Callbacks { name, field, callback } = callbacks;
    let (definition, _) = tokens.split_once("impl ").unwrap();
    let mut definition = definition.replace("enum C ", &format!("enum {name} "));
    let mut arms = String::new();
    for (rule, number) in numbered(rules) {
        let (variant, Some(number)) = (&rule.name, number) else { continue };
        if variant.starts_with("Kw") {
            arms += &format!("Self::{variant} => ({number}, 0),\n");
        } else {
            let with_field = format!(", callback = {callback})] {variant}({field}),");
            definition = definition.replace(&format!(")] {variant},"), &with_field);
            arms += &format!("Self::{variant}(it) => ({number}, harness::Field::length(it)),\n");
        }
    }
    format!("{definition}{}", field_impl(&name.replace("'s", "'_"), &arms))
}

/// Rewrites the C enum so that every rule has a cheap callback: it counts a line or a token, slices
/// a name or a string, or parses a number.
pub fn with_cheap_callbacks(tokens: &str, rules: &[Rule]) -> String {
    let (definition, _) = tokens.split_once("impl ").unwrap();
    let attribute = if tokens.contains("logos::") { "logos" } else { "scanner" };
    let lines = r#"skip("\n", callback = |l| l.extras.0 += 1)"#;
    let header = format!("#[{attribute}(extras = (u32, u32), {lines})] pub enum CCheap<'s> ");
    let mut definition =
        definition.replace(r"[ \\t\\r\\n", r"[ \\t\\r").replace("pub enum C ", &header);
    let mut arms = String::new();
    for (rule, number) in numbered(rules) {
        let (variant, Some(number)) = (&rule.name, number) else { continue };
        let (callback, field, pattern, length) = match variant.as_str() {
            "Ident" | "Str" => ("|l| l.slice()", "(&'s str)", "(text)", "text.len()"),
            "Number" => ("|l| l.slice().parse::<u32>().unwrap_or(0)", "(u32)", "(n)", "n as usize"),
            _ => ("|l| l.extras.1 += 1", "", "", "0"),
        };
        let with_callback = format!(", callback = {callback})] {variant}{field},");
        definition = definition.replace(&format!(")] {variant},"), &with_callback);
        arms += &format!("Self::{variant}{pattern} => ({number}, {length}),\n");
    }
    format!("{definition}{}", field_impl("CCheap<'_>", &arms))
}

/// How a grammar with templates changes its state.
#[derive(Clone, Copy)]
pub enum Nesting {
    ByRules,
    ByCallbacks,
}

/// The C enum with JavaScript's templates, which hold code in `${…}`. So each brace nests.
pub fn with_templates(name: &str, rules: &[Rule], nesting: Nesting) -> String {
    let push = |state: &str| match nesting {
        Nesting::ByRules => format!("push = {state}"),
        Nesting::ByCallbacks => format!("|l| l.push_state({name}State::{state})"),
    };
    let pop = match nesting {
        Nesting::ByRules => "pop",
        Nesting::ByCallbacks => "|l| l.pop_state()",
    };
    let (code, template) = (push("Initial"), push("Template"));
    let header = format!(
        r#"#[scanner(states(Template))] pub enum {name} {{
        #[token("`", {template})] #[token("`", state(Template), {pop})] Backtick,
        #[regex(r"[^`$]+|\$", state(Template))] Text,
        #[token("${{", state(Template), {code})] Substitution,"#
    );
    (scanner(name, rules, Strings::Whole))
        .replace(r#"token("{""#, &format!(r#"token("{{", {code}"#))
        .replace(r#"token("}""#, &format!(r#"token("}}", {pop}"#))
        .replace(&format!("pub enum {name} {{"), &header)
}

fn field_impl(name: &str, arms: &str) -> String {
    format!(
        "impl harness::TokenWithField for {name} {{\n\
         #[inline(always)] fn kind_and_length(self) -> (u8, usize) {{ match self {{ {arms} }} }} }}\n"
    )
}

pub fn lexgen(rules: &[Rule]) -> String {
    let rule = |(rule, number): (_, Option<usize>)| {
        let result = number.map(|number| format!(" = {number}")).unwrap_or_default();
        format!("{}{result},\n", notation::write(rule, Notation::Lexgen))
    };
    format!(
        "lexgen::lexer! {{ pub Json -> u8;\n{} }}",
        numbered(rules).map(rule).collect::<String>()
    )
}

fn variants(rules: &[Rule], strings: Strings, arguments: impl Fn(usize) -> String) -> String {
    let variant = |(index, rule): (usize, &Rule)| {
        let attribute = match (rule.name.as_str(), strings, rule.kind) {
            (_, _, Kind::Skip) => return String::new(),
            ("Str", Strings::Bump, _) => {
                r#"token("\"", |lexer| harness::string_length(lexer.remainder()).map(|n| lexer.bump(n)))"#.into()
            }
            ("Str", Strings::States, _) => r#"token("\"")"#.into(),
            (_, _, Kind::Token) => format!("token({:?}{})", rule.pattern, arguments(index)),
            (_, _, Kind::Regex) => format!("regex({:?}{})", rule.pattern, arguments(index)),
        };
        format!("#[{attribute}] {},\n", rule.name)
    };
    rules.iter().enumerate().map(variant).collect()
}

fn token_impl(name: &str, rules: &[Rule]) -> String {
    let arm = |rule: &Rule| {
        let group = match (rule.kind, rule.name.as_str(), rule.pattern.as_str()) {
            (Kind::Skip, ..) => return String::new(),
            (_, "Ident", _) => "Name",
            (Kind::Regex, ..) => "Literal",
            (_, name, _) if name.starts_with("Kw") => "Keyword",
            (_, _, "(" | "[" | "{") => "Open",
            (_, _, ")" | "]" | "}") => "Close",
            (_, _, "," | ";") => "Separator",
            _ => return String::new(),
        };
        format!("Self::{} => harness::Group::{group},\n", rule.name)
    };
    format!(
        "impl harness::Token for {name} {{\n\
         #[inline(always)] fn kind(self) -> u8 {{ self as u8 }}\n\
         #[inline(always)] fn group(self) -> harness::Group {{\n\
         #[allow(clippy::match_single_binding, unreachable_patterns)]\n\
         match self {{ {} _ => harness::Group::Operator }} }} }}\n",
        rules.iter().map(arm).collect::<String>()
    )
}
