//! A language server for the languages of `tokenize`: semantic tokens, and the lexer's errors as
//! diagnostics. It speaks on standard input and output.
//!
//!     cargo run -p language_server

mod document;
mod framing;
mod highlight;
#[path = "../../tokenize/languages/mod.rs"]
#[allow(dead_code, reason = "only `tokenize` uses streams and encodings")]
mod languages;
mod rpc;
mod server;
mod text;

use lsp_types::notification::{Exit, Notification};
use rpc::Incoming;
use server::Server;
use std::io;
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut server = Server::default();
    while let Some(body) = framing::read(&mut input)? {
        let reply = match Incoming::parse(&body) {
            Incoming::Call(call) if call.id.is_none() && call.method == Exit::METHOD => break,
            Incoming::Call(call) => server.handle(call),
            Incoming::Invalid(id, failure) => Some(rpc::response(id, Err(failure))),
            Incoming::Response => None,
        };
        if let Some(reply) = reply {
            framing::write(&mut output, &reply)?;
        }
    }
    Ok(if server.is_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
