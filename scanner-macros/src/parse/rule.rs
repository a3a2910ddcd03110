//! One rule: `#[token(..)]`, `#[regex(..)]`, `skip(..)` or `reject(..)`.

use super::arguments::{self, Argument, Shape};
use super::{Options, logos, set_once};
use crate::automata::pattern::{Case, Source};
use crate::automata::{Change, ScanId, Unit};
use crate::mistakes::{Mistakes, fail, unknown};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Lit, LitByteStr, LitInt, LitStr, Type, Variant};

const NAMES: [&str; 10] = [
    "callback",
    "skip",
    "ignore",
    "priority",
    "state",
    "begin",
    "push",
    "pop",
    "followed_by",
    "not_followed_by",
];

pub struct Rule<'a> {
    pub product: Product<'a>,
    pub notation: Notation,
    pub pattern: Literal,
    pub callback: Option<TokenStream>,
    pub case: Case,
    pub priority: i64,
    pub change: Change,
    pub followed_by: Option<Literal>,
    pub not_followed_by: Option<Literal>,
    states: Option<States>,
    /// Whether an argument had a mistake, so that the rule may not be the one that was meant.
    pub doubtful: bool,
    /// What the table and the generated code call the rule.
    pub label: u16,
}

/// What a match becomes.
pub enum Product<'a> {
    Token(&'a Variant),
    Skipped(Option<&'a Variant>),
    Rejected(LitStr),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Token,
    Regex,
}

pub enum Literal {
    Text(LitStr),
    Bytes(LitByteStr),
}

#[derive(Clone)]
pub enum States {
    All,
    Listed(Vec<ScanId>),
}

pub fn on_variant<'a>(
    variant: &'a Variant,
    attribute: &Attribute,
    notation: Notation,
    options: &Options,
    mistakes: &mut Mistakes,
) -> Option<Rule<'a>> {
    let usage =
        if notation == Notation::Token { "#[token(\"+\")]" } else { "#[regex(\"[a-z]+\")]" };
    let arguments = mistakes.take(arguments::of_attribute(attribute, usage))?;
    let Some((pattern, arguments)) = arguments.split_first() else {
        mistakes.add(attribute, format!("expected a pattern, as in `{usage}`"));
        return None;
    };
    let pattern = mistakes.take(Literal::parse(pattern))?;
    Some(Rule::new(Product::Token(variant), notation, pattern, arguments, options, mistakes))
}

/// A `skip` or `reject` option.
pub fn on_enum<'a>(
    option: &Argument,
    options: &Options,
    mistakes: &mut Mistakes,
) -> Option<Rule<'a>> {
    const REJECT_USAGE: &str = "\"pattern\", \"message\"";
    let rejects = option.name().as_deref() == Some("reject");
    let arguments = mistakes.take(match option.shape() {
        _ if rejects => option.inner(REJECT_USAGE),
        Shape::Call => option.inner("\"pattern\""),
        _ => option.value("\"pattern\"").map(|pattern| vec![pattern]),
    })?;
    let pattern = mistakes.take(Literal::parse(&arguments[0]))?;
    let (product, arguments) = match (rejects, &arguments[1..]) {
        (false, arguments) => (Product::Skipped(None), arguments),
        (true, [message, arguments @ ..]) => {
            (Product::Rejected(mistakes.take(message.parse("a message in quotes"))?), arguments)
        }
        (true, []) => {
            mistakes.add(option, format!("expected a message, as in `reject({REJECT_USAGE})`"));
            return None;
        }
    };
    Some(Rule::new(product, Notation::Regex, pattern, arguments, options, mistakes))
}

/// The arguments that may be given once, as they are collected.
#[derive(Default)]
struct Given {
    skip: Option<()>,
    case: Option<Case>,
    priority: Option<i64>,
}

impl<'a> Rule<'a> {
    fn new(
        product: Product<'a>,
        notation: Notation,
        pattern: Literal,
        arguments: &[Argument],
        options: &Options,
        mistakes: &mut Mistakes,
    ) -> Self {
        let mut rule = Self {
            product,
            notation,
            pattern,
            callback: None,
            case: Case::Sensitive,
            priority: 0,
            change: Change::Stay,
            followed_by: None,
            not_followed_by: None,
            states: None,
            doubtful: false,
            label: 0,
        };
        let before = mistakes.count();
        let mut given = Given::default();
        for argument in arguments {
            let result = rule.set(argument, &mut given, options, mistakes);
            mistakes.take(result);
        }
        rule.case = given.case.unwrap_or(Case::Sensitive);
        rule.priority = given.priority.unwrap_or(0);
        rule.doubtful = mistakes.count() > before;
        rule
    }

