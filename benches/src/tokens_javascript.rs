//! A workload for `Tokens` in which nearly every token changes the scan state.
//!
//! It approximates JavaScript: each token begins a state that says how to read a `/`, which is enough
//! for the benchmark's input. The scanner to copy is that of the `tokenize` example.
//!
//! `Initial` is before an operand, and `Operator` after one. `Inner` and `InnerOperator` are the same
//! within a template's `${`, where a `}` goes on with the template.

use scanner_runtime::{Lexer, Scanner};

#[derive(Scanner)]
#[scanner(kind = Kind, states(Operator, Inner, InnerOperator), skip = (r"[\s\uFEFF]+", state(*)))]
#[scanner(subpattern(keyword = "await|break|case|catch|class|const|continue|debugger|default|delete|\
    do|else|enum|export|extends|finally|for|function|if|import|in|instanceof|let|new|return|switch|\
    throw|try|typeof|var|void|while|with|yield"))]
#[scanner(subpattern(value = "false|null|super|this|true", closing = r"[)\]]|\+\+|--"))]
#[scanner(subpattern(sign = r"[-+*%&|^<>=!]=?|[=!]==|(\*\*|<<|>>>?|&&|\|\||\?\?)=?|=>|\.\.\.|[(\[.,;:?~@]"))]
#[scanner(subpattern(unicode = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})"))]
#[scanner(subpattern(name = r"#?([\p{ID_Start}$_]|(?&unicode))([\p{ID_Continue}$\u200C\u200D]|(?&unicode))*"))]
#[scanner(subpattern(digits = "[0-9][0-9_]*", escape = r"\\(\r\n|(?s:.))"))]
#[scanner(subpattern(number = r"((?&digits)(\.(?&digits)?)?|\.(?&digits))([eE][+-]?(?&digits))?|(?&digits)n|0[xXoObB][0-9a-fA-F_]+n?"))]
#[scanner(subpattern(string = r#""([^"\\\r\n]|(?&escape))*"|'([^'\\\r\n]|(?&escape))*'"#))]
#[scanner(subpattern(text = r"([^`\\$]|(?&escape)|\$+([^`\\${]|(?&escape)))*\$*"))]
#[scanner(subpattern(quoted = r"\\[^\r\n]|\[([^\]\\\r\n]|\\[^\r\n])*\]"))]
#[scanner(subpattern(regex = r"/([^*/\[\\\r\n]|(?&quoted))([^/\[\\\r\n]|(?&quoted))*/[a-z]*"))]
#[scanner(reject(r"/\*([^*]|\*+[^*/])*\**", "unterminated comment", state(*)))]
#[scanner(reject("/", "unterminated regular expression", state(Initial, Inner)))]
#[rustfmt::skip]
pub enum JavaScript {
    #[regex(r"(//|#!)[^\r\n]*|/\*([^*]|\*+[^*/])*\*+/", state(*))] Comment,

    #[regex("(?&keyword)", state(Initial, Operator), begin = Initial)]
    #[regex("(?&keyword)", state(Inner, InnerOperator), begin = Inner)] Kw,

    #[regex("(?&sign)", state(Initial, Operator), begin = Initial)]
    #[regex("(?&sign)", state(Inner, InnerOperator), begin = Inner)]
    #[regex("/=?", state(Operator), begin = Initial)]
    #[regex("/=?", state(InnerOperator), begin = Inner)]
    #[regex("(?&closing)", state(Initial, Operator), begin = Operator)]
    #[regex("(?&closing)", state(Inner, InnerOperator), begin = InnerOperator)]
    #[token("{", state(Initial, Operator), open_brace, begin = Initial)]
    #[token("{", state(Inner, InnerOperator), push = Initial)]
    #[token("}", state(Initial, Operator), close_brace)] Sign,

    #[regex("(?&value)", state(Initial, Operator), begin = Operator)]
    #[regex("(?&value)", state(Inner, InnerOperator), begin = InnerOperator)] KwValue,

    #[regex("(?&name)", state(Initial, Operator), begin = Operator)]
    #[regex("(?&name)", state(Inner, InnerOperator), begin = InnerOperator)] Ident,

    #[regex("(?&number)", state(Initial, Operator), begin = Operator)]
    #[regex("(?&number)", state(Inner, InnerOperator), begin = InnerOperator)] Number,

    #[regex("(?&string)", state(Initial, Operator), begin = Operator)]
    #[regex("(?&string)", state(Inner, InnerOperator), begin = InnerOperator)] Str,

    #[regex("`(?&text)`", state(Initial, Operator), begin = Operator)]
    #[regex("`(?&text)`", state(Inner, InnerOperator), begin = InnerOperator)]
    #[regex(r"`(?&text)\$\{", state(*), return_after_operand, push = Inner)]
    #[regex(r"\}(?&text)\$\{", state(Inner, InnerOperator), begin = Inner)]
    #[regex(r"\}(?&text)`", state(Inner, InnerOperator), pop)] Template,

    #[regex("(?&regex)", state(Initial), begin = Operator)]
    #[regex("(?&regex)", state(Inner), begin = InnerOperator)] Regex,
}

/// A template is an operand, and its `pop` returns to the state that its `push` leaves.
fn return_after_operand(lexer: &mut Lexer<JavaScript>) {
    use JavaScriptState::*;
    lexer.begin(if matches!(lexer.state(), Initial | Operator) { Operator } else { InnerOperator });
}

/// Braces are counted only within a template, so that typing one elsewhere changes no later state.
fn open_brace(lexer: &mut Lexer<JavaScript>) {
    if lexer.state_depth() > 0 {
        lexer.push_state(JavaScriptState::Initial);
    }
}

fn close_brace(lexer: &mut Lexer<JavaScript>) {
    if lexer.state_depth() > 0 {
        lexer.pop_state();
    }
}
