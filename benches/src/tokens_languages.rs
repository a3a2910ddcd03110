//! Python and JavaScript for the races of `Tokens`. Both have extras, and JavaScript is also written with states.

#[path = "tokens_javascript.rs"]
pub mod javascript;

harness::plain_tokens!(
    javascript::Kind,
    ours::JavaScript,
    ours::Python,
    theirs::Python,
    theirs::JavaScript
);

/// The same text for both derives. A line that closes several blocks gives one `Dedent`, since
/// logos cannot scan a match again.
macro_rules! python {
    ($derive:path, $options:meta) => {
        #[derive($derive, Clone, Copy)]
        #[$options]
        pub enum Python {
            #[regex(r"(\r?\n[ \t]*)+", |lexer| margin(lexer.slice(), &mut lexer.extras))]
            Newline,
            Indent,
            Dedent,
            #[regex(r"#[^\r\n\x00]*")]
            Comment,
            #[regex(
                "False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|\
                except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|\
                return|try|while|with|yield"
            )]
            Keyword,
            #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
            Name,
            #[regex(r"([0-9][0-9_]*(\.[0-9_]*)?|\.[0-9][0-9_]*)([eE][+-]?[0-9]+)?[jJ]?|0[xXoObB][0-9a-fA-F_]+")]
            Number,
            #[regex(r#"[rRbBuUfF]{0,2}('([^'\\\n]|\\(?s:.))*'|"([^"\\\n]|\\(?s:.))*")"#)]
            #[regex(r#"[rRbBuUfF]{0,2}('''('?'?([^'\\]|\\(?s:.)))*'''|"""("?"?([^"\\]|\\(?s:.)))*""")"#)]
            Str,
            #[regex(r"([-+*/%@&|^<>=:]|\*\*|//|<<|>>)=?|!=|->|\.\.\.|[()\[\]{},;.~]")]
            Sign,
        }

        fn margin(text: &str, open: &mut Vec<usize>) -> Python {
            let width = text.bytes().rev().take_while(|&byte| byte != b'\n').count();
            let (depth, last) = (open.len(), open.last().copied().unwrap_or(0));
            if width > last {
                open.push(width);
                return Python::Indent;
            }
            while open.pop_if(|last| *last > width).is_some() {}
            if open.len() < depth { Python::Dedent } else { Python::Newline }
        }
    };
}

macro_rules! javascript {
    ($derive:path, $options:meta, $error:ty = $unfinished:expr) => {
        /// The tokens of [`javascript`]. Callbacks stand in for its states.
        #[derive($derive, Clone, Copy)]
        #[$options]
        pub enum JavaScript {
            #[regex(r"(//|#!)[^\r\n\x00]*|/\*([^*]|\*+[^*/])*\*+/")] Comment,
            #[regex("await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|\
                export|extends|finally|for|function|if|import|in|instanceof|let|new|return|switch|throw|\
                try|typeof|var|void|while|with|yield", operator)] Kw,
            #[regex(r"[-+*%&|^<>=!]=?|[=!]==|(\*\*|<<|>>>?|&&|\|\||\?\?)=?|=>|\.\.\.|[(\[.,;:?~@]", operator)]
            #[regex("/=?", slash)]
            #[token("{", open_brace)]
            #[token("}", close_brace)]
            #[regex(r"[)\]]|\+\+|--", operand)] Sign,
            #[regex("false|null|super|this|true", operand)] KwValue,
            #[regex(r"#?([\p{ID_Start}$_]|\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\}))([\p{ID_Continue}$\u200C\u200D]|\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\}))*", operand)] Ident,
            #[regex(r"([0-9][0-9_]*(\.([0-9][0-9_]*)?)?|\.[0-9][0-9_]*)([eE][+-]?[0-9][0-9_]*)?|[0-9][0-9_]*n|0[xXoObB][0-9a-fA-F_]+n?", operand)] Number,
            #[regex(r#""([^"\\\r\n]|\\(\r\n|(?s:.)))*"|'([^'\\\r\n]|\\(\r\n|(?s:.)))*'"#, operand)] Str,
            #[token("`", template)] Template,
            Regex,
        }

        #[derive(Clone, Default, PartialEq)]
        pub struct Context {
            is_after_operand: bool,
            /// The braces that are open in each open substitution.
            braces: Vec<usize>,
        }

        fn operand(lexer: &mut Lexer<JavaScript>) {
            lexer.extras.is_after_operand = true;
        }

        fn operator(lexer: &mut Lexer<JavaScript>) {
            lexer.extras.is_after_operand = false;
        }

        fn open_brace(lexer: &mut Lexer<JavaScript>) {
            operator(lexer);
            if let Some(open) = lexer.extras.braces.last_mut() {
                *open += 1;
            }
        }

        fn close_brace(lexer: &mut Lexer<JavaScript>) -> Result<JavaScript, $error> {
            if lexer.extras.braces.pop_if(|open| *open == 0).is_some() {
                return template(lexer);
            }
            if let Some(open) = lexer.extras.braces.last_mut() {
                *open -= 1;
            }
            Ok(JavaScript::Sign)
        }

        fn template(lexer: &mut Lexer<JavaScript>) -> Result<JavaScript, $error> {
            let (mut rest, length) = (lexer.remainder().as_bytes(), lexer.remainder().len());
            (rest, lexer.extras.is_after_operand) = loop {
                match rest {
                    [b'`', after @ ..] => break (after, true),
                    [b'$', b'{', after @ ..] => break (after, false),
                    [b'\\', _, after @ ..] | [_, after @ ..] => rest = after,
                    [] => return Err($unfinished),
                }
            };
            if !lexer.extras.is_after_operand {
                lexer.extras.braces.push(0);
            }
            lexer.bump(length - rest.len());
            Ok(JavaScript::Template)
        }

        fn slash(lexer: &mut Lexer<JavaScript>) -> Result<JavaScript, $error> {
            if std::mem::take(&mut lexer.extras.is_after_operand) {
                return Ok(JavaScript::Sign);
            }
            let (mut rest, length) = (lexer.remainder().as_bytes(), lexer.remainder().len());
            let mut is_in_class = false;
            rest = loop {
                match rest {
                    [] | [b'\r' | b'\n', ..] => return Err($unfinished),
                    [b'/', after @ ..] if !is_in_class => break after,
                    [bracket @ (b'[' | b']'), after @ ..] => {
                        (rest, is_in_class) = (after, *bracket == b'[')
                    }
                    [b'\\', _, after @ ..] | [_, after @ ..] => rest = after,
                }
            };
            let flags = rest.iter().take_while(|byte| byte.is_ascii_lowercase()).count();
            lexer.bump(length - rest.len() + flags);
            operand(lexer);
            Ok(JavaScript::Regex)
        }
    };
}

pub mod ours {
    use scanner_runtime::{Lexer, Scanner};

    python!(Scanner, scanner(extras = Vec<usize>, skip = r"[ \t\x0C]+|\\\r?\n"));
    javascript!(Scanner, scanner(extras = Context, skip = r"[\s\uFEFF]+"), &'static str = "no end");
}

pub mod theirs {
    use logos::{Lexer, Logos};

    python!(Logos, logos(extras = Vec<usize>, skip r"[ \t\x0C]+|\\\r?\n"));
    javascript!(Logos, logos(extras = Context, skip r"[\s\uFEFF]+"), () = ());
}
