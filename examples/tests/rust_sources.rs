//! The Rust scanner of `tokenize` against rustc's own lexer.

#[path = "../tokenize/languages/mod.rs"]
#[allow(dead_code, reason = "only one language is used")]
mod languages;

use languages::rust::Rust;
use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, strip_shebang, tokenize};
use scanner_runtime::Scanner;
use std::ops::Range;

type Tokens = Vec<(Option<Rust>, Range<usize>)>;

/// rustc's lexer has a token for each punctuation character and none for keywords.
fn ours(source: &str) -> Tokens {
    let mut tokens = Tokens::new();
    for (item, span) in Rust::lexer(source).spanned() {
        let token = item.unwrap_or_else(|error| panic!("{error} at {:?}", &source[span.clone()]));
        let is_keyword = (Rust::KwAs as u8..=Rust::KwWhile as u8).contains(&(token as u8));
        match token {
            _ if token == Rust::Hash || token as u8 > Rust::Int as u8 => {
                tokens.extend(span.map(|at| (None, at..at + 1)))
            }
            _ if is_keyword => tokens.push((Some(Rust::Ident), span)),
            Rust::Float => tokens.push((Some(Rust::Int), span)),
            _ => tokens.push((Some(token), span)),
        }
    }
    tokens
}

fn theirs(source: &str) -> Tokens {
    let mut at = strip_shebang(source).unwrap_or(0);
    let mut tokens = Tokens::from_iter((at > 0).then_some((Some(Rust::Shebang), 0..at)));
    for token in tokenize(&source[at..], FrontmatterAllowed::No) {
        let span = at..at + token.len as usize;
        at = span.end;
        let kind = match token.kind {
            TokenKind::Whitespace => continue,
            TokenKind::LineComment { .. } => Rust::LineComment,
            TokenKind::BlockComment { .. } => Rust::BlockComment,
            TokenKind::Ident | TokenKind::UnknownPrefix => Rust::Ident,
            TokenKind::RawIdent => Rust::RawIdent,
            TokenKind::Lifetime { .. }
            | TokenKind::RawLifetime
            | TokenKind::UnknownPrefixLifetime => Rust::Lifetime,
            TokenKind::Literal { kind, .. } => match kind {
                LiteralKind::Int { .. } | LiteralKind::Float { .. } => Rust::Int,
                LiteralKind::Char { .. } => Rust::Char,
                LiteralKind::Byte { .. } => Rust::Byte,
                LiteralKind::Str { .. } => Rust::Str,
                LiteralKind::ByteStr { .. } => Rust::ByteStr,
                LiteralKind::CStr { .. } => Rust::CStr,
                LiteralKind::RawStr { .. } => Rust::RawStr,
                LiteralKind::RawByteStr { .. } => Rust::RawByteStr,
                LiteralKind::RawCStr { .. } => Rust::RawCStr,
            },
            _ => {
                tokens.extend(span.map(|at| (None, at..at + 1)));
                continue;
            }
        };
        tokens.push((Some(kind), span));
    }
    tokens
}

#[track_caller]
fn assert_agree(source: &str, name: &str) {
    let (ours, theirs) = (ours(source), theirs(source));
    let difference = ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs);
    let text = difference.map(|((_, span), _)| &source[span.clone()]);
    assert_eq!((difference, ours.len()), (None, theirs.len()), "{name}: {text:?}");
}

#[test]
fn hard_cases() {
    for source in [
        r####"r"\" r#"a"b"# br###"a"##b"###suffix cr"é"_x r#fn r##"##"##"####,
        "/* a /* b */ c */ /**/ /*/ */ /***/ // d",
        r#"b"\"" c"a" "a"suffix b'\'' '\u{1F600}' '\\' 'é' 'a 'a' 'static 'r#fn '_ '"' "'""#,
        "1..2 1.max(2) 1. 1.e3 1._x 1.0.0 1e-3 1_f32 2.5E+1_0f64 0xFFu8 0x1e+1 0b1_0 t.0.1",
        "naïve 語_1 _ \u{200E}\u{85}x",
        "#!/usr/bin/env run\nfn",
        "#![no_std] fn",
        "#! /* a */ // b\n [no_std]",
    ] {
        assert_agree(source, source);
    }
    let numbers: Vec<_> = Rust::lexer("1 1. 1e3 1f32 0x1f32 1u8").flatten().collect();
    assert_eq!(numbers, [Rust::Int, Rust::Float, Rust::Float, Rust::Float, Rust::Int, Rust::Int]);
}

#[test]
fn every_source_file_of_every_dependency() {
    let host = ["--filter-platform".into(), "host-tuple".into()];
    let metadata = cargo_metadata::MetadataCommand::new().other_options(host).exec().unwrap();
    let (mut files, mut bytes) = (0, 0);
    for package in metadata.packages.iter().filter(|package| package.source.is_some()) {
        for entry in walkdir::WalkDir::new(package.manifest_path.with_file_name("")) {
            let path = entry.unwrap().into_path();
            if path.extension().is_some_and(|extension| extension == "rs") {
                // rustc does the same before its lexer runs.
                let source = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
                assert_agree(source.trim_start_matches('\u{FEFF}'), &path.to_string_lossy());
                (files, bytes) = (files + 1, bytes + source.len());
            }
        }
    }
    println!("{files} files, {bytes} bytes");
    assert!(files > 1000);
}
