//! The code that the direct form writes. The top-level tests cover what it does.

use super::expand;
use crate::derive;
use proc_macro2::TokenStream;

/// Less what `rustfmt` adds or removes.
fn bare(code: &TokenStream) -> String {
    code.to_string().replace("b','", "COMMA").replace([' ', ',', '{', '}'], "")
}

#[test]
fn the_manual_shows_the_real_expansion() {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/direct.md");
    let page = std::fs::read_to_string(page).unwrap();
    let between = |from, to| page.split_once(from).unwrap().1.split_once(to).unwrap().0;
    let input = syn::parse_str(between("use scanner_runtime::Scanner;", "assert!")).unwrap();
    let shown = bare(&between("```rust,ignore", "```").parse().unwrap());
    let written = bare(&derive(&input));
    assert!(shown.contains("'token:loop") && written.contains(&shown), "{written}");
}

fn code_states(variants: &str) -> (usize, String) {
    let output = expand("direct", variants).unwrap();
    (output.matches("__text . take").count(), output)
}

#[test]
fn many_keywords_are_left_to_their_hash() {
    let word = |id: usize| {
        String::from_iter([id % 26, id / 26, id % 7].map(|at| (b'a' + at as u8) as char))
    };
    let keywords = (0..600).map(|id| format!("#[token({:?}, ignore(case))] K{id},", word(id)));
    let (count, output) =
        code_states(&(keywords.collect::<String>() + r#"#[regex("[a-zA-Z]+")] Name"#));
    assert!(count <= 96 && output.contains("keyword_or_word"), "{count}");
}

#[test]
fn the_code_of_a_large_automaton_is_bounded() {
    let (count, output) = code_states(r#"#[regex("[ab]*a[ab]{9}c")] Late"#);
    assert!((48..=96 + 16).contains(&count) && output.contains("CodeAndTable"), "{count}");
}
