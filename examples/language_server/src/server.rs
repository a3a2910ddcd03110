//! What each request and notification does.

use crate::document::Document;
use crate::highlight;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
    PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{
    Initialize, Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest, Shutdown,
};
use lsp_types::*;
use serde_json::{Value, from_value, json};
use std::collections::HashMap;

#[derive(Default)]
pub struct Server {
    stage: Stage,
    /// By URI.
    documents: HashMap<String, Document>,
    /// How many results have been given. It names the next, so no name is used twice.
    results: u64,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Starting,
    Running,
    ShutDown,
}

struct Failure(ErrorCode, String);

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        error.to_string().into()
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self(ErrorCode::InvalidParams, message)
    }
}

impl Server {
    /// Returns what to send back. A notification has no response, so its error is shown to the user.
    pub fn handle(&mut self, message: Message) -> Option<Message> {
        match message {
            Message::Request(Request { id, method, params }) => {
                Some(Message::Response(match self.answer(&method, params) {
                    Ok(result) => Response::new_ok(id, result),
                    Err(Failure(code, message)) => Response::new_err(id, code as i32, message),
                }))
            }
            Message::Notification(Notification { method, params })
                if self.stage == Stage::Running =>
            {
                match self.follow(&method, params) {
                    Ok(diagnostics) => Some(notify::<PublishDiagnostics>(diagnostics?)),
                    Err(Failure(_, message)) => Some(notify::<ShowMessage>(ShowMessageParams {
                        typ: MessageType::ERROR,
                        message: format!("{method}: {message}"),
                    })),
                }
            }
            _ => None,
        }
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Failure> {
        let refuse = |code, why| Err(Failure(code, format!("{method}: {why}")));
        match (self.stage, method) {
            (Stage::Starting, Initialize::METHOD) => {
                from_value::<InitializeParams>(params)?;
                self.stage = Stage::Running;
                Ok(json!(InitializeResult { capabilities: capabilities(), server_info: None }))
            }
            (Stage::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "not initialized yet"),
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "already shut down"),
            (_, Initialize::METHOD) => refuse(ErrorCode::InvalidRequest, "already initialized"),
            (_, Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, SemanticTokensFullRequest::METHOD) => {
                let SemanticTokensParams { text_document, .. } = from_value(params)?;
                self.semantic_tokens(&text_document.uri, None)
            }
            (_, SemanticTokensFullDeltaRequest::METHOD) => {
                let params: SemanticTokensDeltaParams = from_value(params)?;
                self.semantic_tokens(&params.text_document.uri, Some(params.previous_result_id))
            }
            _ => refuse(ErrorCode::MethodNotFound, "no such method"),
        }
    }

    fn semantic_tokens(&mut self, uri: &Uri, since: Option<String>) -> Result<Value, Failure> {
        self.results += 1;
        let id = self.results.to_string();
        Ok(json!(self.document(uri)?.semantic_tokens(id, since)))
    }

    /// Returns the diagnostics of the document that the notification is about, if any.
    fn follow(
        &mut self,
        method: &str,
        params: Value,
    ) -> Result<Option<PublishDiagnosticsParams>, Failure> {
        let (uri, version) = match method {
            DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document: item } = from_value(params)?;
                let document =
                    Document::open(&item.language_id, item.uri.path().as_str(), item.text)?;
                self.documents.insert(item.uri.to_string(), document);
                (item.uri, Some(item.version))
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    from_value(params)?;
                let document = self.document(&text_document.uri)?;
                content_changes.into_iter().try_for_each(|change| document.change(change))?;
                (text_document.uri, Some(text_document.version))
            }
            DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                self.documents.remove(text_document.uri.as_str());
                (text_document.uri, None)
            }
            _ => return Ok(None),
        };
        let diagnostics =
            self.documents.get(uri.as_str()).map_or(Vec::new(), Document::diagnostics);
        Ok(Some(PublishDiagnosticsParams { uri, diagnostics, version }))
    }

    fn document(&mut self, uri: &Uri) -> Result<&mut Document, String> {
        self.documents.get_mut(uri.as_str()).ok_or_else(|| format!("{} is not open", uri.as_str()))
    }
}

fn capabilities() -> ServerCapabilities {
    let semantic_tokens = SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: highlight::TYPES.into(),
            token_modifiers: vec![],
        },
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..Default::default()
    };
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        semantic_tokens_provider: Some(semantic_tokens.into()),
        ..Default::default()
    }
}

fn notify<N: notification::Notification>(params: N::Params) -> Message {
    Notification::new(N::METHOD.into(), params).into()
}
