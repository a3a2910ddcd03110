//! Published packages, fetched by cargo and npm.

use crate::source::Source;
use crate::workspace::{folder, output};
use anyhow::{Context, Result, bail};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A crate's name and version.
#[derive(Clone, Copy)]
pub struct Package(pub &'static str, pub &'static str);

impl Package {
    /// A source file, without the tests at its end.
    pub fn source(self, path: &str) -> Result<Source> {
        let mut text = fs::read_to_string(self.unpacked()?.join(path))?;
        text.truncate(
            text.find("#[cfg(test)]\nmod test").filter(|&at| at > 0).unwrap_or(text.len()),
        );
        Ok(Source(text))
    }

    /// The text of each file, at any depth, whose name matches.
    pub fn files(self, name: &str) -> Result<Vec<String>> {
        let paths = under(&self.unpacked()?, &format!("**/{name}"))?;
        let read = |path| Ok(String::from_utf8_lossy(&fs::read(path)?).into_owned());
        paths.into_iter().filter(|path| path.is_file()).map(read).collect()
    }

    fn unpacked(self) -> Result<PathBuf> {
        let Self(name, version) = self;
        let find = || under(&home::cargo_home()?, &format!("registry/src/*/{name}-{version}"));
        if find()?.is_empty() {
            let package = format!("{name}@{version}");
            let arguments = ["info", "--quiet", "--registry", "crates-io", &package];
            output(Command::new(env!("CARGO")).args(arguments))?;
        }
        find()?.pop().with_context(|| format!("cargo did not unpack {name} {version}"))
    }
}

/// One file of a package on npm.
pub fn npm_file(name: &str, version: &str, path: &str) -> Result<String> {
    let archive = format!("{}-{version}.tgz", name.trim_start_matches('@').replace('/', "-"));
    let archive = folder().join(archive);
    if !archive.exists() {
        let arguments = ["pack", "--silent", &format!("{name}@{version}")];
        output(Command::new("npm").args(arguments).current_dir(folder()))?;
    }
    for entry in tar::Archive::new(flate2::read::GzDecoder::new(File::open(archive)?)).entries()? {
        let entry = entry?;
        if entry.path()? == Path::new("package").join(path) {
            return Ok(io::read_to_string(entry)?);
        }
    }
    bail!("{name} has no {path}")
}

fn under(root: &Path, pattern: &str) -> Result<Vec<PathBuf>> {
    let root = glob::Pattern::escape(&root.to_string_lossy());
    Ok(glob::glob(&format!("{root}/{pattern}"))?.collect::<Result<_, _>>()?)
}
