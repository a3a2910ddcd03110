//! One rule: `#[token(..)]`, `#[regex(..)]`, `skip(..)`, `more(..)` or `reject(..)`.

use super::arguments::{self, Argument, Shape};
use super::states::States;
use super::{
    Literal, Options, Pick, Radix, Rejection, Unescape, callback, literal, logos, rejection,
    set_once, words,
};
use crate::automata::pattern::Case;
use crate::automata::{Change, ScanId};
use crate::mistakes::{Mistakes, fail, is_near, unknown};
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{Attribute, LitBool, LitInt, LitStr, Meta, Variant};

const ARGUMENTS: [(&str, Shape); 17] = [
    ("callback", Shape::Assignment),
    ("skip", Shape::Word),
    ("ignore", Shape::Call),
    ("priority", Shape::Assignment),
    ("state", Shape::Call),
    ("dialect", Shape::Call),
    ("begin", Shape::Assignment),
    ("push", Shape::Assignment),
    ("pop", Shape::Word),
    ("followed_by", Shape::Assignment),
    ("not_followed_by", Shape::Assignment),
    ("allow", Shape::Call),
    ("group", Shape::Assignment),
    ("consume", Shape::Assignment),
    ("radix", Shape::Assignment),
    ("unescape", Shape::Assignment),
    ("unfinished", Shape::Assignment),
];

#[derive(Clone)]
pub struct Rule<'a> {
    pub product: Product<'a>,
    pub notation: Notation,
    pub pattern: Literal,
    /// The texts of `any`, which are matched in place of `pattern`.
    pub words: Vec<Literal>,
    pub callback: Option<TokenStream>,
    /// A callback that gives the field what it would get anyway. It is compiled, but never called.
    pub needless_callback: Option<TokenStream>,
    pub case: Case,
    pub priority: i64,
    pub change: Change,
    pub followed_by: Option<Literal>,
    pub not_followed_by: Option<Literal>,
    pub pick: Option<Pick>,
    pub radix: Option<Radix>,
    pub unescape: Option<Unescape>,
    /// The message for text that could still have become its match.
    pub unfinished: Option<LitStr>,
    /// Whether the text, though it makes no token, becomes the start of the next.
    pub is_more: bool,
    /// Whether its token may start with the text of `more` rules.
    pub may_follow_more: bool,
    pub consumption: Consumption,
    pub(super) states: Option<States>,
    /// `None` for all.
    pub(super) dialects: Option<Vec<usize>>,
    /// Whether `allow(shadowed)` silences the warnings about it.
    pub may_be_shadowed: bool,
    /// Whether an argument had a mistake, so that the rule may not be the one that was meant.
    pub has_mistakes: bool,
    /// What the table and the generated code call the rule.
    pub label: u16,
    /// Its index in the order of declaration, whatever its priority.
    pub declared_at: usize,
}

/// What a match becomes.
#[derive(Clone)]
pub enum Product<'a> {
    Token(&'a Variant),
    Skipped(Option<&'a Variant>),
    Rejected(Rejection),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Token,
    Regex,
}

/// What becomes of the matched text.
#[derive(Clone, Copy, PartialEq)]
pub enum Consumption {
    Consume,
    Rescan,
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
    let arguments = match (notation, &attribute.meta) {
        (Notation::Token, Meta::Path(_)) => Vec::new(),
        _ => mistakes.take(arguments::of_attribute(attribute, usage))?,
    };
    let ((pattern, words), arguments) = match (notation, arguments.split_first()) {
        (_, Some((first, rest))) if notation == Notation::Regex || words::is_text(first) => {
            (words::parse(first, notation, mistakes)?, rest)
        }
        (Notation::Token, _) => {
            ((words::of_variant(variant, attribute, options), Vec::new()), &arguments[..])
        }
        (Notation::Regex, _) => {
            mistakes.add(attribute, format!("expected a pattern, as in `{usage}`"));
            return None;
        }
    };
    let rule = Rule::new(Product::Token(variant), notation, pattern, arguments, options, mistakes);
    Some(Rule { words, ..rule })
}

/// A `skip`, `more` or `reject` option.
pub fn on_enum<'a>(
    option: &Argument,
    options: &Options,
    mistakes: &mut Mistakes,
) -> Option<Rule<'a>> {
    const REJECT_USAGE: &str = "\"pattern\", \"message\"";
    let rejects = option.name().as_deref() == Some("reject");
    let arguments = mistakes.take(match option.shape() {
        // Clippy compares the lists in `skip(..)` for duplicates, but not those in `skip = (..)`.
        Shape::Assignment => {
            option.value("\"pattern\"").map(|value| value.tuple().unwrap_or_else(|| vec![value]))
        }
        _ if rejects => option.inner(REJECT_USAGE),
        Shape::Call => option.inner("\"pattern\""),
        _ => option.value("\"pattern\"").map(|pattern| vec![pattern]),
    })?;
    let pattern = mistakes.take(Literal::parse(&arguments[0]))?;
    let (product, arguments) = match (rejects, &arguments[1..]) {
        (false, arguments) => (Product::Skipped(None), arguments),
        (true, [message, arguments @ ..]) => {
            (Product::Rejected(mistakes.take(Rejection::parse(message, options))?), arguments)
        }
        (true, []) => {
            mistakes.add(option, format!("expected a message, as in `reject({REJECT_USAGE})`"));
            return None;
        }
    };
    let rule = Rule::new(product, Notation::Regex, pattern, arguments, options, mistakes);
    Some(Rule { is_more: option.name().as_deref() == Some("more"), ..rule })
}

