//! The messages of JSON-RPC 2.0, but for batches, which the Language Server Protocol leaves out.

use scanner_runtime::Scanner;
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};
use std::collections::HashMap;

pub enum Incoming<'b> {
    Call(Call<'b>),
    /// The server sends no requests, so it has no use for a response.
    Response,
    /// The ID to answer with, and what is wrong.
    Invalid(&'b RawValue, Failure),
}

/// A request, or a notification if it has no ID.
pub struct Call<'b> {
    /// As the client wrote it, so that any number or string goes back unchanged.
    pub id: Option<&'b RawValue>,
    pub method: String,
    pub params: Params,
}

/// Each is read when it is needed, so that an unknown value in another does no harm.
pub struct Params(serde_json::Result<Value>);

pub struct Failure(pub ErrorCode, pub String);

#[derive(Clone, Copy)]
pub enum ErrorCode {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    ServerNotInitialized = -32002,
}

impl<'b> Incoming<'b> {
    pub fn parse(body: &'b [u8]) -> Self {
        let invalid = |id: Option<&'b RawValue>, why: &str| {
            let failure = Failure(ErrorCode::InvalidRequest, why.into());
            Self::Invalid(id.unwrap_or(RawValue::NULL), failure)
        };
        let json = match serde_json::from_slice::<&RawValue>(body) {
            Ok(json) => json.get(),
            Err(error) => {
                let failure = Failure(ErrorCode::ParseError, error.to_string());
                return Self::Invalid(RawValue::NULL, failure);
            }
        };
        let Ok(members) = serde_json::from_str::<HashMap<String, &RawValue>>(json) else {
            return invalid(None, "a message must be an object");
        };
        let has = |name| members.contains_key(name);
        let string = |name| String::deserialize(parse_lossy(members.get(name)?).ok()?).ok();
        if !has("method") && (has("result") || has("error")) {
            return Self::Response;
        }
        let id = members.get("id").copied();
        if id.is_some_and(|id| id.get().starts_with(['{', '[', 't', 'f'])) {
            return invalid(None, "`id` must be a number, a string or null");
        }
        if string("jsonrpc").as_deref() != Some("2.0") {
            return invalid(id, "`jsonrpc` must be \"2.0\"");
        }
        let Some(method) = string("method") else {
            return invalid(id, "`method` must be a string");
        };
        // Clients send null for a method that takes nothing.
        let params = members.get("params").copied().unwrap_or(RawValue::NULL);
        if !params.get().starts_with(['{', '[', 'n']) {
            return invalid(id, "`params` must be an object or an array");
        }
        Self::Call(Call { id, method, params: Params(parse_lossy(params)) })
    }
}

impl Params {
    /// The value at a JSON pointer, such as `/textDocument/uri`.
    pub fn get<'p, T: Deserialize<'p>>(&'p self, pointer: &str) -> Result<T, String> {
        let params = self.0.as_ref().map_err(ToString::to_string)?;
        let value = params.pointer(pointer).ok_or_else(|| format!("{pointer} is missing"))?;
        T::deserialize(value).map_err(|error| format!("{pointer}: {error}"))
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self(ErrorCode::InvalidParams, message)
    }
}

pub fn response(id: &RawValue, result: Result<Value, Failure>) -> String {
    let (name, value) = match result {
        Ok(value) => ("result", value),
        Err(Failure(code, message)) => {
            ("error", json!({ "code": code as i32, "message": message }))
        }
    };
    format!(r#"{{"jsonrpc":"2.0","id":{id},"{name}":{value}}}"#)
}

pub fn notification(method: &str, params: Value) -> String {
    json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string()
}

#[derive(Scanner, PartialEq)]
#[scanner(subpattern(high = r"(?i-u)\\ud[89ab][0-9a-f]{2}", low = r"(?i-u)\\ud[c-f][0-9a-f]{2}"))]
#[scanner(skip = r"[^\\]+|\\.|(?&high)(?&low)")]
enum Escape {
    #[regex("(?&high)|(?&low)")]
    LoneSurrogate,
}

/// A lone surrogate, which a `String` cannot hold, becomes U+FFFD. That is as long in UTF-16.
fn parse_lossy(json: &RawValue) -> serde_json::Result<Value> {
    let mut mended = json.get().to_owned();
    for (item, span) in Escape::lexer(json.get()).spanned() {
        if item == Ok(Escape::LoneSurrogate) {
            mended.replace_range(span, r"\uFFFD");
        }
    }
    serde_json::from_str(&mended)
}
