//! Where a table keeps what is too large for the binary, and is built when first needed.

#[cfg(feature = "alloc")]
use super::rows::Rows;

/// A static beside each table, so that one lexer builds the rows and all later ones have them.
/// Without `std` it holds nothing: such a program may have no memory to set aside for good.
#[derive(Default)]
pub struct Cache(#[cfg(feature = "std")] std::sync::OnceLock<Rows>);

impl Cache {
    /// An empty one.
    pub const fn new() -> Self {
        Self(
            #[cfg(feature = "std")]
            std::sync::OnceLock::new(),
        )
    }

    /// The rows, which `build` makes the first time.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn rows(&self, _build: impl FnOnce() -> Rows) -> Option<&Rows> {
        #[cfg(feature = "std")]
        return Some(self.0.get_or_init(_build));
        #[cfg(not(feature = "std"))]
        None
    }
}

impl core::fmt::Debug for Cache {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("Cache")
    }
}
