//! The methods of `Lexer`, and its adaptors.

use scanner_runtime::{Error, ErrorKind, Lexer, Location, Scanner};
use std::iter::FusedIterator;

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(skip = r"\s+", extras = u8)]
enum Token<'s> {
    #[regex(r"\w+")]
    Word(&'s str),
    #[token("<")]
    Open,
    #[eof]
    End,
}

use Token::{End, Open, Word};

#[test]
fn span_slice_remainder_and_source() {
    let mut lexer = Token::lexer(" é b");
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..0, "", " é b"));
    lexer.next();
    assert_eq!(
        (lexer.span(), lexer.slice(), lexer.remainder(), lexer.source()),
        (1..3, "é", " b", " é b")
    );
    assert_eq!(format!("{lexer:?}"), "Lexer { span: 1..3, state: (), .. }");
}

#[test]
fn the_end_comes_once_or_on_demand() {
    let mut lexer = Token::lexer("a ");
    assert_eq!(Vec::from_iter(lexer.clone().spanned()), [(Ok(Word("a")), 0..1), (Ok(End), 2..2)]);
    assert_eq!([(); 4].map(|()| lexer.next_or_eof()), [Word("a"), End, End, End].map(Ok));
    assert_eq!((lexer.next(), lexer.span()), (None, 2..2));
}

#[test]
fn locations_count_characters_and_every_kind_of_line_end() {
    let mut lexer = Token::lexer("\u{FEFF}a 語b c\r\nd\re\n\n\r  f");
    let mut seen = Vec::new();
    while lexer.next().is_some() {
        seen.push((lexer.location().to_string(), lexer.checkpoint()));
    }
    let places: Vec<_> = seen.iter().map(|(place, _)| place).collect();
    assert_eq!(places, ["1:1", "1:3", "1:6", "2:1", "3:1", "6:3", "6:4"]);
    for (place, checkpoint) in seen.iter().rev().chain(seen.iter().step_by(3)) {
        lexer.rewind(checkpoint);
        assert_eq!(&lexer.location().to_string(), place);
    }
}

#[test]
fn locations_far_apart_agree_with_counting_by_hand() {
    let mut rng = fastrand::Rng::with_seed(0);
    let pieces = ["a ", "語é ", "\n", "\r", "\r\n", &"b ".repeat(70)];
    let source: String = (0..3000).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    let mut lexer = Token::lexer(&source);
    let checkpoints =
        Vec::from_iter(std::iter::from_fn(|| lexer.next().map(|_| lexer.checkpoint())));
    let mut index = 0_usize;
    for _ in 0..300 {
        let reach = [3, 100, 5000][rng.usize(..3)];
        index = (index + rng.usize(..2 * reach)).saturating_sub(reach).min(checkpoints.len() - 1);
        lexer.rewind(&checkpoints[index]);
        let before = source[..lexer.span().start].replace("\r\n", "\n");
        let lines: Vec<_> = before.split(['\n', '\r']).collect();
        let column = 1 + lines[lines.len() - 1].chars().count();
        assert_eq!(lexer.location(), Location { line: lines.len(), column });
    }
}

#[test]
fn a_location_for_every_token_of_one_long_line() {
    let source = "é ".repeat(300_000);
    let mut lexer = Token::lexer(&source);
    for column in (1..600_002).step_by(2) {
        lexer.next();
        assert_eq!(lexer.location(), Location { line: 1, column });
    }
}

#[test]
fn a_clone_goes_on_by_itself_from_inside_a_block() {
    let source: String = (0..9000).map(|number| format!("{number} ")).collect();
    let mut lexer = Token::lexer(&source);
    lexer.nth(2999);
    let clone = lexer.clone();
    let rest: Vec<_> = std::thread::scope(|scope| scope.spawn(|| lexer.collect()).join().unwrap());
    assert_eq!((rest.len(), &rest[0]), (6001, &Ok(Word("3000"))));
    assert!(clone.eq(rest));
}

#[test]
fn a_parser_can_bump_and_truncate() {
    let mut lexer = Token::lexer("abc d");
    lexer.next();
    lexer.truncate(1);
    assert_eq!(lexer.next(), Some(Ok(Word("bc"))));
    lexer.bump(1);
    lexer.bump(9);
    assert_eq!(lexer.slice(), "bc ");
    assert_eq!(
        lexer.next().unwrap().map_err(|error| (error.kind(), error.span())),
        Err((ErrorKind::InvalidOffset, 4..4))
    );
    assert_eq!(lexer.next(), Some(Ok(Word("d"))));
}

