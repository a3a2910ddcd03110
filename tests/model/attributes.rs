//! Reads a derive's attributes as `attributes.md` describes them, with no help from the macro.

use crate::matching::Pattern;

/// Rust source, as token trees.
#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Word(String),
    Text(String),
    Bytes(String),
    Group(Vec<Tree>),
}

macro_rules! tree {
    (($($inner:tt)*)) => { Tree::Group(vec![$(tree!($inner)),*]) };
    ([$($inner:tt)*]) => { tree!(($($inner)*)) };
    ({$($inner:tt)*}) => { tree!(($($inner)*)) };
    (-) => { Tree::Word("-".into()) };
    ($literal:literal) => { Tree::from($literal) };
    ($word:tt) => { Tree::Word(stringify!($word).into()) };
}

#[derive(Default)]
pub struct Grammar {
    pub states: Vec<String>,
    pub dialects: Vec<String>,
    /// The dialect whose rules these are.
    pub dialect: usize,
    /// Each set's name and its kinds.
    pub sets: Vec<(String, Vec<usize>)>,
    pub variants: Vec<Variant>,
    /// In the order that breaks ties.
    pub rules: Vec<(Matching, Action)>,
    pub fallbacks: Vec<Action>,
    /// Those for particular states come first.
    pub eofs: Vec<Action>,
    pub eof_refusals: Vec<Action>,
    pub is_bytes: bool,
    pub splits_errors: bool,
    pub keeps_bom: bool,
    pub has_error_callback: bool,
    pub max_token_len: Option<usize>,
    subpatterns: Vec<(String, String)>,
    is_snake_case: bool,
    ignored: Option<String>,
}

pub struct Variant {
    pub name: String,
    /// Each field's name, which may be empty, and its type.
    pub fields: Vec<(String, String)>,
    /// The texts of its `#[token]` rules.
    pub words: Vec<String>,
}

pub struct Matching {
    pub pattern: Pattern,
    pub followed_by: Option<Pattern>,
    pub not_followed_by: Option<Pattern>,
    pub priority: i32,
    /// Its place in the order of declaration, and its message.
    pub unfinished: Option<(usize, String)>,
}

#[derive(Clone)]
pub struct Action {
    /// `None` for a plain `#[eof]`, which serves any state.
    pub states: Option<Vec<usize>>,
    pub product: Product,
    pub change: Change,
    pub consumes: bool,
    pub has_callback: bool,
    pub group: Option<String>,
    pub radix: Option<u32>,
    /// `json`, or the quote that is doubled.
    pub unescape: Option<String>,
}

#[derive(Clone, PartialEq)]
pub enum Product {
    Token(usize),
    Skip,
    More,
    Reject(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Stay,
    Begin(usize),
    Push(usize),
    Pop,
}

impl Action {
    pub fn is_in(&self, state: usize) -> bool {
        self.states.as_ref().is_none_or(|states| states.contains(&state))
    }
}

impl Grammar {
    /// Leaves out the rules of the other dialects.
    pub fn read(definition: &Tree, dialect: usize) -> Self {
        let (attributes, rest) = split_attributes(definition.trees());
        let options = Vec::from_iter(attributes.iter().flat_map(|(_, list)| entries(list)));
        let mut grammar = Self { states: vec!["Initial".into()], dialect, ..Self::default() };
        options.iter().for_each(|(name, value)| grammar.read_option(name, value));
        commas(rest.last().unwrap().trees()).for_each(|variant| grammar.read_variant(variant));
        for (name, value) in options {
            match &*name {
                "skip" => grammar.read_rule(value, Product::Skip, &[0], str::to_owned),
                "more" => grammar.read_rule(value, Product::More, &[0], str::to_owned),
                "reject" => {
                    let product = Product::Reject(value[2].text());
                    grammar.read_rule(
                        &[&value[..1], &value[3..]].concat(),
                        product,
                        &[0],
                        str::to_owned,
                    );
                }
                "reject_eof" => {
                    let product = Product::Reject(value[0].text());
                    let action = grammar.action(&value[1..], product, Some(vec![0]));
                    grammar.eof_refusals.push(action);
                }
                _ => {}
            }
        }
        grammar.rules.sort_by_key(|(matching, _)| -matching.priority);
        grammar.eofs.sort_by_key(|action| action.states.is_none());
        grammar
    }

    /// Whether nothing but the end of the input gives this kind.
    pub fn is_only_eof(&self, kind: usize) -> bool {
        let gives = |action: &Action| action.product == Product::Token(kind);
        let mut others = self.rules.iter().map(|(_, action)| action).chain(&self.fallbacks);
        self.eofs.iter().any(gives) && !others.any(gives)
    }

