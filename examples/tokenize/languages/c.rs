//! The preprocessing tokens of C23, with the C89 keywords and `inline`.
//!
//! A backslash before a line end joins two lines anywhere, even within a token. `(?&j)` stands for
//! any number of such splices.

use super::{Language, Layout, Piece};
use scanner_runtime::{Lexer, Scanner};

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(subpattern(splice = r"\\(\r\n?|\n)", j = "(?&splice)*"))]
#[scanner(subpattern(escape = r"\\(?&j)[^\r\n]|(?&splice)", prefix = "((u(?&j)8|[uUL])(?&j))?"))]
#[scanner(subpattern(universal = r"\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}"))]
#[scanner(subpattern(start = r"[\p{XID_Start}_]|(?&universal)", part = r"\p{XID_Continue}|(?&universal)"))]
#[scanner(skip = r"([ \t\r\n\x0B\x0C]|(?&splice))+")]
#[scanner(reject(r"/(?&j)\*(?s:.)*?(\*(?&j)/|\z)", "unterminated comment"))]
#[rustfmt::skip]
pub enum C {
    /// It does not get past [`WithoutComments`].
    #[regex(r"/(?&j)/([^\r\n]|(?&splice))*")]
    #[regex(r"/(?&j)\*(?s:.)*?\*(?&j)/")] Comment,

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

    #[regex("(?&start)(?&part)*")]
    #[regex("(?&start)(?&part)*((?&splice)+(?&part)+)+", spliced_word)] Ident,
    #[regex(r"(\.(?&j))?[0-9]((?&j)((?&part)|\.|[eEpP](?&j)[+-]|'(?&j)[A-Za-z0-9_]))*")] Number,
    #[regex(r"(?&prefix)'(?&j)([^'\\\r\n]|\\(?&j)[^\r\n])([^'\\\r\n]|(?&escape))*'")] Char,
    #[regex(r#"(?&prefix)"([^"\\\r\n]|(?&escape))*""#, unfinished = "unterminated string")] Str,

    #[regex(r"\.(?&j)\.(?&j)\.")] DotDotDot,
    #[regex("<(?&j)<(?&j)=")] LtLtEq,
    #[regex(">(?&j)>(?&j)=")] GtGtEq,
    #[regex("-(?&j)>")] MinusGt,
    #[regex(r"\+(?&j)\+")] PlusPlus,
    #[regex("-(?&j)-")] MinusMinus,
    #[regex("<(?&j)<")] LtLt,
    #[regex(">(?&j)>")] GtGt,
    #[regex("<(?&j)=")] LtEq,
    #[regex(">(?&j)=")] GtEq,
    #[regex("=(?&j)=")] EqEq,
    #[regex("!(?&j)=")] BangEq,
    #[regex("&(?&j)&")] AmpAmp,
    #[regex(r"\|(?&j)\|")] PipePipe,
    #[regex(r"\*(?&j)=")] StarEq,
    #[regex("/(?&j)=")] SlashEq,
    #[regex("%(?&j)=")] PercentEq,
    #[regex(r"\+(?&j)=")] PlusEq,
    #[regex("-(?&j)=")] MinusEq,
    #[regex("&(?&j)=")] AmpEq,
    #[regex(r"\^(?&j)=")] CaretEq,
    #[regex(r"\|(?&j)=")] PipeEq,
    #[regex("#(?&j)#")] #[regex("%(?&j):(?&j)%(?&j):")] HashHash,
    #[regex(":(?&j):")] ColonColon,
    #[token("[")] #[regex("<(?&j):")] LBracket,
    #[token("]")] #[regex(":(?&j)>")] RBracket,
    #[token("(")] LParen,
    #[token(")")] RParen,
    #[token("{")] #[regex("<(?&j)%")] LBrace,
    #[token("}")] #[regex("%(?&j)>")] RBrace,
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
    #[token("#")] #[regex("%(?&j):")] Hash,
}

/// A keyword is still one with a splice in it.
fn spliced_word(lexer: &mut Lexer<C>) -> C {
    let joined = lexer.slice().replace("\\\r\n", "").replace("\\\r", "").replace("\\\n", "");
    C::lexer(&joined).flatten().next().unwrap_or(C::Ident)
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
