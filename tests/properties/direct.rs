//! The direct form of random grammars. It is generated code, so they are written out and compiled.

use crate::dynamic::automata::{Change, Finding, ScanId, Unit};
use crate::dynamic::{Compiled, install};
use crate::grammar::{Effect, Features, Grammar, Rule};
use crate::languages::{language, program};
use crate::naive::Naive;
use crate::regex_oracle::Oracle;
use crate::scan::{self, assert_same, items};
use crate::seeds;
use escargot::format::Message;
use fastrand::Rng;
use scanner_runtime::__private::Setup;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// Given a file of inputs, each a line of a grammar's number and bytes, it prints two lines for each:
/// the items of a slice, and of a stream in pieces.
const RUNNER: &str = include_str!("direct_runner.rs");

struct Case {
    seed: u64,
    compiled: &'static Compiled,
    /// Each with the items that it must give.
    inputs: Vec<(String, Vec<String>)>,
}

#[test]
fn generated_code_agrees_with_the_matcher_and_the_oracles() {
    let cases = Vec::from_iter(seeds(72).filter_map(|(seed, mut rng)| case(seed, &mut rng)));
    let mut forms = Vec::new();
    for cases in cases.chunks(120) {
        let output = run(cases);
        let mut lines = output.lines();
        forms.extend(lines.by_ref().take(cases.len()).map(String::from));
        for Case { seed, compiled, inputs } in cases {
            for (input, expected) in inputs {
                for way in ["slice", "stream"] {
                    let actual = lines.next().unwrap().split_terminator('\t').map(String::from);
                    let case = (seed, way, &compiled.grammar, input);
                    assert_same(&Vec::from_iter(actual), expected, case);
                }
            }
        }
    }
    for (form, least) in [("Code", 9), ("CodeAndTable", 20)] {
        let count = forms.iter().filter(|seen| *seen == form).count();
        assert!(count >= least, "only {count} grammars are {form}");
    }
}

fn case(seed: u64, rng: &mut Rng) -> Option<Case> {
    let (grammar, keywords) = match seed % 6 {
        0 => Some(language(rng)).map(|(grammar, keywords)| (grammar, Some(keywords)))?,
        1 | 2 => (Grammar::random(rng, Features::Plain), None),
        3 => (without_context(Grammar::random(rng, Features::All)), None),
        _ => (Grammar::random(rng, Features::All), None),
    };
    let compiled = install_as_the_macro_would(grammar)?;
    let grammar = &compiled.grammar;
    let (naive, mut oracle) = (Naive::new(grammar), (seed % 6 < 3).then(|| Oracle::new(grammar)));
    let inputs = [0, 1, 2, 4, 8, 15, 17, 30, 60, 120, 600].map(|length| {
        let input = match &keywords {
            Some(keywords) => program(rng, keywords, length),
            None => grammar.input(rng, length),
        };
        let observed = scan::slice(grammar.unit, input.as_bytes(), Setup::MATCHER);
        let verdict = match &mut oracle {
            Some(oracle) => Some(oracle.scan(&input)),
            None if length < 100 => naive.scan(&input, &items(&observed)),
            None => None,
        };
        verdict.inspect(|verdict| assert_same(&items(&observed), verdict, (seed, grammar, &input)));
        let show =
            |(item, span, _, state): scan::Observed| format!("{item:?} {span:?} {}", state.0);
        (input, observed.into_iter().map(show).collect())
    });
    Some(Case { seed, compiled, inputs: inputs.into() })
}

/// Keeps the scan states and callbacks, in a grammar that code may be able to scan alone.
fn without_context(mut grammar: Grammar) -> Grammar {
    let has_anchor = |rule: &Rule| {
        !regex_syntax::parse(&rule.pattern).unwrap().properties().look_set().is_empty()
    };
    for rule in &mut grammar.rules {
        (rule.followed_by, rule.not_followed_by) = (None, None);
        if has_anchor(rule) {
            (rule.pattern, rule.effect) = ("-+1".into(), Effect::BumpThroughSpace);
        }
    }
    grammar
}

