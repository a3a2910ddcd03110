//! `unescape = c`, against a C compiler. `CC` names one other than `cc`.

use fastrand::Rng;
use scanner_runtime::Scanner;
use std::collections::BTreeSet;
use std::path::Path;
use std::process::{Command, Output};

#[derive(Scanner)]
enum Token {
    #[regex("(?s)\"(.*)\"", group = 1, unescape = c)]
    Bytes(Vec<u8>),
}

/// No digit completes a `\u` below U+00A0, which C17 forbids and C23 allows.
const PIECES: &str = r#"a|g|7|8|F|é|😀| |fifteen letters|\"|\'|\?|\\|\a|\b|\f|\n|\r|\t|\v|\0|\17|\377|\400|\x|\x7|\xfF|\x000041|\u00e9|\uD7FF|\ud800|\u20A|\U0001F600|\U0010FFFF|\U0001F60|\q|\8"#;

/// A literal, with line splices at random places.
fn literal(rng: &mut Rng) -> String {
    let pieces = Vec::from_iter(PIECES.split('|'));
    let text = String::from_iter((0..rng.usize(..6)).map(|_| pieces[rng.usize(..pieces.len())]));
    let mut splice = || ["\\\n", "\\\r\n"].get(rng.usize(..30)).copied().unwrap_or_default();
    format!("\"{}\"", String::from_iter(text.chars().map(|it| format!("{it}{}", splice()))))
}

/// Compiles a program that prints the bytes of each literal on a line. Each has a file name of its own.
fn compile(literals: &[&String], folder: &Path) -> Output {
    let mut source = String::from(
        "#include <stdio.h>\n\
         static void show(const char *text, size_t size) {\n\
             for (size_t at = 0; at + 1 < size; at++) printf(\"%02x\", (unsigned char)text[at]);\n\
             puts(\"\");\n\
         }\n\
         int main(void) {\n",
    );
    for (index, literal) in literals.iter().enumerate() {
        source +=
            &format!("#line 1 \"case{index}\"\n{{ char s[] = {literal}; show(s, sizeof s); }}\n");
    }
    std::fs::write(folder.join("main.c"), source + "}\n").unwrap();
    let mut compiler = Command::new(std::env::var_os("CC").unwrap_or("cc".into()));
    compiler.args(["-std=c17", "-pedantic", "main.c", "-o", "main"]).current_dir(folder);
    compiler.output().expect("a C compiler")
}

#[test]
#[ignore = "needs a C compiler"]
fn literals_are_decoded_and_refused_alike() {
    let (mut rng, folder) = (Rng::with_seed(1), tempfile::tempdir().unwrap());
    let literals = Vec::from_iter((0..3000).map(|_| literal(&mut rng)));
    let decode = |literal: &str| Token::lexer(literal).next().unwrap().map(|Token::Bytes(it)| it);
    let (good, bad): (Vec<_>, Vec<_>) = literals.iter().partition(|it| decode(it).is_ok());
    assert!(good.len() > 1000 && bad.len() > 500);

    let compiled = compile(&good, folder.path());
    assert_eq!(String::from_utf8_lossy(&compiled.stderr), "");
    let printed = Command::new(folder.path().join("main")).output().unwrap().stdout;
    let lines = Vec::from_iter(str::from_utf8(&printed).unwrap().lines());
    assert_eq!(lines.len(), good.len());
    for (literal, line) in good.iter().zip(lines) {
        let ours = String::from_iter(decode(literal).unwrap().iter().map(|it| format!("{it:02x}")));
        assert_eq!(ours, line, "{literal:?}");
    }

    // In small batches, since clang stops after 20 errors.
    for batch in bad.chunks(4).take(100) {
        let messages = String::from_utf8_lossy(&compile(batch, folder.path()).stderr).into_owned();
        let refused = BTreeSet::from_iter(messages.lines().filter_map(|it| it.split(':').next()));
        for (index, literal) in batch.iter().enumerate() {
            assert!(refused.contains(&*format!("case{index}")), "C accepts {literal:?}");
        }
    }
}
