//! Capture groups, against logos with a callback. The inputs are seeded random records.

mod records;
mod with_logos;

use anyhow::{Result, ensure};
use fastrand::Rng;
use harness::Scan;
use harness::race::{Contestant, Races};
use records::sum_of;
use scanner_runtime::Scanner;
use with_logos::{self as theirs, Cutter};

const RECORDS: usize = 20_000;

#[derive(Scanner)]
#[scanner(skip = "\n")]
enum Times {
    #[regex(r"(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?Z")]
    Time(u16, u8, u8, u8, u8, u8, Option<u32>),
}

#[derive(Scanner)]
#[scanner(skip = "\n")]
enum Requests<'s> {
    #[regex(r#"([^ \n]+) - [^ \n]+ \[([^\]\n]+)\] "([A-Z]+) ([^ \n]+) HTTP/[0-9.]+" ([0-9]+) ([0-9]+) "([^"\n]*)""#)]
    Request(&'s str, &'s str, &'s str, &'s str, u16, u64, &'s str),
}

pub fn run(races: &mut Races) -> Result<()> {
    let rng = &mut Rng::with_seed(1);
    let text = String::from_iter((0..RECORDS).map(|_| time(rng) + "\n"));
    ensure!(Times::lexer(&text).flatten().count() == RECORDS, "a timestamp is not matched");
    let by_regex = (theirs::times_by_regex as _, Cutter::for_times());
    race(races, "Timestamps", &text, times, by_regex, theirs::times_by_hand)?;

    let text = String::from_iter((0..RECORDS).map(|_| request(rng) + "\n"));
    ensure!(Requests::lexer(&text).flatten().count() == RECORDS, "a log line is not matched");
    let by_regex = (theirs::requests_by_regex as _, Cutter::for_requests());
    race(races, "Log lines", &text, requests, by_regex, theirs::requests_by_hand)
}

fn race(
    races: &mut Races,
    name: &str,
    text: &str,
    ours: Scan,
    (by_regex, mut cutter): (fn(&str, &mut Cutter) -> u64, Cutter),
    by_hand: Scan,
) -> Result<()> {
    let rivals = [
        ("a regex", Contestant::new("logos and regex", || by_regex(text, &mut cutter))),
        ("splitting by hand", Contestant::new("logos", || by_hand(text))),
    ];
    for (way, rival) in rivals {
        let contestants = vec![rival, Contestant::new("Scanner", || ours(text))];
        races.run(&format!("{name}, groups against {way}"), text.len(), contestants)?;
    }
    Ok(())
}

#[inline(never)]
fn times(text: &str) -> u64 {
    let tokens = Times::lexer(text).flatten();
    sum_of(tokens.map(|Times::Time(year, month, day, hour, minute, second, fraction)| {
        (year, [month, day, hour, minute, second], fraction)
    }))
}

#[inline(never)]
fn requests(text: &str) -> u64 {
    let tokens = Requests::lexer(text).flatten();
    sum_of(tokens.map(|Requests::Request(client, time, method, path, status, size, agent)| {
        ([client, time, method, path, agent], status, size)
    }))
}

fn time(rng: &mut Rng) -> String {
    let (year, month, day) = (rng.u16(1990..2030), rng.u8(1..=12), rng.u8(1..=28));
    let (hour, minute, second) = (rng.u8(..24), rng.u8(..60), rng.u8(..60));
    let fraction = if rng.bool() { format!(".{:03}", rng.u16(..1000)) } else { String::new() };
    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}Z")
}

fn request(rng: &mut Rng) -> String {
    let mut word = || String::from_iter((0..rng.u32(2..12)).map(|_| rng.lowercase()));
    let (user, folder, file, product) = (word(), word(), word(), word());
    let client = std::net::Ipv4Addr::from(rng.u32(..));
    let (user, method) = if rng.u8(..5) == 0 { (&*user, "POST") } else { ("-", "GET") };
    let (time, status) = (time(rng), [200, 200, 200, 304, 404][rng.usize(..5)]);
    let size = rng.u32(..) >> rng.u32(10..28);
    let system = ["", " (X11; Linux x86_64)", " (Windows NT 10.0; Win64; x64)"][rng.usize(..3)];
    format!(
        "{client} - {user} [{time}] \"{method} /{folder}/{file}.html HTTP/1.1\" {status} {size} \
         \"{product}/5.0{system}\""
    )
}
