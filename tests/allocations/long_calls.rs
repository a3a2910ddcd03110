//! One call of a stream in which callbacks run many times before there is an item. Under
//! `forbid_unsafe` it has to keep all the input that they saw.

use allocation_counter::measure;
use scanner_runtime::{Filter, Lexer, Scanner};
use std::io::{self, ErrorKind, Read, repeat};

const MIB: u64 = 1 << 20;
const COMMENT: usize = 50_000;

#[derive(Scanner, Debug, PartialEq)]
enum Token<'s> {
    #[regex("[0-9]+:", counted)]
    Counted(&'s str),
    #[token("#", |lexer| { lexer.bump(COMMENT - 1); Filter::Skip })]
    #[token(" ", |_| Filter::Skip)]
    #[token(";", |lexer| Filter::Emit(lexer.slice()))]
    End(&'s str),
}

fn counted<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    let prefix = lexer.slice();
    lexer.bump(prefix.trim_end_matches(':').parse().ok()?);
    Some(&lexer.slice()[prefix.len()..])
}

/// Gives at most so many bytes at a time.
struct Trickle<R>(R, usize);

impl<R: Read> Read for Trickle<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let length = self.1.min(room.len());
        self.0.read(&mut room[..length])
    }
}

#[test]
fn a_callback_that_waits_gives_its_token_with_no_read_to_spare() {
    let text = "é".repeat(1000);
    let input = format!("  2000:{text} ;");
    let mut stream = Token::stream(Trickle(input.as_bytes(), 1));
    assert_eq!(stream.next_token().unwrap().unwrap().0, Ok(Token::Counted(&text)));
    assert_eq!(stream.reader_mut().0, b" ;");
    assert_eq!(stream.next_token().unwrap().unwrap().0, Ok(Token::End(";")));
}

#[test]
fn a_long_token_in_small_reads_is_not_copied_for_each() {
    let input = b"4000000:".chain(repeat(b'x').take(4_000_000)).chain(&b";"[..]);
    let used = measure(|| {
        let mut stream = Token::stream(Trickle(input, 1000));
        let (item, place) = stream.next_token().unwrap().unwrap();
        assert!(matches!(item, Ok(Token::Counted(text)) if text.len() == 4_000_000));
        assert_eq!(place.span(), 0..4_000_008);
        assert_eq!(stream.next_token().unwrap().unwrap().0, Ok(Token::End(";")));
    });
    assert!(used.bytes_max < 64 * MIB && used.bytes_total < 200 * MIB, "{used:?}");
    assert_eq!(used.bytes_current, 0);
}

#[test]
fn text_that_callbacks_skip_takes_bounded_memory_and_loses_nothing() {
    let length = 3000 * COMMENT as u64;
    let mut refusals = 0;
    let used = measure(|| {
        let mut stream = Token::stream(repeat(b'#').take(length).chain(&b";"[..]));
        loop {
            match stream.next_token().map(Option::unwrap) {
                Ok((item, place)) => {
                    break assert_eq!((item, place.span().start), (Ok(Token::End(";")), length));
                }
                Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory),
            }
            refusals += 1;
        }
    });
    if cfg!(feature = "forbid_unsafe") {
        assert!((2..10).contains(&refusals) && used.bytes_max < 70 * MIB, "{refusals}, {used:?}");
    } else {
        assert!(refusals == 0 && used.bytes_max < MIB, "{refusals}, {used:?}");
    }
}

#[test]
fn a_skip_after_each_of_many_reads_needs_no_deep_stack() {
    let mut stream = Token::stream(Trickle(repeat(b' ').take(100_000).chain(&b";"[..]), 1));
    assert_eq!(stream.next_token().unwrap().unwrap().1.span(), 100_000..100_001);
    assert!(stream.next_token().unwrap().is_none());
}

#[test]
fn invalid_bytes_between_skips_do_not_copy_all_that_came_before() {
    let input = b"  \xFF".repeat(20_000);
    let used = measure(|| {
        let mut feeder = Token::feeder();
        feeder.feed(&input);
        feeder.finish();
        for start in (2..input.len() as u64).step_by(3) {
            let (item, place) = feeder.next_token().unwrap();
            assert_eq!(item.unwrap_err().kind(), scanner_runtime::ErrorKind::InvalidUtf8);
            assert_eq!((place.span().start, place.slice()), (start, "\x1A"));
        }
    });
    assert!(used.bytes_total < 200 * input.len() as u64, "{used:?}");
}
