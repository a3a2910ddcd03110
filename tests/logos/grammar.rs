//! Random enums in logos's notation, and inputs for them.

use crate::rustc::Side;
use fastrand::Rng;

/// Some share a first byte, which decides where an error ends.
const CHARACTERS: &[&str] =
    &["a", "a", "b", "b", "c", "A", " ", "\n", "\r", "é", "è", "É", "€", "₭", "😀", "\u{FEFF}"];
const CLASSES: &[&str] =
    &["[ab]", "[a-c]", "[^a]", "[^b\n]", ".", "(?s:.)", "[é€]", "[a-zè]", r"\s", "(?i:a)", "(?&x)"];
const BYTE_CLASSES: &[&str] = &[r"(?-u:\xC3)", r"(?-u:[\x80-\xFF])", "(?-u:[^a])"];
const REPEATS: &[&str] = &["+", "+", "*", "?", "{2}", "{1,3}", "{2,}", "+?", "*?", "??"];
const ANCHORS: &[&str] = &[
    "$",
    "^",
    "(?m:$)",
    "(?m:^)",
    "(?Rm:$)",
    "(?Rm:^)",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"(?-u:\b{end})",
    r"(?-u:\b{start-half})",
];
/// The functions are in `program.rs`.
const CALLBACKS: &[&str] = &[
    "logos::skip",
    "|_| logos::Skip",
    "take_one_more",
    "take_next_item",
    "|lexer| lexer.span().len() % 2 == 0",
    "|lexer| if lexer.span().start % 2 == 0 { Filter::Skip } else { Filter::Emit(()) }",
];

pub struct Grammar {
    /// One line, which defines `Token`.
    pub source: String,
    /// The same, with what only older versions of logos accept spelt as 0.16 needs it.
    pub peer_source: String,
    pub reads_bytes: bool,
    pub has_anchors: bool,
}

impl Grammar {
    pub fn source_for(&self, side: Side) -> &str {
        match side {
            Side::Ours => &self.source,
            Side::Peer => &self.peer_source,
        }
    }
}

/// For `scanner-logos`, and for logos.
type Spellings = [String; 2];

struct Generator<'a> {
    rng: &'a mut Rng,
    reads_bytes: bool,
    has_anchors: bool,
}

pub fn grammar(rng: &mut Rng) -> Grammar {
    let (reads_bytes, has_anchors) = (rng.u8(..4) == 0, rng.u8(..3) == 0);
    let mut generator = Generator { rng, reads_bytes, has_anchors };
    let mut head = String::from("#[derive(Logos, Clone, Debug)]");
    head += &format!(r#"#[logos(utf8 = {}, subpattern x = "a|bc")]"#, !reads_bytes);
    let skip = generator.rng.bool().then(|| generator.regex_rule(|regex| format!("{regex:?}")));
    let rules = Vec::from_iter((0..generator.rng.usize(1..6)).map(|_| generator.rule()));
    let [source, peer_source] = [0, 1].map(|side| {
        let skip =
            skip.as_ref().map_or(String::new(), |it| format!("#[logos(skip({}))]", it[side]));
        let variant = |(index, rule): (_, &Spellings)| format!("{} V{index},", rule[side]);
        let variants: String = rules.iter().enumerate().map(variant).collect();
        format!("{head} {skip} pub enum Token {{ {variants} }}")
    });
    Grammar { source, peer_source, reads_bytes, has_anchors }
}

/// `length` characters, some of them cut short if the input need not be text.
pub fn input(rng: &mut Rng, length: usize, is_text: bool) -> Vec<u8> {
    let piece = |_| {
        let character = pick(rng, CHARACTERS).as_bytes();
        if is_text || rng.u8(..8) > 0 { character } else { &character[..1] }
    };
    (0..length).flat_map(piece).copied().collect()
}

impl Generator<'_> {
    fn rule(&mut self) -> Spellings {
        let is_byte_string = self.rng.u8(..10) == 0;
        let callback = match self.rng.u8(..5) {
            0 => format!(", {}", pick(self.rng, CALLBACKS)),
            _ => String::new(),
        };
        let lead = |pattern: &str| match is_byte_string {
            true => format!("b\"{}\"{callback}", pattern.as_bytes().escape_ascii()),
            false => format!("{pattern:?}{callback}"),
        };
        if self.rng.u8(..4) > 0 {
            return self.regex_rule(lead).map(|rule| format!("#[regex({rule})]"));
        }
        let text: String = (0..self.rng.u8(1..4)).map(|_| pick(self.rng, CHARACTERS)).collect();
        self.arguments(None).map(|arguments| format!("#[token({}{arguments})]", lead(&text)))
    }

    /// `lead` writes the pattern and the callback. Where we are given `x*`, logos is given `x+`.
    fn regex_rule(&mut self, lead: impl Fn(&str) -> String) -> Spellings {
        let (regex, can_be_empty) = (self.short_regex(), self.rng.u8(..10) == 0);
        let [ours, theirs] = self.arguments(can_be_empty.then_some(0));
        let spell =
            |repeat| if can_be_empty { format!("(?:{regex}){repeat}") } else { regex.clone() };
        [lead(&spell('*')) + &ours, lead(&spell('+')) + &theirs]
    }

    /// `implied` is a priority that logos must be told, if the rule is given no other.
    fn arguments(&mut self, implied: Option<u8>) -> Spellings {
        let given = (self.rng.u8(..10) < 4).then(|| self.rng.u8(..9));
        let case = if self.rng.u8(..10) == 0 { ", ignore(case)" } else { "" };
        [(given, self.rng.bool()), (given.or(implied), true)].map(|(priority, allows_greedy)| {
            let priority = priority.map_or(String::new(), |it| format!(", priority = {it}"));
            priority + if allows_greedy { ", allow_greedy = true" } else { "" } + case
        })
    }

    /// logos can take minutes over several repeats of wide classes.
    fn short_regex(&mut self) -> String {
        let is_short = |regex: &String| regex.len() < 50 && regex.matches(['.', '^']).count() < 3;
        std::iter::repeat_with(|| self.regex(2)).find(is_short).unwrap()
    }

    /// Most begin with a character, since logos refuses an empty match or a leading anchor.
    fn regex(&mut self, depth: u8) -> String {
        let first = if self.rng.u8(..12) == 0 { self.piece(depth) } else { self.atom(0) };
        (0..self.rng.u8(..3)).fold(first, |text, _| text + &self.piece(depth))
    }

    fn piece(&mut self, depth: u8) -> String {
        match self.rng.u8(..10) {
            0..3 if self.has_anchors => pick(self.rng, ANCHORS).into(),
            0..6 => self.atom(depth) + pick(self.rng, REPEATS),
            _ => self.atom(depth),
        }
    }

    fn atom(&mut self, depth: u8) -> String {
        match self.rng.u8(..10) {
            0 if self.reads_bytes => pick(self.rng, BYTE_CLASSES).into(),
            0..3 => pick(self.rng, CLASSES).into(),
            3..5 if depth > 0 => format!("({}|{})", self.regex(depth - 1), self.piece(depth - 1)),
            5 if depth > 0 => format!("(?:{})", self.regex(depth - 1)),
            _ => pick(self.rng, CHARACTERS).into(),
        }
    }
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}
