//! What scanning allocates.

use allocation_counter::measure;
use scanner_runtime::Scanner;
use std::io::{Read, repeat};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = " +", states(Inner))]
enum Token {
    #[token("a")]
    One,
    #[regex("a*b")]
    Run,
    #[token("(", state(*), push = Inner)]
    Open,
    #[token(")", state(Inner), pop)]
    Close,
}

#[test]
fn short_inputs_allocate_nothing() {
    let source = "aab a (()) @ ".repeat(150);
    let used = measure(|| assert_eq!(Token::lexer(&source).clone().count(), 7 * 150));
    assert_eq!(used.count_total, 0);
}

#[test]
fn taking_a_few_tokens_of_a_long_input_allocates_nothing() {
    let source = "ab ".repeat(100_000);
    let mut lexer = Token::lexer(&source);
    assert_eq!(measure(|| assert!(lexer.nth(20).is_some())).count_total, 0);
    lexer.nth(20_000);
    assert_eq!(measure(|| assert!(lexer.clone().nth(20).is_some())).count_total, 0);
}

#[test]
fn the_first_long_input_builds_a_table_that_later_lexers_share() {
    #[derive(Scanner)]
    enum Fresh {
        #[regex("[a-z]{1,254}")]
        Word,
    }

    let source = "a".repeat(20_000);
    let kept = |text| measure(|| assert!(Fresh::lexer(text).all(|item| item.is_ok())));
    assert_eq!(kept(&source[..8_000]).bytes_current, 0);
    assert_eq!(kept(&source).bytes_current, 128 * 1024);
    assert_eq!(kept(&source).bytes_current, 0);
}

#[test]
fn a_stream_holds_only_a_window() {
    // The shared table is no part of the stream.
    Token::lexer(&"b".repeat(20_000)).for_each(drop);
    let used = measure(|| {
        let (mut stream, mut count) = (Token::stream(repeat(b'b').take(4_000_000)), 0);
        while stream.next_token().unwrap().is_some() {
            count += 1;
        }
        assert_eq!(count, 4_000_000);
    });
    assert!(used.bytes_max < 500_000 && used.bytes_current == 0, "{used:?}");
}

#[test]
fn remembered_failures_take_a_few_bytes_for_each_byte_of_input() {
    let source = "a".repeat(200_000);
    let used = measure(|| assert_eq!(Token::lexer(&source).count(), source.len()));
    assert!(used.bytes_max < 3 * source.len() as u64, "{used:?}");
}
