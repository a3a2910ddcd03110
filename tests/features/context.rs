//! Anchors, trailing context and lazy repeats.

use crate::common;
use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = "[ \r\n]")]
enum Lines {
    #[regex("^include")]
    Include,
    #[regex("[a-z]+$")]
    Last,
    #[regex("[a-z]+")]
    Word,
    #[regex(r"\A#")]
    Opening,
    #[regex(r"#\z")]
    Closing,
    #[token("#")]
    Hash,
    #[regex(">", |lexer| lexer.bump(1))]
    Bumped,
    #[regex("<\n[a-z]+", |lexer| lexer.truncate(2))]
    Cut,
}

#[test]
fn line_anchors_with_every_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        check!(
            Lines,
            &*format!("include include a{end}include includes b{end}included c"),
            [
                ("Include", "include"),
                ("Word", "include"),
                ("Last", "a"),
                ("Include", "include"),
                ("Word", "includes"),
                ("Last", "b"),
                ("Word", "included"),
                ("Last", "c"),
            ]
        );
    }
}

#[test]
fn input_anchors_and_the_byte_order_mark() {
    check_once!(Lines, "#\n#\n#", [("Opening", "#"), ("Hash", "#"), ("Closing", "#")]);
    check_once!(Lines, "\u{FEFF}#", [("Opening", "#")]);
    check_once!(Lines, "\u{FEFF}include", [("Include", "include")]);
}

#[test]
fn anchors_after_bump_truncate_and_rewind() {
    check!(
        Lines,
        ">\ninclude > include <\ninclude",
        [
            ("Bumped", ">\n"),
            ("Include", "include"),
            ("Bumped", "> "),
            ("Word", "include"),
            ("Cut", "<\n"),
            ("Include", "include"),
        ]
    );
    let mut lexer = Lines::lexer("a\ninclude b");
    lexer.next();
    let checkpoint = lexer.checkpoint();
    lexer.nth(1);
    lexer.rewind(checkpoint);
    assert_eq!(lexer.next(), Some(Ok(Lines::Include)));
}

#[test]
fn there_is_no_line_boundary_inside_crlf() {
    #[derive(Scanner, Debug)]
    enum Token {
        #[regex("^\n")]
        Blank,
        #[regex("\r$")]
        Lone,
        #[regex("(?s:.)")]
        Other,
    }
    check_once!(
        Token,
        "\r\n\n\r",
        [("Other", "\r"), ("Other", "\n"), ("Blank", "\n"), ("Lone", "\r")]
    );
}

#[test]
fn word_boundaries() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s")]
    enum Token {
        #[regex(r"\ba\b")]
        Unicode,
        #[regex(r"(?-u:\b)a(?-u:\b)")]
        Ascii,
        #[regex(r"\Ba")]
        Inner,
        #[regex(r"\S")]
        Other,
    }
    check!(
        Token,
        "a éa×a× ba ab",
        [
            ("Unicode", "a"),
            ("Other", "é"),
            ("Ascii", "a"),
            ("Other", "×"),
            ("Unicode", "a"),
            ("Other", "×"),
            ("Other", "b"),
            ("Inner", "a"),
            ("Other", "a"),
            ("Other", "b"),
        ]
    );
}

#[test]
fn fortran_do_loops() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = "\n")]
    enum Token {
        #[token("DO", followed_by = "[A-Z0-9]*=[A-Z0-9]*,")]
        Do,
        #[regex("[A-Z][A-Z0-9]*")]
        Name,
        #[regex(r"[0-9]+(\.[0-9]+)?")]
        Number,
        #[regex("[=,]")]
        Sign,
    }
    check!(
        Token,
        "DO10I=1,25",
        [
            ("Do", "DO"),
            ("Number", "10"),
            ("Name", "I"),
            ("Sign", "="),
            ("Number", "1"),
            ("Sign", ","),
            ("Number", "25"),
        ]
    );
    check!(Token, "DO10I=1.25", [("Name", "DO10I"), ("Sign", "="), ("Number", "1.25")]);
}

#[test]
fn pascal_ranges_either_way() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s")]
    enum Following {
        #[regex("[0-9]+")]
        #[regex("[0-9]+", followed_by = r"\.\.")]
        Integer,
        #[regex(r"[0-9]+\.[0-9]*")]
        Real,
        #[token("..")]
        Range,
    }
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s")]
    enum Excluding {
        #[regex("[0-9]+")]
        Integer,
        #[regex(r"[0-9]+\.[0-9]*", not_followed_by = "[.]")]
        Real,
        #[token("..")]
        Range,
    }
    let expected = [("Integer", "715"), ("Range", ".."), ("Integer", "816"), ("Real", "715.")];
    check!(Following, "715..816 715.", expected);
    check!(Excluding, "715..816 715.", expected);
}

#[test]
fn token_and_context_both_vary() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s")]
    enum Token {
        #[regex("zx*", followed_by = "xy*")]
        Z,
        #[regex("a+", followed_by = r"a*|\s*$")]
        A,
        #[regex("[xyz]")]
        Letter,
    }
    check!(
        Token,
        "zxxxyy zx zy aaa",
        [
            ("Z", "zxx"),
            ("Letter", "x"),
            ("Letter", "y"),
            ("Letter", "y"),
            ("Z", "z"),
            ("Letter", "x"),
            ("Letter", "z"),
            ("Letter", "y"),
            ("A", "aaa"),
        ]
    );
}

#[test]
fn a_stream_waits_for_the_character_that_settles_the_split() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s")]
    enum Token {
        #[regex(r"a(b\b)?", followed_by = "b?")]
        A,
        #[regex("[bc]")]
        Letter,
    }
    check!(Token, "ab abc", [("A", "ab"), ("A", "a"), ("Letter", "b"), ("Letter", "c")]);
}

#[test]
fn a_lazy_rule_ends_early_and_then_competes_by_length() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s")]
    enum Token {
        #[regex(r"/\*(?s:.)*?\*/")]
        Comment,
        #[regex(r"/\*\*/!")]
        Longer,
        #[regex("[a-z*/]")]
        Other,
    }
    check!(
        Token,
        "/* a\n**/ b */ /*/*/ /**/!",
        [
            ("Comment", "/* a\n**/"),
            ("Other", "b"),
            ("Other", "*"),
            ("Other", "/"),
            ("Comment", "/*/*/"),
            ("Longer", "/**/!"),
        ]
    );
}

#[test]
fn anchors_that_never_hold_together_leave_no_empty_match() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = "\n")]
    enum Token {
        #[regex(r"\<.*\>")]
        Words,
        #[regex(r"^-*\b{end}|-")]
        Dash,
    }
    check!(Token, "-ab cd-", [("Dash", "-"), ("Words", "ab cd"), ("Dash", "-")]);
}
