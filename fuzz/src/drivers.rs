//! Every other walk against the matcher.

#![no_main]

use scanner_fuzz::scan::{SETUPS, assert_same, slice};
use scanner_runtime::__private::Setup;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(case) = scanner_fuzz::case(data) else { return };
    let expected = slice(case.grammar.unit, &case.input, Setup::MATCHER);
    for setup in SETUPS {
        assert_same(&slice(case.grammar.unit, &case.input, setup), &expected, (setup, &case));
    }
});
