//! `Tokens`: a whole scan and its memory, a keystroke, and threads. Long inputs repeat short ones.

use crate::scans::Texts;
use crate::tokens_languages::{self as with_extras, javascript};
use crate::{inputs, logos_lexers as theirs, ours};
use anyhow::{Result, ensure};
use harness::Token;
use harness::race::{Contestant, Races, median};
use logos::Logos;
use scanner_runtime::{Error, Scanner, Span, Storable, Tokens};
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const MB: usize = 1_000_000;
/// Typed a character at a time, at each of `PLACES` line starts.
const TYPED: &str = "total = first_value + 42 * (second_value - 1);\n";
const PLACES: usize = 50;

trait Ours: Storable<Text = str, Failure = Error, Extras: Default + Send> + Token + Send {}

impl<T: Storable<Text = str, Failure = Error, Extras: Default + Send> + Token + Send> Ours for T {}

pub fn run(races: &mut Races, Texts { lua, lua_files, syn, .. }: &Texts) -> Result<()> {
    by_file(races, lua_files)?;
    language::<ours::C, theirs::C>(races, "Lua", lua)?;
    language::<ours::Rust, theirs::Rust>(races, "syn", syn)?;
    let python = ["python3", "-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"];
    match installed(&python, "*.py") {
        Ok(text) => language::<with_extras::ours::Python, with_extras::theirs::Python>(
            races, "Python", &text,
        )?,
        Err(error) => eprintln!("skipping `Tokens` on Python's library: {error}"),
    }
    match installed(&["npm", "root", "--global"], "npm/node_modules/@npmcli/*/lib/**/*.js") {
        Ok(text) => {
            type Theirs = with_extras::theirs::JavaScript;
            language::<javascript::Kind, Theirs>(
                races,
                "JavaScript, states against callbacks",
                &text,
            )?;
            // These callbacks call `remainder`, so every edit would scan from the first of them.
            let work = "`Tokens::new`, JavaScript";
            if races.wants(work) {
                let text = &resized::<javascript::Kind>(&text, MB);
                whole::<with_extras::ours::JavaScript, Theirs>(races, work, text)?;
            }
        }
        Err(error) => eprintln!("skipping `Tokens` on npm's JavaScript: {error}"),
    }
    Ok(())
}

/// The files that match `pattern` in the folder that `command` prints.
fn installed(command: &[&str], pattern: &str) -> Result<String> {
    let folder = String::from_utf8(Command::new(command[0]).args(&command[1..]).output()?.stdout)?;
    inputs::concatenated(Path::new(folder.trim()), pattern)
}

fn language<T: Ours, L>(races: &mut Races, name: &str, source: &str) -> Result<()>
where
    L: Token + for<'s> Logos<'s, Source = str, Extras: Default>,
{
    let mut row = |job, length, race: fn(&mut Races, &str, &str) -> Result<()>| {
        let work = format!("`Tokens::{job}`, {name}");
        if races.wants(&work) { race(races, &work, &resized::<T>(source, length)) } else { Ok(()) }
    };
    row("new", MB, whole::<T, L>)?;
    row("edit", MB, keystrokes::<T>)?;
    row("new_parallel", 10 * MB, parallel::<T>)
}

/// `source` again and again, up to the last token that ends within `length`.
fn resized<T: Ours>(source: &str, length: usize) -> String {
    let ends = T::Token::lexer(source).spanned().map(|(_, span)| span.end);
    let rest = ends.take_while(|&end| end <= length % source.len()).last().unwrap_or(0);
    source.repeat(length / source.len()) + &source[..rest]
}

/// Both sides pay for freeing the result too.
fn whole<T: Ours, L>(races: &mut Races, work: &str, text: &str) -> Result<()>
where
    L: Token + for<'s> Logos<'s, Source = str, Extras: Default>,
{
    let agrees = Tokens::<T>::new(text).iter().map(kind).eq(L::lexer(text).spanned().map(kind));
    ensure!(agrees, "{work}: logos gives other tokens");
    let field = vec![
        Contestant::new("logos", || black_box(Vec::from_iter(L::lexer(text).spanned())).len() as _),
        Contestant::new("Scanner", || black_box(Tokens::<T>::new(text)).len() as _),
    ];
    let before = heap_in_use();
    let tokens = black_box(Tokens::<T>::new(text));
    let memory = heap_in_use().zip(before).map_or(String::new(), |(after, before)| {
        format!(": {:.1} bytes a token", (after - before) as f64 / tokens.len() as f64)
    });
    drop(tokens);
    races.run(&format!("{work}{memory}"), text.len(), field)
}

fn by_file(races: &mut Races, files: &[String]) -> Result<()> {
    let total = |count: fn(&str) -> usize| move || files.iter().map(|it| count(it) as u64).sum();
    let theirs = total(|file| black_box(Vec::from_iter(theirs::C::lexer(file).spanned())).len());
    let ours = total(|file| black_box(Tokens::<ours::C>::new(file)).len());
    let field = vec![Contestant::new("logos", theirs), Contestant::new("Scanner", ours)];
    races.run("`Tokens::new`, Lua, by file", files.iter().map(String::len).sum(), field)
}

/// With the allocator's overhead. A counting allocator would slow every other row.
fn heap_in_use() -> Option<usize> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: it takes no arguments, and locks what it reads.
        let heap = unsafe { libc::mallinfo2() };
        Some(heap.uordblks + heap.hblkhd)
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    None
}

/// The mean of all keystrokes but the first at each place, against a fresh scan.
fn keystrokes<T: Ours>(races: &mut Races, work: &str, text: &str) -> Result<()> {
    let mut scans = [(); 11].map(|()| {
        let start = Instant::now();
        black_box(Tokens::<T>::new(text));
        start.elapsed()
    });
    let (mut edited, mut tokens, mut seconds) = (text.to_owned(), Tokens::<T>::new(text), 0.0);
    let lines = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at + 1));
    for &line in lines.iter().rev().step_by(lines.len() / PLACES).take(PLACES) {
        for (typed, character) in TYPED.char_indices() {
            edited.insert(line + typed, character);
            let start = Instant::now();
            black_box(tokens.edit(&edited, line + typed..line + typed, 1));
            seconds += if typed > 0 { start.elapsed().as_secs_f64() } else { 0.0 };
        }
    }
    ensure!(is_fresh(&tokens, &edited), "{work}: the tokens are stale");
    let keystroke = seconds / (PLACES * (TYPED.len() - 1)) as f64;
    let work = format!("{work}: {:.1} µs a keystroke", keystroke * 1e6);
    races.report(&work, text.len(), vec![("`new`", median(&mut scans)), ("Scanner", keystroke)]);
    Ok(())
}

fn parallel<T: Ours>(races: &mut Races, work: &str, text: &str) -> Result<()> {
    let agrees = is_fresh(&Tokens::<T>::new_parallel(text), text);
    ensure!(agrees, "{work}: the threads give other tokens");
    let field = vec![
        Contestant::new("`new`", || black_box(Tokens::<T>::new(text)).len() as _),
        Contestant::new("Scanner", || black_box(Tokens::<T>::new_parallel(text)).len() as _),
    ];
    races.run(work, text.len(), field)
}

fn is_fresh<T: Ours>(tokens: &Tokens<T>, text: &str) -> bool {
    let fresh = T::Token::lexer(text).spanned().map(|(item, span)| (item.map(T::__of), span));
    tokens.iter().map(kind).eq(fresh.map(kind))
}

fn kind<E>((item, span): (Result<impl Token, E>, Span)) -> (Option<u8>, Span) {
    (item.ok().map(Token::kind), span)
}
