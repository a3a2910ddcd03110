//! Takes the items of a whole text or of a stream to the output, and reports the errors.

use crate::languages::{Language, Layout, Piece};
use crate::output::{Output, one_line};
use encoding_rs::Encoding;
use scanner_runtime::{Error, ErrorKind, Location, Scanner};
use std::cell::RefCell;
use std::io::{self, Read, Write};

pub struct Scan<'a, L: Language> {
    name: &'a str,
    encoding: &'static Encoding,
    output: &'a RefCell<Output>,
    layout: L::Layout,
    end: u64,
    pub has_errors: bool,
}

impl<'a, L: Language> Scan<'a, L> {
    pub fn new(name: &'a str, encoding: &'static Encoding, output: &'a RefCell<Output>) -> Self {
        Self { name, encoding, output, layout: Default::default(), end: 0, has_errors: false }
    }

    pub fn whole(&mut self, mut reader: impl Read) -> io::Result<()> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes)?;
        let source = match str::from_utf8(&bytes) {
            Ok(source) => source,
            Err(error) => return self.refuse(&bytes[..error.valid_up_to()]),
        };
        let mut lexer = L::lexer(source);
        while let Some(item) = lexer.next() {
            self.item(item, lexer.span().start as u64, lexer.slice(), source, || lexer.location())?;
        }
        self.finish(source)
    }

    pub fn stream(&mut self, reader: impl Read) -> io::Result<()> {
        let mut stream = <L as Scanner>::stream(FlushFirst { reader, output: self.output });
        while let Some((item, place)) = stream.next_token()? {
            self.item(item, place.span().start, place.slice(), "", || place.location())?;
        }
        self.finish("")
    }

    #[inline]
    fn item(
        &mut self,
        item: Result<L, Error>,
        start: u64,
        text: &str,
        source: &str,
        location: impl Fn() -> Location,
    ) -> io::Result<()> {
        self.end = start + text.len() as u64;
        let mut output = self.output.borrow_mut();
        let mut written = Ok(());
        let message = match item {
            Ok(token) => {
                let emit =
                    &mut |piece: Piece<L>| keep_error(&mut written, output.token(piece, source));
                let Err(message) = self.layout.push(Piece { token, start, text }, emit) else {
                    return written;
                };
                message.to_owned()
            }
            Err(error) => self.describe(&error, text),
        };
        written.and(output.error(start, text, source))?;
        self.report(location(), &message)
    }

    fn finish(&mut self, source: &str) -> io::Result<()> {
        let (mut output, mut written) = (self.output.borrow_mut(), Ok(()));
        self.layout
            .finish(self.end, &mut |piece| keep_error(&mut written, output.token(piece, source)));
        written.and(output.finish(source))
    }

    /// Scans nothing of a file in another encoding, since its strings and comments would be cut.
    fn refuse(&mut self, valid: &[u8]) -> io::Result<()> {
        let mut lexer = Anything::lexer(valid);
        lexer.by_ref().for_each(drop);
        self.report(lexer.location(), &self.bad_encoding())
    }

    fn describe(&self, error: &Error, text: &str) -> String {
        const SHOWN: usize = 30;
        let shown = one_line(&text.chars().take(SHOWN).collect::<String>());
        let more = if text.chars().nth(SHOWN).is_some() { "..." } else { "" };
        match error.kind() {
            ErrorKind::InvalidUtf8 => self.bad_encoding(),
            ErrorKind::NoMatch if text.starts_with('\0') => {
                format!(
                    "{error} `{shown}{more}`; is this binary, or UTF-16 with no byte-order mark?"
                )
            }
            _ => format!("{error} `{shown}{more}`"),
        }
    }

    fn bad_encoding(&self) -> String {
        match self.encoding.name() {
            "UTF-8" => "invalid UTF-8; if the file is in a legacy code page such as Windows-1252, \
                convert it to UTF-8"
                .into(),
            name => format!("invalid {name}"),
        }
    }

    fn report(&mut self, location: Location, message: &str) -> io::Result<()> {
        self.has_errors = true;
        io::stderr().write_all(format!("{}:{location}: {message}\n", self.name).as_bytes())
    }
}

/// Skips everything, to learn the location of the end.
#[derive(Scanner)]
#[scanner(bytes, skip = "(?s-u:.)+")]
enum Anything {}

fn keep_error(first: &mut io::Result<()>, next: io::Result<()>) {
    if first.is_ok() {
        *first = next;
    }
}

/// Shows the tokens so far before waiting for more input.
struct FlushFirst<'a, R> {
    reader: R,
    output: &'a RefCell<Output>,
}

impl<R: Read> Read for FlushFirst<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.output.borrow_mut().flush()?;
        self.reader.read(buffer)
    }
}
