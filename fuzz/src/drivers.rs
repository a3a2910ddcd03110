//! Every other walk against the matcher.

#![no_main]

use scanner_fuzz::scan::{DRIVERS, assert_same, slice};
use scanner_runtime::__private::Driver;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(case) = scanner_fuzz::case(data) else { return };
    let expected = slice(case.grammar.unit, &case.input, Driver::Matcher);
    for driver in DRIVERS {
        assert_same(&slice(case.grammar.unit, &case.input, driver), &expected, (driver, &case));
    }
});
