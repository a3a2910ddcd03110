//! The argument `radix`.

use crate::common;
use scanner_runtime::{Lexer, Scanner};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = "[ \n]+")]
enum Number<'s> {
    #[regex("0x([0-9a-fA-F_]+)", group = 1, radix = 16)]
    Hex(u16),
    #[regex("-?[0-9][0-9_]*", radix = 10)]
    Int(i8),
    #[regex(r"-?[0-9][0-9_]*\.[0-9_]*(e[+-]?[0-9_]+)?", radix = 10)]
    Float(f64),
    #[regex("0b([01_]+)([a-z]*)(?:/([01]+))?", radix = 2)]
    Bits(u8, &'s str, Option<u8>),
    #[token("r", radix)]
    Named(u8),
}

fn radix<'s>(_: &mut Lexer<'s, Number<'s>>) -> u8 {
    7
}

#[test]
fn integers() {
    check!(Number, "0xfF_ff -1_28", [("Hex(65535)", "0xfF_ff"), ("Int(-128)", "-1_28")]);
    check!(Number, "0b1_0u/11 r", [("Bits(2, \"u\", Some(3))", "0b1_0u/11"), ("Named(7)", "r")]);
    for source in ["0x1_0000", "0x_", "128", "-129", "1.e999", "1_0.e9_99", "1_0.e_"] {
        check_once!(Number, source, [("!InvalidValue", source)]);
    }
}

#[test]
fn floats_are_those_of_the_text_without_underscores() {
    // Half-way between two floats, and then a distant digit that decides.
    let tie = format!("9_007_199_254_740_993.{}", "0".repeat(900));
    let long = [format!("{tie}1"), tie, format!("0._{}1e1_000", "0".repeat(1000))];
    let short = [
        "1_000.5",
        "-0_0.",
        "0_0.001_25e+1_0",
        "1_2.e-3",
        "4.9_4e-324",
        "1_.e-99999999999999999999",
    ];
    for source in long.iter().map(String::as_str).chain(short) {
        let expected = Number::Float(source.replace('_', "").parse().unwrap());
        check_once!(Number, source, [(&*format!("{expected:?}"), source)]);
    }
}

#[test]
fn a_sign_and_the_prefix_of_the_radix_are_taken() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = "[ \n]+")]
    enum Token {
        #[regex("h([-+0-9a-zA-Z_]+)", group = 1, radix = 16)]
        #[regex("o([-+0-9a-zA-Z_]+)", group = 1, radix = 8)]
        #[regex("b([-+0-9a-zA-Z_]+)", group = 1, radix = 2)]
        #[regex("d([-+0-9a-zA-Z_]+)", group = 1, radix = 10)]
        Int(i16),
    }
    for (source, value) in
        [("h0xff", 255), ("h-0X_80_00", -32768), ("h0b1", 0xB1), ("o+0O17", 15), ("b0b11", 3)]
    {
        check_once!(Token, source, [(&*format!("Int({value})"), source)]);
    }
    for source in ["h0x", "h0x-1", "h0x0x1", "h00x1", "o0x1", "b0o1", "d0x1"] {
        check_once!(Token, source, [("!InvalidValue", source)]);
    }
}

#[test]
fn fields_that_are_no_numbers_are_left_alone() {
    type Address = u32;
    type Text<'s> = &'s str;

    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = "[ \n]+")]
    enum Token<'s> {
        #[regex("([0-9a-f]+)@([0-9.]+)?", radix = 16)]
        At(Address, Option<std::net::Ipv4Addr>),
        #[regex("([0-9a-f]+):([a-z]+)", radix = 16)]
        Named(std::num::NonZeroU8, Text<'s>),
    }
    let expected = [("At(16, Some(10.0.0.1))", "10@10.0.0.1"), ("Named(16, \"ff\")", "10:ff")];
    check!(Token, "10@10.0.0.1 10:ff", expected);
}
