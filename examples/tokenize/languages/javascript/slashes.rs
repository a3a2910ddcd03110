//! Tells a regular expression from a division by the tokens before it, for want of a parser.

use super::grammar::JavaScript::{self, *};

#[derive(Default)]
pub struct Slashes {
    last: Option<JavaScript>,
    /// Whether the tokens so far end with an operand, which a `/` would divide.
    has_operand: bool,
    /// For each open `(` or `{`, whether its closing bracket will end an operand.
    brackets: Vec<bool>,
}

impl Slashes {
    /// Whether `token`, coming next, is really the start of a regular expression.
    #[inline]
    pub fn starts_regex(&self, token: JavaScript) -> bool {
        matches!(token, Slash | SlashEq) && !self.has_operand
    }

    pub fn pass(&mut self, token: JavaScript) {
        self.has_operand = match token {
            Shebang | LineComment | BlockComment => return,
            LParen => self.open(!matches!(self.last, Some(KwIf | KwWhile | KwFor | KwWith))),
            LBrace => self.open(!self.starts_block()),
            RParen | RBrace => self.brackets.pop().unwrap_or(false),
            PlusPlus | MinusMinus => self.has_operand,
            // Even a keyword is a property's name here.
            _ if matches!(self.last, Some(Dot | QuestionDot)) && token != LBracket => {
                (self.last, self.has_operand) = (Some(Ident), true);
                return;
            }
            Ident | PrivateName | Number | Str | Regex | Template | TemplateTail | RBracket => true,
            _ => matches!(token, KwThis | KwSuper | KwTrue | KwFalse | KwNull),
        };
        self.last = Some(token);
    }

    fn open(&mut self, is_operand: bool) -> bool {
        self.brackets.push(is_operand);
        false
    }

    /// Whether a `{` here would hold statements, and not an object's properties.
    fn starts_block(&self) -> bool {
        let is_statement = |last| {
            matches!(last, Semi | LBrace | RBrace | RParen | EqGt)
                || matches!(last, KwElse | KwDo | KwTry | KwCatch | KwFinally)
        };
        self.has_operand || self.last.is_none_or(is_statement)
    }
}
