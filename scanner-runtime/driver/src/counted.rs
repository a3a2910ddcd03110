//! A reference count, atomic if the target has atomics.

#[cfg(not(target_has_atomic = "ptr"))]
pub use alloc::rc::Rc as Counted;
#[cfg(target_has_atomic = "ptr")]
pub use alloc::sync::Arc as Counted;
