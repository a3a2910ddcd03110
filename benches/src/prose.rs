//! Prose in several scripts: the translated messages of common programs.

use anyhow::{Context, Result};
use std::fs;
use std::path::PathBuf;

const PROGRAMS: [&str; 3] = ["git", "coreutils", "bash"];

pub const LANGUAGES: [Language; 7] = [
    Language { name: "English", locale: "fr", side: Side::Originals },
    Language { name: "Russian", locale: "ru", side: Side::Translations },
    Language { name: "French", locale: "fr", side: Side::Translations },
    Language { name: "Vietnamese", locale: "vi", side: Side::Translations },
    Language { name: "Japanese", locale: "ja", side: Side::Translations },
    Language { name: "Korean", locale: "ko", side: Side::Translations },
    Language { name: "Chinese", locale: "zh_CN", side: Side::Translations },
];

pub struct Language {
    pub name: &'static str,
    locale: &'static str,
    side: Side,
}

enum Side {
    Originals,
    Translations,
}

impl Language {
    pub fn folder(&self) -> PathBuf {
        format!("/usr/share/locale/{}/LC_MESSAGES", self.locale).into()
    }

    /// The messages of the catalogs that are installed, or `None` if none is.
    pub fn text(&self) -> Result<Option<String>> {
        let mut messages = Vec::new();
        let paths = PROGRAMS.map(|program| self.folder().join(format!("{program}.mo")));
        for path in paths.iter().filter(|path| path.exists()) {
            let catalog =
                rspolib::mofile(fs::read(path)?).with_context(|| path.display().to_string())?;
            for entry in catalog.entries {
                match self.side {
                    Side::Originals => messages.push(entry.msgid),
                    Side::Translations => {
                        messages.extend(entry.msgstr.into_iter().chain(entry.msgstr_plural));
                    }
                }
            }
        }
        Ok((!messages.is_empty()).then(|| messages.join("\n")))
    }
}
