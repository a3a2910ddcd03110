//! The parts of the stack of scan states that `push` has left.
//!
//! The top of the stack is a few states packed into an integer. Each full integer goes into a list
//! that is never changed, so a copy of the stack shares that list.

use crate::table::ScanId;
pub use list::DeepStates;

/// How many `push`es can be open at once: 1,048,576, or 16 without the feature `alloc`. With
/// `alloc` on a 16-bit target it is 4,096.
pub const MAX_STATE_DEPTH: usize =
    if cfg!(feature = "alloc") { 1 << if usize::BITS > 16 { 20 } else { 12 } } else { 16 };

/// States of `bits` bits each, under a leading 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Packed(u32);

impl Packed {
    pub const EMPTY: Self = Self(1);

    #[inline]
    pub fn capacity(bits: u32) -> usize {
        ((u32::BITS - 1) / bits) as usize
    }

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
    use super::Packed;
    use crate::counted::Counted;
    use core::fmt;
    use core::hash::{Hash, Hasher};

    /// The full integers. Nothing here recurses, as there can be a million.
    ///
    /// Two lists are compared by a 128-bit fingerprint, so that it takes constant time.
    #[derive(Clone, Default)]
    pub struct DeepStates(Option<Counted<Node>>);

    struct Node {
        states: Packed,
        len: usize,
        /// Of this node and all below it. As bytes it needs no padding.
        fingerprint: [u8; 16],
        below: DeepStates,
    }

    impl DeepStates {
        #[inline(always)]
        pub fn is_empty(&self) -> bool {
            self.0.is_none()
        }

        #[inline]
        pub fn len(&self) -> usize {
            self.0.as_ref().map_or(0, |node| node.len)
        }

        pub fn push(&mut self, states: Packed) {
            /// The fraction of the golden ratio, made odd.
            const MULTIPLIER: u128 = 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835;
            let mix = |bits: u128| (bits ^ bits >> 64).wrapping_mul(MULTIPLIER);
            let (len, fingerprint) = self.key();
            let fingerprint = mix(mix(mix(fingerprint ^ u128::from(states.0)))).to_le_bytes();
            let below = Self(self.0.take());
            self.0 = Some(Counted::new(Node { states, len: len + 1, fingerprint, below }));
        }

        pub fn pop(&mut self) -> Option<Packed> {
            let node = self.0.take()?;
            *self = node.below.clone();
            Some(node.states)
        }

        #[inline]
        fn key(&self) -> (usize, u128) {
            self.0.as_ref().map_or((0, 0), |node| (node.len, u128::from_le_bytes(node.fingerprint)))
        }
    }

    impl Drop for Node {
        fn drop(&mut self) {
            while let Some(mut next) = self.below.0.take().and_then(Counted::into_inner) {
                self.below.0 = next.below.0.take();
            }
        }
    }

    impl PartialEq for DeepStates {
        #[inline]
        fn eq(&self, other: &Self) -> bool {
            self.key() == other.key()
        }
    }

    impl Eq for DeepStates {}

    impl Hash for DeepStates {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            self.key().hash(hasher);
        }
    }

    impl fmt::Debug for DeepStates {
        #[inline]
        fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.debug_tuple("DeepStates").field(&self.key()).finish()
        }
    }
}

#[cfg(not(feature = "alloc"))]
mod list {
    use super::{MAX_STATE_DEPTH, Packed};

    /// The full integers, if any. Unused slots are empty, so equal stacks compare equal.
    #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
    pub struct DeepStates(Option<(usize, [Packed; MAX_STATE_DEPTH])>);

    impl DeepStates {
        #[inline(always)]
        pub fn is_empty(&self) -> bool {
            self.0.is_none()
        }

        #[inline]
        pub fn len(&self) -> usize {
            self.0.map_or(0, |(len, _)| len)
        }

        pub fn push(&mut self, states: Packed) {
            let (len, slots) = self.0.get_or_insert((0, [Packed::EMPTY; MAX_STATE_DEPTH]));
            slots[*len % MAX_STATE_DEPTH] = states;
            *len += 1;
        }

        pub fn pop(&mut self) -> Option<Packed> {
            let (len, mut slots) = self.0.take()?;
            let states = core::mem::replace(&mut slots[(len - 1) % MAX_STATE_DEPTH], Packed::EMPTY);
            self.0 = (len > 1).then_some((len - 1, slots));
            Some(states)
        }
    }
}