    fn read_option(&mut self, name: &str, value: &[Tree]) {
        match name {
            "states" => self.states.extend(commas(value).map(spelling)),
            "subpattern" => self.subpatterns.push((value[0].text(), value[2].text())),
            "include" => {
                let file = std::fs::read_to_string(value[0].text()).unwrap();
                let lines = file.lines().filter(|line| !line.starts_with('#'));
                let pairs = lines.filter_map(|line| line.split_once(" = "));
                self.subpatterns.extend(pairs.map(|(name, to)| (name.into(), to.into())));
            }
            "dialects" => self.dialects.extend(commas(value).map(spelling)),
            "sets" => self.sets.extend(entries(value).map(|(name, _)| (name, Vec::new()))),
            "rename_all" if spelling(value) == "snake_case" => self.is_snake_case = true,
            "ignore" => self.ignored = Some(spelling(value)),
            "bytes" => self.is_bytes = true,
            "split_errors" => self.splits_errors = true,
            "keep_bom" => self.keeps_bom = true,
            "error" => self.has_error_callback = commas(value).count() > 1,
            "max_token_len" => self.max_token_len = spelling(value).parse().ok(),
            "skip" | "more" | "reject" | "reject_eof" => {}
            // These change no item.
            "direct" | "size_limit" | "state_enum" | "crate" => {}
            _ => panic!("the model does not know the option `{name}`"),
        }
    }

    fn read_variant(&mut self, trees: &[Tree]) {
        let (attributes, rest) = split_attributes(trees);
        let field = |trees: &[Tree]| match trees {
            [name, colon, ty @ ..] if colon.text() == ":" => (name.text(), spelling(ty)),
            ty => (String::new(), spelling(ty)),
        };
        let fields = rest.get(1).map_or(vec![], |list| commas(list.trees()).map(field).collect());
        let product = Product::Token(self.variants.len());
        self.variants.push(Variant { name: rest[0].text(), fields, words: vec![] });
        let listed = attributes.iter().find(|(name, _)| name == "state");
        let states = listed.map_or(vec![0], |(_, list)| self.state_numbers(list));
        for (name, list) in attributes {
            let product = product.clone();
            match &*name {
                _ if self.is_for_other_dialects(list) => {}
                "token" => self.read_token(list, product, &states),
                "scanner" => self.join_sets(list),
                "regex" => self.read_rule(list, product, &states, str::to_owned),
                "fallback" => self.fallbacks.push(self.action(list, product, Some(states.clone()))),
                "eof" => self.eofs.push(self.action(list, product, None)),
                "state" => {}
                _ => panic!("the model does not know the attribute `{name}`"),
            }
        }
    }

    fn join_sets(&mut self, options: &[Tree]) {
        let lists = entries(options).filter(|(name, _)| name == "sets");
        for joined in lists.flat_map(|(_, list)| commas(list).map(spelling)) {
            let set = self.sets.iter_mut().find(|(name, _)| *name == joined).unwrap();
            set.1.push(self.variants.len() - 1);
        }
    }

    fn is_for_other_dialects(&self, arguments: &[Tree]) -> bool {
        let is_own = |name: &Tree| name.text() == self.dialects[self.dialect];
        entries(arguments).any(|(name, list)| name == "dialect" && !list.iter().any(is_own))
    }

    /// Makes a rule of each word of `any`, which comes to the same.
    fn read_token(&mut self, list: &[Tree], product: Product, states: &[usize]) {
        let (words, arguments) = match list {
            [Tree::Text(_) | Tree::Bytes(_), rest @ ..] => (vec![list[0].clone()], rest),
            [any, Tree::Group(words), rest @ ..] if any.text() == "any" => {
                (commas(words).map(|word| word[0].clone()).collect(), rest)
            }
            _ => (vec![Tree::Text(self.text_of_last_variant())], list),
        };
        for word in words {
            self.variants.last_mut().unwrap().words.push(word.text());
            let list = [&[word], arguments].concat();
            self.read_rule(&list, product.clone(), states, regex_syntax::escape);
        }
    }

    fn text_of_last_variant(&self) -> String {
        let letters = self.variants.last().unwrap().name.char_indices();
        let spell = |(at, letter): (usize, char)| match letter {
            'A'..='Z' if self.is_snake_case => {
                format!("{}{}", if at > 0 { "_" } else { "" }, letter.to_lowercase())
            }
            _ => letter.into(),
        };
        letters.map(spell).collect()
    }

