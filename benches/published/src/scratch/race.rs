//! The scratch workspace's program. Given names, it runs only those lexers, for a profiler.

use crate::consumer::Entry;
use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{env, fs};

const ROUNDS: usize = 41;

/// A lexer's name, then its copies for logos and for Scanner.
pub type Lexer = (&'static str, [Entry; 2]);

/// Prints each lexer's name, ratio, bytes, and median seconds on logos and on Scanner.
pub fn run(folder: &str, lexers: &[Lexer]) {
    let names: Vec<String> = env::args().skip(1).collect();
    let mut rows: Vec<_> = (lexers.iter())
        .filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name))
        .map(|lexer| (lexer, agreed_inputs(folder, lexer), [Vec::new(), Vec::new()]))
        .collect();
    // Every other lexer runs between two runs of one, so that the branch predictor cannot learn a
    // small input, and neither side finds it in the cache.
    for side in [0, 1].repeat(ROUNDS) {
        for ((_, entries), texts, times) in &mut rows {
            let start = Instant::now();
            for text in &*texts {
                black_box((entries[side].checksum)(black_box(text)));
            }
            times[side].push(start.elapsed());
        }
    }
    for ((name, _), texts, times) in rows {
        let [logos, scanner] = times.map(|mut times: Vec<Duration>| {
            times.sort();
            times[ROUNDS / 2].as_secs_f64()
        });
        let bytes: usize = texts.iter().map(String::len).sum();
        println!("{name}\t{:.2}\t{bytes}\t{logos}\t{scanner}", logos / scanner);
    }
}

/// The files in which logos finds no error, since the two recover differently.
///
/// # Panics
///
/// If Scanner gives other tokens, fields or spans for one of them.
fn agreed_inputs(folder: &str, (name, [logos, scanner]): &Lexer) -> Vec<String> {
    let mut texts = Vec::new();
    for path in (0..).map(|index| format!("{folder}/{name}/{index}")) {
        let Ok(text) = fs::read_to_string(&path) else { break };
        let wanted = (logos.items)(&text);
        if wanted.contains(&None) {
            continue;
        }
        let found = (scanner.items)(&text);
        let at = wanted.iter().zip(&found).take_while(|(a, b)| a == b).count();
        assert_eq!(found.get(at), wanted.get(at), "Scanner differs from logos in {path}");
        assert_eq!((scanner.checksum)(&text).0, (logos.checksum)(&text).0, "checksums of {path}");
        texts.push(text);
    }
    assert!(!texts.is_empty(), "{name} has no input");
    texts
}
