//! A stream, cut where the first bytes say, against the slice.

#![no_main]

use scanner_fuzz::scan::{assert_same, slice, stream};
use scanner_runtime::__private::Setup;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((cuts, data)) = data.split_first_chunk::<4>() else { return };
    let Some(case) = scanner_fuzz::case(data) else { return };
    let mut sizes = cuts.iter().map(|&cut| 1 + usize::from(cut).pow(2) / 4).cycle();
    let streamed = stream(case.grammar.unit, &case.input, || sizes.next().unwrap());
    assert_same(&streamed, &slice(case.grammar.unit, &case.input, Setup::MATCHER), &case);
});