/// Drops the rules that never win, and refuses a scan state with none.
fn install_as_the_macro_would(mut grammar: Grammar) -> Option<&'static Compiled> {
    loop {
        let has_rules = |state| grammar.rules.iter().any(|rule| rule.states.contains(&state));
        let compiled = install((0..grammar.scan_count).all(has_rules).then(|| grammar.clone())?)?;
        let mut losers = Vec::from_iter(compiled.findings.iter().map(|finding| match finding {
            Finding::MatchesNothing { rule } | Finding::Shadowed { rule, .. } => rule.0,
        }));
        if losers.is_empty() {
            return Some(compiled);
        }
        losers.sort();
        losers.dedup();
        losers.into_iter().rev().for_each(|loser| _ = grammar.rules.remove(loser));
    }
}

/// Each grammar's form on a line, and then what [`RUNNER`] prints for each input.
fn run(cases: &[Case]) -> String {
    let (mut source, mut inputs) = (RUNNER.to_owned() + "grammars! {\n", String::new());
    for (number, case) in cases.iter().enumerate() {
        source += &format!("g{number} {{\n{}}}\n", definition(&case.compiled.grammar));
        for (input, _) in &case.inputs {
            inputs.extend(
                [number].into_iter().chain(input.bytes().map(usize::from)).map(|n| format!("{n} ")),
            );
            inputs.push('\n');
        }
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("program.rs"), source + "}\n").unwrap();
    fs::write(folder.path().join("inputs"), inputs).unwrap();
    compile(folder.path());
    let mut program = Command::new(folder.path().join("program"));
    let ran = program.arg(folder.path().join("inputs")).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    String::from_utf8(ran.stdout).unwrap()
}

fn definition(grammar: &Grammar) -> String {
    let state = |&id: &usize| if id == 0 { "Initial".to_owned() } else { format!("S{id}") };
    let states = |ids: &[usize]| Vec::from_iter(ids.iter().map(state)).join(", ");
    let mut text = String::from("#[derive(Scanner)] #[scanner(direct)]\n");
    if grammar.unit == Unit::Byte {
        text += "#[scanner(bytes)]\n";
    }
    if grammar.scan_count > 1 {
        text +=
            &format!("#[scanner(states({}))]\n", states(&Vec::from_iter(1..grammar.scan_count)));
    }
    text += "pub enum Token {\n";
    for (id, rule) in grammar.rules.iter().enumerate() {
        let mut arguments = vec![format!("{:?}, state({})", rule.pattern, states(&rule.states))];
        arguments.extend(rule.followed_by.iter().map(|text| format!("followed_by = {text:?}")));
        arguments
            .extend(rule.not_followed_by.iter().map(|text| format!("not_followed_by = {text:?}")));
        arguments.extend(match rule.change {
            Change::Stay => None,
            Change::Begin(ScanId(id)) => Some(format!("begin = {}", state(&id))),
            Change::Push(ScanId(id)) => Some(format!("push = {}", state(&id))),
            Change::Pop => Some("pop".into()),
        });
        arguments.extend(match rule.effect {
            Effect::Emit => None,
            Effect::Skip => Some("skip".into()),
            Effect::BumpThroughSpace => Some("crate::bump_through_space".into()),
            Effect::KeepAsciiFirst => Some("crate::keep_ascii_first".into()),
        });
        text += &format!("#[regex({})] R{id},\n", arguments.join(", "));
    }
    text + "}\n"
}

fn compile(folder: &Path) {
    // This test is already built, so cargo only tells where the runtime is.
    let messages = escargot::CargoBuild::new().test("properties").current_release().exec().unwrap();
    let runtime = |message: escargot::Message| {
        let Message::CompilerArtifact(artifact) = message.decode().unwrap() else { return None };
        (artifact.target.name == "scanner_runtime").then(|| artifact.filenames[0].to_path_buf())
    };
    let runtime = messages.map(Result::unwrap).filter_map(runtime).last().unwrap();
    let built = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["program.rs", "--edition=2024", "-Awarnings"])
        .arg(format!("--extern=scanner_runtime={}", runtime.display()))
        .arg(format!("-Ldependency={}", env::current_exe().unwrap().with_file_name("").display()))
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
}
