//! Folds the case of a pattern's classes before regex-syntax does. It would go through a class one
//! character at a time, and again at each bracket, which takes a tenth of a second for `\p{Any}`.
//!
//! Unions, intersections and complements of folded sets are folded. So it is enough to add the
//! missing forms to each innermost item, and to turn folding off for the class.
//!
//! regex-syntax cannot fold only the ASCII letters of a Unicode pattern, so that is done here too.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem, Flag, FlagsItemKind, Span};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::sync::LazyLock;

/// How many characters the case-insensitive classes of one pattern may have.
pub const MAX_FOLDED: usize = 16_000_000;

/// Every character that has another case, and a few more.
static CASED: LazyLock<ClassUnicode> = LazyLock::new(|| {
    let hir = regex_syntax::parse(r"\p{Changes_When_Casemapped}");
    hir.ok().and_then(members).expect("regex-syntax is built with its Unicode tables")
});

/// The flags in force.
#[derive(Clone, Copy)]
pub struct Mode {
    pub ignores_case: bool,
    pub folds_only_ascii: bool,
    pub is_unicode: bool,
}

/// `None` if the pattern is over [`MAX_FOLDED`].
pub fn fold_classes(ast: &mut Ast, mut mode: Mode) -> Option<()> {
    visit(ast, &mut mode, &mut { MAX_FOLDED })
}

impl Mode {
    fn with(self, flags: &ast::Flags) -> Self {
        Self {
            ignores_case: flags.flag_state(Flag::CaseInsensitive).unwrap_or(self.ignores_case),
            is_unicode: flags.flag_state(Flag::Unicode).unwrap_or(self.is_unicode),
            ..self
        }
    }
}

fn visit(ast: &mut Ast, mode: &mut Mode, left: &mut usize) -> Option<()> {
    let folds = mode.ignores_case && mode.is_unicode;
    let mut each = |asts: &mut [Ast]| asts.iter_mut().try_for_each(|ast| visit(ast, mode, left));
    let mut class = match ast {
        Ast::Alternation(branches) => return each(&mut branches.asts),
        Ast::Concat(parts) => return each(&mut parts.asts),
        Ast::Repetition(repetition) => return visit(&mut repetition.ast, mode, left),
        Ast::Group(group) => {
            let mut inner = group.flags().map_or(*mode, |flags| mode.with(flags));
            return visit(&mut group.ast, &mut inner, left);
        }
        Ast::Flags(set) => {
            *mode = mode.with(&set.flags);
            return Some(());
        }
        Ast::Literal(literal) if folds && mode.folds_only_ascii => {
            // Without the flag `u`, a letter folds within ASCII.
            let flag = if literal.c.is_ascii() { Flag::Unicode } else { Flag::CaseInsensitive };
            if literal.c.is_ascii_alphabetic() || !literal.c.is_ascii() {
                *ast = without(flag, ast.clone());
            }
            return Some(());
        }
        Ast::ClassUnicode(class) if folds => ClassSetItem::Unicode((**class).clone()),
        Ast::ClassBracketed(class) if folds => ClassSetItem::Bracketed(class.clone()),
        _ => return Some(()),
    };
    // If the class has a mistake, regex-syntax stops at it and reports it.
    *left = left.checked_sub(before_negation(&class).map_or(0, |members| size(&members)))?;
    fold_item(&mut class, if mode.folds_only_ascii { missing_ascii_forms } else { missing_forms });
    let class = Ast::class_bracketed(bracketed(*ast.span(), false, vec![class]));
    *ast = without(Flag::CaseInsensitive, class);
    Some(())
}

/// `ast`, in a group that turns `flag` off.
fn without(flag: Flag, ast: Ast) -> Ast {
    let (span, items) = (*ast.span(), [FlagsItemKind::Negation, FlagsItemKind::Flag(flag)]);
    let items = items.map(|kind| ast::FlagsItem { span, kind }).into();
    let kind = ast::GroupKind::NonCapturing(ast::Flags { span, items });
    Ast::group(ast::Group { span, kind, ast: ast.into() })
}

/// Gives what folding adds to a class.
type Forms = fn(&ClassUnicode) -> ClassUnicode;

fn fold_set(set: &mut ClassSet, forms: Forms) {
    match set {
        ClassSet::Item(item) => fold_item(item, forms),
        ClassSet::BinaryOp(operation) => {
            fold_set(&mut operation.lhs, forms);
            fold_set(&mut operation.rhs, forms);
        }
    }
}

fn fold_item(item: &mut ClassSetItem, forms: Forms) {
    let members = match item {
        ClassSetItem::Bracketed(class) => return fold_set(&mut class.kind, forms),
        ClassSetItem::Union(union) => {
            return union.items.iter_mut().for_each(|item| fold_item(item, forms));
        }
        ClassSetItem::Empty(_) | ClassSetItem::Perl(_) => return,
        _ => before_negation(item),
    };
    let missing = members.map_or_else(ClassUnicode::empty, |members| forms(&members));
    if missing.ranges().is_empty() {
        return;
    }
    let (span, negated) = (*item.span(), is_negated(item));
    let literal = |c| ast::Literal { span, kind: ast::LiteralKind::Verbatim, c };
    let range = |range: &ClassUnicodeRange| {
        let (start, end) = (literal(range.start()), literal(range.end()));
        ClassSetItem::Range(ast::ClassSetRange { span, start, end })
    };
    let positive = ClassSetItem::Bracketed(bracketed(span, negated, vec![item.clone()]).into());
    let items = missing.iter().map(range).chain([positive]).collect();
    *item = ClassSetItem::Bracketed(bracketed(span, negated, items).into());
}

/// The other cases of the characters in `class`, as far as it lacks them.
fn missing_forms(class: &ClassUnicode) -> ClassUnicode {
    let mut forms = class.clone();
    if size(class) > 100 {
        let mut outside = CASED.clone();
        outside.difference(class);
        forms.intersect(&CASED);
        // Only a partner of a character outside can bring one in.
        if size(&outside) < size(&forms) {
            outside.case_fold_simple();
            forms.intersect(&outside);
        }
    }
    forms.case_fold_simple();
    forms.difference(class);
    forms
}

fn missing_ascii_forms(class: &ClassUnicode) -> ClassUnicode {
    let ascii = ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]);
    let mut forms = class.clone();
    forms.intersect(&ascii);
    forms.case_fold_simple();
    forms.intersect(&ascii);
    forms.difference(class);
    forms
}

/// What is folded is the class without its `^` or `\P`.
fn before_negation(item: &ClassSetItem) -> Option<ClassUnicode> {
    let ast = Ast::class_bracketed(bracketed(*item.span(), is_negated(item), vec![item.clone()]));
    members(Translator::new().translate("", &ast).ok()?)
}

fn is_negated(item: &ClassSetItem) -> bool {
    match item {
        ClassSetItem::Ascii(class) => class.negated,
        ClassSetItem::Unicode(class) => class.is_negated(),
        ClassSetItem::Bracketed(class) => class.negated,
        _ => false,
    }
}

fn bracketed(span: Span, negated: bool, items: Vec<ClassSetItem>) -> ast::ClassBracketed {
    ast::ClassBracketed { span, negated, kind: ClassSet::union(ast::ClassSetUnion { span, items }) }
}

fn members(hir: Hir) -> Option<ClassUnicode> {
    match hir.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => {
            let only = str::from_utf8(&literal.0).ok()?.parse().ok()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(only, only)]))
        }
        _ => None,
    }
}

fn size(class: &ClassUnicode) -> usize {
    class.iter().map(ClassUnicodeRange::len).sum()
}
