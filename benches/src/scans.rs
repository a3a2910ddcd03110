//! The workloads.

use crate::ours::{self, Ours, PORTABLE, SSE2, direct, streamed};
use crate::{inputs, logos_lexers as theirs, parsers, prose};
use anyhow::Result;
use harness::Scan;
use harness::consumers::checksum;
use harness::race::{Contestant, Races};
use peers::c_lexers::{self, Language};
use std::path::Path;

/// logos, Scanner and its direct form, then the plain loop on a grammar with each of the named drivers.
macro_rules! field {
    ($entry:ident ($input:expr) $(, $name:literal = $grammar:ident on $driver:ident)*) => {
        vec![
            Contestant::new("logos", || theirs::$entry($input)),
            Contestant::new("Scanner", || ours::$entry($input)),
            Contestant::new("direct", || direct::$entry($input)),
            $(Contestant::new($name, || checksum::<Ours<ours::$grammar, $driver>>($input)),)*
        ]
    };
}

/// [`field`] with every driver.
macro_rules! full_field {
    ($entry:ident ($text:expr), $grammar:ident) => {
        field!(
            $entry($text),
            "SSE2" = $grammar on SSE2,
            "portable" = $grammar on PORTABLE
        )
    };
}

pub struct Texts {
    pub lua: String,
    pub lua_files: Vec<String>,
    pub syn: String,
    headers: Option<String>,
    /// canada.json and citm_catalog.json.
    json: Option<[String; 2]>,
}

impl Texts {
    pub fn load(headers: &Path, json: Option<&Path>) -> Result<Self> {
        let headers = inputs::concatenated(headers, "*.h")
            .inspect_err(|error| eprintln!("skipping the headers: {error}"));
        let read = |folder| {
            Ok([
                inputs::concatenated(folder, "canada.json")?,
                inputs::concatenated(folder, "citm_catalog.json")?,
            ])
        };
        if json.is_none() {
            eprintln!("skipping canada.json and citm_catalog.json: give their folder with --json");
        }
        let lua_files = inputs::from_package("lua-src", "lua-5.4.*/*.[ch]")?;
        let syn = inputs::from_package("syn", "src/**/*.rs")?.concat();
        Ok(Self {
            lua: lua_files.concat(),
            lua_files,
            syn: inputs::without_errors::<ours::Rust>(&syn),
            headers: headers.ok().map(|text| inputs::without_errors::<ours::C>(&text)),
            json: json.map(read).transpose().map_err(|error: anyhow::Error| error)?,
        })
    }
}

pub fn run(races: &mut Races, texts: &Texts) -> Result<()> {
    whole_files(races, texts)?;
    consumers(races, texts)?;
    habits(races, texts)?;
    interruptions(races, texts)?;
    scripts(races)?;
    streams(races, texts)?;
    worst_cases(races)
}

fn whole_files(races: &mut Races, Texts { lua, syn, headers, json, .. }: &Texts) -> Result<()> {
    let commented = inputs::with_long_comments(lua, syn);
    let runs = inputs::long_runs(syn);
    let comments = String::from_iter(runs.iter().map(|run| format!("/* {run} */ x;\n")));
    let c = [
        ("Lua", Some(lua)),
        ("Linux headers", headers.as_ref()),
        ("C, long comments", Some(&commented)),
        ("C, comments of 2,000 bytes", Some(&comments)),
    ];
    for (work, text) in c.into_iter().filter_map(|(work, text)| Some((work, text?))) {
        let mut field = full_field!(C_LOOP(text), C);
        field.extend(c_lexers::contestants(Language::C, text));
        races.run(work, text.len(), field)?;
    }
    races.run("Lua, with C++'s keywords", lua.len(), full_field!(CPP_LOOP(lua), Cpp))?;
    races.run("syn", syn.len(), full_field!(RUST_LOOP(syn), Rust))?;

    let mut documents = Vec::new();
    if let Some([canada, citm]) = json.clone() {
        let minified = inputs::minified(&citm);
        documents.extend([
            ("canada", canada),
            ("citm_catalog", citm),
            ("citm_catalog, minified", minified),
        ]);
    }
    documents.push(("JSON, long strings", inputs::as_json_strings(syn)?));
    documents.push(("JSON, strings of 2,000 bytes", serde_json::to_string(&runs)?));
    for (work, text) in &documents {
        let mut field = full_field!(JSON_LOOP(text), Json);
        field.extend(c_lexers::contestants(Language::Json, text));
        field.push(Contestant::new("lexgen", || peers::lexgen_json(text)));
        races.run(work, text.len(), field)?;
    }
    Ok(())
}

fn consumers(races: &mut Races, Texts { lua, lua_files, syn, json, .. }: &Texts) -> Result<()> {
    races.run("Lua, tokens with fields", lua.len(), field!(C_FIELDS(lua)))?;
    races.run("Lua, callbacks that slice", lua.len(), field!(C_SLICES(lua)))?;
    races.run("Lua, callbacks that measure", lua.len(), field!(C_LENGTHS(lua)))?;
    races.run("Lua, a cheap callback on every token", lua.len(), field!(C_CHEAP(lua)))?;
    races.run("Lua, `spanned().collect()`", lua.len(), field!(C_COLLECTED(lua)))?;
    races.run("Lua, `spanned().peekable()`", lua.len(), field!(C_PEEKABLE(lua)))?;
    races.run("Lua, branching", lua.len(), field!(C_BRANCHING(lua)))?;
    races.run("syn, branching", syn.len(), field!(RUST_BRANCHING(syn)))?;
    for (name, text) in ["canada", "citm_catalog"].iter().zip(json.iter().flatten()) {
        races.run(&format!("{name}, parsed"), text.len(), field!(JSON_PARSED(text)))?;
        parsers::run(races, name, text)?;
    }
    if let Some([canada, _]) = json {
        let pairs = Vec::from_iter(canada.split_inclusive("],"));
        races.run("canada, by pair of numbers", canada.len(), field!(JSON_PIECES(&pairs)))?;
    }
    let files = Vec::from_iter(lua_files.iter().map(String::as_str));
    races.run("Lua, by file", lua.len(), field!(C_PIECES(&files)))?;
    let lines = inputs::whole::<ours::Rust>(syn.lines());
    races.run("syn, by line", lines.concat().len(), field!(RUST_PIECES(&lines)))
}