/// The arguments that may be given once, as they are collected.
#[derive(Default)]
struct Given {
    skip: Option<()>,
    case: Option<Case>,
    priority: Option<i64>,
    allow: Option<()>,
    consumption: Option<Consumption>,
}

impl<'a> Rule<'a> {
    pub(super) fn new(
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
            words: Vec::new(),
            callback: None,
            needless_callback: None,
            case: Case::Sensitive,
            priority: 0,
            change: Change::Stay,
            followed_by: None,
            not_followed_by: None,
            pick: None,
            radix: None,
            unescape: None,
            unfinished: None,
            is_more: false,
            may_follow_more: false,
            consumption: Consumption::Consume,
            states: None,
            dialects: None,
            may_be_shadowed: false,
            has_mistakes: false,
            label: 0,
            declared_at: 0,
        };
        let before = mistakes.count();
        let mut given = Given::default();
        for argument in arguments {
            let result = rule.set(argument, &mut given, options, mistakes);
            mistakes.take(result);
        }
        rule.case = given.case.or(options.case).unwrap_or(Case::Sensitive);
        rule.priority = given.priority.unwrap_or(0);
        rule.may_be_shadowed = given.allow.is_some();
        rule.consumption = given.consumption.unwrap_or(Consumption::Consume);
        mistakes.take(rule.check_pick());
        mistakes.take(rule.check_radix());
        mistakes.take(rule.check_unescape());
        if rule.lends_slice(options) {
            rule.needless_callback =
                rule.callback.take_if(|callback| callback::only_slices(callback));
        }
        rule.has_mistakes = mistakes.count() > before;
        rule
    }

    /// Takes the states of the variant's `#[state]`, unless the rule names its own.
    pub fn inherit(mut self, states: Option<States>, states_known: bool) -> Self {
        self.has_mistakes |= !states_known;
        self.states = self.states.or(states);
        self
    }

    /// Its states in each of its dialects, in ascending order.
    pub fn scan_states(&self, options: &Options) -> Vec<ScanId> {
        let states = self.states.as_ref().map_or(vec![ScanId(0)], |states| states.listed(options));
        options.in_dialects(&states, self.dialects.as_deref())
    }

    /// The variant, if a match does nothing but name it and perhaps lend it the text.
    pub fn plain_variant(&self, options: &Options) -> Option<&'a Variant> {
        let Product::Token(variant) = self.product else { return None };
        let is_plain = self.change == Change::Stay
            && self.takes_match_as_it_is(options)
            && !self.may_take_groups(options)
            && (variant.fields.is_empty() || self.lends_slice(options));
        is_plain.then_some(variant)
    }

    /// The variant, if all that the rule does is to make its token and `begin` a state.
    pub fn variant_if_only_begins(&self, options: &Options) -> Option<&'a Variant> {
        let (Product::Token(variant), Change::Begin(_)) = (&self.product, self.change) else {
            return None;
        };
        self.takes_match_as_it_is(options).then_some(variant)
    }

    /// Whether no callback, context or limit can change or refuse the match.
    pub fn takes_match_as_it_is(&self, options: &Options) -> bool {
        self.callback.is_none()
            && self.followed_by.is_none()
            && self.consumption == Consumption::Consume
            && options.max_token_len.is_none()
    }

    /// The variant that the rule is written on.
    pub fn variant(&self) -> Option<&'a Variant> {
        match self.product {
            Product::Token(variant) | Product::Skipped(Some(variant)) => Some(variant),
            Product::Skipped(None) | Product::Rejected(_) => None,
        }
    }

    /// The variant's name, or `skip`, `more` or `reject`.
    pub fn name(&self) -> String {
        match &self.product {
            Product::Token(variant) | Product::Skipped(Some(variant)) => {
                variant.ident.unraw().to_string()
            }
            Product::Skipped(None) if self.is_more => "more".to_owned(),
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
        let pattern = || Literal::parse(&argument.value("\"...\"")?);
        let state = || options.state(&argument.value("State")?);
        match name.as_str() {
            _ if is_callback(argument, options) => self.set_callback(argument),
            "callback" => self.set_callback(&argument.value("path")?),
            "skip" => {
                set_once(&mut given.skip, argument.word()?, argument)?;
                self.set_skip(argument)
            }
            "ignore" => set_once(&mut given.case, ignored_case(argument)?, argument),
            "dialect" => {
                let dialects = options.dialects.parse(argument, mistakes)?;
                set_once(&mut self.dialects, dialects, argument)
            }
            "allow" => set_once(&mut given.allow, flag(argument, "shadowed")?, argument),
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
            "group" => set_once(&mut self.pick, Pick::parse(argument)?, argument),
            "radix" => set_once(&mut self.radix, Radix::parse(argument)?, argument),
            "unescape" => set_once(&mut self.unescape, Unescape::parse(argument)?, argument),
            "unfinished" => {
                let message = literal::message(&argument.value("\"this string has no end\"")?)?;
                set_once(&mut self.unfinished, message, argument)
            }
            "consume" => {
                let consumes: LitBool = argument.value("false")?.parse("`true` or `false`")?;
                let choice =
                    if consumes.value { Consumption::Consume } else { Consumption::Rescan };
                set_once(&mut given.consumption, choice, argument)
            }
            "" => fail(argument, "expected a callback or an argument such as `priority = 1`"),
            name => {
                fail(argument.head(), unknown("argument", name, &ARGUMENTS.map(|(name, _)| name)))
            }
        }
    }

    fn set_callback(&mut self, callback: &Argument) -> syn::Result<()> {
        if matches!(callback.tokens(), [proc_macro2::TokenTree::Literal(_)]) {
            return fail(callback, "expected a path or a closure, without quotes");
        }
        if matches!(self.product, Product::Rejected(_)) {
            return fail(
                callback,
                format!("`reject` takes no callback\n{}", rejection::CALLBACK_HELP),
            );
        }
        if self.callback.is_some() {
            return fail(
                callback,
                "a rule has at most one callback\nhelp: call both from a closure",
            );
        }
        self.callback = Some(super::fragments::expression(callback.tokens()));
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
        let help = match (self.change, change) {
            (Change::Stay, _) => {
                self.change = change;
                return Ok(());
            }
            (Change::Pop, Change::Push(_)) | (Change::Push(_), Change::Pop) => {
                "to replace the current state and keep those below it, write `begin` in place of \
                 `push`, and remove `pop`"
            }
            _ => "a callback can change the state several times",
        };
        fail(argument, format!("a rule takes only one of `begin`, `push` and `pop`\nhelp: {help}"))
    }
}

