//! Collects compile errors and warnings, and words the parts that they share.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use std::fmt::Display;
use syn::spanned::Spanned;

#[derive(Default)]
pub struct Mistakes {
    errors: Vec<syn::Error>,
    warnings: TokenStream,
}

impl Mistakes {
    pub fn add(&mut self, at: impl ToTokens, message: impl Display) {
        self.errors.push(syn::Error::new_spanned(at, message));
    }

    /// On stable Rust a macro can only warn by using something deprecated. The lint's level is set
    /// here, so that a crate with `deny(warnings)` or `deny(deprecated)` goes on compiling.
    /// `topic` names that constant.
    pub fn warn(&mut self, topic: &str, at: impl ToTokens, message: String) {
        let (defined, used) = (Ident::new(topic, Span::call_site()), Ident::new(topic, at.span()));
        self.warnings.extend(quote! {
            #[warn(warnings, deprecated)]
            const _: () = {
                #[deprecated(note = #message)]
                const #defined: () = ();
                #used
            };
        });
    }

    /// Keeps the error, if any.
    pub fn take<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }

    /// Runs `work`, and starts each of its errors with `place`, if there is one.
    pub fn at_place<T>(&mut self, place: Option<&str>, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.errors.len();
        let result = work(self);
        for (error, place) in self.errors[before..].iter_mut().zip(place.into_iter().cycle()) {
            *error = syn::Error::new(error.span(), format!("{place}: {error}"));
        }
        result
    }

    /// How many errors there are.
    pub fn count(&self) -> usize {
        self.errors.len()
    }

    pub fn into_compile_errors(self) -> TokenStream {
        let errors = self.errors.into_iter().map(syn::Error::into_compile_error);
        errors.chain([self.warnings]).collect()
    }
}

pub fn fail<T>(at: impl ToTokens, message: impl Display) -> syn::Result<T> {
    Err(syn::Error::new_spanned(at, message))
}

/// "unknown `what` `name`", with the nearest known name or, if none is near, all of them.
pub fn unknown(what: &str, name: &str, known: &[impl AsRef<str>]) -> String {
    let known = || known.iter().map(AsRef::as_ref);
    let nearest = known().map(|known| (distance(name, known), known)).min();
    let help = match nearest {
        Some((_, nearest)) if is_near(name, nearest) => format!("did you mean `{nearest}`?"),
        Some(_) => {
            format!("known here: {}", list_up_to(30, known().map(|name| format!("`{name}`"))))
        }
        None => format!("declare it on the enum, as in `#[scanner({what}({name} = \"...\"))]`"),
    };
    format!("unknown {what} `{name}`\nhelp: {help}")
}

/// Whether `name` could be a slip for `known`.
pub fn is_near(name: &str, known: &str) -> bool {
    distance(name, known) <= name.len().max(3) / 3 + usize::from(name.len() > 4)
}

/// "a, b and c", cut short if there are many.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    list_up_to(20, items)
}

fn list_up_to(most: usize, items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > most {
        let others = items.len() - (most - 1);
        items.truncate(most - 1);
        items.push(format!("{others} more"));
    }
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// Edits between two names, where a swap of neighbours is one edit and case is free.
fn distance(a: &str, b: &str) -> usize {
    let letters = |name: &str| name.to_lowercase().chars().take(100).collect::<Vec<_>>();
    let (a, b) = (letters(a), letters(b));
    let mut edits = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            edits[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let replace = edits[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
                let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                let swap = if swapped { edits[i - 2][j - 2] + 1 } else { replace };
                replace.min(swap).min(edits[i - 1][j] + 1).min(edits[i][j - 1] + 1)
            };
        }
    }
    edits[a.len()][b.len()]
}
