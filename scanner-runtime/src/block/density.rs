//! Whether a block would be quicker than the token walk on some text.
//!
//! A block costs by the byte. The token walk costs by the token and by the change of DFA state, and
//! passes runs almost for free. A walk over a short sample counts those.

use crate::table::{DfaState, Table};

const SAMPLE: usize = 256;

// Costs, in tenths of a block's cost for one byte.
const BYTE: usize = 10;
const TOKEN: usize = 64;
const STEP: usize = 16;

/// Looks at the start of `text`, where a token begins in the DFA state `state`.
pub fn is_dense(table: &Table, text: &[u8], mut state: DfaState) -> bool {
    let (sample, mut cost) = (&text[..text.len().min(SAMPLE)], 0);
    let decodes = table.parts().stand_ins.is_some();
    for &byte in sample {
        let next = table.next(state, table.byte_column(byte));
        let begins_token = table.is_first(next) && !table.is_skip(next.0 as usize);
        let takes_step = next != state || (decodes && !byte.is_ascii());
        cost += if begins_token { TOKEN } else { STEP * usize::from(takes_step) };
        state = next;
    }
    cost >= BYTE * sample.len()
}
