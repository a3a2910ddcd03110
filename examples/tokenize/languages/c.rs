//! C preprocessing tokens, with the C89 keywords and `inline`.

use super::{Language, Layout, Piece};
use scanner_runtime::Scanner;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(subpattern(splice = r"\\(\r\n?|\n)"))]
#[scanner(subpattern(escape = r"\\.|(?&splice)"))]
#[scanner(skip = r"([ \t\r\n\x0B\x0C]|(?&splice))+")]
#[scanner(reject(r"/\*([^*]|\*+[^*/])*\**\z", "unterminated comment"))]
#[rustfmt::skip]
pub enum C {
    /// It does not get past [`WithoutComments`].
    #[regex(r"//([^\r\n]|(?&splice))*")]
    #[regex(r"/\*(?s:.)*?\*/")] Comment,

    #[token("auto")] KwAuto,
    #[token("break")] KwBreak,
    #[token("case")] KwCase,
    #[token("char")] KwChar,
    #[token("const")] KwConst,
    #[token("continue")] KwContinue,
    #[token("default")] KwDefault,
    #[token("do")] KwDo,
    #[token("double")] KwDouble,
    #[token("else")] KwElse,
    #[token("enum")] KwEnum,
    #[token("extern")] KwExtern,
    #[token("float")] KwFloat,
    #[token("for")] KwFor,
    #[token("goto")] KwGoto,
    #[token("if")] KwIf,
    #[token("inline")] KwInline,
    #[token("int")] KwInt,
    #[token("long")] KwLong,
    #[token("register")] KwRegister,
    #[token("return")] KwReturn,
    #[token("short")] KwShort,
    #[token("signed")] KwSigned,
    #[token("sizeof")] KwSizeof,
    #[token("static")] KwStatic,
    #[token("struct")] KwStruct,
    #[token("switch")] KwSwitch,
    #[token("typedef")] KwTypedef,
    #[token("union")] KwUnion,
    #[token("unsigned")] KwUnsigned,
    #[token("void")] KwVoid,
    #[token("volatile")] KwVolatile,
    #[token("while")] KwWhile,

    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")] Ident,
    #[regex(r"\.?[0-9]([A-Za-z0-9_.]|[eEpP][+-])*")] Number,
    #[regex(r"'([^'\\\r\n]|(?&escape))+'")] Char,
    #[regex(r#""([^"\\\r\n]|(?&escape))*""#)] Str,

    #[token("...")] DotDotDot,
    #[token("<<=")] LtLtEq,
    #[token(">>=")] GtGtEq,
    #[token("->")] MinusGt,
    #[token("++")] PlusPlus,
    #[token("--")] MinusMinus,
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
    #[token("##")] HashHash,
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
    #[token("#")] Hash,
}

impl Language for C {
    type Layout = WithoutComments;
}

/// Were comments skipped, `--stream --color` would have to keep any number of them for a token.
#[derive(Default)]
pub struct WithoutComments;

impl Layout<C> for WithoutComments {
    fn push(
        &mut self,
        piece: Piece<C>,
        emit: &mut impl FnMut(Piece<C>),
    ) -> Result<(), &'static str> {
        if piece.token != C::Comment {
            emit(piece);
        }
        Ok(())
    }
}
