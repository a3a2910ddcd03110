//! Whether a block would be quicker than the token walk on some text.
//!
//! A block costs by the byte. The token walk costs by the token, by the change of DFA state and by
//! the run, whatever its length. A walk over a short sample counts those.

use scanner_driver::table::Shortcuts;
use scanner_driver::table::{DfaState, Table};

const SAMPLE: usize = 256;

// Costs, in tenths of a block's cost for one byte.
const BYTE: usize = 10;
const STEP: usize = 16;
/// Each run of bytes in one looping DFA state, after a token's first. It is dear because no shortcut
/// takes it, and its end is hard to predict.
const LATER_RUN: usize = 160;

/// A byte that is always a whole token, in a language without keywords. The walk takes it about as
/// quickly as the queue would.
const LONE_BYTE: usize = 8;

/// The cost of taking one token by itself, which copying the queue in chunks saves.
const POP: usize = 96;

/// How tokens leave the queue.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Taking {
    #[default]
    OneByOne,
    InChunks,
}

/// A language with keywords has tokens that are hard to predict, which is most of their cost.
fn token_cost(shortcuts: &Shortcuts, taking: Taking) -> usize {
    let walk = if shortcuts.has_keywords() { 240 } else { 56 };
    if taking == Taking::InChunks { walk + POP } else { walk }
}

/// Whether so many tokens in so many bytes pay for a block, whatever their length.
pub fn has_enough_tokens(
    shortcuts: &Shortcuts,
    taking: Taking,
    tokens: usize,
    bytes: usize,
) -> bool {
    tokens.saturating_mul(token_cost(shortcuts, taking)) >= BYTE * bytes
}

/// Looks at the start of `text`, where a token begins in the DFA state `state`.
pub fn is_dense(
    table: &Table,
    shortcuts: &Shortcuts,
    taking: Taking,
    text: &[u8],
    mut state: DfaState,
) -> bool {
    let (sample, mut cost) = (&text[..text.len().min(SAMPLE)], 0);
    let (decodes, token_cost) = (table.parts().needs_stand_ins, token_cost(shortcuts, taking));
    let has_cheap_bytes = !shortcuts.has_keywords() && taking == Taking::OneByOne;
    let (mut is_shortcut, mut is_in_run, mut has_had_run) = (false, false, false);
    for &byte in sample {
        let next = table.next(state, table.byte_column(byte));
        if next == state && is_in_run && (byte.is_ascii() || !decodes) {
            continue;
        }
        let begins_token = table.is_first(next) && !table.is_skip(next.0 as usize);
        if table.is_first(next) {
            (is_shortcut, has_had_run) = (opens_shortcut(shortcuts, byte), false);
        }
        let takes_step = (next != state && !is_shortcut) || (decodes && !byte.is_ascii());
        let is_lone = has_cheap_bytes && shortcuts.opening(byte).whole_token().is_some();
        cost += match begins_token {
            true if is_lone => LONE_BYTE,
            true => token_cost,
            false => STEP * usize::from(takes_step),
        };
        let stays = next == state && !table.is_first(next) && !is_shortcut;
        cost += LATER_RUN * usize::from(stays && !is_in_run && has_had_run);
        (state, is_in_run, has_had_run) = (next, stays, has_had_run || stays);
    }
    cost >= BYTE * sample.len()
}

/// Whether `byte` opens a decimal or a quoted string that a shortcut takes whole, without steps.
fn opens_shortcut(shortcuts: &Shortcuts, byte: u8) -> bool {
    let signed = shortcuts.signed_word().filter(|_| byte == b'-');
    let word = signed.unwrap_or(shortcuts.opening(byte).word());
    shortcuts
        .words
        .get(word as usize)
        .is_some_and(|word| word.fraction.is_some() || word.closer.is_some())
}
