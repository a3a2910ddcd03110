//! Edits to a source file. One that finds nothing to change is an error.

use anyhow::{Context, Result, ensure};
use regex_lite::Regex;

#[derive(Clone)]
pub struct Source(pub String);

impl Source {
    pub fn replace(mut self, edits: &[(&str, &str)]) -> Result<Self> {
        for (old, new) in edits {
            ensure!(self.0.contains(old), "the source has no `{old}`");
            self.0 = self.0.replace(old, new);
        }
        Ok(self)
    }

    pub fn replace_matches(self, pattern: &str, new: &str) -> Result<Self> {
        let pattern = Regex::new(pattern)?;
        ensure!(pattern.is_match(&self.0), "nothing in the source matches `{pattern}`");
        Ok(Self(pattern.replace_all(&self.0, new).into_owned()))
    }

    /// Removes the text from `start` up to `end`, which stays.
    pub fn cut(mut self, start: &str, end: &str) -> Result<Self> {
        let from = self.find(start, 0)?;
        self.0.replace_range(from..self.find(end, from)?, "");
        Ok(self)
    }

    /// The item at the top level that begins with `start`.
    pub fn item(&self, start: &str) -> Result<Self> {
        let from = self.find(start, 0)?;
        Ok(Self(self.0[from..self.item_end(from)?].into()))
    }

    /// Everything up to the end of that item.
    pub fn through_item(mut self, start: &str) -> Result<Self> {
        self.0.truncate(self.item_end(self.find(start, 0)?)?);
        Ok(self)
    }

    pub fn append(self, text: &str) -> Self {
        Self(format!("{}\n{text}\n", self.0))
    }

    /// The renames that every lexer needs, where it has the name.
    pub fn moved_to_scanner(self) -> Result<Self> {
        let renames = [
            (r"logos::skip\b", "skip"),
            (r"#\[logos\b", "#[scanner"),
            (r"\bLogos\b", "Scanner"),
            (r"\blogos::", "scanner_runtime::"),
            (r#"\bskip (r?#*")"#, "skip = $1"),
            (r",\s*allow_greedy = true", ""),
            (r"(?m)\bsubpattern (\w+ = .*)\)\]$", "subpattern($1))]"),
            ("SpannedIter", "Spanned"),
        ];
        renames.iter().try_fold(self, |source, (old, new)| {
            Ok(Self(Regex::new(old)?.replace_all(&source.0, *new).into_owned()))
        })
    }

    fn item_end(&self, from: usize) -> Result<usize> {
        const END: &str = "\n}\n";
        Ok(self.find(END, from)? + END.len())
    }

    fn find(&self, text: &str, from: usize) -> Result<usize> {
        let at =
            self.0[from..].find(text).with_context(|| format!("the source has no `{text}`"))?;
        Ok(from + at)
    }
}
