//! JavaScript, in as much detail as colours need.
//!
//! The lexer of `tokenize` leaves its caller to tell a regular expression from a division, and in
//! `Tokens` there is no caller. So this one keeps in its extras whether an operand has just ended.
//! It takes a `/` after `)` for a division, and one after `}` for a regular expression.

use scanner_runtime::{Filter, Lexer, Scanner};

#[derive(Scanner)]
#[scanner(kind = Kind, extras = Context, states(Substitution, Braces, Regex))]
#[scanner(skip = (r"[\s\uFEFF]+", state(Initial, Substitution, Braces)))]
#[scanner(subpattern(digits = "[0-9][0-9_]*", escape = r"\\(\r\n|(?s:.))"))]
#[scanner(subpattern(unicode = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})"))]
#[scanner(subpattern(text = r"([^`\\$]|(?&escape)|\$+([^`\\${]|(?&escape)))*\$*"))]
#[scanner(subpattern(class = r"\[([^\]\\\r\n]|\\[^\r\n])*\]"))]
#[scanner(reject(r"/\*([^*]|\*+[^*/])*\**", "unterminated comment", state(Initial, Substitution, Braces)))]
#[scanner(reject("/", "unterminated regular expression", state(Regex), pop))]
#[rustfmt::skip]
pub enum JavaScript {
    #[state(Initial, Substitution, Braces)]
    #[regex(r"(//|#!)[^\r\n]*|/\*([^*]|\*+[^*/])*\*+/")] Comment,

    #[state(Initial, Substitution, Braces)]
    #[regex("await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|\
        export|extends|finally|for|function|if|import|in|instanceof|let|new|return|switch|throw|\
        try|typeof|var|void|while|with|yield", operator)] Kw,

    #[state(Initial, Substitution, Braces)]
    #[regex(r"[-+*%&|^<>=!]=?|[=!]==|(\*\*|<<|>>>?|&&|\|\||\?\?)=?|=>|\.\.\.|[(\[.,;:?~@]", operator)]
    #[regex("/=?", slash)]
    #[token("{", state(Initial), operator)]
    #[token("}", state(Initial), operator)]
    #[token("{", state(Substitution, Braces), operator, push = Braces)]
    #[token("}", state(Braces), operator, pop)] Sign,

    #[state(Initial, Substitution, Braces)]
    #[regex(r"[)\]]|\+\+|--", operand)] ClosingSign,

    #[state(Initial, Substitution, Braces)]
    #[regex("false|null|super|this|true", operand)] KwValue,

    #[state(Initial, Substitution, Braces)]
    #[regex(r"#?([\p{ID_Start}$_]|(?&unicode))([\p{ID_Continue}$\u200C\u200D]|(?&unicode))*", operand)] Ident,

    #[state(Initial, Substitution, Braces)]
    #[regex(r"((?&digits)(\.(?&digits)?)?|\.(?&digits))([eE][+-]?(?&digits))?|(?&digits)n|0[xXoObB][0-9a-fA-F_]+n?", operand)] Number,

    #[state(Initial, Substitution, Braces)]
    #[regex(r#""([^"\\\r\n]|(?&escape))*"|'([^'\\\r\n]|(?&escape))*'"#, operand)] Str,

    #[state(Initial, Substitution, Braces)]
    #[regex("`(?&text)`", operand)]
    #[regex(r"`(?&text)\$\{", operator, push = Substitution)]
    #[regex(r"\}(?&text)\$\{", state(Substitution), operator)]
    #[regex(r"\}(?&text)`", state(Substitution), operand, pop)] Template,

    #[regex(r"/([^/\[\\\r\n]|\\[^\r\n]|(?&class))+/[a-z]*", state(Regex), operand, pop)] Regex,
}

#[derive(Clone, Default, PartialEq)]
pub struct Context {
    is_after_operand: bool,
}

fn operand(lexer: &mut Lexer<JavaScript>) {
    lexer.extras.is_after_operand = true;
}

fn operator(lexer: &mut Lexer<JavaScript>) {
    lexer.extras.is_after_operand = false;
}

fn slash(lexer: &mut Lexer<JavaScript>) -> Filter<()> {
    if std::mem::take(&mut lexer.extras.is_after_operand) {
        return Filter::Emit(());
    }
    lexer.push_state(JavaScriptState::Regex);
    lexer.rescan();
    Filter::Skip
}
