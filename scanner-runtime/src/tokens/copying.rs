//! The loops that copy a block's queue into a page.

/// This many tokens are written between two tests for the end of the room.
const ROW: usize = 8;
const SHORT_RUN: usize = 16;

/// Writes what `token` makes of each of `states`, up to the first `None`. Returns how many.
#[inline(always)]
pub fn write_while_some<T>(
    tokens: &mut [Option<T>],
    states: &[u16],
    token: impl Fn(u16) -> Option<T>,
) -> usize {
    let mut count = 0;
    for (row, states) in tokens.as_chunks_mut::<ROW>().0.iter_mut().zip(states.as_chunks::<ROW>().0)
    {
        for at in 0..ROW {
            let Some(token) = token(states[at]) else { return count + at };
            row[at] = Some(token);
        }
        count += ROW;
    }
    for (slot, &state) in tokens[count..].iter_mut().zip(&states[count..]) {
        let Some(token) = token(state) else { break };
        (*slot, count) = (Some(token), count + 1);
    }
    count
}

/// Writes the first `count` spans, moved by `shift`, and perhaps a few more.
#[inline(always)]
pub fn write_spans(
    offsets: &mut [[u16; 2]],
    [starts, ends]: [&[u16]; 2],
    shift: u16,
    count: usize,
) {
    let span = |start: u16, end: u16| [start.wrapping_add(shift), end.wrapping_add(shift)];
    // Between actions the runs are short, and a loop's set-up and exit would be most of the work.
    if count <= SHORT_RUN
        && let Some(row) = offsets.first_chunk_mut::<SHORT_RUN>()
        && let (Some(starts), Some(ends)) =
            (starts.first_chunk::<SHORT_RUN>(), ends.first_chunk::<SHORT_RUN>())
    {
        *row = core::array::from_fn(|at| span(starts[at], ends[at]));
        return;
    }
    for (slot, (&start, &end)) in offsets[..count].iter_mut().zip(starts.iter().zip(ends)) {
        *slot = span(start, end);
    }
}
