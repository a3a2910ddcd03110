//! What to write in place of a look-ahead, which depends on where in the pattern it stands.

use crate::automata::pattern::{PatternError, parser, range};
use regex_syntax::ast::{Ast, RepetitionKind};

/// The later places are the further from what an argument of the rule can say.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    End,
    EndOfBranch,
    BeforeMore,
    InRepeat,
}

pub fn help(error: &PatternError) -> &'static str {
    let is_negative = error.text[error.at.clone()].ends_with('!');
    match (place(error), is_negative) {
        (Place::End, false) => r#"move it to an argument of the rule: `followed_by = "..."`"#,
        (Place::End, true) => r#"move it to an argument of the rule: `not_followed_by = "[...]"`"#,
        (Place::EndOfBranch, false) => {
            r#"give this branch a rule of its own, with the argument `followed_by = "..."`"#
        }
        (Place::EndOfBranch, true) => {
            r#"give this branch a rule of its own, with the argument `not_followed_by = "[...]"`"#
        }
        (Place::BeforeMore, false) => {
            "narrow what comes after it, as `[a-z]\\w*` does for `(?=[a-z])\\w+`, or test the text \
             in a callback"
        }
        (Place::BeforeMore, true) => {
            "narrow what comes after it, as `[\\w--0]\\w*` does for `(?!0)\\w+`, or give the text \
             to rule out a rule of its own, above this one"
        }
        (Place::InRepeat, _) => {
            "to run through a closing text, use a lazy repeat, as in `<!--(?s:.)*?-->`\n\
             help: to stop before one, end the pattern with `(?s:.)+?` and add \
             `followed_by = \"-->\"`\n\
             help: to leave out single characters, use a class, as in `[^\"]*`"
        }
    }
}

fn place(error: &PatternError) -> Place {
    // Plain groups of the same length stand in for all that the parser refuses.
    let stand_ins =
        [("(?=", "(?:"), ("(?!", "(?:"), ("(?&", "(?:"), ("(?<=", "(?i:"), ("(?<!", "(?i:")];
    let text = stand_ins.iter().fold(error.text.clone(), |text, (from, to)| text.replace(from, to));
    parser().parse(&text).map_or(Place::End, |ast| place_in(&ast, error.at.start))
}

/// Where in `ast` the group that opens at `offset` stands.
fn place_in(ast: &Ast, offset: usize) -> Place {
    let holds = |ast: &Ast| range(ast.span()).contains(&offset);
    let within = |parts: &[Ast]| {
        parts.iter().find(|part| holds(part)).map_or(Place::End, |part| place_in(part, offset))
    };
    match ast {
        Ast::Group(group) if group.span.start.offset != offset => place_in(&group.ast, offset),
        Ast::Repetition(option) if option.op.kind == RepetitionKind::ZeroOrOne => {
            place_in(&option.ast, offset).max(Place::EndOfBranch)
        }
        Ast::Repetition(_) => Place::InRepeat,
        Ast::Alternation(branches) => within(&branches.asts).max(Place::EndOfBranch),
        Ast::Concat(parts) if parts.asts.last().is_some_and(holds) => within(&parts.asts),
        Ast::Concat(parts) => within(&parts.asts).max(Place::BeforeMore),
        _ => Place::End,
    }
}
