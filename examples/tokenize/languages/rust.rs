//! Rust. Raw strings and nested comments are not regular, so callbacks find their ends.

use super::Language;
use scanner_runtime::{Lexer, Scanner};

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip = r"\p{Pattern_White_Space}+")]
#[scanner(subpattern(ident = r"[\p{XID_Start}_]\p{XID_Continue}*"))]
#[scanner(subpattern(digits = "[0-9][0-9_]*", exponent = "[eE][+-]?[0-9_]*"))]
#[scanner(subpattern(quoted = r#""([^"\\]|\\(?s:.))*"(?&ident)?"#))]
#[scanner(subpattern(character = r"'([^'\\\r\n]|\\.[0-9A-Fa-f_{}]*)'(?&ident)?"))]
#[scanner(subpattern(trivia = r"\s|//[^\r\n]*[\r\n]|/\*([^*]|\*+[^*/])*\*+/"))]
#[rustfmt::skip]
pub enum Rust {
    // Trailing context makes the `#` of a leading `#![attribute]` as long a match as a shebang.
    #[regex(r"\A#", followed_by = r"!(?&trivia)*\[[^\r\n]*")]
    #[token("#")] Hash,
    #[regex(r"\A#![^\r\n]*")] Shebang,
    #[regex(r"//[^\r\n]*")] LineComment,
    #[token("/*", block_comment)] BlockComment,

    #[token("as")] KwAs,
    #[token("async")] KwAsync,
    #[token("await")] KwAwait,
    #[token("break")] KwBreak,
    #[token("const")] KwConst,
    #[token("continue")] KwContinue,
    #[token("crate")] KwCrate,
    #[token("dyn")] KwDyn,
    #[token("else")] KwElse,
    #[token("enum")] KwEnum,
    #[token("extern")] KwExtern,
    #[token("false")] KwFalse,
    #[token("fn")] KwFn,
    #[token("for")] KwFor,
    #[token("if")] KwIf,
    #[token("impl")] KwImpl,
    #[token("in")] KwIn,
    #[token("let")] KwLet,
    #[token("loop")] KwLoop,
    #[token("match")] KwMatch,
    #[token("mod")] KwMod,
    #[token("move")] KwMove,
    #[token("mut")] KwMut,
    #[token("pub")] KwPub,
    #[token("ref")] KwRef,
    #[token("return")] KwReturn,
    #[token("self")] KwSelf,
    #[token("Self")] KwSelfType,
    #[token("static")] KwStatic,
    #[token("struct")] KwStruct,
    #[token("super")] KwSuper,
    #[token("trait")] KwTrait,
    #[token("true")] KwTrue,
    #[token("type")] KwType,
    #[token("unsafe")] KwUnsafe,
    #[token("use")] KwUse,
    #[token("where")] KwWhere,
    #[token("while")] KwWhile,

    #[regex("(?&ident)")] Ident,
    #[regex("r#(?&ident)")] RawIdent,
    #[regex("'(r#)?(?&ident)")] Lifetime,
    #[regex("(?&character)")] Char,
    #[regex("b(?&character)")] Byte,
    #[regex("(?&quoted)", unfinished = "unterminated string")] Str,
    #[regex("b(?&quoted)")] ByteStr,
    #[regex("c(?&quoted)")] CStr,
    #[regex("r#*\"", raw_string)] RawStr,
    #[regex("br#*\"", raw_string)] RawByteStr,
    #[regex("cr#*\"", raw_string)] RawCStr,

    // The point in `1..2` and `1.max(2)` is not part of the number.
    #[regex(r"(?&digits)\.", not_followed_by = r"[.\p{XID_Start}_]")]
    #[regex(r"(?&digits)(\.(?&digits)(?&exponent)?|(?&exponent))(?&ident)?")]
    #[regex(r"(?&digits)f(16|32|64|128)")] Float,
    #[regex("(?&digits)(?&ident)?")] Int,

    #[token("..=")] DotDotEq,
    #[token("...")] DotDotDot,
    #[token("<<=")] LtLtEq,
    #[token(">>=")] GtGtEq,
    #[token("::")] ColonColon,
    #[token("->")] MinusGt,
    #[token("=>")] EqGt,
    #[token("..")] DotDot,
    #[token("<<")] LtLt,
    #[token(">>")] GtGt,
    #[token("<=")] LtEq,
    #[token(">=")] GtEq,
    #[token("==")] EqEq,
    #[token("!=")] BangEq,
    #[token("&&")] AmpAmp,
    #[token("||")] PipePipe,
    #[token("*=")] StarEq,
    #[token("/=")] SlashEq,
    #[token("%=")] PercentEq,
    #[token("+=")] PlusEq,
    #[token("-=")] MinusEq,
    #[token("&=")] AmpEq,
    #[token("^=")] CaretEq,
    #[token("|=")] PipeEq,
    #[token("[")] LBracket,
    #[token("]")] RBracket,
    #[token("(")] LParen,
    #[token(")")] RParen,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token(".")] Dot,
    #[token("&")] Amp,
    #[token("*")] Star,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("~")] Tilde,
    #[token("!")] Bang,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("<")] Lt,
    #[token(">")] Gt,
    #[token("^")] Caret,
    #[token("|")] Pipe,
    #[token("?")] Question,
    #[token(":")] Colon,
    #[token(";")] Semi,
    #[token("=")] Eq,
    #[token(",")] Comma,
    #[token("@")] At,
    #[token("$")] Dollar,
}

impl Language for Rust {
    type Layout = ();
}

fn block_comment(lexer: &mut Lexer<Rust>) -> Result<(), &'static str> {
    let length = lexer.look_ahead(|rest| {
        let (bytes, mut depth, mut at) = (rest.as_bytes(), 1_usize, 0);
        while depth > 0 {
            (depth, at) = match bytes.get(at..at + 2)? {
                b"/*" => (depth + 1, at + 2),
                b"*/" => (depth - 1, at + 2),
                _ => (depth, at + 1),
            };
        }
        Some(at)
    });
    take(lexer, length);
    length.map(drop).ok_or("unterminated block comment")
}

fn raw_string(lexer: &mut Lexer<Rust>) -> Result<(), &'static str> {
    let close = format!("\"{}", "#".repeat(lexer.slice().matches('#').count()));
    if !lexer.bump_through(close) {
        take(lexer, None);
        return Err("unterminated raw string");
    }

    let starts_suffix = |first| first == '_' || unicode_ident::is_xid_start(first);
    if lexer.look_ahead(|rest| rest.chars().next()).is_some_and(starts_suffix) {
        let suffix =
            lexer.look_ahead(|rest| rest.find(|next| !unicode_ident::is_xid_continue(next)));
        take(lexer, suffix);
    }
    Ok(())
}

/// Adds `length` bytes to the token or, if a search found no end, all the rest.
fn take(lexer: &mut Lexer<Rust>, length: Option<usize>) {
    lexer.bump(length.unwrap_or_else(|| lexer.remainder().len()));
}
