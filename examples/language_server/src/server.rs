//! What each request and notification does.

use crate::document::Document;
use crate::highlight;
use crate::rpc::{Call, ErrorCode, Failure, Params, notification, response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
    PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{
    Initialize, Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest, Shutdown,
};
use lsp_types::*;
use serde_json::{Value, json};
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

const URI: &str = "/textDocument/uri";

impl Server {
    /// Returns what to send back. A notification has no response, so its error is shown to the user.
    pub fn handle(&mut self, Call { id, method, params }: Call) -> Option<String> {
        if let Some(id) = id {
            return Some(response(id, self.answer(&method, &params)));
        }
        if self.stage != Stage::Running {
            return None;
        }
        Some(match self.follow(&method, &params) {
            Ok(diagnostics) => notification(PublishDiagnostics::METHOD, diagnostics?),
            Err(Failure(_, message)) => {
                let (typ, message) = (MessageType::ERROR, format!("{method}: {message}"));
                notification(ShowMessage::METHOD, json!(ShowMessageParams { typ, message }))
            }
        })
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    fn answer(&mut self, method: &str, params: &Params) -> Result<Value, Failure> {
        let refuse = |code, why| Err(Failure(code, format!("{method}: {why}")));
        match (self.stage, method) {
            (Stage::Starting, Initialize::METHOD) => {
                // No capability is used, and the protocol forbids failing on an unknown value.
                params.get::<serde_json::Map<_, _>>("/capabilities")?;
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
            (_, SemanticTokensFullRequest::METHOD) => self.semantic_tokens(params.get(URI)?, None),
            (_, SemanticTokensFullDeltaRequest::METHOD) => {
                self.semantic_tokens(params.get(URI)?, Some(params.get("/previousResultId")?))
            }
            _ => refuse(ErrorCode::MethodNotFound, "no such method"),
        }
    }

    fn semantic_tokens(&mut self, uri: &str, since: Option<String>) -> Result<Value, Failure> {
        self.results += 1;
        let id = self.results.to_string();
        Ok(json!(self.document(uri)?.semantic_tokens(id, since)))
    }

    /// Returns the diagnostics of the document that the notification is about, if any.
    fn follow(&mut self, method: &str, params: &Params) -> Result<Option<Value>, Failure> {
        match method {
            DidOpenTextDocument::METHOD => {
                let (uri, language) = (params.get(URI)?, params.get("/textDocument/languageId")?);
                let document = Document::open(language, uri, params.get("/textDocument/text")?)?;
                self.documents.insert(uri.into(), document);
            }
            DidChangeTextDocument::METHOD => {
                let document = self.document(params.get(URI)?)?;
                let changes: Vec<_> = params.get("/contentChanges")?;
                changes.into_iter().try_for_each(|change| document.change(change))?;
            }
            DidCloseTextDocument::METHOD => _ = self.documents.remove(params.get::<&str>(URI)?),
            _ => return Ok(None),
        }
        let uri: &str = params.get(URI)?;
        let diagnostics = self.documents.get(uri).map_or(Vec::new(), Document::diagnostics);
        let mut published = json!({ "uri": uri, "diagnostics": diagnostics });
        if let Ok(version) = params.get::<i64>("/textDocument/version") {
            published["version"] = version.into();
        }
        Ok(Some(published))
    }

    fn document(&mut self, uri: &str) -> Result<&mut Document, String> {
        self.documents.get_mut(uri).ok_or_else(|| format!("{uri} is not open"))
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
