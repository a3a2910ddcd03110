//! The option `rename_all`, which has the values and the meanings that it has in serde.

use super::arguments::Argument;
use crate::mistakes::{fail, list};
use syn::LitStr;

#[derive(Clone, Copy)]
pub struct Renaming(fn(&str) -> String);

const STYLES: [(&str, Renaming); 8] = [
    ("lowercase", Renaming(str::to_ascii_lowercase)),
    ("UPPERCASE", Renaming(str::to_ascii_uppercase)),
    ("PascalCase", Renaming(str::to_owned)),
    ("camelCase", Renaming(camel)),
    ("snake_case", Renaming(snake)),
    ("SCREAMING_SNAKE_CASE", Renaming(|name| snake(name).to_ascii_uppercase())),
    ("kebab-case", Renaming(kebab)),
    ("SCREAMING-KEBAB-CASE", Renaming(|name| kebab(name).to_ascii_uppercase())),
];

impl Renaming {
    pub fn parse(argument: &Argument) -> syn::Result<Self> {
        let style: LitStr = argument.value("\"snake_case\"")?.parse("a style in quotes")?;
        let Some(&(_, renaming)) = STYLES.iter().find(|(name, _)| *name == style.value()) else {
            let (problem, known) =
                (style.value(), list(STYLES.map(|(name, _)| format!("{name:?}"))));
            return fail(style, format!("unknown style {problem:?}\nhelp: the styles are {known}"));
        };
        Ok(renaming)
    }

    pub fn apply(self, variant: &str) -> String {
        self.0(variant)
    }
}

fn camel(name: &str) -> String {
    let mut camel = name.to_owned();
    camel.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
    camel
}

fn snake(name: &str) -> String {
    let mut snake = String::new();
    for (at, letter) in name.char_indices() {
        snake.extend((at > 0 && letter.is_uppercase()).then_some('_'));
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}

fn kebab(name: &str) -> String {
    snake(name).replace('_', "-")
}
