//! What both derives refuse, and what ours says about it.

use crate::rustc::{Side, errors};

/// What follows `#[derive(Logos)]`, and a part of the message.
const MISTAKES: &[(&str, &str)] = &[
    (
        r#"enum T { #[regex("[a-z]")] A, #[regex("[x]")] B }"#,
        "this rule for `B` ties with one for `A`: both have priority 2\nnote: both match \"x\"\n\
         help: give the one that should win `priority = 3`",
    ),
    (r#"enum T { #[token("a")] #[regex("a|b")] A }"#, "ties with another rule for `A`"),
    (r#"#[logos(skip "a$")] enum T { #[token("a")] A }"#, "ties with one for `skip`"),
    (r#"enum T { #[regex("a*")] A, #[regex("a?")] B }"#, "both match \"a\""),
    (r#"enum T { #[regex("a*$")] A }"#, "starts with an anchor"),
    (r#"enum T { #[regex("a?^b")] A }"#, "starts with an anchor"),
    (r#"enum T { #[regex(r"a\b")] A }"#, "Unicode word boundary"),
    (r#"enum T { #[regex(r"(?-u:\xFF)")] A }"#, "add `#[logos(utf8 = false)]`"),
    (r#"#[logos(utf8 = true)] enum T { #[token(b"\xFF")] A }"#, "can match invalid UTF-8"),
    (r#"#[logos(source = str)] enum T { #[token(b"\xFF")] A }"#, "can match invalid UTF-8"),
    ("#[logos(source = str, utf8 = false)] enum T {}", "`source` and `utf8` disagree"),
    ("#[logos(source = str, source = str)] enum T {}", "`source` is given twice"),
    (r#"#[logos(compare_with = "0.14")] enum T {}"#, "write `compare_with = \"0.13\"`"),
    (r#"enum T { #[regex("(")] A }"#, "unclosed group"),
    (r#"enum T { #[regex("(?&a)")] A }"#, "as in `#[logos(subpattern a = \"...\")]`"),
    (r#"#[logos(subpattern a = "a", subpattern a = "b")] enum T {}"#, "`a` is defined twice"),
    (r#"enum T { #[token('a')] A }"#, "expected a pattern"),
    (r#"enum T { #[token("a", priority = -1)] A }"#, "a whole number from 0 up"),
    (r#"enum T { #[token("a", prioirty = 1)] A }"#, "did you mean `priority`?"),
    (r#"enum T { #[token("a", ignore(space))] A }"#, "only case can be ignored"),
    (r#"enum T { #[token("a", ignore())] A }"#, "only case can be ignored"),
    (r#"enum T { #[token("a", ignore(case, ascii_case))] A }"#, "are both given"),
    (r#"enum T { #[token("a", skip, skip)] A }"#, "at most one callback"),
    (r#"enum T { #[token("a", |_| Skip)] A(u8) }"#, "cannot return"),
    (r#"#[logos(skip("a", |_| true))] enum T {}"#, "a callback in `skip` cannot return `bool`"),
    (r#"enum T { #[token("a")] A { a: u8 } }"#, "no field, or one without a name"),
    ("enum T { #[error] A }", "remove `#[error]`"),
    ("#[logos(source = String)] enum T {}", "no other `Source`"),
    (r#"#[logos(skip = "a")] enum T {}"#, "write `skip \" +\"`"),
    ("#[logos(extras = u8, extras = u8)] enum T {}", "`extras` is given twice"),
    ("#[logos(lifetime = 'a)] enum T {}", "the enum has no lifetime `'a`"),
    ("enum T<'a, 'b> { A(&'a &'b u8) }", "add `#[logos(lifetime = 'a)]`"),
    ("enum T<X> { A(X) }", "add `#[logos(type X = ...)]`"),
    ("enum T<const N: usize> {}", "const parameters"),
];

#[test]
fn each_mistake_is_refused_by_both() {
    let items = Vec::from_iter(MISTAKES.iter().map(|(item, _)| format!("#[derive(Logos)] {item}")));
    let [theirs, ours] = [Side::Peer, Side::Ours].map(|side| errors(side, &items));
    for (index, (item, expected)) in MISTAKES.iter().enumerate() {
        assert!(theirs.contains_key(&index), "logos accepts {item}");
        let message = ours.get(&index).expect(item);
        assert!(message.contains(expected), "{item}: {message}");
    }
}

/// Such a callback is recognised by its spelling, and never called.
#[test]
fn another_function_called_logos_skip_is_refused() {
    let item = r#"mod logos { pub fn skip<T>(_: &mut ::logos::Lexer<super::T>) {} }
        #[derive(::logos::Logos)] enum T { #[token("a", logos::skip)] A }"#;
    let item = format!("mod inner {{ {} }}", item.replace('\n', " "));
    assert_eq!(errors(Side::Ours, &[item])[&0], "mismatched types");
}