/// What parsers do with a lexer, besides calling `next`.
fn habits(races: &mut Races, Texts { lua, json, .. }: &Texts) -> Result<()> {
    macro_rules! race {
        ($name:literal, $text:expr, $grammar:ident, $habits:ident, $pieces:ident) => {
            let forms = ours::$habits.iter().zip(&direct::$habits);
            for ((habit, theirs), ((_, ours), (_, direct))) in theirs::$habits.iter().zip(forms) {
                let field = vec![
                    Contestant::new("logos", || theirs($text)),
                    Contestant::new("Scanner", || ours($text)),
                    Contestant::new("direct", || direct($text)),
                ];
                races.run(&format!("{}, {habit}", $name), $text.len(), field)?;
            }
            let words = inputs::whole::<ours::$grammar>($text.split_ascii_whitespace());
            let lines = inputs::whole::<ours::$grammar>($text.lines());
            for (unit, pieces) in [("word", words), ("line", lines)] {
                let work = format!("{}, by {unit}", $name);
                races.run(&work, pieces.concat().len(), field!($pieces(&pieces)))?;
            }
        };
    }
    race!("Lua", lua, C, C_HABITS, C_PIECES);
    if let Some([_, citm]) = json {
        race!("citm_catalog", citm, Json, JSON_HABITS, JSON_PIECES);
    }
    Ok(())
}

fn interruptions(races: &mut Races, Texts { lua, json, .. }: &Texts) -> Result<()> {
    let with_states = |theirs: Scan, ours: Scan, direct: Scan, text| {
        [("logos", theirs), ("Scanner", ours), ("direct", direct)]
            .map(|(name, scan)| Contestant::new(name, move || scan(text)))
            .into()
    };
    let faulty = inputs::with_errors(lua);
    let field = field!(C_LOOP(&faulty));
    races.run("Lua, an error every 200 bytes", faulty.len(), field)?;
    let field = field!(C_BUMP(lua));
    races.run("Lua, `bump` on strings", lua.len(), field)?;
    let field = with_states(
        theirs::C_STATES,
        checksum::<Ours<ours::CStates>>,
        checksum::<Ours<direct::CStates>>,
        lua,
    );
    races.run("Lua, a state for strings", lua.len(), field)?;

    let templated = inputs::with_templates(lua);
    let field = vec![
        Contestant::new("callbacks", || checksum::<Ours<ours::ByCallbacks>>(&templated)),
        Contestant::new("Scanner", || checksum::<Ours<ours::ByRules>>(&templated)),
    ];
    races.run("Lua with templates, braces by `push` and `pop`", templated.len(), field)?;

    let Some([_, citm]) = json else { return Ok(()) };
    let field = field!(JSON_BUMP(citm));
    races.run("citm_catalog, `bump` on strings", citm.len(), field)?;
    let field = with_states(
        theirs::JSON_STATES,
        checksum::<Ours<ours::JsonStates>>,
        checksum::<Ours<direct::JsonStates>>,
        citm,
    );
    races.run("citm_catalog, a state for strings", citm.len(), field)
}

fn scripts(races: &mut Races) -> Result<()> {
    for language in prose::LANGUAGES {
        let work = format!("{} prose", language.name);
        let by_line = format!("{work}, by line");
        if !races.wants(&by_line) {
            continue;
        }
        match language.text()? {
            Some(text) => {
                races.run(&work, text.len(), field!(PROSE_LOOP(&text)))?;
                let lines = Vec::from_iter(text.split_inclusive('\n'));
                races.run(&by_line, text.len(), field!(PROSE_PIECES(&lines)))?;
            }
            None => eprintln!("skipping {work}: no catalogs in {}", language.folder().display()),
        }
    }
    Ok(())
}

fn streams(races: &mut Races, Texts { lua, json, .. }: &Texts) -> Result<()> {
    macro_rules! race {
        ($work:expr, $grammar:ident, $text:expr) => {{
            let bytes = $text.as_bytes();
            let slice = || checksum::<Ours<ours::$grammar>>(str::from_utf8(bytes).expect("UTF-8"));
            let stream = || streamed::<ours::$grammar>(bytes);
            let field = vec![
                Contestant::new("our slice", slice),
                Contestant::new("Scanner", stream),
                Contestant::new("direct", || streamed::<direct::$grammar>(bytes)),
            ];
            races.run($work, bytes.len(), field)
        }};
    }
    race!("Lua, streamed", C, lua)?;
    for (name, text) in ["canada", "citm_catalog"].iter().zip(json.iter().flatten()) {
        race!(&format!("{name}, streamed"), Json, text)?;
    }
    Ok(())
}

fn worst_cases(races: &mut Races) -> Result<()> {
    const SIZE: usize = 30_000;
    let (comments, run) = ("/* ".repeat(SIZE / 3), "a".repeat(SIZE));
    races.run("`/* /* /* ...`", SIZE, field!(C_LOOP(&comments)))?;
    races.run("`a` and `a*b` on `aaa...`", SIZE, field!(RUNS_LOOP(&run)))
}
