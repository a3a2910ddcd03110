//! Compiles a program against logos or against `scanner-logos`, either under the name `logos`.

use escargot::format::Message;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use std::{env, fs};

#[derive(Clone, Copy)]
pub enum Side {
    Peer,
    Ours,
}

/// This test is already built, so cargo only tells where its dependencies are.
static LIBRARIES: LazyLock<BTreeMap<String, PathBuf>> = LazyLock::new(|| {
    let messages = escargot::CargoBuild::new().test("logos").current_release().exec().unwrap();
    let library = |message: escargot::Message| {
        let Message::CompilerArtifact(artifact) = message.decode().unwrap() else { return None };
        let file = artifact.filenames.iter().find(|f| f.extension() == Some("rlib".as_ref()))?;
        Some((artifact.target.name.to_string(), file.to_path_buf()))
    };
    messages.map(Result::unwrap).filter_map(library).collect()
});

#[derive(Debug, Default)]
pub struct Reports {
    pub errors: Vec<String>,
    /// Only those that the derive gives.
    pub warnings: Vec<String>,
}

/// The first error in each of `items` that has one.
pub fn errors(side: Side, items: &[String]) -> BTreeMap<usize, String> {
    let first = |(index, reports): (_, Reports)| Some((index, reports.errors.into_iter().next()?));
    reports(side, items).into_iter().filter_map(first).collect()
}

/// What rustc says about each of `items`. Each is a line, and is given a module.
pub fn reports(side: Side, items: &[String]) -> BTreeMap<usize, Reports> {
    let module = |(index, item)| format!("mod m{index} {{ use logos::*; {item} }}\n");
    let source: String = items.iter().enumerate().map(module).collect();
    let options = ["--crate-type=lib", "--emit=metadata", "--error-format=json"];
    let output = compile(side, &source, tempfile::tempdir().unwrap().path(), &options);
    let mut reports = BTreeMap::<_, Reports>::new();
    for line in String::from_utf8(output.stderr).unwrap().lines() {
        let report: serde_json::Value = serde_json::from_str(line).expect(line);
        if let Some(number) = report["spans"][0]["line_start"].as_u64() {
            let Reports { errors, warnings } = reports.entry(number as usize - 1).or_default();
            let message = report["message"].as_str().unwrap().into();
            match (report["level"].as_str(), report["code"]["code"].as_str()) {
                (Some("warning"), Some("deprecated")) => warnings.push(message),
                (Some("warning"), _) => {}
                _ => errors.push(message),
            }
        }
    }
    assert_eq!(output.status.success(), reports.values().all(|it| it.errors.is_empty()));
    reports
}

/// What the program prints.
pub fn run(side: Side, source: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let built = compile(side, source, folder.path(), &[]);
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let program = folder.path().join("program").with_extension(env::consts::EXE_EXTENSION);
    let ran = Command::new(program).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    String::from_utf8(ran.stdout).unwrap()
}

fn compile(side: Side, source: &str, folder: &Path, options: &[&str]) -> Output {
    let library = match side {
        Side::Peer => &LIBRARIES["logos"],
        Side::Ours => &LIBRARIES["scanner_logos"],
    };
    let dependencies = env::current_exe().unwrap().with_file_name("");
    fs::write(folder.join("program.rs"), source).unwrap();
    Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args([folder.join("program.rs"), "--out-dir".into(), folder.into()])
        .args(["--edition=2021", "-Aunused"])
        .arg(format!("--extern=logos={}", library.display()))
        .arg(format!("-Ldependency={}", dependencies.display()))
        .args(options)
        .output()
        .unwrap()
}
