//! How much one vector operation covers.

/// The bytes that one mask covers.
pub const CHUNK: usize = 64;
/// The 16-bit numbers in as many bytes.
pub const HALF_CHUNK: usize = CHUNK / 2;
