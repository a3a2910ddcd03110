//! Takes the items of a whole text or of a stream to the output, and reports the errors.

use crate::charset::Charset;
use crate::dialects::InDialect;
use crate::head::Declaration;
use crate::languages::{Language, Layout, Piece};
use crate::output::{Format, Output, one_line};
use crate::sql::SqlDialect;
use scanner_runtime::{Error, ErrorKind, Lexer, Location, Scanner};
use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, Read, Write};
use std::ops::Range;

pub struct Scan<'a, L: Language> {
    name: &'a str,
    charset: Charset,
    dialect: SqlDialect,
    output: &'a RefCell<Output>,
    layout: L::Layout,
    end: u64,
    pub has_errors: bool,
}

impl<'a, L: InDialect> Scan<'a, L> {
    pub fn new(
        name: &'a str,
        charset: Charset,
        dialect: SqlDialect,
        output: &'a RefCell<Output>,
    ) -> Self {
        Self {
            name,
            charset,
            dialect,
            output,
            layout: Default::default(),
            end: 0,
            has_errors: false,
        }
    }

    pub fn report_unknown(&mut self, declaration: Declaration) -> io::Result<()> {
        let Declaration { name, line, column } = declaration;
        let message = format!("cannot read the file as `{name}`, so trying UTF-8; give --encoding");
        self.report(format!("{line}:{column}"), &message)
    }

    pub fn whole(&mut self, mut reader: impl Read, threads: usize) -> io::Result<()> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes)?;
        let source = match str::from_utf8(&bytes) {
            Ok(source) => source,
            Err(error) => return self.refuse(&bytes[..error.valid_up_to()]),
        };
        // `Tokens` takes no advice on the way.
        if self.output.borrow().format == Format::Count && !L::RESCANS {
            return self.count(source, threads);
        }
        self.output.borrow_mut().source(&bytes);
        let mut lexer = L::lexer_in(L::lexer(source), self.dialect);
        while let Some(item) = lexer.next() {
            if self.refuses(&item) {
                L::rescan(&mut lexer);
                continue;
            }
            let span = lexer.span().start as u64..lexer.span().end as u64;
            self.item(item, span, lexer.slice(), || lexer.location())?;
        }
        self.finish()
    }

    pub fn stream(&mut self, reader: impl Read) -> io::Result<()> {
        let stream = <L as Scanner>::stream(Relay { reader, output: self.output });
        let mut stream = L::stream_in(stream, self.dialect);
        while let Some((item, place)) = stream.next_token()? {
            if self.refuses(&item) {
                L::rescan_stream(&mut stream);
                continue;
            }
            self.item(item, place.span(), place.slice(), || place.location())?;
        }
        self.finish()
    }

    fn refuses(&self, item: &Result<L, Error>) -> bool {
        item.as_ref().is_ok_and(|&token| self.layout.refuses(token))
    }

    fn count(&mut self, source: &str, threads: usize) -> io::Result<()> {
        let tokens = if threads == 1 {
            L::tokens(source, self.dialect)
        } else {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
            pool.build_global().map_err(io::Error::other)?;
            L::tokens_in_parallel(source, self.dialect)
        };
        let (mut locator, mut count) = (Byte::lexer(source.as_bytes()), 0);
        for (item, span) in &tokens {
            let (start, text) = (span.start, &source[span.clone()]);
            self.end = span.end as u64;
            let message = match item {
                Ok(token) => {
                    let piece = Piece { token, start: start as u64, text };
                    let Err(message) = self.layout.push(piece, &mut |_| count += 1) else {
                        continue;
                    };
                    message.to_owned()
                }
                Err(error) => self.describe(&error, text),
            };
            self.report(locate(&mut locator, start), &message)?;
        }
        self.output.borrow_mut().count += count;
        self.finish()
    }

    #[inline]
    fn item(
        &mut self,
        item: Result<L, Error>,
        span: Range<u64>,
        text: &str,
        location: impl Fn() -> Location,
    ) -> io::Result<()> {
        let start = span.start;
        self.end = span.end;
        let mut output = self.output.borrow_mut();
        let mut written = Ok(());
        let message = match item {
            Ok(token) => {
                let emit = &mut |piece: Piece<L>| keep_error(&mut written, output.token(piece));
                let Err(message) = self.layout.push(Piece { token, start, text }, emit) else {
                    return written.and(output.pass(start));
                };
                message.to_owned()
            }
            Err(error) => self.describe(&error, text),
        };
        written.and(output.error(span))?;
        self.report(location(), &message)
    }

    fn finish(&mut self) -> io::Result<()> {
        let (mut output, mut written) = (self.output.borrow_mut(), Ok(()));
        self.layout.finish(self.end, &mut |piece| keep_error(&mut written, output.token(piece)));
        written.and(output.finish())
    }

    /// Scans nothing of a file in another encoding, since its strings and comments would be cut.
    fn refuse(&mut self, valid: &[u8]) -> io::Result<()> {
        self.report(locate(&mut Byte::lexer(valid), valid.len()), &self.bad_encoding())
    }

    fn describe(&self, error: &Error, text: &str) -> String {
        const SHOWN: usize = 30;
        let shown = one_line(&text.chars().take(SHOWN).map(visible).collect::<String>());
        let more = if text.chars().nth(SHOWN).is_some() { "..." } else { "" };
        match error.kind() {
            ErrorKind::InvalidUtf8 => self.bad_encoding(),
            _ if text.starts_with('\0') => {
                format!(
                    "{error} `{shown}{more}`; is this binary, or UTF-16 with no byte-order mark? \
                     For that, give --encoding utf-16le or utf-16be"
                )
            }
            _ => format!("{error} `{shown}{more}`"),
        }
    }

    fn bad_encoding(&self) -> String {
        if self.charset == Charset::UTF_8 {
            "invalid UTF-8; if the file is in a legacy code page, name it, \
             as in --encoding windows-1252"
                .into()
        } else {
            format!("invalid {}", self.charset)
        }
    }

    fn report(&mut self, location: impl Display, message: &str) -> io::Result<()> {
        self.has_errors = true;
        io::stderr().write_all(format!("{}:{location}: {message}\n", self.name).as_bytes())
    }
}

/// A scanner that can stop anywhere, to learn a location.
#[derive(Scanner)]
#[scanner(bytes)]
enum Byte {
    #[regex("(?s-u:.)")]
    Any,
}

/// `offset` must be no less than the last one asked about.
fn locate(lexer: &mut Lexer<Byte>, offset: usize) -> Location {
    lexer.bump(offset - lexer.span().end);
    lexer.next();
    lexer.rescan();
    lexer.location()
}

/// Spells out a character that leaves no mark, such as a no-break space.
fn visible(character: char) -> String {
    if character.is_ascii() || unicode_ident::is_xid_continue(character) {
        return character.into();
    }
    character.escape_debug().collect()
}

fn keep_error(first: &mut io::Result<()>, next: io::Result<()>) {
    if first.is_ok() {
        *first = next;
    }
}

/// Shows the tokens so far before waiting for more input, and tells the output what came.
struct Relay<'a, R> {
    reader: R,
    output: &'a RefCell<Output>,
}

impl<R: Read> Read for Relay<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut output = self.output.borrow_mut();
        output.flush()?;
        let count = self.reader.read(buffer)?;
        output.source(&buffer[..count]);
        Ok(count)
    }
}
