//! Extends a token through its closing delimiter. A search that fails is remembered, so that no text
//! is searched in vain twice for one delimiter.

use super::dependencies::Dependency;
use super::state::Engine;
use super::substring;
use crate::steps;
#[cfg(feature = "alloc")]
use {alloc::boxed::Box, alloc::vec::Vec, core::ops::Range};

/// For each delimiter, in their order, a range of the whole input in which it does not start.
#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
pub struct Searches(Vec<(Box<[u8]>, Range<u64>)>);

/// Tells whether the bytes in hand have `close` after the token.
pub fn extend_through(engine: &mut Engine, bytes: &[u8], close: &[u8]) -> bool {
    let end = engine.position.end;
    #[cfg(feature = "alloc")]
    let at = engine.offset() + end as u64;
    #[cfg(feature = "alloc")]
    let known = engine.shared.as_ref().and_then(|shared| shared.searches.find(close, at));
    #[cfg(feature = "alloc")]
    let end = known.as_ref().map_or(end, |known| bytes.len().min(end + (known.end - at) as usize));
    if let Some(distance) = substring::find(&bytes[end..], close) {
        steps::add(distance);
        engine.position.end = end + distance + close.len();
        return true;
    }
    steps::add(bytes.len() - end);
    // The start of `close` may be among the last bytes.
    #[cfg(feature = "alloc")]
    if let Some(until) = (bytes.len() + 1).checked_sub(close.len()).filter(|&until| until > end) {
        let searched = known.map_or(at, |known| known.start)..engine.offset() + until as u64;
        engine.shared_mut().searches.insert(close, searched);
    }
    engine.record(Dependency::REST);
    engine.request_input();
    false
}

#[cfg(feature = "alloc")]
impl Searches {
    pub fn forget_before(&mut self, offset: u64) {
        self.0.retain(|(_, range)| range.end > offset);
    }

    /// The range for `close`, if that holds `at`.
    fn find(&self, close: &[u8], at: u64) -> Option<Range<u64>> {
        Some(self.0[self.index(close).ok()?].1.clone()).filter(|range| range.contains(&at))
    }

    fn insert(&mut self, close: &[u8], range: Range<u64>) {
        match self.index(close) {
            Ok(index) => self.0[index].1 = range,
            Err(index) => self.0.insert(index, (close.into(), range)),
        }
    }

    fn index(&self, close: &[u8]) -> Result<usize, usize> {
        self.0.binary_search_by(|(known, _)| (**known).cmp(close))
    }
}
