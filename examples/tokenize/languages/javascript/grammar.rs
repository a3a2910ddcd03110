//! JavaScript. Templates are scanned by states.
//!
//! Only a parser knows whether a `/` divides or starts a regular expression. So the scanner gives a
//! `Slash`, and the caller has that scanned again in the state `Regex` where it expects an operand.

use scanner_runtime::Scanner;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(states(Substitution, Braces, Regex))]
#[scanner(skip = (r"[\t\n\v\f\r\p{Zs}\u2028\u2029\uFEFF]+", state(Initial, Substitution, Braces)))]
#[scanner(subpattern(hex = "[0-9a-fA-F]", escape = r"\\u((?&hex){4}|\{0*((?&hex){1,5}|10(?&hex){4})\})"))]
#[scanner(subpattern(in_string = r"(?&escape)|\\(x(?&hex){2}|\r\n|[^ux])"))]
#[scanner(subpattern(part = r"[\p{ID_Continue}$\u200C\u200D]|(?&escape)"))]
#[scanner(subpattern(ident = r"([\p{ID_Start}$_]|(?&escape))(?&part)*"))]
#[scanner(subpattern(digits = "[0-9](_?[0-9])*", whole = "0|[1-9](_?[0-9])*"))]
// After a leading 0 the digits are octal, and take no fraction, unless one of them is 8 or 9.
#[scanner(subpattern(decimal = r"(((?&whole)|0[0-7]*[89][0-9]*)(\.(?&digits)?)?|\.(?&digits))([eE][+-]?(?&digits))?"))]
#[scanner(subpattern(prefixed = "0[xX](?&hex)(_?(?&hex))*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*"))]
#[scanner(subpattern(number = "(?&decimal)|0[0-7]+|(?&whole)n|(?&prefixed)n?"))]
#[scanner(subpattern(in_line = r"[^\r\n\u2028\u2029]"))]
#[scanner(subpattern(text = r"([^`\\$]|\\(?s:.)|\$+([^`\\${]|\\(?s:.)))*\$*"))]
#[scanner(subpattern(class = r"\[([^\]\\\r\n\u2028\u2029]|\\(?&in_line))*\]"))]
#[scanner(reject = (r"/([^/\[\\\r\n\u2028\u2029]|\\(?&in_line)|(?&class))*(\[([^\]\\\r\n\u2028\u2029]|\\(?&in_line))*)?", "unterminated regular expression", state(Regex), pop))]
#[scanner(reject = (r"/\*([^*]|\*+[^*/])*\**", "unterminated comment", state(Initial, Substitution, Braces)))]
#[scanner(reject = ("(?&number)(?&part)+", "malformed number", state(Initial, Substitution, Braces)))]
#[scanner(reject = (r#""([^"\\\r\n]|\\(?s:.)|\\\r\n)*"|'([^'\\\r\n]|\\(?s:.)|\\\r\n)*'"#, "bad escape in string", state(Initial, Substitution, Braces)))]
#[rustfmt::skip]
pub enum JavaScript {
    #[regex(r"\A#!(?&in_line)*")] Shebang,
    #[state(Initial, Substitution, Braces)] #[regex("//(?&in_line)*")] LineComment,
    #[state(Initial, Substitution, Braces)] #[regex(r"/\*([^*]|\*+[^*/])*\*+/")] BlockComment,

