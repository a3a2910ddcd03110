//! Python 3.11. The scanner finds line ends and margins, and [`Lines`] gives them their meaning.

use super::indentation::{Indentation, Shift};
use super::{Language, Layout, Piece};
use scanner_runtime::Scanner;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(subpattern(newline = r"\r\n?|\n", escape = r"\\(.|(?&newline))"))]
#[scanner(skip = r"[ \t\x0C]+", skip = r"(\\(?&newline))+")]
#[scanner(subpattern(prefix = "(?i-u:[rubf]|[bf]r|r[bf])?"))]
#[scanner(subpattern(digits = "[0-9](_?[0-9])*", exponent = "[eE][+-]?(?&digits)"))]
#[scanner(subpattern(pointed = r"(?&digits)\.(?&digits)?|\.(?&digits)"))]
#[scanner(subpattern(float = "(?&pointed)(?&exponent)?|(?&digits)(?&exponent)"))]
#[scanner(reject(r#"(?&prefix)('{3}('{0,2}([^'\\]|(?&escape)))*'{0,2}|"{3}("{0,2}([^"\\]|(?&escape)))*"{0,2})\\?\z"#,
    "unterminated triple-quoted string"))]
#[rustfmt::skip]
pub enum Python {
    /// White space that starts a line. It does not get past [`Lines`].
    #[regex(r"^[ \t\x0C]+")] Margin,
    /// Once past [`Lines`], the end of a logical line.
    #[regex("(?&newline)")] Newline,
    Indent,
    Dedent,
    #[regex(r"#[^\r\n]*")] Comment,

    #[token("False")] KwFalse,
    #[token("None")] KwNone,
    #[token("True")] KwTrue,
    #[token("and")] KwAnd,
    #[token("as")] KwAs,
    #[token("assert")] KwAssert,
    #[token("async")] KwAsync,
    #[token("await")] KwAwait,
    #[token("break")] KwBreak,
    #[token("class")] KwClass,
    #[token("continue")] KwContinue,
    #[token("def")] KwDef,
    #[token("del")] KwDel,
    #[token("elif")] KwElif,
    #[token("else")] KwElse,
    #[token("except")] KwExcept,
    #[token("finally")] KwFinally,
    #[token("for")] KwFor,
    #[token("from")] KwFrom,
    #[token("global")] KwGlobal,
    #[token("if")] KwIf,
    #[token("import")] KwImport,
    #[token("in")] KwIn,
    #[token("is")] KwIs,
    #[token("lambda")] KwLambda,
    #[token("nonlocal")] KwNonlocal,
    #[token("not")] KwNot,
    #[token("or")] KwOr,
    #[token("pass")] KwPass,
    #[token("raise")] KwRaise,
    #[token("return")] KwReturn,
    #[token("try")] KwTry,
    #[token("while")] KwWhile,
    #[token("with")] KwWith,
    #[token("yield")] KwYield,

    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")] Ident,
    #[regex("0(_?0)*|[1-9](_?[0-9])*|(?i-u:0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+)")]
    #[regex("(?&float)|((?&float)|(?&digits))[jJ]")] Number,
    #[regex(r"(?&prefix)'([^'\\\r\n]|(?&escape))*'", unfinished = "unterminated string")]
    #[regex(r#"(?&prefix)"([^"\\\r\n]|(?&escape))*""#, unfinished = "unterminated string")]
    #[regex(r"(?&prefix)'{3}([^\\]|(?&escape))*?'{3}")]
    #[regex(r#"(?&prefix)"{3}([^\\]|(?&escape))*?"{3}"#)] Str,

