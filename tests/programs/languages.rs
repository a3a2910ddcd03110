//! The scanners of `tokenize`, at the edges of their languages' specifications.

use crate::tokenize::{both_ways, names};

fn regex_count(source: &str) -> usize {
    names("js", source).split(' ').filter(|&name| name == "Regex").count()
}

/// `.ci/full javascript` gives the same file to acorn.
#[test]
fn javascript_slashes_in_every_context() {
    let module = "import 'a'\n/r/; import b from 'b'\n/r/; export { b }\n/r/; import.meta / 2 / 3; \
        export default function () {} /r/; export default {} / 2 / 3";
    for source in [include_str!("slashes.js"), module] {
        assert_eq!(regex_count(source), source.matches("/r/").count());
    }
}

#[test]
fn javascript_numbers() {
    let good = "0 010 08 09.5 089e1 0.0_1 1_0 1. .5 1.e1_0 0n 1_0n 0xA_Bn 0o7_7 0B1_0";
    assert_eq!(names("js", good), ["Number"; 15].join(" "));
    assert_eq!(names("js", "010.toString 1..a"), "Number Dot Ident Number Dot Ident");
    let bad = r"1__0 1_ 01n 08n 3in 0_1 08_1 1._0 1e_1 1e 1.5n 1e1n 0x 0x_1 0x1_ 0b2 0o18 010e1 1.a 1$ 1é 1\u0061";
    for number in bad.split(' ') {
        let error = format!("-:1:1: malformed number `{number}`\n");
        assert_eq!(both_ways("--lang js", number), (1, "".into(), error));
    }
}

#[test]
fn javascript_escapes_and_line_ends() {
    assert_eq!(names("js", "'\\x41\\u0041\\u{0010FFFF}\\q\\\r\n\u{2028}'"), "Str");
    for string in [r"'\x4'", r#""\u004""#, r"'\u{}'", r"'\u{110000}'"] {
        assert_eq!(
            both_ways("--lang js", string).2,
            format!("-:1:1: bad escape in string `{string}`\n")
        );
    }
    assert_eq!(names("js", "//\u{2028}a//\u{2029}b"), "LineComment Ident LineComment Ident");
}

#[test]
fn c_prefixes_numbers_and_digraphs() {
    assert_eq!(names("c", "L'a' u'a' U'a' u8'a' l'a'"), "Char Char Char Char Ident Char");
    assert_eq!(names("c", r#"L"" u"" U"" u8"" U8"""#), "Str Str Str Str Ident Str");
    assert_eq!(
        names("c", r"1'000 0x1p-3f 1é caf\u00e9 \U000000e9"),
        "Number Number Number Ident Ident"
    );
    let expected = "LBracket RBracket LBrace RBrace Hash HashHash ColonColon";
    assert_eq!(names("c", "<: :> <% %> %: %:%: ::"), expected);
}

#[test]
fn c_joins_lines_within_any_token() {
    let source = r#"int ab 1e+5 .5 u8"a\"" L'\'' <<= ... %:%: -> /* a */ b // c"#;
    for splice in ["\\\n", "\\\r\n"] {
        let spliced = String::from_iter(source.chars().map(|it| format!("{it}{splice}")));
        assert_eq!(names("c", spliced), names("c", source));
    }
}

#[test]
fn a_string_with_no_end_is_named() {
    for language in ["c", "js", "json", "python", "rust"] {
        let errors = both_ways(&format!("--lang {language}"), "\"a").2;
        assert_eq!(errors, "-:1:1: unterminated string `\"a`\n");
    }
}
