//! Tells a regular expression from a division by the tokens before it, for want of a parser.
//!
//! It follows brackets, and what each is for. It does not see line breaks, and takes `await` and
//! `yield` for keywords everywhere.

use super::grammar::JavaScript::{self, *};

#[derive(Default)]
pub struct Slashes {
    next: Expected,
    last: Last,
    level: Level,
    outer_levels: Vec<Level>,
}

/// What may come next. A `/` divides only where that is an operator.
#[derive(Clone, Copy, Default, PartialEq)]
enum Expected {
    #[default]
    Statement,
    Operand,
    Operator,
}

/// The previous token, where that changes the meaning of the next.
#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    #[default]
    Other,
    /// `.` or `?.`, after which even a keyword is a name.
    Dot,
    /// `if`, `while` or `with`.
    Conditional,
    /// `for` or `for await`.
    For,
    /// `var`, `let` or `const`.
    Declarator,
    /// `import` or `from`.
    Import,
    Arrow,
    /// `export default`, after which a function or a class is a declaration.
    Default,
    /// `async`, and what follows the body if a function comes next.
    Async(Expected),
    /// `function` or `class`, which may turn out to be a property's name.
    Definer,
}

/// The inside of a pair of brackets, or the top level.
#[derive(Default)]
struct Level {
    holds: Contents,
    after_closing: Expected,
    /// How many `?` still wait for their `:`.
    open_conditionals: usize,
    /// For each function or class whose body has not begun, what follows that body.
    awaited_bodies: Vec<Expected>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Contents {
    #[default]
    Statements,
    Expressions,
    ForHead,
}

impl Slashes {
    /// Whether `token`, coming next, is really the start of a regular expression.
    #[inline]
    pub fn starts_regex(&self, token: JavaScript) -> bool {
        matches!(token, Slash | SlashEq) && self.next != Expected::Operator
    }

    pub fn pass(&mut self, token: JavaScript, text: &str) {
        if matches!(token, Shebang | LineComment | BlockComment) {
            return;
        }
        if self.last == Last::Dot && !matches!(token, LParen | LBracket) {
            (self.next, self.last) = (Expected::Operator, Last::Other);
            return;
        }
        if self.last == Last::Definer && matches!(token, Colon | Eq | Semi | Comma) {
            self.level.awaited_bodies.pop();
        }
        let last = self.as_last(token, text);
        (self.next, self.last) = (self.expected_after(token, text), last);
    }

    fn as_last(&self, token: JavaScript, text: &str) -> Last {
        match (token, text) {
            (Dot | QuestionDot, _) => Last::Dot,
            (KwIf | KwWhile | KwWith, _) => Last::Conditional,
            (KwFor, _) => Last::For,
            (KwAwait, _) if self.last == Last::For => Last::For,
            (KwVar | KwConst, _) | (Ident, "let") => Last::Declarator,
            (KwImport, _) | (Ident, "from") => Last::Import,
            (EqGt, _) => Last::Arrow,
            (KwDefault, _) => Last::Default,
            (Ident, "async") => Last::Async(self.after_definition()),
            (KwFunction | KwClass, _) => Last::Definer,
            _ => Last::Other,
        }
    }

    fn expected_after(&mut self, token: JavaScript, text: &str) -> Expected {
        use Expected::*;
        let holds = self.level.holds;
        match token {
            LParen if self.last == Last::For => self.open(Contents::ForHead, Statement),
            LParen if self.last == Last::Conditional => self.open(Contents::Expressions, Statement),
            LParen | LBracket | TemplateHead => self.open(Contents::Expressions, Operator),
            LBrace => self.open_brace(),
            RParen | RBracket | RBrace | TemplateTail => {
                let outer = self.outer_levels.pop().unwrap_or_default();
                std::mem::replace(&mut self.level, outer).after_closing
            }
            KwFunction | KwClass => {
                self.level.awaited_bodies.push(self.after_definition());
                Operator
            }
            Question => {
                self.level.open_conditionals += 1;
                Operand
            }
            Colon if self.level.open_conditionals > 0 => {
                self.level.open_conditionals -= 1;
                Operand
            }
            Colon | Semi if holds == Contents::Statements => Statement,
            PlusPlus | MinusMinus if self.next == Operator => Operator,
            // No operator can follow a declared name or the name of a module.
            Ident if self.last == Last::Declarator => Statement,
            Str if self.last == Last::Import => Statement,
            Ident if holds == Contents::ForHead && self.next != Operand && text == "of" => Operand,
            Ident | PrivateName | Number | Str | Regex | Template => Operator,
            KwThis | KwSuper | KwTrue | KwFalse | KwNull => Operator,
            KwElse | KwDo | KwTry | KwCatch | KwFinally | KwImport | KwExport => Statement,
            KwBreak | KwContinue | KwDebugger => Statement,
            _ => Operand,
        }
    }

    /// What follows the body of a function or a class that starts here.
    fn after_definition(&self) -> Expected {
        match self.last {
            Last::Async(after) => after,
            Last::Default => Expected::Statement,
            _ if self.next == Expected::Operand => Expected::Operator,
            _ => Expected::Statement,
        }
    }

    fn open_brace(&mut self) -> Expected {
        match (self.last, self.next) {
            (Last::Arrow, _) => self.open(Contents::Statements, Expected::Statement),
            (Last::Declarator, _) | (_, Expected::Operand) => {
                self.open(Contents::Expressions, Expected::Operator)
            }
            _ => {
                let after = self.level.awaited_bodies.pop().unwrap_or_default();
                self.open(Contents::Statements, after)
            }
        }
    }

    fn open(&mut self, holds: Contents, after_closing: Expected) -> Expected {
        let inner = Level { holds, after_closing, ..Level::default() };
        self.outer_levels.push(std::mem::replace(&mut self.level, inner));
        if holds == Contents::Statements { Expected::Statement } else { Expected::Operand }
    }
}