#[test]
fn a_parser_can_bump_inside_a_block() {
    let source = "a b cd ".repeat(3000);
    let mut lexer = Token::lexer(&source);
    lexer.nth(3000);
    lexer.bump(2);
    assert_eq!((lexer.slice(), lexer.next()), ("a b", Some(Ok(Word("cd")))));
    lexer.bump(6);
    assert_eq!((lexer.slice(), lexer.next()), ("cd a b c", Some(Ok(Word("d")))));
    lexer.next();
    lexer.bump(usize::MAX);
    lexer.bump(2);
    assert_eq!(lexer.next().unwrap().map_err(|error| error.kind()), Err(ErrorKind::InvalidOffset));
    assert_eq!(lexer.next(), Some(Ok(Word("cd"))));
}

#[test]
fn a_checkpoint_resumes_in_an_edited_source() {
    let mut lexer = Token::lexer("ab ");
    lexer.by_ref().for_each(drop);
    let checkpoint = lexer.checkpoint();
    assert_eq!(checkpoint.offset(), 3);

    let resume = |source| {
        let mut lexer = Token::lexer(source);
        lexer.rewind(&checkpoint);
        lexer.next().map(|item| item.map_err(|error| error.kind()))
    };
    assert_eq!(resume("ab cd"), Some(Ok(Word("cd"))));
    assert_eq!(resume("ab "), None);
    assert_eq!([resume("a"), resume("abé")], [Some(Err(ErrorKind::InvalidOffset)); 2]);
}

#[test]
fn triples_and_peeking() {
    let triples: Vec<_> =
        Token::lexer("a @").triples().map(|item| item.map_err(|error| error.span())).collect();
    assert_eq!(triples, [Ok((0, Word("a"), 1)), Err(2..3), Ok((3, End, 3))]);

    let mut tokens = Token::lexer("a\n<").peeking();
    assert_eq!(tokens.next(), Some(Ok(Word("a"))));
    assert_eq!([tokens.peek().cloned(), tokens.peek().cloned()], [Some(Ok(Open)), Some(Ok(Open))]);
    assert_eq!(
        (tokens.span(), tokens.slice(), tokens.location().line, tokens.peek_span()),
        (0..1, "a", 1, 2..3)
    );
    assert_eq!((tokens.next(), tokens.span(), tokens.location().line), (Some(Ok(Open)), 2..3, 2));
    assert_eq!(
        (tokens.next(), tokens.peek().is_none(), tokens.next()),
        (Some(Ok(End)), true, None)
    );
}

#[test]
fn morph_keeps_the_place_and_the_extras() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(extras = u8)]
    enum Inside<'s> {
        #[regex("[^>]*>")]
        Tag(&'s str),
    }
    let source = format!("{}<b c> ", "a ".repeat(3000)).repeat(5);
    let mut outer = Token::lexer_with_extras(&source, 7);
    for _ in 0..5 {
        assert_eq!(outer.by_ref().take_while(|item| *item != Ok(Open)).count(), 3000);
        let mut inner = outer.morph::<Inside>();
        assert_eq!(
            (inner.slice(), inner.next(), inner.extras),
            ("<", Some(Ok(Inside::Tag("b c>"))), 7)
        );
        outer = inner.morph();
    }
    assert_eq!(outer.next(), Some(Ok(End)));
}

const _: () = {
    const fn is_lexer<T: FusedIterator + Send + Clone + std::fmt::Debug>() {}
    const fn is_error<T: std::error::Error + Send + Sync + Clone + PartialEq>() {}
    is_lexer::<Lexer<Token>>();
    is_error::<Error>();
};

#[test]
fn text_given_back_after_a_callback_met_the_end_is_scanned() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Greedy {
        #[token("#", |lexer| lexer.by_ref().for_each(drop))]
        Rest,
        #[token("a")]
        Letter,
    }
    let mut lexer = Greedy::lexer("#aa");
    assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Greedy::Rest)), 0..3));
    lexer.truncate(2);
    assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Greedy::Letter)), 2..3));
    assert_eq!(lexer.next(), None);
}
