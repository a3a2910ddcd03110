//! Keeps each version of a stream's input that a callback has seen, until the stream's next call.
//!
//! A callback's token may borrow the input, so the borrow must be made for the whole call before
//! anyone knows whether the callback will give a token. If it skips, or wants more input, the borrow
//! checker cannot take the borrow back. So what is borrowed is a share of the input, on a shelf that
//! grows through `&self`, and the buffer goes on with a copy.

use super::buffer::Valid;
use crate::base::pointers::Counted;
use alloc::boxed::Box;
use core::cell::OnceCell;

/// The bytes of old versions that one token's callback may leave by running again after each read.
/// Beyond them, it runs only once its input has grown by half.
const FOR_RETRIES: usize = 16 << 20;
/// Those that callbacks which skip may leave, before the call has to end without an item.
const FOR_SKIPS: usize = 64 << 20;

#[derive(Default)]
pub struct Shelf {
    kept: OnceCell<Counted<Valid>>,
    later: OnceCell<Box<Shelf>>,
}

impl Shelf {
    #[inline(always)]
    pub fn clear(&mut self) {
        if self.kept.get().is_some() {
            *self = Self::default();
        }
    }
}

/// One at a time, since the stack could not hold a long chain.
impl Drop for Shelf {
    fn drop(&mut self) {
        let mut later = self.later.take();
        while let Some(mut shelf) = later {
            later = shelf.later.take();
        }
    }
}

/// Fills a shelf during one call.
pub struct Keeper<'b> {
    last: &'b Shelf,
    /// Where the token starts that the last version was first kept for.
    token: u64,
    /// The bytes of old versions that were kept for that token, and for earlier ones.
    for_retries: usize,
    for_skips: usize,
}

impl<'b> Keeper<'b> {
    pub fn new(shelf: &'b Shelf) -> Self {
        Self { last: shelf, token: 0, for_retries: 0, for_skips: 0 }
    }

    /// `valid`, for the rest of the call.
    #[inline]
    pub fn keep(&mut self, valid: &Counted<Valid>, token: u64) -> &'b Valid {
        if let Some(old) = self.last.kept.get().filter(|kept| !Counted::ptr_eq(kept, valid)) {
            self.for_retries += old.capacity() + size_of::<(Shelf, [usize; 2], Valid)>();
            if token != self.token {
                self.for_skips += core::mem::take(&mut self.for_retries);
            }
            self.last = self.last.later.get_or_init(Box::default);
        }
        self.last.kept.get_or_init(|| {
            self.token = token;
            valid.clone()
        })
    }

    pub fn allows_prompt_retries(&self) -> bool {
        self.for_retries <= FOR_RETRIES
    }

    pub fn is_overdrawn(&self) -> bool {
        self.for_skips > FOR_SKIPS
    }
}
