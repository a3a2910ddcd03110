//! What is too large for the binary, and so is worked out when first needed and kept in a static
//! beside a grammar's table. Without `std` nothing is kept: such a program may have no memory to set
//! aside for good.

#[cfg(feature = "alloc")]
pub mod rows;
mod stand_ins;

pub use stand_ins::StandIns;

/// Lets one lexer build a table's rows for all later ones. It must serve no other table, or the
/// tokens will be wrong.
#[derive(Default)]
pub struct RowCache(#[cfg(feature = "std")] std::sync::OnceLock<rows::Rows>);

impl RowCache {
    pub const fn new() -> Self {
        Self(
            #[cfg(feature = "std")]
            std::sync::OnceLock::new(),
        )
    }

    /// The rows, which `build` makes the first time.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn rows(&self, _build: impl FnOnce() -> rows::Rows) -> Option<&rows::Rows> {
        #[cfg(feature = "std")]
        return Some(self.0.get_or_init(_build));
        #[cfg(not(feature = "std"))]
        None
    }
}
