//! The option `sets`, on the enum and on its variants.

use super::arguments::{Argument, Shape};
use super::literal;
use crate::mistakes::{fail, unknown};
use proc_macro2::{TokenStream, TokenTree};
use syn::Ident;
use syn::ext::IdentExt;

/// The items that every generated set has.
const TAKEN: [&str; 7] = ["EMPTY", "of", "union", "contains", "len", "is_empty", "iter"];

pub struct Set {
    pub name: Ident,
    pub docs: TokenStream,
    pub label: Option<String>,
    /// The variants that have joined it.
    pub members: Vec<Ident>,
}

/// Reads `NAME` or `NAME = "label"`.
pub fn declare(sets: &mut Vec<Set>, argument: &Argument, docs: TokenStream) -> syn::Result<()> {
    let TokenTree::Ident(name) = argument.head() else {
        return fail(argument, "expected the name of a set, as in `sets(A, B = \"label\")`");
    };
    let name: Ident = syn::parse2(argument.head().clone().into())
        .or_else(|_| fail(name, "expected the name of a set, which cannot be a keyword"))?;
    if TAKEN.iter().any(|taken| name.unraw() == taken) {
        return fail(&name, format!("every set already has `{name}`\nhelp: choose another name"));
    }
    if sets.iter().any(|set| set.name.unraw() == name.unraw()) {
        return fail(&name, format!("the set `{name}` is declared twice\nhelp: keep only one"));
    }
    // The set is declared even if its label has a mistake, so that no further error follows.
    let label = (argument.shape() != Shape::Word)
        .then(|| literal::label(&argument.value("\"a name\"")?))
        .transpose();
    let text = label.clone().unwrap_or_default().map(|label| label.value());
    sets.push(Set { name, docs, label: text, members: Vec::new() });
    label.map(drop)
}

/// Adds `variant` to the set that `argument` names.
pub fn join(sets: &mut [Set], argument: &Argument, variant: &Ident) -> syn::Result<()> {
    if argument.shape() == Shape::Assignment {
        let help = "help: give the label where the enum declares the set";
        return fail(argument, format!("a variant only names the sets that it joins\n{help}"));
    }
    let name = argument.parse::<Ident>("the name of a set")?.unraw();
    let Some(set) = sets.iter_mut().find(|set| set.name.unraw() == name) else {
        let known = Vec::from_iter(sets.iter().map(|set| set.name.unraw().to_string()));
        if known.is_empty() {
            let help = format!("help: declare it on the enum, as in `#[scanner(sets({name}))]`");
            return fail(argument, format!("unknown set `{name}`\n{help}"));
        }
        return fail(argument, unknown("set", &name.to_string(), &known));
    };
    if set.members.last() == Some(variant) {
        return fail(argument, format!("the set `{name}` is given twice\nhelp: keep only one"));
    }
    set.members.push(variant.clone());
    Ok(())
}
