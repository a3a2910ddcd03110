//! What scanning allocates.

use allocation_counter::measure;
use scanner_runtime::__private::{Automaton, Form};
use scanner_runtime::{Lexer, Scanner};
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
    Token::lexer(&"b".repeat(400_000)).for_each(drop);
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

#[test]
#[cfg_attr(feature = "forbid_unsafe", ignore = "beside scanner-logos, it then holds a lock")]
fn a_lexer_is_twelve_words() {
    assert!(size_of::<Lexer<Token>>() <= 96);
}

#[test]
fn a_clone_a_checkpoint_and_a_morph_allocate_nothing_however_much_came_before() {
    let source = "a".repeat(4000) + &"(".repeat(5000);
    let mut lexer = Token::lexer(&source);
    lexer.nth(5010);
    assert_eq!(lexer.location().column, 5011);
    let used = measure(|| {
        let (mut clone, checkpoint) = (lexer.clone(), lexer.checkpoint());
        assert_eq!((clone.next(), clone.location().column), (Some(Ok(Token::Open)), 5012));
        assert!(checkpoint == lexer.checkpoint());
        assert_eq!(Token::lexer("a").morph::<Token>().next(), Some(Ok(Token::One)));
    });
    assert_eq!(used.count_total, 0);
}

#[test]
fn checkpoints_share_a_deep_stack() {
    let source = "(".repeat(200_000);
    let (mut lexer, mut kept) = (Token::lexer(&source), Vec::with_capacity(source.len()));
    let used = measure(|| {
        while let Some(Ok(Token::Open)) = lexer.next() {
            kept.push(lexer.checkpoint());
        }
    });
    assert!(kept.len() == source.len() && used.bytes_max < 3 * source.len() as u64, "{used:?}");
    lexer.rewind(&kept[99_999]);
    lexer.push_state(TokenState::Inner);
    assert_ne!(lexer.checkpoint(), kept[99_999]);
    lexer.pop_state();
    assert_eq!(lexer.checkpoint(), kept[99_999]);
}

#[test]
fn sparse_text_takes_no_block() {
    let source = ("a".repeat(200) + "b ").repeat(1000);
    assert_eq!(measure(|| assert_eq!(Token::lexer(&source).count(), 1000)).count_total, 0);
}

#[test]
fn long_tokens_of_many_runs_take_blocks() {
    #[derive(Scanner)]
    #[scanner(skip = "\n")]
    enum Row {
        #[regex("[a-z]+,[a-z]+,[a-z]+,[a-z]+,[a-z]+,[a-z]+")]
        SixFields,
    }
    let source = (["abcdefghij"; 6].join(",") + "\n").repeat(1000);
    let used = measure(|| assert_eq!(Row::lexer(&source).flatten().count(), 1000));
    // Only blocks allocate here, and the direct form has none.
    assert_eq!(used.count_total > 0, matches!(<Row as Scanner>::__Grammar::FORM, Form::Table));
}

#[test]
fn checkpoints_do_not_make_peeking_grow() {
    #[derive(Scanner, Clone)]
    #[scanner(kind = Kind)]
    enum Letter {
        #[token("a")]
        A,
        #[token("b")]
        B,
    }
    let bytes_in_clone = |length| {
        let source = "a".repeat(length);
        let mut tokens = Letter::lexer(&source).peeking();
        while tokens.next().is_some() {
            tokens.checkpoint();
            tokens.eat(Kind::B);
        }
        measure(|| drop(std::hint::black_box(tokens.clone()))).bytes_total
    };
    assert_eq!(bytes_in_clone(2_000), bytes_in_clone(20_000));
}
