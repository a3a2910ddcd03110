//! The re2c and flex scanners, where the build found those tools.

use harness::race::Contestant;

#[derive(Clone, Copy)]
pub enum Language {
    C,
    Json,
}

type Scan = unsafe extern "C" fn(*mut u8, usize) -> u64;

#[cfg(re2c)]
const RE2C: Option<[Scan; 2]> = {
    unsafe extern "C" {
        fn re2c_c(text: *mut u8, length: usize) -> u64;
        fn re2c_json(text: *mut u8, length: usize) -> u64;
    }
    Some([re2c_c, re2c_json])
};
#[cfg(not(re2c))]
const RE2C: Option<[Scan; 2]> = None;

#[cfg(flex)]
const FLEX: Option<[Scan; 2]> = {
    unsafe extern "C" {
        fn flex_c(text: *mut u8, length: usize) -> u64;
        fn flex_json(text: *mut u8, length: usize) -> u64;
    }
    Some([flex_c, flex_json])
};
#[cfg(not(flex))]
const FLEX: Option<[Scan; 2]> = None;

const TOOLS: [(&str, Option<[Scan; 2]>); 2] = [("re2c", RE2C), ("flex", FLEX)];

pub fn report_missing() {
    for (name, _) in TOOLS.iter().filter(|(_, scans)| scans.is_none()) {
        eprintln!("skipping {name}: install it, then run `cargo clean` in benches/");
    }
}

pub fn contestants(language: Language, text: &str) -> impl Iterator<Item = Contestant<'_>> {
    TOOLS.into_iter().filter_map(move |(name, scans)| {
        let scan = scans?[language as usize];
        let mut buffer = [text.as_bytes(), &[0, 0]].concat();
        // SAFETY: both scanners stay within `length` bytes and the two zeros that follow.
        Some(Contestant::new(name, move || unsafe { scan(buffer.as_mut_ptr(), text.len()) }))
    })
}
