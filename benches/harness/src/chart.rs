//! The ratios to logos as a bar chart.

use crate::race::Row;
use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::path::Path;

/// The quadratic inputs are won by more than this, and would flatten every other bar.
const LONGEST_BAR: f64 = 10.0;

pub fn draw(rows: &[Row], path: &Path) -> Result<()> {
    let fits = |row: &&Row| row.ratios[0].0 == "logos" && row.ratios[1].1 < LONGEST_BAR;
    let bars: Vec<_> = rows
        .iter()
        .filter(fits)
        .rev()
        .map(|row| (row.work.replace('`', ""), row.ratios[1].1))
        .collect();
    let (count, longest) = (bars.len(), bars.iter().map(|bar| bar.1).fold(1.0, f64::max));

    let area = SVGBackend::new(path, (760, 90 + 24 * count as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(12)
        .x_label_area_size(44)
        .y_label_area_size(230)
        .build_cartesian_2d(0.0..longest + 0.5, (0..count.saturating_sub(1)).into_segmented())?;
    let name = |at: &SegmentValue<usize>| match at {
        SegmentValue::CenterOf(index) => {
            bars.get(*index).map(|bar| bar.0.clone()).unwrap_or_default()
        }
        _ => String::new(),
    };
    let font = ("sans-serif", 16);
    (chart.configure_mesh().disable_mesh().label_style(font))
        .y_labels(count)
        .y_label_formatter(&name)
        .x_desc("Scanner's speed relative to logos")
        .draw()?;
    for (index, &(_, ratio)) in bars.iter().enumerate() {
        let colour = if ratio >= 1.0 { RGBColor(44, 110, 170) } else { RGBColor(205, 110, 40) };
        let corners = [(0.0, SegmentValue::Exact(index)), (ratio, SegmentValue::Exact(index + 1))];
        let mut bar = Rectangle::new(corners, colour.filled());
        bar.set_margin(4, 4, 0, 0);
        chart.draw_series([bar])?;
        let style = TextStyle::from(font).pos(Pos::new(HPos::Left, VPos::Center));
        let place = (ratio.max(1.0) + 0.05, SegmentValue::CenterOf(index));
        chart.draw_series([Text::new(format!("{ratio:.2}"), place, style)])?;
    }
    chart.draw_series([PathElement::new(
        [(1.0, SegmentValue::Exact(0)), (1.0, SegmentValue::Last)],
        BLACK,
    )])?;
    Ok(area.present()?)
}
