//! The calculator, run as a program.

#![cfg(unix)]

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::process::Command;

#[test]
fn an_argument_that_is_not_utf8_is_an_error() {
    let mut calculator = Command::new(env!("CARGO_BIN_EXE_calculator"));
    let output = calculator.arg(OsStr::from_bytes(b"2 \xD7 3")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(output.stderr, b"the argument is not UTF-8\n");
}
