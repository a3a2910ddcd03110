//! Writes, builds and runs the scratch workspace, which is kept so that logos builds only once.

use crate::ports::{Consumer, Port};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const BENCHES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub fn folder() -> PathBuf {
    Path::new(BENCHES).join("target/published")
}

pub fn write(ports: &[Port]) -> Result<()> {
    fs::create_dir_all(folder())?;
    if !folder().join("Cargo.lock").exists() {
        // So that logos has the version that the other rows time.
        fs::copy(Path::new(BENCHES).join("Cargo.lock"), folder().join("Cargo.lock"))?;
    }
    write_crate("consumer", "", include_str!("scratch/consumer.rs"))?;
    let (mut dependencies, mut rows) = (String::new(), String::new());
    for port in ports {
        let name = port.name;
        write_port(port).with_context(|| format!("cutting out {name}"))?;
        for side in ["logos", "scanner"] {
            dependencies += &format!("{side}_{name}.path = \"{side}_{name}\"\n");
        }
        rows += &format!("    ({name:?}, [logos_{name}::ENTRY, scanner_{name}::ENTRY]),\n");
    }
    write_file(
        "Cargo.toml",
        &format!(
            "[workspace]\n[package]\nname = \"race\"\nedition = \"2024\"\n\
             [dependencies]\nconsumer.path = \"consumer\"\n{dependencies}"
        ),
    )?;
    write_file("src/race.rs", include_str!("scratch/race.rs"))?;
    write_file(
        "src/main.rs",
        &format!(
            "mod race;\nuse ::consumer;\n\
             fn main() {{ race::run(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/inputs\"), &[\n{rows}]) }}\n"
        ),
    )
}

/// What the race prints.
pub fn run() -> Result<String> {
    let arguments = ["run", "--release", "--target-dir", "target"];
    output(Command::new(env!("CARGO")).args(arguments).current_dir(folder()))
}

pub fn output(command: &mut Command) -> Result<String> {
    let ran = command.stderr(Stdio::inherit()).output();
    let ran = ran.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    ensure!(ran.status.success(), "{command:?} failed");
    Ok(String::from_utf8(ran.stdout)?)
}

fn write_port(port: &Port) -> Result<()> {
    let body = match port.consumer {
        Consumer::Loop(token) => format!(
            "let mut lexer = {token}::lexer(text);\n\
             while let Some(item) = lexer.next() {{ sink.item(&item, lexer.span()) }}"
        ),
        Consumer::Code(code) => code.into(),
    };
    let scan = format!(
        "fn scan(text: &str, sink: &mut impl consumer::Sink) {{\n{body}\n}}\nconsumer::entry!(scan);"
    );
    let published = (port.source)()?;
    let moved = (port.edits)(published.clone().moved_to_scanner()?)?;
    let sides = [
        ("logos", "logos = \"0.16\"", published),
        ("scanner", "scanner-runtime.path = \"../../../../scanner-runtime\"", moved),
    ];
    for (side, lexer, source) in sides {
        let dependencies = format!("{lexer}\nconsumer.path = \"../consumer\"\nmemchr = \"2\"\n");
        write_crate(&format!("{side}_{}", port.name), &dependencies, &source.append(&scan).0)?;
    }

    let inputs = folder().join("inputs").join(port.name);
    _ = fs::remove_dir_all(&inputs);
    fs::create_dir_all(&inputs)?;
    for (index, text) in (port.inputs)()?.iter().filter(|text| !text.is_empty()).enumerate() {
        fs::write(inputs.join(index.to_string()), text)?;
    }
    Ok(())
}

fn write_crate(name: &str, dependencies: &str, source: &str) -> Result<()> {
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n[lints.rust]\nwarnings = \"allow\"\n\
         [dependencies]\n{dependencies}"
    );
    write_file(&format!("{name}/Cargo.toml"), &manifest)?;
    write_file(&format!("{name}/src/lib.rs"), source)
}

/// Leaves an unchanged file alone, or cargo would build it again.
fn write_file(path: &str, text: &str) -> Result<()> {
    let path = folder().join(path);
    if fs::read_to_string(&path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().expect("a file in the folder"))?;
    Ok(fs::write(path, text)?)
}
