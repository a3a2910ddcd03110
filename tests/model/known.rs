//! Faults that the model finds and that are not yet mended. Each must still be found, or be removed.

pub struct KnownFailure {
    pub name: &'static str,
    /// The test that is sure to meet it.
    pub found_by: &'static str,
    /// The report of a shrunk case has each of these. `|` parts alternatives.
    signs: &'static [&'static str],
}

impl KnownFailure {
    pub fn explains(&self, report: &str) -> bool {
        self.signs.iter().all(|sign| sign.split('|').any(|words| report.contains(words)))
    }
}

const fn known(
    name: &'static str,
    found_by: &'static str,
    signs: &'static [&'static str],
) -> KnownFailure {
    KnownFailure { name, found_by, signs }
}

pub static KNOWN_FAILURES: &[KnownFailure] = &[
    known("a clone loses the groups after `more`", "short_slices", &["Group(", "Clone(", "@|&"]),
    known("peeking across an include", "short_slices", &["Peeking(", "Include"]),
    known("peeking at a callback that panics", "short_slices", &["Peeking(", "Panic"]),
    known(
        "a checkpoint loses a waiting fault",
        "short_slices",
        &["Checkpoint", "Rewind(", "Pop|Bump(|Truncate(|Resume"],
    ),
    known(
        "a waiting fault is lost at the end",
        "short_slices",
        &[
            "Pop|Bump(|Truncate(",
            "is Some(Nothing)|StrayPop|InvalidOffset|grammar: recovery|SkipUntil",
        ],
    ),
    known(
        "a callback with groups misses `more` text",
        "short_slices",
        &["grammar: prefixes", ":\"", "@|&"],
    ),
    known("a stream's limit is not exact", "short_streams", &["longer than the limit"]),
    known("what `expect` lists is untrue", "short_slices", &["is Some(Unexpected"]),
    known("the end of `more` text", "short_slices", &["grammar: terminators"]),
    known("a stream's limit depends on its cuts", "short_streams", &["limit: Some", "\\u{a0}"]),
    known("a clone forgets failed searches", "work_of_slices", &["Clone(", "BumpThrough"]),
    known("the wrong failed search is forgotten", "work_of_slices", &["BumpThroughSlice"]),
    known(
        "a callback's `next` starts again at each feed",
        "work_of_streams",
        &["steps, then", "Stream", "ops: [Next|ops: [Locate"],
    ),
];
