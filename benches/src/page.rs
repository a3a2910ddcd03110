//! Puts the figures in docs/performance.md.
//!
//! The page says which rows it shows: each table's rows are found by their first cells, and measured
//! anew. The table under [`LOSSES`] gets every other row that loses to logos.

use crate::builds::Cost;
use anyhow::{Context, Result};
use harness::race::{Row, two_digits};
use std::fs;
use std::path::Path;

pub const MEAN: &str = "Published lexers, geometric mean";
const LOSSES: &str = "## Other losses";

pub fn rewrite(path: &Path, rows: &[Row], costs: &[Cost]) -> Result<()> {
    let measured = rows.iter().map(Row::to_string).chain(costs.iter().map(Cost::to_string));
    let measured = Vec::from_iter(measured);
    let page = fs::read_to_string(path)?;
    let (mut lines, mut heading, mut losses_at) = (Vec::new(), "", None);
    for line in page.lines() {
        heading = if line.starts_with("## ") { line } else { heading };
        let is_row = line.starts_with('|') && line.contains("**");
        if !is_row {
            lines.push(line.to_owned());
        } else if heading != LOSSES {
            let row = measured.iter().find(|row| name(row) == name(line));
            lines.push(row.with_context(|| format!("{} was not measured", name(line)))?.clone());
        }
        if heading == LOSSES && line.starts_with("|---") {
            losses_at = Some(lines.len());
        }
    }
    let is_loss =
        |row: &&Row| row.ratios[0].0 == "logos" && two_digits(row.ratio()).starts_with('0');
    let losses = rows.iter().filter(is_loss).map(Row::to_string);
    let losses = Vec::from_iter(losses.filter(|loss| !lines.contains(loss)));
    let at = losses_at.with_context(|| format!("the page has no table under {LOSSES:?}"))?;
    lines.splice(at..at, losses);
    Ok(fs::write(path, lines.join("\n") + "\n")?)
}

/// The first cell, without any figure that follows a colon.
fn name(row: &str) -> &str {
    let cell = row.split('|').nth(1).unwrap_or_default().trim();
    cell.split_once(": ").map_or(cell, |(name, _)| name)
}