    /// Takes the states of the variant's `#[state]`, unless the rule names its own.
    pub fn inherit(mut self, states: Option<States>, states_known: bool) -> Self {
        self.doubtful |= !states_known;
        self.states = self.states.or(states);
        self
    }

    pub fn scan_states(&self, options: &Options) -> Vec<ScanId> {
        match &self.states {
            None => vec![ScanId(0)],
            Some(States::All) => (0..=options.states.len()).map(ScanId).collect(),
            Some(States::Listed(states)) => states.clone(),
        }
    }

    /// The variant, if a match does nothing but name it and perhaps lend it the text.
    pub fn plain_variant(&self, options: &Options) -> Option<&'a Variant> {
        let Product::Token(variant) = self.product else { return None };
        let is_plain = self.callback.is_none()
            && self.change == Change::Stay
            && self.followed_by.is_none()
            && options.max_token_len.is_none()
            && variant.fields.iter().all(|field| is_slice_of_source(&field.ty, options.unit()));
        is_plain.then_some(variant)
    }

    /// The variant's name, or `skip` or `reject`.
    pub fn name(&self) -> String {
        match &self.product {
            Product::Token(variant) | Product::Skipped(Some(variant)) => {
                variant.ident.unraw().to_string()
            }
            Product::Skipped(None) => "skip".to_owned(),
            Product::Rejected(_) => "reject".to_owned(),
        }
    }

    fn set(
        &mut self,
        argument: &Argument,
        given: &mut Given,
        options: &Options,
        mistakes: &mut Mistakes,
    ) -> syn::Result<()> {
        if let Some(message) = logos::rule_argument(argument) {
            return fail(argument, message);
        }
        let name = argument.name().unwrap_or_default();
        let is_path = argument.shape() == Shape::Other && argument.is_callback();
        let pattern = || Literal::parse(&argument.value("\"...\"")?);
        let state = || options.state(&argument.value("State")?);
        match name.as_str() {
            _ if is_path => self.set_callback(argument),
            "callback" if argument.shape() == Shape::Word => self.set_callback(argument),
            "callback" => self.set_callback(&argument.value("path")?),
            "skip" => {
                set_once(&mut given.skip, argument.word()?, argument)?;
                self.set_skip(argument)
            }
            "ignore" => set_once(&mut given.case, ignored(argument)?, argument),
            "priority" => {
                let priority: LitInt = argument.value("1")?.parse("a whole number")?;
                set_once(&mut given.priority, priority.base10_parse()?, argument)
            }
            "state" => {
                let states = States::parse(argument, &argument.inner("A, B")?, options, mistakes);
                set_once(&mut self.states, states, argument)
            }
            "begin" => self.set_change(Change::Begin(state()?), argument),
            "push" => self.set_change(Change::Push(state()?), argument),
            "pop" => argument.word().and_then(|()| self.set_change(Change::Pop, argument)),
            "followed_by" => set_once(&mut self.followed_by, pattern()?, argument),
            "not_followed_by" => set_once(&mut self.not_followed_by, pattern()?, argument),
            _ if argument.is_callback() => self.set_callback(argument),
            "" => fail(argument, "expected a callback or an argument such as `priority = 1`"),
            name => fail(argument.head(), unknown("argument", name, &NAMES)),
        }
    }

    fn set_callback(&mut self, callback: &Argument) -> syn::Result<()> {
        if matches!(callback.head(), proc_macro2::TokenTree::Literal(_)) {
            return fail(callback, "expected a path or a closure, without quotes");
        }
        if matches!(self.product, Product::Rejected(_)) {
            return fail(
                callback,
                "`reject` takes no callback\nhelp: use `skip`, and return an `Err`",
            );
        }
        if self.callback.is_some() {
            return fail(
                callback,
                "a rule has at most one callback\nhelp: call both from a closure",
            );
        }
        self.callback = Some(callback.to_token_stream());
        Ok(())
    }

    fn set_skip(&mut self, argument: &Argument) -> syn::Result<()> {
        let Product::Token(variant) = self.product else {
            return fail(argument, "the argument `skip` is for `#[token]` and `#[regex]` only");
        };
        self.product = Product::Skipped(Some(variant).filter(|variant| variant.fields.is_empty()));
        if variant.fields.is_empty() {
            return Ok(());
        }
        let name = &variant.ident;
        let message = format!(
            "skipped text is dropped, so it cannot fill the field of `{name}`\n\
             help: remove the field, or move the rule to `#[scanner(skip = ...)]` on the enum"
        );
        fail(argument, message)
    }

    fn set_change(&mut self, change: Change, argument: &Argument) -> syn::Result<()> {
        if self.change != Change::Stay {
            let message = "a rule takes only one of `begin`, `push` and `pop`\n\
                help: a callback can change the state several times";
            return fail(argument, message);
        }
        self.change = change;
        Ok(())
    }
}

