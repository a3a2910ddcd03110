//! Every block driver against the token driver.

#![no_main]

use scanner_fuzz::scan::{BLOCK_DRIVERS, assert_same, slice};
use scanner_runtime::__private::Driver;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(case) = scanner_fuzz::case(data) else { return };
    let expected = slice(case.grammar.unit, &case.input, Driver::Token);
    for driver in BLOCK_DRIVERS {
        assert_same(&slice(case.grammar.unit, &case.input, driver), &expected, (driver, &case));
    }
});
