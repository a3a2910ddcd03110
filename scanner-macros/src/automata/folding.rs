//! Measures the case folding in a pattern before it is done. regex-syntax folds a class one
//! character at a time, which for the largest classes takes a tenth of a second each.

use regex_syntax::ast::{Ast, Flag};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, HirKind};

/// How many characters the classes of one pattern may have to fold.
pub const MAX_FOLDED: usize = 16_000_000;

/// Whether `ast` stays within [`MAX_FOLDED`], if it starts out case-insensitive or not.
pub fn is_affordable(ast: &Ast, mut insensitive: bool) -> bool {
    spend(ast, &mut insensitive, &mut { MAX_FOLDED }).is_some()
}

fn spend(ast: &Ast, insensitive: &mut bool, left: &mut usize) -> Option<()> {
    let mut each = |asts: &[Ast]| asts.iter().try_for_each(|ast| spend(ast, insensitive, left));
    let is_negated = match ast {
        Ast::Alternation(branches) => return each(&branches.asts),
        Ast::Concat(parts) => return each(&parts.asts),
        Ast::Repetition(repetition) => return spend(&repetition.ast, insensitive, left),
        Ast::Group(group) => {
            let flag = group.flags().and_then(|flags| flags.flag_state(Flag::CaseInsensitive));
            return spend(&group.ast, &mut flag.unwrap_or(*insensitive), left);
        }
        Ast::Flags(set) => {
            *insensitive = set.flags.flag_state(Flag::CaseInsensitive).unwrap_or(*insensitive);
            return Some(());
        }
        Ast::ClassUnicode(class) if *insensitive => class.is_negated(),
        Ast::ClassBracketed(class) if *insensitive => class.negated,
        _ => return Some(()),
    };
    if let Ok(HirKind::Class(Class::Unicode(mut class))) =
        Translator::new().translate("", ast).map(|hir| hir.into_kind())
    {
        // A class is folded before it is negated.
        if is_negated {
            class.negate();
        }
        *left = left.checked_sub(class.iter().map(|range| range.len()).sum())?;
    }
    Some(())
}
