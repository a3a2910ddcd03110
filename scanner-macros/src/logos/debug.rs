//! What the feature `debug` of `scanner-logos` shows: the rules on standard error, and the
//! automaton in the files that `export_dir` names.

use super::grammar::{Grammar, Rule};
use super::priority::Priority;
use crate::automata::ranked::Vertex;
use crate::mistakes::Mistakes;
use quote::ToTokens;
use std::fmt::Write;
use std::path::PathBuf;
use std::{fs, io};
use syn::ext::IdentExt;

/// How many ranges an edge is labelled with.
const MOST_RANGES: usize = 8;

pub fn show(
    grammar: &Grammar,
    rules: &[&Rule],
    priorities: &[Priority],
    graph: &[Vertex],
    mistakes: &mut Mistakes,
) {
    let name = grammar.input.ident.unraw().to_string();
    eprintln!("`{name}` has {} DFA states, and these rules by priority:", graph.len());
    for (rule, Priority { current: priority, .. }) in rules.iter().zip(priorities) {
        let pattern = rule.arguments.pattern.to_token_stream().to_string();
        eprintln!("{priority:6}  {}  {}", rule.name(), pattern.replace(char::is_control, " "));
    }
    if let Some(path) = &grammar.options.export_dir
        && let Err(error) = export(path.value().into(), &name, rules, graph)
    {
        let help = "help: name a folder, or a `.dot` or `.mmd` file, that can be written";
        mistakes.add(path, format!("cannot export the automaton: {error}\n{help}"));
    }
}

fn export(path: PathBuf, name: &str, rules: &[&Rule], graph: &[Vertex]) -> io::Result<()> {
    let files = match path.extension() {
        Some(_) => vec![path],
        None => ["dot", "mmd"].map(|end| path.join(name.to_lowercase()).with_extension(end)).into(),
    };
    for file in files {
        let text = match file.extension().and_then(|extension| extension.to_str()) {
            Some("dot") => graphviz(rules, graph),
            Some("mmd") => mermaid(rules, graph),
            _ => return Err(io::Error::other("unknown format")),
        };
        file.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(file, text)?;
    }
    Ok(())
}

fn graphviz(rules: &[&Rule], graph: &[Vertex]) -> String {
    let mut text = String::from("digraph {\n    rankdir=LR\n");
    for (from, vertex) in graph.iter().enumerate() {
        _ = writeln!(text, "    n{from} [label=\"{}\"]", vertex_label(from, vertex, rules));
        for (to, ranges) in &vertex.edges {
            _ = writeln!(text, "    n{from} -> n{to} [label=\"{}\"]", edge_label(ranges));
        }
    }
    text + "}\n"
}

fn mermaid(rules: &[&Rule], graph: &[Vertex]) -> String {
    let mut text = String::from("flowchart LR\n");
    for (from, vertex) in graph.iter().enumerate() {
        _ = writeln!(text, "    n{from}[\"{}\"]", vertex_label(from, vertex, rules));
        for (to, ranges) in &vertex.edges {
            _ = writeln!(text, "    n{from} -->|\"{}\"| n{to}", edge_label(ranges));
        }
    }
    text
}

fn vertex_label(number: usize, vertex: &Vertex, rules: &[&Rule]) -> String {
    let names = vertex.accepts.iter().map(|rule| format!(" {}", rules[rule.0].name()));
    format!("{number}{}", String::from_iter(names))
}

/// All but letters and digits are in hexadecimal, so that nothing in a pattern becomes markup.
fn edge_label(ranges: &[(u32, u32)]) -> String {
    let spell = |unit: u32| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii_alphanumeric() => char::from(byte).into(),
        _ => format!("x{unit:02X}"),
    };
    let spell_range = |&(low, high): &(u32, u32)| match low == high {
        true => spell(low),
        false => format!("{}-{}", spell(low), spell(high)),
    };
    let mut parts: Vec<_> = ranges.iter().take(MOST_RANGES).map(spell_range).collect();
    parts.extend((ranges.len() > MOST_RANGES).then(|| "...".into()));
    parts.join(" ")
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    fn expansion(export_dir: &Path) -> String {
        let export_dir = export_dir.to_str().unwrap();
        let input = syn::parse_quote! {
            #[logos(export_dir = #export_dir)]
            enum MyToken { #[regex("\"[a-c]+")] Quoted }
        };
        crate::logos::derive(&input).to_string()
    }

    #[test]
    fn a_folder_gets_both_formats_and_a_file_its_own() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let read = |name: &str| fs::read_to_string(path(name)).unwrap();
        for name in ["both", "one/graph.mmd"] {
            assert!(!expansion(&path(name)).contains("compile_error"));
        }
        assert!(read("both/mytoken.dot").contains("n0 -> n1 [label=\"x22\"]"));
        assert!(read("both/mytoken.mmd").contains("n2[\"2 Quoted\"]\n    n2 -->|\"a-c\"| n2"));
        assert_eq!(read("one/graph.mmd"), read("both/mytoken.mmd"));
        assert!(expansion(&path("graph.txt")).contains("unknown format"));
    }
}