/// Whether an argument with no `callback =` is one all the same.
pub(super) fn is_callback(argument: &Argument, options: &Options) -> bool {
    let (name, shape) = (argument.name().unwrap_or_default(), argument.shape());
    let is_flag = |word| flag(argument, word).is_ok();
    let lists_states = || {
        let is_state = |item: &Argument| States::is_all(item) || options.has_state(item);
        argument.inner("").is_ok_and(|items| items.iter().all(is_state))
    };
    // `ignor(case)` is a slip, and `digits(16)` a call that gives a callback.
    let resembles_argument = || {
        (is_near(&name, "ignore") && ignored_case(argument).is_ok())
            || (is_near(&name, "dialect") && options.dialects.are_all_in(argument))
            || (is_near(&name, "allow") && is_flag("shadowed"))
            || (is_near(&name, "state") && lists_states())
    };
    argument.is_callback()
        && match ARGUMENTS.iter().find(|(known, _)| *known == name) {
            _ if shape == Shape::Other => true,
            Some(("dialect", _)) => !options.dialects.are_listed_by(argument),
            Some(("callback" | "group" | "consume" | "radix" | "unescape" | "unfinished", _)) => {
                true
            }
            // A macro's `$callback:expr` may well be a function named `push`.
            Some(&(_, usual)) if argument.is_forwarded && shape != usual => true,
            Some(_) => false,
            None => shape == Shape::Word || !resembles_argument(),
        }
}

/// Reads `ignore(case)` or `ignore(ascii_case)`.
pub(super) fn ignored_case(argument: &Argument) -> syn::Result<Case> {
    if flag(argument, "ascii_case").is_ok() {
        return Ok(Case::AsciiInsensitive);
    }
    flag(argument, "case").map(|()| Case::Insensitive).or_else(|_| {
        fail(argument, format!("expected `{0}(case)` or `{0}(ascii_case)`", argument.head()))
    })
}

/// Checks that the argument is `name(word)`.
fn flag(argument: &Argument, word: &str) -> syn::Result<()> {
    match argument.inner(word)?.as_slice() {
        [flag] if flag.shape() == Shape::Word && flag.name().as_deref() == Some(word) => Ok(()),
        _ => fail(argument, format!("expected `{}({word})`", argument.head())),
    }
}

impl Notation {
    pub fn of(attribute: &Attribute) -> Option<Self> {
        let named = |name| attribute.path().is_ident(name);
        named("token").then_some(Self::Token).or(named("regex").then_some(Self::Regex))
    }
}