fn is_slice_of_source(field: &Type, unit: Unit) -> bool {
    let Type::Reference(reference) = field else { return false };
    let target = reference.elem.to_token_stream().to_string();
    reference.mutability.is_none() && target == if unit == Unit::Char { "str" } else { "[u8]" }
}

fn ignored(argument: &Argument) -> syn::Result<Case> {
    match argument.inner("case")?.as_slice() {
        [flag] if flag.shape() == Shape::Word && flag.name().as_deref() == Some("case") => {
            Ok(Case::Insensitive)
        }
        _ => fail(argument, "expected `ignore(case)`"),
    }
}

impl Notation {
    pub fn of(attribute: &Attribute) -> Option<Self> {
        let named = |name| attribute.path().is_ident(name);
        named("token").then_some(Self::Token).or(named("regex").then_some(Self::Regex))
    }
}

impl States {
    pub fn parse(
        whole: impl ToTokens,
        names: &[Argument],
        options: &Options,
        mistakes: &mut Mistakes,
    ) -> Self {
        match names {
            [] => mistakes.add(whole, "expected the names of states, or `*` for all"),
            [only] if only.parse::<syn::Token![*]>("").is_ok() => return Self::All,
            _ => {}
        }
        let mut states: Vec<_> =
            names.iter().filter_map(|name| mistakes.take(options.state(name))).collect();
        states.sort();
        states.dedup();
        Self::Listed(states)
    }

    pub fn union(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        match (first, second) {
            (Some(Self::Listed(mut states)), Some(Self::Listed(mut more))) => {
                more.retain(|state| !states.contains(state));
                states.append(&mut more);
                Some(Self::Listed(states))
            }
            (None, only) | (only, None) => only,
            _ => Some(Self::All),
        }
    }
}

impl Literal {
    pub fn parse(argument: &Argument) -> syn::Result<Self> {
        const EXPECTED: &str = "a string or byte-string literal";
        match argument.parse(EXPECTED)? {
            Lit::Str(text) => Ok(Self::Text(text)),
            Lit::ByteStr(bytes) => Ok(Self::Bytes(bytes)),
            Lit::Char(_) | Lit::Byte(_) => {
                fail(argument, format!("expected {EXPECTED}\nhelp: use double quotes"))
            }
            _ => fail(argument, format!("expected {EXPECTED}")),
        }
    }

    pub fn source(&self, notation: Notation) -> Source {
        match (self, notation) {
            (Self::Text(text), Notation::Token) => Source::literal(&text.value()),
            (Self::Text(text), Notation::Regex) => Source { text: text.value(), unit: Unit::Char },
            (Self::Bytes(bytes), Notation::Token) => Source::literal_bytes(&bytes.value()),
            (Self::Bytes(bytes), Notation::Regex) => Source::regex_bytes(&bytes.value()),
        }
    }

    /// The literal's value, with the bytes of a byte string outside ASCII as `\xNN`.
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.value(),
            Self::Bytes(bytes) => Source::regex_bytes(&bytes.value()).text,
        }
    }
}

impl ToTokens for Literal {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Text(text) => text.to_tokens(tokens),
            Self::Bytes(bytes) => bytes.to_tokens(tokens),
        }
    }
}
