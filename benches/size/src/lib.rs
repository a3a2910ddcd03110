//! The replies of a modem, with whichever lexer the features name.

#![no_std]

#[cfg(feature = "logos")]
use logos::Logos;
#[cfg(feature = "table")]
use scanner_runtime::Scanner;

#[cfg_attr(feature = "logos", derive(Logos), logos(skip " +"))]
#[cfg_attr(feature = "table", derive(Scanner), scanner(skip = " +"))]
#[cfg_attr(feature = "direct", scanner(direct))]
enum Token {
    #[token("AT")]
    At,
    #[token("OK")]
    Ok,
    #[regex("[0-9]+")]
    Number,
    #[token("+")]
    Plus,
    #[token("=")]
    Equals,
    #[regex("[A-Z]+")]
    Word,
}

/// A checksum of each item and where it ends.
#[unsafe(no_mangle)]
pub extern "C" fn scan(text: &&str) -> usize {
    if cfg!(feature = "adaptors") {
        return Token::lexer(text).flatten().map(|token| token as usize).sum();
    }
    let (mut lexer, mut sum) = (Token::lexer(text), 0_usize);
    while let Some(item) = lexer.next() {
        let kind = item.map_or(9, |token| token as usize);
        sum = sum.wrapping_mul(31).wrapping_add(kind + lexer.span().end);
    }
    sum
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}
