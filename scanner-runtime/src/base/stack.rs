//! The stack of scan states that `push` has left.
//!
//! Its top is a word of packed states. Full words go into a list that is never changed, so a clone
//! or a checkpoint shares it.

use super::scan_state::ScanId;
pub use list::Below;

/// How many `push`es can be open at once: 1,048,576, or 16 without the feature `alloc`. With
/// `alloc` on a 16-bit target it is 4,096.
pub const MAX_STATE_DEPTH: usize =
    if cfg!(feature = "alloc") { 1 << if usize::BITS > 16 { 20 } else { 12 } } else { 16 };

/// The scan state and its stack, to go back to. Taking one copies two words at any depth.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct States {
    pub scan: ScanId,
    pub top: Top,
    pub below: Below,
}

/// States of `bits` bits each, under a leading 1. It is empty only if the whole stack is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Top(u32);

impl Top {
    pub const EMPTY: Self = Self(1);

    #[inline]
    pub fn len(self, bits: u32) -> usize {
        ((self.0 | 1).ilog2() / bits) as usize
    }

    #[inline]
    pub fn is_full(self, bits: u32) -> bool {
        self.0 >> (u32::BITS - bits) != 0
    }

    #[inline]
    pub fn push(&mut self, bits: u32, state: ScanId) {
        self.0 = self.0 << bits | u32::from(state.0);
    }

    #[inline]
    pub fn pop(&mut self, bits: u32) -> ScanId {
        let state = self.0 & ((1 << bits) - 1);
        self.0 >>= bits;
        ScanId(state as u16)
    }
}

#[cfg(feature = "alloc")]
mod list {
    use super::Top;
    use crate::base::equality::Class;
    use crate::base::pointers::Counted;
    use core::hash::{Hash, Hasher};
    use core::{fmt, iter, ptr};

    /// The full words. Nothing here recurses, as there can be a million.
    #[derive(Clone, Default)]
    pub struct Below(Option<Counted<Node>>);

    struct Node {
        word: Top,
        len: usize,
        /// Of this word and all below it, so that deep stacks are told apart at once.
        hash: u64,
        class: Class,
        below: Below,
    }

    impl Below {
        #[inline]
        pub fn len(&self) -> usize {
            self.0.as_ref().map_or(0, |node| node.len)
        }

        pub fn push(&mut self, word: Top) {
            const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;
            let len = self.len() + 1;
            let hash = (self.digest() ^ u64::from(word.0)).wrapping_mul(MIXER).rotate_left(29);
            let (class, below) = (Class::default(), Self(self.0.take()));
            self.0 = Some(Counted::new(Node { word, len, hash, class, below }));
        }

        pub fn pop(&mut self) -> Option<Top> {
            let node = self.0.take()?;
            *self = node.below.clone();
            Some(node.word)
        }

        #[inline]
        fn digest(&self) -> u64 {
            self.0.as_ref().map_or(0, |node| node.hash)
        }

        fn nodes(&self) -> impl Iterator<Item = &Node> {
            iter::successors(self.0.as_deref(), |node| node.below.0.as_deref())
        }
    }

    impl Drop for Node {
        fn drop(&mut self) {
            while let Some(mut next) = self.below.0.take().and_then(Counted::into_inner) {
                self.below.0 = next.below.0.take();
            }
        }
    }

    impl PartialEq for Below {
        fn eq(&self, other: &Self) -> bool {
            let is_in_doubt = |(a, b): &(&Node, &Node)| !ptr::eq(*a, *b) && !a.class.is(&b.class);
            let in_doubt = || self.nodes().zip(other.nodes()).take_while(is_in_doubt);
            let is_equal = (self.len(), self.digest()) == (other.len(), other.digest())
                && in_doubt()
                    .inspect(|_| crate::base::steps::add(1))
                    .all(|(a, b)| a.word == b.word);
            if is_equal {
                // Equal stacks that were built apart are gone through only once.
                in_doubt().for_each(|(a, b)| a.class.join(&b.class));
            }
            is_equal
        }
    }

    impl Eq for Below {}

    impl Hash for Below {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            self.digest().hash(hasher);
        }
    }

    impl fmt::Debug for Below {
        fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.debug_list().entries(self.nodes().map(|node| node.word)).finish()
        }
    }
}

#[cfg(not(feature = "alloc"))]
mod list {
    use super::{MAX_STATE_DEPTH, Top};

    /// The full words. Unused slots are zero, so equal stacks compare equal.
    #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Below {
        len: usize,
        words: [u32; MAX_STATE_DEPTH],
    }

    impl Below {
        pub fn len(&self) -> usize {
            self.len
        }

        pub fn push(&mut self, word: Top) {
            self.words[self.len % MAX_STATE_DEPTH] = word.0;
            self.len += 1;
        }

        pub fn pop(&mut self) -> Option<Top> {
            self.len = self.len.checked_sub(1)?;
            Some(Top(core::mem::take(&mut self.words[self.len % MAX_STATE_DEPTH])))
        }
    }
}
