//! A language server for the languages of `tokenize`: semantic tokens, and the lexer's errors as
//! diagnostics. It speaks on standard input and output.
//!
//!     cargo run -p language_server

mod document;
mod highlight;
mod javascript;
#[path = "../../tokenize/languages/mod.rs"]
#[allow(dead_code, reason = "only `tokenize` uses the layouts")]
mod languages;
mod server;
mod text;

use lsp_server::{ErrorCode, Message};
use lsp_types::notification::{Exit, Notification};
use server::Server;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

// `lsp_server::Connection` would stop at the first message that is not valid.
fn main() -> io::Result<ExitCode> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut server = Server::default();
    loop {
        match Message::read(&mut input) {
            Ok(None) => break,
            Ok(Some(Message::Notification(it))) if it.method == Exit::METHOD => break,
            Ok(Some(message)) => {
                server.handle(message).iter().try_for_each(|reply| reply.write(&mut output))?
            }
            Err(error) if error.kind() == ErrorKind::InvalidData => refuse(&error, &mut output)?,
            Err(error) => return Err(error),
        }
    }
    Ok(if server.is_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Answers a message that could not be read. The ID must be null, which a `Response` cannot hold.
fn refuse(error: &io::Error, output: &mut impl Write) -> io::Result<()> {
    let error =
        serde_json::json!({ "code": ErrorCode::ParseError as i32, "message": error.to_string() });
    let body = serde_json::json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
