//! The errors of a direct scanner that is built without the matcher.

use super::event::{Event, Reached};
use super::position::Engine;
use crate::base::character::BYTE_ORDER_MARK;
use crate::base::error::Fault;
use crate::base::scan_state::ScanId;
use crate::table::recovery::BadCharacters;
use crate::table::{Table, Unit};
use crate::walk::direct::{Cursor, Found};

impl Engine {
    /// Does as the matcher would with the text from the engine's start, where the code has `found`
    /// no match and stopped at `end`.
    #[inline(always)]
    pub(super) fn measure_error(
        &mut self,
        table: &Table,
        bytes: &[u8],
        found: Found,
        mut end: usize,
        run_code: fn(&mut Cursor, ScanId) -> Found,
    ) -> Reached {
        if self.start == 0 && self.frame().starts_with_mark(bytes, table.recovery.mark) {
            return Reached::new(Event::SKIPPED, BYTE_ORDER_MARK.len());
        }
        loop {
            while table.parts().unit == Unit::Char && matches!(bytes.get(end), Some(0x80..0xC0)) {
                end += 1;
            }
            let mut cursor = Cursor::new(bytes, end);
            let is_joined = table.recovery.errors == BadCharacters::Joined;
            if !is_joined
                || run_code(&mut cursor, self.scan) != Found::UNEXPECTED
                || cursor.start != end
            {
                break;
            }
            end += 1;
        }
        self.fault =
            Some(if found == Found::UNEXPECTED { Fault::Unexpected } else { Fault::Unfinished });
        Reached::new(Event::FAULT, end)
    }
}
