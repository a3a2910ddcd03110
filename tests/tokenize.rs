//! The `tokenize` example, run as a program.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

static PROGRAM: LazyLock<PathBuf> =
    LazyLock::new(|| escargot::CargoBuild::new().example("tokenize").run().unwrap().path().into());

const SAMPLES: [(&str, &str); 4] = [
    ("c", include_str!("../examples/tokenize/samples/hello.c")),
    ("json", include_str!("../examples/tokenize/samples/order.json")),
    ("python", include_str!("../examples/tokenize/samples/greet.py")),
    ("rust", include_str!("../examples/tokenize/languages/rust.rs")),
];

fn spawn(arguments: &str) -> Child {
    let mut command = Command::new(&*PROGRAM);
    command
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The exit code, standard output and standard error.
fn run(arguments: &str, input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut child = spawn(arguments);
    // The program may stop before it has read this.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// The names of the tokens, which must be the same with `--stream`.
fn names(language: &str, input: impl AsRef<[u8]>) -> String {
    let result = run(&format!("--lang {language} -"), &input);
    assert_eq!(run(&format!("--lang {language} --stream -"), &input), result);
    assert_eq!((result.0, &*result.2), (0, ""));
    Vec::from_iter(result.1.lines().map(|line| line.split('\t').nth(1).unwrap())).join(" ")
}

#[test]
fn a_line_for_each_token() {
    let expected = "0..1\tLBracket\t\"[\"\n2..8\tStr\t\"\\\"é\\\\n\\\"\"\n8..9\tRBracket\t\"]\"\n";
    assert_eq!(run("--lang json -", r#"[ "é\n"]"#), (0, expected.into(), "".into()));
}

#[test]
fn the_extension_tells_the_language() {
    assert_eq!(
        run("--count examples/tokenize/samples/order.json", ""),
        (0, "31\n".into(), "".into())
    );
}

#[test]
fn errors_are_placed_and_scanning_goes_on() {
    let errors = "-:2:2: unexpected character `@\\u{1b}`\n-:2:7: unterminated comment `/* c`\n";
    assert_eq!(run("--lang c --count -", "a\r\n @\x1Bb; /* c"), (1, "3\n".into(), errors.into()));
}

#[test]
fn misuse_is_explained() {
    for (arguments, cause) in [
        ("-", "give --lang"),
        ("--lang go -", "unknown language"),
        ("--stream --color a.c", "--stream"),
        ("--fast a.c", "--fast"),
        ("missing.c", "missing.c: "),
    ] {
        let (code, output, errors) = run(arguments, "");
        assert!(code == 2 && output.is_empty() && errors.contains(cause), "{arguments}: {errors}");
    }
}

#[test]
fn files_as_people_save_them() {
    for (language, text) in SAMPLES {
        let expected = names(language, text);
        let marked = format!("\u{FEFF}{text}");
        let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
        let texts = [
            marked.clone(),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.trim_end().into(),
        ];
        for variant in texts
            .map(String::into_bytes)
            .into_iter()
            .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
        {
            assert_eq!(names(language, variant), expected, "{language}");
        }
        assert_eq!(names(language, ""), "");
    }
}

#[test]
fn other_encodings_are_named_with_the_place() {
    for mode in ["--lang c -", "--lang c --stream -"] {
        let (code, _, errors) = run(mode, b"a\n/* caf\xE9 */");
        assert!(
            code == 1 && errors.contains("-:2:7: invalid UTF-8") && errors.contains("code page"),
            "{errors}"
        );
        let (code, _, errors) = run(mode, b"\xFF\xFEa\0 \0\x00\xD8");
        assert_eq!((code, &*errors), (1, "-:1:3: invalid UTF-16LE\n"));
        assert!(run(mode, b"a\0b\0").2.contains("UTF-16 with no byte-order mark"));
    }
}

#[test]
fn python_lines_and_blocks() {
    let source = "if a:\n\n  # c\n\tb = (1,\n2)\n\tif b: \\\n  c\n\t\t'''\n'''\nd";
    let expected = "KwIf Ident Colon Newline Comment Indent Ident Eq LParen Number Comma Number RParen Newline \
        KwIf Ident Colon Ident Newline Indent Str Newline Dedent Dedent Ident Newline";
    assert_eq!(names("python", source), expected);
    assert_eq!(
        names("python", r#"Rb'' fR"" u'' BR'''a''''' ur''"#),
        "Str Str Str Str Str Ident Str Newline"
    );
    assert_eq!(
        run("--lang python --count -", "a\n  b\n c").2,
        "-:3:2: this line is not aligned with any open block\n"
    );
    assert!(
        run("--lang python -", "'''a\nb").2.starts_with("-:1:1: unterminated triple-quoted string")
    );
}

#[test]
fn color_keeps_the_text_and_disarms_escapes() {
    let expected = "\x1B[35mint\x1B[0m a = \x1B[32m\"\\u{1b}[2J\"\x1B[0m;\x1B[90m // b\n\x1B[0m";
    assert_eq!(
        run("--lang c --color -", "int a = \"\x1B[2J\"; // b\n"),
        (0, expected.into(), "".into())
    );
    assert_eq!(run("--lang c -", "'\u{9B}\u{202E}'").1, "0..7\tChar\t\"'\\u009b\\u202e'\"\n");
}

#[test]
fn a_stream_answers_at_once_and_a_closed_pipe_ends_it_quietly() {
    let mut child = spawn("--lang json --stream -");
    let (mut input, mut line) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"[").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "0..1\tLBracket\t\"[\"\n");
    while input.write_all(b"1,").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