    #[state(Initial, Substitution, Braces)] #[token("await")] KwAwait,
    #[state(Initial, Substitution, Braces)] #[token("break")] KwBreak,
    #[state(Initial, Substitution, Braces)] #[token("case")] KwCase,
    #[state(Initial, Substitution, Braces)] #[token("catch")] KwCatch,
    #[state(Initial, Substitution, Braces)] #[token("class")] KwClass,
    #[state(Initial, Substitution, Braces)] #[token("const")] KwConst,
    #[state(Initial, Substitution, Braces)] #[token("continue")] KwContinue,
    #[state(Initial, Substitution, Braces)] #[token("debugger")] KwDebugger,
    #[state(Initial, Substitution, Braces)] #[token("default")] KwDefault,
    #[state(Initial, Substitution, Braces)] #[token("delete")] KwDelete,
    #[state(Initial, Substitution, Braces)] #[token("do")] KwDo,
    #[state(Initial, Substitution, Braces)] #[token("else")] KwElse,
    #[state(Initial, Substitution, Braces)] #[token("enum")] KwEnum,
    #[state(Initial, Substitution, Braces)] #[token("export")] KwExport,
    #[state(Initial, Substitution, Braces)] #[token("extends")] KwExtends,
    #[state(Initial, Substitution, Braces)] #[token("false")] KwFalse,
    #[state(Initial, Substitution, Braces)] #[token("finally")] KwFinally,
    #[state(Initial, Substitution, Braces)] #[token("for")] KwFor,
    #[state(Initial, Substitution, Braces)] #[token("function")] KwFunction,
    #[state(Initial, Substitution, Braces)] #[token("if")] KwIf,
    #[state(Initial, Substitution, Braces)] #[token("import")] KwImport,
    #[state(Initial, Substitution, Braces)] #[token("in")] KwIn,
    #[state(Initial, Substitution, Braces)] #[token("instanceof")] KwInstanceof,
    #[state(Initial, Substitution, Braces)] #[token("new")] KwNew,
    #[state(Initial, Substitution, Braces)] #[token("null")] KwNull,
    #[state(Initial, Substitution, Braces)] #[token("return")] KwReturn,
    #[state(Initial, Substitution, Braces)] #[token("super")] KwSuper,
    #[state(Initial, Substitution, Braces)] #[token("switch")] KwSwitch,
    #[state(Initial, Substitution, Braces)] #[token("this")] KwThis,
    #[state(Initial, Substitution, Braces)] #[token("throw")] KwThrow,
    #[state(Initial, Substitution, Braces)] #[token("true")] KwTrue,
    #[state(Initial, Substitution, Braces)] #[token("try")] KwTry,
    #[state(Initial, Substitution, Braces)] #[token("typeof")] KwTypeof,
    #[state(Initial, Substitution, Braces)] #[token("var")] KwVar,
    #[state(Initial, Substitution, Braces)] #[token("void")] KwVoid,
    #[state(Initial, Substitution, Braces)] #[token("while")] KwWhile,
    #[state(Initial, Substitution, Braces)] #[token("with")] KwWith,
    #[state(Initial, Substitution, Braces)] #[token("yield")] KwYield,

    #[state(Initial, Substitution, Braces)] #[regex("(?&ident)")] Ident,
    #[state(Initial, Substitution, Braces)] #[regex("#(?&ident)")] PrivateName,
    #[state(Initial, Substitution, Braces)] #[regex("(?&number)")] Number,
    #[state(Initial, Substitution, Braces)] #[regex(r#""([^"\\\r\n]|(?&in_string))*""#, unfinished = "unterminated string")]
    #[regex(r"'([^'\\\r\n]|(?&in_string))*'", unfinished = "unterminated string")] Str,

    #[state(Initial, Substitution, Braces)] #[regex("`(?&text)`", unfinished = "unterminated template")] Template,
    #[state(Initial, Substitution, Braces)] #[regex(r"`(?&text)\$\{", push = Substitution)] TemplateHead,
    #[state(Substitution)] #[regex(r"\}(?&text)\$\{")] TemplateMiddle,
    #[state(Substitution)] #[regex(r"\}(?&text)`", pop, unfinished = "unterminated template")] TemplateTail,
    // Braces are counted only within a substitution, where one of them ends it.
    #[token("{")] #[token("{", state(Substitution, Braces), push = Braces)] LBrace,
    #[token("}")] #[token("}", state(Braces), pop)] RBrace,

    #[state(Regex)] #[regex(r"/([^/\[\\\r\n\u2028\u2029]|\\(?&in_line)|(?&class))+/(?&part)*", pop)] Regex,

