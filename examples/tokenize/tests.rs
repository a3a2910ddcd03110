//! Each rule of each language, on its own samples.

use crate::dialects::InDialect;
use crate::languages::{
    Language, c::C, javascript::JavaScript, json::Json, python::Python, rust::Rust,
};
use crate::sql::{Sql, SqlDialect};
use scanner_runtime::__private::ScanId;
use scanner_runtime::{Lexer, Rule, ScanState};

/// Whether `lexer`, with one state pushed so that it can pop, takes all its text as the rule's.
fn wins<L: Language>(rule: Rule, mut lexer: Lexer<L>, state: ScanId) -> bool {
    lexer.push_state(ScanState::from_id(state));
    let (whole, explanation) = (0..lexer.source().len(), lexer.explain().to_string());
    let head = explanation.lines().find(|line| line.starts_with("0..")).unwrap();
    let is_told = head.starts_with(&format!("{whole:?} "))
        && head.contains(&format!("\"  {}  ", rule.name()));
    match lexer.next() {
        // The lexer does not show which rule has skipped, held or refused a text.
        _ if matches!(rule.name(), "skip" | "more" | "reject") => is_told,
        _ if explanation.contains("its callback would run") => is_told,
        Some(Ok(token)) => {
            is_told && format!("{token:?}").ends_with(rule.name()) && lexer.span() == whole
        }
        _ => false,
    }
}

/// `states` are the table's numbers for the scan states.
fn check<L: InDialect>(states: &[u16], need_context: &[&str]) {
    let mut without_samples = Vec::new();
    for rule in L::inspect().rules() {
        without_samples.extend(rule.sample(0).is_none().then_some(rule.name()));
        for text in (0..if rule.is_literal() { 2 } else { 40 }).filter_map(|it| rule.sample(it)) {
            let text = String::from_utf8(text).unwrap();
            let is_won = states.iter().map(|&id| ScanId(id)).any(|state| {
                let lexer = |dialect| L::lexer_in(L::lexer(&text), dialect);
                [SqlDialect::Postgres, SqlDialect::MySql]
                    .into_iter()
                    .any(|it| wins(rule, lexer(it), state))
            });
            assert!(is_won, "{rule:?}: {text:?}\n{}", L::inspect().explain(&text));
        }
    }
    assert_eq!(without_samples, need_context);
}

#[test]
fn each_sample_is_won_whole_by_its_rule() {
    check::<C>(&[0], &[]);
    check::<JavaScript>(&[0, 1, 2, 3], &[]);
    check::<Json>(&[0], &[]);
    // At the start of a line, `Margin` takes the spaces.
    check::<Python>(&[0], &["skip"]);
    check::<Rust>(&[0], &["Hash"]);
    check::<Sql>(&[0, 2, 4], &["Number", "Nchar"]);
}
