//! The headers around each message.
//!
//! The crate `lsp-server` reads these too, but gives no access to a body that it cannot parse, such
//! as one with a lone surrogate or a fractional ID.

use std::io::{self, BufRead, Read, Write};

/// The next body, or `None` at the end of the input. It is empty if no header gives its length.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = 0;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() {
            break;
        }
        // After a message of unknown length, its body comes first on this line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().unwrap_or(0);
        }
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then_some(body))
}

pub fn write(output: &mut impl Write, body: &str) -> io::Result<()> {
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
