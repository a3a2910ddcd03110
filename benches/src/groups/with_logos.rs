//! Fields cut from a token in logos's callbacks: by a precompiled regex, and by hand.

use super::records::{Request, Time, sum_of};
use logos::{Lexer, Logos};
use regex::{CaptureLocations, Regex};

/// A regex and the room for its groups, which is the quickest way that the crate offers.
pub struct Cutter(Regex, CaptureLocations);

impl Cutter {
    pub fn for_times() -> Self {
        Self::new(r"^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?Z$")
    }

    pub fn for_requests() -> Self {
        Self::new(
            r#"^([^ \n]+) - [^ \n]+ \[([^\]\n]+)\] "([A-Z]+) ([^ \n]+) HTTP/[0-9.]+" ([0-9]+) ([0-9]+) "([^"\n]*)"$"#,
        )
    }

    fn new(pattern: &str) -> Self {
        let regex = Regex::new(pattern).expect("a valid pattern");
        let locations = regex.capture_locations();
        Self(regex, locations)
    }

    fn cut<'s>(&mut self, text: &'s str) -> Option<impl Fn(usize) -> Option<&'s str>> {
        self.0.captures_read(&mut self.1, text)?;
        Some(|group| self.1.get(group).map(|(start, end)| &text[start..end]))
    }
}

macro_rules! lexers {
    ($times:ident, $requests:ident, $extras:ty, $time:expr, $request:expr) => {
        #[derive(Logos)]
        #[logos(skip "\n", extras = $extras, lifetime = 's)]
        enum $times<'s> {
            #[regex(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z", $time)]
            Time(Time),
            #[allow(dead_code, reason = "it names the lifetime")]
            Unused(&'s ()),
        }

        #[derive(Logos)]
        #[logos(skip "\n", extras = $extras, lifetime = 's)]
        enum $requests<'s> {
            #[regex(
                r#"[^ \n]+ - [^ \n]+ \[[^\]\n]+\] "[A-Z]+ [^ \n]+ HTTP/[0-9.]+" [0-9]+ [0-9]+ "[^"\n]*""#,
                $request
            )]
            Request(Request<'s>),
        }
    };
}

lexers!(RegexTimes, RegexRequests, &'s mut Cutter, time_by_regex, request_by_regex);
lexers!(HandTimes, HandRequests, (), time_by_hand, request_by_hand);

fn time_by_regex<'s>(lexer: &mut Lexer<'s, RegexTimes<'s>>) -> Option<Time> {
    let group = lexer.extras.cut(lexer.slice())?;
    let small = |number| group(number)?.parse().ok();
    let fraction = group(7).map(str::parse).transpose().ok()?;
    Some((
        group(1)?.parse().ok()?,
        [small(2)?, small(3)?, small(4)?, small(5)?, small(6)?],
        fraction,
    ))
}

fn request_by_regex<'s>(lexer: &mut Lexer<'s, RegexRequests<'s>>) -> Option<Request<'s>> {
    let group = lexer.extras.cut(lexer.slice())?;
    let texts = [group(1)?, group(2)?, group(3)?, group(4)?, group(7)?];
    Some((texts, group(5)?.parse().ok()?, group(6)?.parse().ok()?))
}

fn time_by_hand<'s>(lexer: &mut Lexer<'s, HandTimes<'s>>) -> Option<Time> {
    let text = lexer.slice();
    let small = |at: usize| text.get(at..at + 2)?.parse().ok();
    let fraction = text.get(20..text.len() - 1).map(str::parse).transpose().ok()?;
    let year = text.get(..4)?.parse().ok()?;
    Some((year, [small(5)?, small(8)?, small(11)?, small(14)?, small(17)?], fraction))
}

fn request_by_hand<'s>(lexer: &mut Lexer<'s, HandRequests<'s>>) -> Option<Request<'s>> {
    let (client, rest) = lexer.slice().split_once(' ')?;
    let (time, rest) = rest[2..].split_once(' ')?.1[1..].split_once(']')?;
    let (method, rest) = rest[2..].split_once(' ')?;
    let (path, rest) = rest.split_once(' ')?;
    let (status, rest) = rest.split_once(' ')?.1.split_once(' ')?;
    let (size, agent) = rest.split_once(' ')?;
    let texts = [client, time, method, path, &agent[1..agent.len() - 1]];
    Some((texts, status.parse().ok()?, size.parse().ok()?))
}

#[inline(never)]
pub fn times_by_regex(text: &str, cutter: &mut Cutter) -> u64 {
    sum_of(RegexTimes::lexer_with_extras(text, cutter).filter_map(|item| match item {
        Ok(RegexTimes::Time(time)) => Some(time),
        _ => None,
    }))
}

#[inline(never)]
pub fn times_by_hand(text: &str) -> u64 {
    sum_of(HandTimes::lexer(text).filter_map(|item| match item {
        Ok(HandTimes::Time(time)) => Some(time),
        _ => None,
    }))
}

#[inline(never)]
pub fn requests_by_regex(text: &str, cutter: &mut Cutter) -> u64 {
    let tokens = RegexRequests::lexer_with_extras(text, cutter).flatten();
    sum_of(tokens.map(|RegexRequests::Request(request)| request))
}

#[inline(never)]
pub fn requests_by_hand(text: &str) -> u64 {
    sum_of(HandRequests::lexer(text).flatten().map(|HandRequests::Request(request)| request))
}