    #[token("(")] LParen,
    #[token(")")] RParen,
    #[token("[")] LBracket,
    #[token("]")] RBracket,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(";")] Semi,
    #[token(".")] Dot,
    #[token("...")] DotDotDot,
    #[token("->")] MinusGt,
    #[token(":=")] ColonEq,
    #[token("=")] Eq,
    #[token("==")] EqEq,
    #[token("!=")] BangEq,
    #[token("~")] Tilde,
    #[token("<")] Lt,
    #[token(">")] Gt,
    #[token("<=")] LtEq,
    #[token(">=")] GtEq,
    #[token("+")] Plus,
    #[token("+=")] PlusEq,
    #[token("-")] Minus,
    #[token("-=")] MinusEq,
    #[token("*")] Star,
    #[token("*=")] StarEq,
    #[token("**")] StarStar,
    #[token("**=")] StarStarEq,
    #[token("/")] Slash,
    #[token("/=")] SlashEq,
    #[token("//")] SlashSlash,
    #[token("//=")] SlashSlashEq,
    #[token("%")] Percent,
    #[token("%=")] PercentEq,
    #[token("@")] At,
    #[token("@=")] AtEq,
    #[token("&")] Amp,
    #[token("&=")] AmpEq,
    #[token("|")] Pipe,
    #[token("|=")] PipeEq,
    #[token("^")] Caret,
    #[token("^=")] CaretEq,
    #[token("<<")] LtLt,
    #[token("<<=")] LtLtEq,
    #[token(">>")] GtGt,
    #[token(">>=")] GtGtEq,
}

impl Language for Python {
    type Layout = Lines;

    const MAY_DECLARE_ENCODING: bool = true;
}

/// Joins physical lines into logical ones, and turns their margins into `Indent` and `Dedent`.
#[derive(Default)]
pub struct Lines {
    indentation: Indentation,
    open_brackets: usize,
    /// Whether the logical line has a token yet.
    has_begun: bool,
    /// The white space before its first token, and where that starts.
    margin: (String, u64),
}

impl Layout<Python> for Lines {
    fn push(
        &mut self,
        piece: Piece<Python>,
        emit: &mut impl FnMut(Piece<Python>),
    ) -> Result<(), &'static str> {
        let mut result = Ok(());
        match piece.token {
            Python::Margin if !self.has_begun && self.margin.0.is_empty() => {
                self.margin = (piece.text.into(), piece.start);
                return Ok(());
            }
            Python::Newline if self.has_begun && self.open_brackets == 0 => self.has_begun = false,
            Python::Margin => return Ok(()),
            Python::Newline => {
                self.margin.0.clear();
                return Ok(());
            }
            Python::Comment => {}
            token => {
                if !std::mem::replace(&mut self.has_begun, true) {
                    result = self.begin_line(piece.start, emit);
                }
                self.open_brackets = match token {
                    Python::LParen | Python::LBracket | Python::LBrace => self.open_brackets + 1,
                    Python::RParen | Python::RBracket | Python::RBrace => {
                        self.open_brackets.saturating_sub(1)
                    }
                    _ => self.open_brackets,
                };
            }
        }
        emit(piece);
        result
    }

    fn finish(&mut self, end: u64, emit: &mut impl FnMut(Piece<Python>)) {
        let newline = self.has_begun.then_some(Python::Newline);
        let dedents = std::iter::repeat_n(Python::Dedent, self.indentation.depth());
        newline
            .into_iter()
            .chain(dedents)
            .for_each(|token| emit(Piece { token, start: end, text: "" }));
    }
}

impl Lines {
    fn begin_line(
        &mut self,
        at: u64,
        emit: &mut impl FnMut(Piece<Python>),
    ) -> Result<(), &'static str> {
        let (margin, start) = std::mem::take(&mut self.margin);
        match self.indentation.line(&margin) {
            Shift::In => emit(Piece { token: Python::Indent, start, text: &margin }),
            Shift::Out { blocks, is_aligned } => {
                (0..blocks)
                    .for_each(|_| emit(Piece { token: Python::Dedent, start: at, text: "" }));
                return is_aligned
                    .then_some(())
                    .ok_or("this line is not aligned with any open block");
            }
        }
        Ok(())
    }
}