    #[state(Initial, Substitution, Braces)] #[token("?.", not_followed_by = "[0-9]")] QuestionDot,
    #[state(Initial, Substitution, Braces)] #[token(">>>=")] GtGtGtEq,
    #[state(Initial, Substitution, Braces)] #[token("...")] DotDotDot,
    #[state(Initial, Substitution, Braces)] #[token("===")] EqEqEq,
    #[state(Initial, Substitution, Braces)] #[token("!==")] BangEqEq,
    #[state(Initial, Substitution, Braces)] #[token("**=")] StarStarEq,
    #[state(Initial, Substitution, Braces)] #[token("<<=")] LtLtEq,
    #[state(Initial, Substitution, Braces)] #[token(">>=")] GtGtEq,
    #[state(Initial, Substitution, Braces)] #[token(">>>")] GtGtGt,
    #[state(Initial, Substitution, Braces)] #[token("&&=")] AmpAmpEq,
    #[state(Initial, Substitution, Braces)] #[token("||=")] PipePipeEq,
    #[state(Initial, Substitution, Braces)] #[token("??=")] QuestionQuestionEq,
    #[state(Initial, Substitution, Braces)] #[token("=>")] EqGt,
    #[state(Initial, Substitution, Braces)] #[token("==")] EqEq,
    #[state(Initial, Substitution, Braces)] #[token("!=")] BangEq,
    #[state(Initial, Substitution, Braces)] #[token("<=")] LtEq,
    #[state(Initial, Substitution, Braces)] #[token(">=")] GtEq,
    #[state(Initial, Substitution, Braces)] #[token("&&")] AmpAmp,
    #[state(Initial, Substitution, Braces)] #[token("||")] PipePipe,
    #[state(Initial, Substitution, Braces)] #[token("??")] QuestionQuestion,
    #[state(Initial, Substitution, Braces)] #[token("**")] StarStar,
    #[state(Initial, Substitution, Braces)] #[token("++")] PlusPlus,
    #[state(Initial, Substitution, Braces)] #[token("--")] MinusMinus,
    #[state(Initial, Substitution, Braces)] #[token("<<")] LtLt,
    #[state(Initial, Substitution, Braces)] #[token(">>")] GtGt,
    #[state(Initial, Substitution, Braces)] #[token("+=")] PlusEq,
    #[state(Initial, Substitution, Braces)] #[token("-=")] MinusEq,
    #[state(Initial, Substitution, Braces)] #[token("*=")] StarEq,
    #[state(Initial, Substitution, Braces)] #[token("/=")] SlashEq,
    #[state(Initial, Substitution, Braces)] #[token("%=")] PercentEq,
    #[state(Initial, Substitution, Braces)] #[token("&=")] AmpEq,
    #[state(Initial, Substitution, Braces)] #[token("|=")] PipeEq,
    #[state(Initial, Substitution, Braces)] #[token("^=")] CaretEq,
    #[state(Initial, Substitution, Braces)] #[token("[")] LBracket,
    #[state(Initial, Substitution, Braces)] #[token("]")] RBracket,
    #[state(Initial, Substitution, Braces)] #[token("(")] LParen,
    #[state(Initial, Substitution, Braces)] #[token(")")] RParen,
    #[state(Initial, Substitution, Braces)] #[token(".")] Dot,
    #[state(Initial, Substitution, Braces)] #[token("&")] Amp,
    #[state(Initial, Substitution, Braces)] #[token("*")] Star,
    #[state(Initial, Substitution, Braces)] #[token("+")] Plus,
    #[state(Initial, Substitution, Braces)] #[token("-")] Minus,
    #[state(Initial, Substitution, Braces)] #[token("~")] Tilde,
    #[state(Initial, Substitution, Braces)] #[token("!")] Bang,
    #[state(Initial, Substitution, Braces)] #[token("/")] Slash,
    #[state(Initial, Substitution, Braces)] #[token("%")] Percent,
    #[state(Initial, Substitution, Braces)] #[token("<")] Lt,
    #[state(Initial, Substitution, Braces)] #[token(">")] Gt,
    #[state(Initial, Substitution, Braces)] #[token("^")] Caret,
    #[state(Initial, Substitution, Braces)] #[token("|")] Pipe,
    #[state(Initial, Substitution, Braces)] #[token("?")] Question,
    #[state(Initial, Substitution, Braces)] #[token(":")] Colon,
    #[state(Initial, Substitution, Braces)] #[token(";")] Semi,
    #[state(Initial, Substitution, Braces)] #[token("=")] Eq,
    #[state(Initial, Substitution, Braces)] #[token(",")] Comma,
    #[state(Initial, Substitution, Braces)] #[token("@")] At,
}
