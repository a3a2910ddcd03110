//! The workloads.

use crate::c_lexers::{self, Language};
use crate::consumers::{
    branching, checksum, lexgen_json, morphing, one_by_one, our_fields, streamed, their_fields,
};
use crate::lexers::{AVX2, Logos, Ours, PORTABLE, SSE2, TOKEN, ours, theirs};
use crate::race::{Contestant, Races};
use crate::{inputs, json};
use anyhow::Result;
use scanner_runtime::Scanner;
use std::path::Path;

/// logos, then Scanner, then Scanner with each of the named drivers.
macro_rules! field {
    ($consumer:ident :: $grammar:ident ($input:expr) $(, $name:literal = $driver:ident)*) => {
        vec![
            Contestant::new("logos", || $consumer::<Logos<theirs::$grammar>>($input)),
            Contestant::new("Scanner", || $consumer::<Ours<ours::$grammar>>($input)),
            $(Contestant::new($name, || $consumer::<Ours<ours::$grammar, $driver>>($input)),)*
        ]
    };
}

/// [`field`] with every driver, and pass 1 alone.
macro_rules! full_field {
    ($grammar:ident, $text:expr) => {{
        let mut field = field!(
            checksum::$grammar($text),
            "AVX2" = AVX2,
            "SSE2" = SSE2,
            "portable" = PORTABLE,
            "token driver" = TOKEN
        );
        let first_pass =
            || scanner_runtime::__private::first_pass(ours::$grammar::__table(), $text.as_bytes());
        field.push(Contestant::unchecked("pass 1", first_pass));
        field
    }};
}

pub struct Texts {
    lua: String,
    lua_files: Vec<String>,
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
    interruptions(races, texts)?;
    streams(races, texts)?;
    worst_cases(races)
}

fn whole_files(races: &mut Races, Texts { lua, syn, headers, json, .. }: &Texts) -> Result<()> {
    let commented = inputs::with_long_comments(lua, syn);
    let c = [
        ("Lua", Some(lua)),
        ("Linux headers", headers.as_ref()),
        ("C, long comments", Some(&commented)),
    ];
    for (work, text) in c.into_iter().filter_map(|(work, text)| Some((work, text?))) {
        let mut field = full_field!(C, text);
        field.extend(c_lexers::contestants(Language::C, text));
        races.run(work, text.len(), field)?;
    }
    races.run("Lua, with C++'s keywords", lua.len(), full_field!(Cpp, lua))?;
    races.run("syn", syn.len(), full_field!(Rust, syn))?;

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
    for (work, text) in &documents {
        let mut field = full_field!(Json, text);
        field.extend(c_lexers::contestants(Language::Json, text));
        field.push(Contestant::new("lexgen", || lexgen_json(text)));
        races.run(work, text.len(), field)?;
    }
    Ok(())
}

fn consumers(races: &mut Races, Texts { lua, lua_files, syn, json, .. }: &Texts) -> Result<()> {
    use json::parse;
    let field = vec![
        Contestant::new("logos", || their_fields(lua)),
        Contestant::new("Scanner", || our_fields(lua)),
    ];
    races.run("Lua, tokens with fields", lua.len(), field)?;
    races.run("Lua, branching", lua.len(), field!(branching::C(lua)))?;
    races.run("syn, branching", syn.len(), field!(branching::Rust(syn)))?;
    for (name, text) in ["canada", "citm_catalog"].iter().zip(json.iter().flatten()) {
        races.run(&format!("{name}, parsed"), text.len(), field!(parse::Json(text)))?;
    }
    let files = Vec::from_iter(lua_files.iter().map(String::as_str));
    races.run("Lua, by file", lua.len(), field!(one_by_one::C(&files)))?;
    let lines = inputs::whole_lines::<ours::C>(lua);
    races.run("Lua, by line", lines.concat().len(), field!(one_by_one::C(&lines)))?;
    let lines = inputs::whole_lines::<ours::Rust>(syn);
    races.run("syn, by line", lines.concat().len(), field!(one_by_one::Rust(&lines)))
}

fn interruptions(races: &mut Races, Texts { lua, json, .. }: &Texts) -> Result<()> {
    let faulty = inputs::with_errors(lua);
    races.run(
        "Lua, an error every 200 bytes",
        faulty.len(),
        field!(checksum::C(&faulty), "token driver" = TOKEN),
    )?;
    races.run(
        "Lua, `bump` on strings",
        lua.len(),
        field!(checksum::CBump(lua), "token driver" = TOKEN),
    )?;
    let mut field = field!(checksum::CStates(lua), "token driver" = TOKEN);
    field[0] = Contestant::new("logos", || {
        morphing(lua, theirs::CStates::Str, theirs::CStatesInString::Close)
    });
    races.run("Lua, a state for strings", lua.len(), field)?;

    let Some([_, citm]) = json else { return Ok(()) };
    races.run(
        "citm_catalog, `bump` on strings",
        citm.len(),
        field!(checksum::JsonBump(citm), "token driver" = TOKEN),
    )?;
    let mut field = field!(checksum::JsonStates(citm), "token driver" = TOKEN);
    field[0] = Contestant::new("logos", || {
        morphing(citm, theirs::JsonStates::Str, theirs::JsonStatesInString::Close)
    });
    races.run("citm_catalog, a state for strings", citm.len(), field)
}

fn streams(races: &mut Races, Texts { lua, json, .. }: &Texts) -> Result<()> {
    macro_rules! race {
        ($work:expr, $grammar:ident, $text:expr) => {{
            let bytes = $text.as_bytes();
            let slice = || checksum::<Ours<ours::$grammar>>(str::from_utf8(bytes).expect("UTF-8"));
            let stream = || streamed::<ours::$grammar>(bytes);
            races.run(
                $work,
                bytes.len(),
                vec![Contestant::new("our slice", slice), Contestant::new("Scanner", stream)],
            )
        }};
    }
    race!("Lua, streamed", C, lua)?;
    for (name, text) in ["canada", "citm_catalog"].iter().zip(json.iter().flatten()) {
        race!(&format!("{name}, streamed"), Json, text)?;
    }
    Ok(())
}

fn worst_cases(races: &mut Races) -> Result<()> {
    for size in [12_000, 120_000] {
        let (comments, run) = ("/* ".repeat(size / 3), "a".repeat(size));
        races.run("`/* /* /* ...`", size, field!(checksum::C(&comments)))?;
        races.run("`a` and `a*b` on `aaa...`", size, field!(checksum::Runs(&run)))?;
    }
    Ok(())
}
