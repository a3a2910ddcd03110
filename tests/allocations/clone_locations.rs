//! A parser that peeks by cloning, and asks only the clones for locations.

use allocation_counter::measure;
use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = r"\s+")]
enum Token {
    #[regex("[a-z]+")]
    Word,
}

/// A lexer allocates when it has to count more than 2 KB, so few allocations mean linear time.
#[test]
fn clones_count_from_nearby() {
    const LINES: usize = 20_000;
    let text = "alpha\n".repeat(LINES);
    let mut lexer = Token::lexer(&text);
    let allocations = measure(|| {
        for line in 1..=LINES {
            let mut ahead = lexer.clone();
            ahead.next();
            assert_eq!((ahead.location().line, ahead.location().column), (line, 1));
            lexer.next();
        }
    });
    assert!(allocations.count_total < LINES as u64 / 50, "{allocations:?}");
}
