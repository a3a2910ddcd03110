//! JavaScript, in as much detail as colours need.
//!
//! The lexer of `tokenize` leaves its caller to tell a regular expression from a division, and in
//! `Tokens` there is no caller. So this one keeps in its extras how the last token ended.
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
        try|typeof|var|void|while|with|yield", keyword)] Kw,

    // The rules in a row that share `keep_last` share their code too, which saves a jump at each token.
    #[state(Initial, Substitution, Braces)]
    #[regex("/=?", slash)]
    #[regex(r"\+\+|--", operand)]
    #[token("{", state(Substitution, Braces), keep_last, push = Braces)]
    #[token("}", state(Braces), keep_last, pop)]
    #[regex("[{}]", state(Initial), keep_last)]
    #[regex(r"[-+*%&|^<>=!]=?|[=!]==|(\*\*|<<|>>>?|&&|\|\||\?\?)=?|=>|\.\.\.|[()\[\].,;:?~@]", keep_last)] Sign,

    #[state(Initial, Substitution, Braces)]
    #[regex("false|null|super|this|true", keep_last)] KwValue,

    #[state(Initial, Substitution, Braces)]
    #[regex(r"#?([\p{ID_Start}$_]|(?&unicode))([\p{ID_Continue}$\u200C\u200D]|(?&unicode))*", keep_last)] Ident,

    #[state(Initial, Substitution, Braces)]
    #[regex(r"((?&digits)(\.(?&digits)?)?|\.(?&digits))([eE][+-]?(?&digits))?|(?&digits)n|0[xXoObB][0-9a-fA-F_]+n?", keep_last)] Number,

    #[state(Initial, Substitution, Braces)]
    #[regex(r#""([^"\\\r\n]|(?&escape))*"|'([^'\\\r\n]|(?&escape))*'"#, keep_last)] Str,

    #[state(Initial, Substitution, Braces)]
    #[regex("`(?&text)`", keep_last)]
    #[regex(r"`(?&text)\$\{", keep_last, push = Substitution)]
    #[regex(r"\}(?&text)\$\{", state(Substitution), keep_last)]
    #[regex(r"\}(?&text)`", state(Substitution), keep_last, pop)] Template,

    #[regex(r"/([^/\[\\\r\n]|\\[^\r\n]|(?&class))+/[a-z]*", state(Regex), operand, pop)] Regex,
}

#[derive(Clone, Default, PartialEq)]
pub struct Context {
    /// The last byte of the last token, or one that says the same about a `/` after it.
    last: u8,
}

fn keep_last(lexer: &mut Lexer<JavaScript>) {
    lexer.extras.last = lexer.slice().bytes().last().unwrap_or_default();
}

fn operand(lexer: &mut Lexer<JavaScript>) {
    lexer.extras.last = b')';
}

fn keyword(lexer: &mut Lexer<JavaScript>) {
    lexer.extras.last = b'(';
}

fn slash(lexer: &mut Lexer<JavaScript>) -> Filter<()> {
    let last = std::mem::replace(&mut lexer.extras.last, b'/');
    if last.is_ascii_alphanumeric() || !last.is_ascii() || b")]'\"`_$.".contains(&last) {
        return Filter::Emit(());
    }
    lexer.push_state(JavaScriptState::Regex);
    lexer.rescan();
    Filter::Skip
}
