//! The option `sets`.

use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(kind = Kind, skip = " +", rename_all = "lowercase")]
#[scanner(sets(RESERVED, SOFT = "a soft keyword", NAMES = "a name", UNUSED = "never shown"))]
enum Token {
    #[token]
    #[scanner(sets(RESERVED))]
    Select,
    #[token]
    #[scanner(sets(NAMES, SOFT))]
    Abort,
    #[token(",")]
    Comma,
    #[token]
    #[scanner(sets(NAMES), sets(SOFT))]
    Begin,
    #[regex("[a-z]+")]
    #[scanner(label = "a plain name", sets(NAMES))]
    Name,
}

#[test]
fn a_set_holds_the_variants_that_join_it() {
    const BOTH: KindSet = KindSet::RESERVED.union(KindSet::SOFT);
    assert!(BOTH.iter().eq([Kind::Select, Kind::Abort, Kind::Begin]));
    assert_eq!(KindSet::UNUSED, KindSet::EMPTY);
}

#[test]
fn a_label_stands_for_the_whole_set_only() {
    let message = |kinds| Token::lexer("select").peeking().expect(kinds).unwrap_err().to_string();
    assert_eq!(message(KindSet::NAMES), "expected a name, found `select`");
    assert_eq!(message(Kind::Abort.into()), "expected `abort`, found `select`");
    assert_eq!(
        (KindSet::NAMES | Kind::Comma | KindSet::RESERVED).to_string(),
        "`select`, a name or `,`"
    );
    assert_eq!(KindSet::SOFT.to_string(), "a soft keyword");
    assert_eq!((Kind::Abort | Kind::Name).to_string(), "`abort` or a plain name");
}
