//! The `tokenize` example, run as a program.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

static PROGRAM: LazyLock<PathBuf> =
    LazyLock::new(|| escargot::CargoBuild::new().example("tokenize").run().unwrap().path().into());

const SAMPLES: [(&str, &str); 4] = [
    ("c", include_str!("../../examples/tokenize/samples/hello.c")),
    ("json", include_str!("../../examples/tokenize/samples/order.json")),
    ("python", include_str!("../../examples/tokenize/samples/greet.py")),
    ("rust", include_str!("../../examples/tokenize/languages/rust.rs")),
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
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // The program may stop before it has read this.
        scope.spawn(move || _ = stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// [`run`] on standard input, which must give the same with `--stream`.
pub fn both_ways(options: &str, input: impl AsRef<[u8]>) -> (i32, String, String) {
    let result = run(&format!("{options} -"), &input);
    assert_eq!(run(&format!("{options} --stream -"), &input), result);
    result
}

/// The text of the last string, in a source that has no errors.
fn last_string(options: &str, input: impl AsRef<[u8]>) -> String {
    let (code, output, errors) = both_ways(options, input);
    assert_eq!((code, &*errors), (0, ""));
    let (_, text) = output.lines().rev().find_map(|line| line.split_once("\tStr\t")).unwrap();
    serde_json::from_str(text).unwrap()
}

pub fn names(language: &str, input: impl AsRef<[u8]>) -> String {
    let result = both_ways(&format!("--lang {language}"), input);
    assert_eq!((result.0, &*result.2), (0, ""));
    Vec::from_iter(result.1.lines().map(|line| line.split('\t').nth(1).unwrap())).join(" ")
}

#[test]
fn a_line_for_each_token() {
    let expected = "0..1\tLBracket\t\"[\"\n2..8\tStr\t\"\\\"é\\\\n\\\"\"\n8..9\tRBracket\t\"]\"\n";
    assert_eq!(run("--lang json -", r#"[ "é\n"]"#), (0, expected.into(), "".into()));
}

#[test]
fn explain_uses_the_dialect_and_disarms_escapes() {
    let (code, output, _) = run("--lang mysql --explain -", "select #\x1B[2J");
    assert_eq!(code, 0);
    assert!(output.contains("Ident matched the same text, and its priority -1 is below 0"));
    assert!(output.contains(r##"7..12  "#\u{1b}[2J"  LineComment"##), "{output}");
    assert_eq!(run("--lang c --explain -", b"\xFF").0, 2);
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
fn threads_count_and_report_as_a_stream_does() {
    for (language, text) in SAMPLES {
        // Blanks make it long enough to be shared out, at little cost.
        let text = [text, "`\n", &" ".repeat(20_000), "\n"].concat().repeat(110);
        let expected = both_ways(&format!("--lang {language} --count"), &text);
        assert_eq!(expected.0, 1);
        assert_eq!(run(&format!("--lang {language} --count --threads 3 -"), &text), expected);
    }
}

#[test]
fn misuse_is_explained() {
    for (arguments, cause) in [
        ("-", "give --lang"),
        ("--lang go -", "unknown language"),
        ("--count --color a.c", "only one"),
        ("--explain --stream a.c", "cannot go with"),
        ("--threads 2 a.c", "needs --count"),
        ("--count --stream --threads 2 a.c", "cannot go with --stream"),
        ("--count --threads 0 a.c", "from 1 to 1024"),
        ("--count --threads many a.c", "from 1 to 1024"),
        ("--encoding klingon a.c", "unknown encoding 'klingon'"),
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
fn a_mistake_in_json_is_one_error() {
    let words = "Infinity -Infinity NaN undefined True None nullable truefalse nul 01 1. .5 +1 1e \
        0x1F 1_000 1.2.3 $ref @type my-key naïveté <html> a/b 2*x “quoted”";
    let words = words.split(' ').map(|it| (it, "not a JSON value:"));
    for (mistake, message) in words.chain([
        ("@#", "unexpected character"),
        ("'a, b'", "single quotes around string"),
        (r#""C:\users, too""#, "bad escape or control character in string"),
        ("/* a, b */", "JSON has no comments:"),
        ("// a, b", "JSON has no comments:"),
    ]) {
        let expected = (1, "4\n".into(), format!("-:1:2: {message} `{mistake}`\n"));
        assert_eq!(both_ways("--lang json --count", format!("[{mistake}\n,1]")), expected);
    }
    let expected = (1, "1\n".into(), "-:1:2: JSON has no comments: `//a`\n".into());
    assert_eq!(both_ways("--lang json --count", "1//a"), expected);
}

#[test]
fn an_invisible_character_is_spelt_out() {
    let expected = "-:1:2: unexpected character `\\u{a0}\\u{200b}€`\n";
    assert_eq!(both_ways("--lang c", "a\u{A0}\u{200B}€").2, expected);
}

#[test]
fn names_in_any_script() {
    for language in ["c", "rust"] {
        assert_eq!(names(language, "naïveté 変数"), "Ident Ident");
    }
}

#[test]
fn python_declares_its_encoding() {
    for (head, text, expected) in [
        (&b"# coding: latin-1\n"[..], &b"\xE9\x80"[..], "é\u{80}"),
        (b"# caf\xE9 -*- coding: ISO_8859_1-unix -*-\r", b"\xE9", "é"),
        (b"#!/usr/bin/python\r\n# vim: set fileencoding=cp1252 :\r\n", b"\xE9\x80", "é€"),
        (b"\n \t#coding=koi8_r\n", b"\xD6", "ж"),
        (b"# coding: iso8859_15\n", b"\xA4", "€"),
        (b"# coding: 1251\n", b"\xE6", "ж"),
        (b"# coding: cp850\n", b"\x82", "é"),
        (b"# coding: mac_roman\n", b"\x8E", "é"),
        // Its second byte is a backslash in ASCII.
        (b"# coding: cp932\n", b"\x95\x5C", "表"),
        (b"# coding: utf8\n", b"\xC3\xA9", "é"),
        // None of these counts.
        (b"\xEF\xBB\xBF# coding: latin-1\n", b"\xC3\xA9", "é"),
        (b"\n\n# coding: latin-1\n", b"\xC3\xA9", "é"),
        (b"a # coding: latin-1\n", b"\xC3\xA9", "é"),
        (b"a\n# coding: latin-1\n", b"\xC3\xA9", "é"),
        (b"# coding:\n", b"\xC3\xA9", "é"),
    ] {
        let source = [head, b"'", text, b"'"].concat();
        assert_eq!(last_string("--lang python", source), format!("'{expected}'"));
    }
    assert_eq!(last_string("--lang c", "# coding: latin-1\n\"é\""), "\"é\"");
}

#[test]
fn a_wrong_declaration_is_named() {
    for name in ["uft-8", "utf-16"] {
        let (code, output, errors) =
            both_ways("--lang python --count", format!("\n# coding: {name}"));
        assert_eq!((code, &*output), (1, "1\n"));
        assert!(
            errors.starts_with(&format!("-:2:11: cannot read the file as `{name}`")),
            "{errors}"
        );
    }
    let (code, _, errors) = run("--lang python -", "# coding: ascii\n'é'");
    assert_eq!((code, &*errors), (1, "-:2:2: invalid ASCII\n"));
}

#[test]
fn the_encoding_can_be_given() {
    for (options, source) in [
        ("--lang json --encoding windows-1252", &b"\"\xE9\""[..]),
        ("--lang c --encoding IBM437", b"\"\x82\""),
        ("--lang rust --encoding utf-16be", b"\0\"\0\xE9\0\""),
        ("--lang python --encoding latin1", b"# coding: koi8-r\n\"\xE9\""),
        ("--lang json --encoding latin1", b"\xEF\xBB\xBF\"\xC3\xA9\""),
    ] {
        assert_eq!(last_string(options, source), "\"é\"", "{options}");
    }
    assert!(run("--lang c -", b"\xE9").2.contains("--encoding"));
    assert_eq!(both_ways("--lang c --encoding sjis", b"\n\x95").2, "-:2:1: invalid Shift_JIS\n");
    let (code, _, errors) = both_ways("--lang c", b"\xFF\xFE\0\0a\0\0\0");
    assert!(code == 2 && errors.contains("UTF-32"), "{errors}");
}

#[test]
fn a_stream_is_colored_like_a_file() {
    let without_colors = |text: &str| {
        let parts = text.split('\x1B').enumerate();
        String::from_iter(
            parts.map(|(at, it)| if at == 0 { it } else { it.split_once('m').unwrap().1 }),
        )
    };
    let comments = "/* é */ // b\r\n".repeat(20_000);
    for (language, text) in SAMPLES.into_iter().chain([("c", &*comments), ("json", "[é, 1] ")]) {
        let text = text.repeat(100_000 / text.len().max(100) + 1);
        let (_, colored, _) = both_ways(&format!("--lang {language} --color"), &text);
        assert!(colored != text && without_colors(&colored) == text, "{language}");
    }
    let (code, colored, _) = run("--lang c --color --stream -", b"a \xE9 b");
    assert_eq!((code, &*colored), (1, "a \x1B[4m\x1B[31m\u{FFFD}\x1B[0m b"));
}

#[test]
fn a_colored_stream_does_not_hoard_comments() {
    let mut child = spawn("--lang c --color --stream -");
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = std::sync::mpsc::channel();
    std::thread::spawn(move || BufReader::new(output).lines().for_each(|it| _ = sender.send(it)));
    input.write_all("// a\n".repeat(50_000).as_bytes()).unwrap();
    // The input is still open.
    let line = lines.recv_timeout(std::time::Duration::from_secs(300)).unwrap().unwrap();
    assert_eq!(line, "\x1B[90m// a");
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn javascript_tells_a_regex_from_a_division() {
    assert_eq!(names("js", "(a) / b /= /=[/]/g"), "LParen Ident RParen Slash Ident SlashEq Regex");
    assert_eq!(
        names("js", "if (a) /b/; a.if / 2"),
        "KwIf LParen Ident RParen Regex Semi Ident Dot KwIf Slash Number"
    );
    assert_eq!(both_ways("--lang js --count", "a = /'/").1, "3\n");
    assert!(
        both_ways("--lang js", "a = /[b\nc").2.contains("1:5: unterminated regular expression")
    );
}

#[test]
fn javascript_templates_nest() {
    let expected =
        "TemplateHead LBrace Ident Colon Template RBrace TemplateMiddle Regex TemplateTail RBrace";
    assert_eq!(names("js", "`$${{a: `$`}} ${/}/}$`}"), expected);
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

#[test]
fn sql_in_each_dialect() {
    let source = "SELECT ſelect, \"a\" iLike b # c\n/* /* */ unsigned */";
    let postgres = "KwSelect Ident Comma QuotedIdent KwIlike Ident Op Ident BlockComment";
    assert_eq!(names("postgres", source), postgres);
    let mysql =
        "KwSelect Ident Comma Str Ident Ident LineComment BlockComment KwUnsigned Star Slash";
    assert_eq!(names("mysql", source), mysql);
    assert_eq!(run("--lang mysql --count --threads 2 -", source).1, "11\n");
    assert_eq!(
        names("mysql", "1--1 -- a\n`b`<=>@c 2x--"),
        "Number Minus Minus Number LineComment QuotedIdent Op Variable Ident LineComment"
    );
    assert_eq!(names("sql", "$a$ $$ $a$<=-1..2"), "Str Le Minus Number DotDot Number");
}
