//! Scanning line by line, with `states`, `resume` and `starting_at`.

use fastrand::Rng;
use scanner_runtime::{ErrorKind, Location, ScanStates, Scanner};
use std::collections::HashSet;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(states(Block, Text), skip = ("[ \r\n]", state(*)))]
#[scanner(reject_eof("unterminated string", state(Text)))]
enum Token {
    #[regex("[a-zé]+", state(*))]
    Word,
    #[token("(", state(Initial, Block), push = Block)]
    #[token("'", state(Initial, Block), push = Text)]
    Open,
    #[token(")", state(Initial, Block), pop)]
    #[token("'", state(Text), pop)]
    Close,
    #[eof(state(Block))]
    EndInBlock,
    #[eof]
    End,
}

fn states_after(text: &str) -> ScanStates<TokenState> {
    let mut lexer = Token::lexer(text).resume(ScanStates::default());
    lexer.by_ref().for_each(drop);
    lexer.states()
}

#[test]
fn lines_give_the_items_and_locations_of_the_whole_but_for_its_end() {
    let (deep, long) = ("(".repeat(50), "ab (c) ".repeat(3000));
    let pieces = ["a", "é ", "(", ")", "'", "@", "\n", "\r\n", &deep];
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = String::from_iter((0..200).map(|_| *rng.choice(&pieces).unwrap()));
        text += if seed % 20 == 0 { &long } else { "" };
        let mut whole = Token::lexer(&text);
        let (mut states, mut offset) = (whole.states(), 0);
        for (line, number) in text.split_inclusive('\n').zip(1..) {
            let start = Location { line: number, column: 1 };
            let mut lexer = Token::lexer(line).resume(&states).starting_at(start);
            while let Some(item) = lexer.next() {
                let expected = whole.next().unwrap().map_err(|error| error.kind());
                assert_eq!(item.map_err(|error| error.kind()), expected, "{seed}");
                assert_eq!(offset + lexer.span().start, whole.span().start);
                assert_eq!((lexer.location(), lexer.states()), (whole.location(), whole.states()));
            }
            assert_eq!(lexer.next(), None);
            (states, offset) = (lexer.states(), offset + line.len());
        }
        assert!(whole.spanned().all(|(_, span)| span.start == text.len()));
    }
}

#[test]
fn states_hold_the_stack_and_no_position() {
    let all = ["", "a (b)", "(", "a ( b", "((", "('", "'"].map(states_after);
    assert_eq!(HashSet::from(all.clone()).len(), 5);
    assert_eq!((&all[1], &all[2]), (&ScanStates::default(), &all[3]));
    assert_eq!(all[5].state(), TokenState::Text);
}

#[test]
fn a_piece_stays_one_when_cloned_or_rewound_and_still_has_other_errors() {
    let mut lexer = Token::lexer("))'").resume(states_after("("));
    let start = lexer.checkpoint();
    let kinds = |lexer: &mut dyn Iterator<Item = Result<Token, scanner_runtime::Error>>| {
        Vec::from_iter(lexer.map(|item| item.map_err(|error| error.kind())))
    };
    let expected = [Ok(Token::Close), Err(ErrorKind::StrayPop), Ok(Token::Open)];
    assert_eq!(kinds(&mut lexer.clone()), expected);
    assert_eq!(kinds(&mut lexer), expected);
    lexer.rewind(start);
    assert_eq!(kinds(&mut lexer.peeking()), expected);
    assert_eq!(Token::lexer("").resume(states_after("'")).next(), None);
}

#[test]
fn a_fragment_counts_from_its_location_in_both_directions() {
    let text = format!("é a\r\n b{}c", " ".repeat(5000));
    let mut lexer = Token::lexer(&text).starting_at(Location { line: 7, column: 10 });
    let start = lexer.checkpoint();
    for _ in 0..2 {
        let places = [(); 5].map(|()| lexer.next().map(|_| lexer.location().to_string()).unwrap());
        assert_eq!(places, ["7:10", "7:12", "8:2", "8:5003", "8:5004"]);
        lexer.rewind(&start);
    }
    assert_eq!(lexer.starting_at(Location { line: 2, column: 3 }).location().to_string(), "2:3");
}
