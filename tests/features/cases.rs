//! Small grammars on which other lexers have gone wrong.

use crate::common;
use scanner_runtime::Scanner;

/// Expects `(name, span)` items of `input` from an enum with these variants.
macro_rules! case {
    ($name:ident, { $($variants:tt)* }, $input:expr, [$(($item:literal, $span:expr)),*]) => {
        #[test]
        fn $name() {
            #[derive(Scanner, Debug)]
            enum Token { $($variants)* }
            let items = check_once!(Token, $input, [$(($item, &$input[$span])),*]);
            assert_eq!(items, [$(($item.to_owned(), $span)),*]);
        }
    };
}

case! { partial_longer_token, {
    #[regex("[^<]+")] A,
    #[token("<%lang")] B,
    #[token("<%")] C,
    #[token("<%=")] D,
    #[token("<")] E,
}, "<%la <%lang<",
    [("C", 0..2), ("A", 2..5), ("B", 5..11), ("E", 11..12)]
}

case! { keyword_with_a_space, {
    #[token("not")] A,
    #[token("not in")] B,
    #[regex("[a-z]+")] C,
    #[regex(" +", skip)] D,
}, "not x not in y not i",
    [("A", 0..3), ("C", 4..5), ("B", 6..12), ("C", 13..14), ("A", 15..18), ("C", 19..20)]
}

case! { unfinished_repeat_backs_up, {
    #[token("p")] A,
    #[token("q")] B,
    #[regex("[pq]*z")] C,
}, "pqp",
    [("A", 0..1), ("B", 1..2), ("A", 2..3)]
}

case! { repeat_within_one_rule, {
    #[regex("x|x*y")] A,
}, "xxx",
    [("A", 0..1), ("A", 1..2), ("A", 2..3)]
}

case! { unit_or_exponent, {
    #[regex("em|pt")] A,
    #[regex(r"[0-9]*\.?[0-9]+([eE][+-]?[0-9]+)?")] B,
}, "12em1e3pt",
    [("B", 0..2), ("A", 2..4), ("B", 4..7), ("A", 7..9)]
}

case! { minus_or_negative_real, {
    #[token("-")] A,
    #[regex("[0-9]+")] B,
    #[regex(r"-?[0-9]*\.[0-9]+")] C,
}, "-7-.5-7.5",
    [("A", 0..1), ("B", 1..2), ("C", 2..5), ("C", 5..9)]
}

case! { unclosed_comment, {
    #[token("/")] A,
    #[token("*")] B,
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")] C,
    #[regex(" ", skip)] D,
}, "/***/ /** ",
    [("C", 0..5), ("A", 6..7), ("B", 7..8), ("B", 8..9)]
}

case! { overlapping_repeats, {
    #[regex("[A-Z][A-Z]*[A-Z]")] A,
}, "EUR",
    [("A", 0..3)]
}

case! { dot_takes_whole_characters, {
    #[regex(".")] A,
    #[regex(r"\n", skip)] B,
}, "a😀\né",
    [("A", 0..1), ("A", 1..5), ("A", 6..8)]
}

case! { nested_repeats, {
    #[regex("(m+[^n])+")] A,
    #[regex("[^n]+")] B,
}, "mmk",
    [("A", 0..3)]
}

case! { counted_repeat_in_any_case, {
    #[regex("(?i)k{1,2}")] A,
    #[regex(" ", skip)] B,
}, "kk KK kKk",
    [("A", 0..2), ("A", 3..5), ("A", 6..8), ("A", 8..9)]
}

case! { range_or_real, {
    #[regex("[0-9]+")] A,
    #[regex(r"[0-9]+\.[0-9]+")] B,
    #[token("..")] C,
}, "715..816",
    [("A", 0..3), ("C", 3..5), ("A", 5..8)]
}

case! { errors_and_recovery, {
    #[regex("[a-z]+")] A,
    #[regex(r#""[^"\n]*""#)] B,
    #[regex(r"[ \n]+", skip)] C,
}, "a @@@ \"open\nb \"x",
    [("A", 0..1), ("!NoMatch", 2..5), ("!NoMatch", 6..11), ("A", 12..13), ("!NoMatch", 14..16)]
}

case! { error_inside_a_character, {
    #[token("aé")] A,
    #[token("b")] B,
}, "aèb",
    [("!NoMatch", 0..3), ("B", 3..4)]
}

case! { alternation_is_unordered, {
    #[regex("a|ab|abc")] A,
}, "abcaba",
    [("A", 0..3), ("A", 3..5), ("A", 5..6)]
}
