//! Significant indentation, for any language. This file depends on nothing else: copy it.
//!
//! Whether a margin counts depends on the rest of its line, which may be blank or a comment. So
//! scan each line's margin as a token, with `#[regex(r"^[ \t]+")]`, give it to
//! [`Indentation::line`] at the line's first real token, and emit what that says. At the end of the
//! input, close [`Indentation::depth`] blocks. Where every margin counts, a callback that calls
//! `rescan` is shorter.

const TAB_STOP: usize = 8;

#[derive(Default)]
pub struct Indentation {
    /// The width of each open block's margin, outermost first.
    widths: Vec<usize>,
}

pub enum Shift {
    In,
    /// The line closes this many blocks, perhaps none, and should then be level with an open one.
    Out {
        blocks: usize,
        is_aligned: bool,
    },
}

impl Indentation {
    pub fn line(&mut self, margin: &str) -> Shift {
        let width = margin.chars().fold(0, |width, space| match space {
            '\t' => (width / TAB_STOP + 1) * TAB_STOP,
            '\x0C' => 0,
            _ => width + 1,
        });
        if width > self.current() {
            self.widths.push(width);
            return Shift::In;
        }
        let before = self.depth();
        self.widths.truncate(self.widths.partition_point(|&open| open <= width));
        Shift::Out { blocks: before - self.depth(), is_aligned: width == self.current() }
    }

    pub fn depth(&self) -> usize {
        self.widths.len()
    }

    fn current(&self) -> usize {
        self.widths.last().copied().unwrap_or(0)
    }
}
