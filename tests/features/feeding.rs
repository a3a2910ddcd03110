//! Feeders as async code and protocols use them.

use scanner_runtime::{Fed, Feeder, Scanner, Stream};
use std::io::Read;
use std::task::{Context, Poll, Waker};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = " +")]
enum Token<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
    #[token("\n\n")]
    Blank,
}

fn slices(feeder: &mut Feeder<Token>) -> Vec<String> {
    std::iter::from_fn(|| Some(feeder.next_token()?.1.slice().to_owned())).collect()
}

#[test]
fn a_spawned_task_can_hold_an_item_and_its_place_across_an_await() {
    let task = async {
        let (mut feeder, mut seen) = (Token::feeder(), Vec::new());
        feeder.feed(b"one two ");
        while let Some((item, place)) = feeder.next_token() {
            std::future::ready(()).await;
            seen.push((item == Ok(Token::Word(place.slice())), place.location().column));
        }
        seen
    };
    let run = || std::pin::pin!(task).poll(&mut Context::from_waker(Waker::noop()));
    assert_eq!(std::thread::spawn(run).join().unwrap(), Poll::Ready(vec![(true, 1), (true, 5)]));
}

#[test]
fn a_body_can_be_taken_back_after_its_header() {
    let body = [b"\xFF\x00raw \xC3".as_slice(), &[7; 100_000]].concat();
    let message = [b"get it\n\n", &body[..]].concat();
    let mut stream = Token::stream(&message[..]);
    while stream.next_token().unwrap().unwrap().0 != Ok(Token::Blank) {}
    let mut rest = stream.take_unscanned();
    stream.reader_mut().read_to_end(&mut rest).unwrap();
    assert!(rest == body);
    assert!(stream.next_token().unwrap().is_none());
}

#[test]
fn a_feeder_goes_on_after_its_bytes_are_taken_back() {
    let mut feeder = Token::feeder();
    feeder.feed(b"one unfinish");
    assert_eq!(slices(&mut feeder), ["one"]);
    assert_eq!(feeder.take_unscanned().trim_ascii(), b"unfinish");
    feeder.feed(b"two ");
    assert_eq!(slices(&mut feeder), ["two"]);
}

#[test]
fn an_ended_feeder_is_told_from_one_that_wants_more() {
    let mut feeder = Token::feeder();
    feeder.feed(b"one");
    assert!(slices(&mut feeder).is_empty() && !feeder.has_ended());
    for expected in [&["one"][..], &[]] {
        // A codec does this at the end of its input, until there are no more items.
        feeder.feed(&[]);
        feeder.finish();
        assert_eq!(slices(&mut feeder), expected);
        assert!(feeder.has_ended());
    }

    let mut halted = Stream::<Token, _>::with_extras(Fed, ()).with_limit(4);
    halted.feed(b"lengthy");
    assert!(slices(&mut halted).len() == 1 && halted.has_ended());
}
