//! Searches and waits that would be quadratic if they were forgotten.

use scanner_runtime::__private::count_steps;
use scanner_runtime::{ErrorKind, Scanner};

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip = r"\s+", more = "~")]
enum Token {
    #[regex("<<[A-Z]+", |lexer| lexer.bump_through(format!("\n{}\n", &lexer.slice()[2..])))]
    Heredoc,
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text,
    #[token("@", |lexer| lexer.next() == Some(Ok(Token::Text)))]
    Tagged,
}

#[track_caller]
fn assert_linear(work: impl Fn(usize)) {
    let [small, large] = [500, 5000].map(|size| count_steps(|| work(size)));
    assert!(small > 0 && large < 15 * small, "{small} steps, then {large}");
}

#[test]
fn stale_delimiters_do_not_displace_those_in_use() {
    let stale = String::from_iter(('A'..='O').map(|word| format!("<<{word} ")));
    assert_linear(|size| _ = Token::lexer(&(stale.clone() + &"<<END <<EOF ".repeat(size))).count());
}

#[test]
fn a_clone_shares_failed_searches_for_a_delimiter() {
    assert_linear(|size| {
        let text = "<<END ".repeat(size);
        let mut lexer = Token::lexer(&text);
        while lexer.clone().next().is_some() {
            lexer.next();
        }
    });
}

#[test]
fn a_callback_waits_for_a_long_token_without_scanning_it_again() {
    assert_linear(|size| {
        let (text, mut feeder) = (format!("@\"{}\"", r"ab\n".repeat(size)), Token::feeder());
        let items = text.as_bytes().chunks(50).filter_map(|packet| {
            feeder.feed(packet);
            Some(feeder.next_token()?.0)
        });
        assert!(items.eq([Ok(Token::Tagged)]));
    });
}

#[test]
fn a_callback_that_waits_for_many_more_matches_is_linear_past_its_allowance() {
    assert_linear(|size| {
        let mut feeder = Token::feeder();
        for packet in format!("@{}", "~".repeat(30 * size)).as_bytes().chunks(50) {
            feeder.feed(packet);
            assert!(feeder.next_token().is_none());
        }
    });
}

#[test]
fn a_gap_of_mixed_spaces_meets_a_streams_limit_at_every_cut() {
    let text = format!("{0}\u{A0}{0}\"\"", " ".repeat(60));
    for size in [1, 10, 1000] {
        let mut feeder = Token::feeder().with_limit(100);
        let first = text.as_bytes().chunks(size).find_map(|packet| {
            feeder.feed(packet);
            Some(feeder.next_token()?.0.map_err(|error| error.kind()))
        });
        assert_eq!(first, Some(Err(ErrorKind::StreamLimit)), "in pieces of {size}");
    }
}
