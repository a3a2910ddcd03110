//! How much one vector operation covers.

/// The bytes that one mask covers.
pub const CHUNK: usize = 64;
/// The 16-bit numbers in as many bytes.
pub const WORDS: usize = CHUNK / 2;

/// The bytes that one test against ranges covers.
pub const PIECE: usize = 16;

/// A range of bytes, which may wrap, ready for a vector: `bias` 16 times and then `bound` 16 times.
/// A byte is within it if `byte + bias > bound`, as signed bytes.
pub type ByteRange = [u8; 2 * PIECE];
