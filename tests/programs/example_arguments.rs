//! The short examples, given text that is not UTF-8.

#![cfg(unix)]

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

/// The exit code, standard output and standard error.
fn run(example: &str, arguments: &[&[u8]]) -> (i32, String, String) {
    let mut command = escargot::CargoBuild::new().example(example).run().unwrap().command();
    let output = command.args(arguments.iter().map(|it| OsStr::from_bytes(it))).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn a_bad_argument_is_an_error() {
    for example in ["classic", "json_parser", "pascal", "plotting"] {
        let (code, _, errors) = run(example, &[b"caf\xE9"]);
        assert!(code == 1 && errors.contains("UTF-8"), "{example}: {errors}");
    }
}

#[test]
fn json_parser_reads_a_file_and_places_its_bad_byte() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.json");
    let parse = || run("json_parser", &[b"--file", path.as_os_str().as_bytes()]);
    assert!(matches!(parse(), (1, _, errors) if errors.contains("a.json")));

    std::fs::write(&path, "\u{FEFF}\"café\"\r\n").unwrap();
    assert_eq!(parse(), (0, "Text(\n    \"café\",\n)\n".into(), "".into()));

    std::fs::write(&path, b"[\n\"caf\xE9\"]").unwrap();
    let expected = "error: invalid UTF-8; convert the text to UTF-8\n --> input:2:5\n  |\n\
        2 | \"caf\u{FFFD}\"]\n  |     ^\n";
    assert_eq!(parse(), (1, "".into(), expected.into()));
}
