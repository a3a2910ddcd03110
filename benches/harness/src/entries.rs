//! Each consumer on each grammar, listed once for logos and Scanner.

/// Scans a text, and returns a checksum.
pub type Scan = fn(&str) -> u64;
/// The same for many texts.
pub type ScanPieces = fn(&[&str]) -> u64;

/// Defines the entries for `$lexer<T>`, a [`Lexer`](crate::Lexer), beside the token enums.
///
/// They are statics, so that each consumer is compiled in the crate of its lexer and can inline it.
#[macro_export]
macro_rules! entries {
    ($lexer:ident) => {
        use $crate::consumers::{branching, checksum, collected, fields, one_by_one, peekable};

        pub static C_LOOP: $crate::Scan = checksum::<$lexer<C>>;
        pub static CPP_LOOP: $crate::Scan = checksum::<$lexer<Cpp>>;
        pub static JSON_LOOP: $crate::Scan = checksum::<$lexer<Json>>;
        pub static PROSE_LOOP: $crate::Scan = checksum::<$lexer<Prose>>;
        pub static RUNS_LOOP: $crate::Scan = checksum::<$lexer<Runs>>;
        pub static RUST_LOOP: $crate::Scan = checksum::<$lexer<Rust>>;
        pub static C_BUMP: $crate::Scan = checksum::<$lexer<CBump>>;
        pub static JSON_BUMP: $crate::Scan = checksum::<$lexer<JsonBump>>;

        pub static C_BRANCHING: $crate::Scan = branching::<$lexer<C>>;
        pub static RUST_BRANCHING: $crate::Scan = branching::<$lexer<Rust>>;
        pub static JSON_PARSED: $crate::Scan = $crate::json::parse::<$lexer<Json>>;

        pub static C_PIECES: $crate::ScanPieces = one_by_one::<$lexer<C>>;
        pub static JSON_PIECES: $crate::ScanPieces = one_by_one::<$lexer<Json>>;
        pub static PROSE_PIECES: $crate::ScanPieces = one_by_one::<$lexer<Prose>>;
        pub static RUST_PIECES: $crate::ScanPieces = one_by_one::<$lexer<Rust>>;

        pub static C_HABITS: $crate::habits::Habits =
            $crate::habits::all::<$lexer<C>, $lexer<CTwin>>();
        pub static JSON_HABITS: $crate::habits::Habits =
            $crate::habits::all::<$lexer<Json>, $lexer<JsonTwin>>();

        pub static C_COLLECTED: $crate::Scan = |text| collected(C::lexer(text).spanned());
        pub static C_PEEKABLE: $crate::Scan = |text| peekable(C::lexer(text).spanned());

        pub static C_CHEAP: $crate::Scan = |text| {
            let mut lexer = CCheap::lexer(text);
            fields(&mut lexer) ^ u64::from(lexer.extras.0) << 32 ^ u64::from(lexer.extras.1)
        };
        pub static C_SLICES: $crate::Scan = |text| fields(CSlices::lexer(text));
        pub static C_LENGTHS: $crate::Scan = |text| fields(CLengths::lexer(text));
        pub static C_FIELDS: $crate::Scan = |text| {
            let length = |token| match token {
                CFields::Ident(text) | CFields::Str(text) => text.len() as u64,
                CFields::Number(length) => length as u64,
                _ => 1,
            };
            CFields::lexer(text).flatten().map(length).sum()
        };
    };
}
