//! `ignore(ascii_case)` on a text pattern. The flag `i` would also match `ſ` for `s`.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange};
use regex_syntax::hir::{Hir, HirKind, Repetition};

/// Wherever `hir` matches an ASCII letter, the result matches both its cases. As in logos, that
/// holds for a negated class too, so `[^a]` matches `a`.
pub fn fold(hir: Hir) -> Hir {
    match hir.into_kind() {
        HirKind::Empty => Hir::empty(),
        HirKind::Look(look) => Hir::look(look),
        HirKind::Literal(literal) => Hir::concat(literal.0.iter().map(fold_byte).collect()),
        HirKind::Class(Class::Unicode(class)) => Hir::class(Class::Unicode(fold_class(class))),
        HirKind::Class(Class::Bytes(class)) => fold_bytes(class),
        HirKind::Repetition(repeat) => {
            Hir::repetition(Repetition { sub: Box::new(fold(*repeat.sub)), ..repeat })
        }
        HirKind::Capture(capture) => fold(*capture.sub),
        HirKind::Concat(parts) => Hir::concat(parts.into_iter().map(fold).collect()),
        HirKind::Alternation(branches) => {
            Hir::alternation(branches.into_iter().map(fold).collect())
        }
    }
}

/// `Hir::concat` joins the bytes of a longer character again.
fn fold_byte(&byte: &u8) -> Hir {
    fold_bytes(ClassBytes::new([ClassBytesRange::new(byte, byte)]))
}

fn fold_bytes(mut class: ClassBytes) -> Hir {
    class.case_fold_simple();
    Hir::class(Class::Bytes(class))
}

fn fold_class(mut class: ClassUnicode) -> ClassUnicode {
    let ascii = ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]);
    let mut letters = class.clone();
    letters.intersect(&ascii);
    letters.case_fold_simple();
    letters.intersect(&ascii);
    class.union(&letters);
    class
}