    fn read_rule(
        &mut self,
        list: &[Tree],
        product: Product,
        states: &[usize],
        to_regex: fn(&str) -> String,
    ) {
        if self.is_for_other_dialects(&list[1..]) {
            return;
        }
        let arguments = Vec::from_iter(entries(&list[1..]));
        let argument = |wanted| arguments.iter().find(|(name, _)| name == wanted).map(|it| it.1);
        let case = match argument("ignore").map(spelling).or(self.ignored.clone()).as_deref() {
            // This is right only for patterns that match nothing but ASCII.
            Some("ascii_case") => "(?i-u)",
            Some(_) => "(?i)",
            None => "",
        };
        let compile = |tree: &Tree, to_regex: fn(&str) -> String| {
            let mut text = to_regex(&tree.text());
            for (name, pattern) in self.subpatterns.iter().rev() {
                text = text.replace(&format!("(?&{name})"), &format!("(?:{pattern})"));
            }
            let unit = if matches!(tree, Tree::Bytes(_)) { "(?-u)" } else { "" };
            Pattern::new(&format!("{unit}{case}{text}"))
        };
        let context = |name| argument(name).map(|value| compile(&value[0], str::to_owned));
        let matching = Matching {
            pattern: compile(&list[0], to_regex),
            followed_by: context("followed_by"),
            not_followed_by: context("not_followed_by"),
            priority: argument("priority").map_or(0, |value| spelling(value).parse().unwrap()),
            unfinished: argument("unfinished").map(|value| (self.rules.len(), spelling(value))),
        };
        self.rules.push((matching, self.action(&list[1..], product, Some(states.into()))));
    }

    fn action(&self, arguments: &[Tree], product: Product, states: Option<Vec<usize>>) -> Action {
        let (change, group, radix, unescape) = (Change::Stay, None, None, None);
        let mut action = Action {
            states,
            product,
            change,
            consumes: true,
            has_callback: false,
            group,
            radix,
            unescape,
        };
        for (name, value) in entries(arguments) {
            match &*name {
                "field" | "unit" | "callback" => action.has_callback = true,
                "skip" => action.product = Product::Skip,
                "state" => action.states = Some(self.state_numbers(value)),
                "begin" => action.change = Change::Begin(self.state_numbers(value)[0]),
                "push" => action.change = Change::Push(self.state_numbers(value)[0]),
                "pop" => action.change = Change::Pop,
                "consume" => action.consumes = spelling(value) == "true",
                "group" => action.group = Some(spelling(value)),
                "radix" => action.radix = spelling(value).parse().ok(),
                "unescape" => action.unescape = Some(spelling(value)),
                "unfinished" => {}
                "ignore" | "priority" | "followed_by" | "not_followed_by" | "allow" | "dialect" => {
                }
                _ => panic!("the model does not know the argument `{name}`"),
            }
        }
        action
    }

    fn state_numbers(&self, list: &[Tree]) -> Vec<usize> {
        let is_named = |state: &String| list.iter().any(|it| [state, "*"].contains(&&*it.text()));
        (0..self.states.len()).filter(|&number| is_named(&self.states[number])).collect()
    }
}

impl Tree {
    fn trees(&self) -> &[Tree] {
        if let Self::Group(trees) = self { trees } else { panic!("{self:?} is no group") }
    }

    fn text(&self) -> String {
        match self {
            Self::Word(text) | Self::Text(text) | Self::Bytes(text) => text.clone(),
            Self::Group(trees) => format!("[{}]", spelling(trees)),
        }
    }
}

fn spelling(trees: &[Tree]) -> String {
    trees.iter().map(Tree::text).collect()
}

fn commas(trees: &[Tree]) -> impl Iterator<Item = &[Tree]> {
    trees.split(|tree| *tree == Tree::Word(",".into())).filter(|part| !part.is_empty())
}

type Entry<'t> = (String, &'t [Tree]);

/// Takes `name`, `name = value`, `name(value)` and `name = (value)` alike.
fn entry(trees: &[Tree]) -> Entry<'_> {
    let value = match &trees[1..] {
        [.., Tree::Group(inner)] => inner,
        [_, value @ ..] => value,
        [] => &[][..],
    };
    (trees[0].text(), value)
}

fn entries(list: &[Tree]) -> impl Iterator<Item = Entry<'_>> {
    commas(list).map(entry)
}

/// The attributes that `trees` start with, and the rest.
fn split_attributes(mut trees: &[Tree]) -> (Vec<Entry<'_>>, &[Tree]) {
    let mut attributes = Vec::new();
    while let [hash, Tree::Group(attribute), rest @ ..] = trees
        && hash.text() == "#"
    {
        attributes.push(entry(attribute));
        trees = rest;
    }
    (attributes, trees)
}

impl From<&str> for Tree {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<const N: usize> From<&[u8; N]> for Tree {
    fn from(bytes: &[u8; N]) -> Self {
        Self::Bytes(str::from_utf8(bytes).unwrap().into())
    }
}

impl From<char> for Tree {
    fn from(character: char) -> Self {
        Self::Text(character.into())
    }
}

impl From<i32> for Tree {
    fn from(number: i32) -> Self {
        Self::Word(number.to_string())
    }
}

impl From<bool> for Tree {
    fn from(truth: bool) -> Self {
        Self::Word(truth.to_string())
    }
}
