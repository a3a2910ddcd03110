//! Extends a token through its closing delimiter.
//!
//! A search that fails is remembered, and so is any in a stream, whose callback may run again. So no
//! text is searched twice for one delimiter.

use super::dependencies::Dependency;
#[cfg(feature = "alloc")]
use super::memory::Searched;
use super::position::Engine;
use crate::walk::substring;

impl Engine {
    /// Tells whether the bytes in hand have `close` after the token.
    pub(crate) fn extend_through(&mut self, bytes: &[u8], close: &[u8]) -> bool {
        let from = self.end;
        #[cfg(feature = "alloc")]
        let from = from.saturating_add(self.searched_length(close)).min(bytes.len());
        let found = substring::find(&bytes[from..], close).map(|distance| from + distance);
        // The start of `close` may be among the last bytes.
        let until =
            found.unwrap_or_else(|| (bytes.len() + 1).saturating_sub(close.len()).max(from));
        crate::base::steps::add(until - from);
        #[cfg(feature = "alloc")]
        if until > from && (found.is_none() || self.frame().is_partial()) {
            self.remember_search(close, until);
        }
        if found.is_some() {
            self.extend(until + close.len());
        } else {
            self.record_dependency(Dependency::REST);
            self.request_input();
        }
        found.is_some()
    }
}

#[cfg(feature = "alloc")]
impl Engine {
    /// How many bytes after the token are known not to start `close`.
    fn searched_length(&self, close: &[u8]) -> usize {
        let (Some(local), at) = (self.local.get(), self.in_whole(self.range()).end) else {
            return 0;
        };
        let known =
            local.searches.iter().filter(|it| it.range.contains(&at) && *it.close == *close);
        known.map(|it| (it.range.end - at) as usize).max().unwrap_or(0)
    }

    fn remember_search(&mut self, close: &[u8], until: usize) {
        const MOST_SEARCHES: usize = 16;
        let range = self.in_whole(self.end..until);
        let searches = &mut self.local_mut().searches;
        let is_continued =
            |it: &&mut Searched| it.range.contains(&range.start) && *it.close == *close;
        if let Some(search) = searches.iter_mut().find(is_continued) {
            search.range.end = range.end;
            return;
        }
        if searches.len() == MOST_SEARCHES {
            let shortest = (0..MOST_SEARCHES).min_by_key(|&index| searches[index].range.end);
            searches.swap_remove(shortest.unwrap_or(0));
        }
        searches.push(Searched { close: close.into(), range });
    }
}
