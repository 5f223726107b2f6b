//! The main loop: the life cycle, and what is done first.

use std::io;
use std::time::Duration;

use gen_lsp_types::{
    InitializeResult, LogMessageNotification, LogMessageParams, MessageType,
    PublishDiagnosticsNotification, PublishDiagnosticsParams, ServerInfo,
};
use lsp_server::{ErrorCode, Notification, Request};
use quern_driver::contain_panics;
use serde_json::Value;

use crate::Dialects;
use crate::capabilities::Capabilities;
use crate::documents::Documents;
use crate::features::{self, diagnostics};
use crate::inbox::{Inbox, Interruption};
use crate::params::uri_in;
use crate::refusal::Refusal;
use crate::wire::{self, Incoming};

/// A check that is stopped makes the next one start from further back, so a short one may finish.
const GRACE_FOR_CHECKS: Duration = Duration::from_millis(100);

pub struct Server<'a> {
    inbox: &'a Inbox,
    phase: Phase,
    client: Capabilities,
    documents: Documents<'a>,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Uninitialized,
    Serving,
    ShutDown,
}

impl<'a> Server<'a> {
    pub fn new(inbox: &'a Inbox, dialects: Dialects<'a>) -> Server<'a> {
        Server {
            inbox,
            phase: Phase::Uninitialized,
            client: Capabilities::of_client(&Value::Null),
            documents: Documents::new(dialects, inbox.stop_flag()),
        }
    }

    /// Serves until `exit` or the end of the input, and gives the status to exit with.
    pub fn run(mut self) -> io::Result<u8> {
        loop {
            if let Some(uri) = self.document_to_check() {
                self.check(&uri)?;
                continue;
            }
            match self.inbox.take() {
                None => break,
                Some(Incoming::Notification(last)) if last.method == "exit" => break,
                Some(Incoming::Notification(notification)) => self.take_note(notification)?,
                Some(Incoming::Request(request)) => {
                    wire::reply(Some(request.id.clone()), self.answer(request))?;
                }
                Some(Incoming::Malformed(id, refusal)) => wire::reply(id, Err(refusal))?,
                Some(Incoming::Response) => {}
            }
        }
        Ok(if self.phase == Phase::ShutDown { 0 } else { 1 })
    }

    /// Diagnostics come first, unless their text is about to change or a user is kept waiting.
    fn document_to_check(&self) -> Option<String> {
        let is_urgent = |message: &Incoming| match message {
            Incoming::Request(request) => features::is_urgent(&request.method),
            _ => false,
        };
        if self.phase != Phase::Serving || self.inbox.next_is(is_urgent) {
            return None;
        }
        let mut unchecked = self.documents.unchecked.iter().cloned();
        unchecked.find(|uri| !self.inbox.holds(&Interruption::Edit(uri.clone())))
    }

    fn check(&mut self, uri: &str) -> io::Result<()> {
        // A closed document gets an empty list, which clears its diagnostics.
        let mut params =
            PublishDiagnosticsParams { uri: uri.into(), version: None, diagnostics: Vec::new() };
        if let Some(version) = self.documents.version(uri) {
            let stopped_by = vec![Interruption::Edit(uri.to_owned())];
            let find = || diagnostics::of_file(&self.documents.file(uri, &self.client)?);
            let found = self.inbox.attempt(stopped_by, GRACE_FOR_CHECKS, || contain_panics(find));
            params.version = version.try_into().ok();
            params.diagnostics = match found {
                Ok(Ok(found)) => found,
                Ok(Err(refusal)) => vec![diagnostics::of_failure(&refusal)],
                // It stays unchecked, and gets another turn after the edit.
                Err(_) => return Ok(()),
            };
        }
        self.documents.unchecked.remove(uri);
        wire::notify::<PublishDiagnosticsNotification>(params)
    }

    fn answer(&mut self, request: Request) -> Result<String, Refusal> {
        match (self.phase, &*request.method) {
            (Phase::Uninitialized, "initialize") => {
                self.client = Capabilities::of_client(&request.params["capabilities"]);
                self.phase = Phase::Serving;
                let version = Some(env!("CARGO_PKG_VERSION").into());
                Ok(serde_json::to_string(&InitializeResult {
                    capabilities: self.client.offer(),
                    server_info: Some(ServerInfo { name: "quern".into(), version }),
                })?)
            }
            (Phase::Uninitialized, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Serving, "initialize") => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "the server is already initialized"))
            }
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null.to_string())
            }
            (Phase::Serving, _) => self.answer_about_document(request),
            (Phase::ShutDown, _) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "the server has been shut down"))
            }
        }
    }

    fn answer_about_document(&mut self, request: Request) -> Result<String, Refusal> {
        let Request { id, method, params } = request;
        let handler = features::handler(&method).ok_or_else(|| {
            Refusal::new(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))
        })?;
        let uri = uri_in(&params)?;
        // The protocol leaves it to the client whether a later edit makes an answer useless.
        let stopped_by = vec![Interruption::Cancellation(id)];
        let answer = || handler(&self.documents.file(&uri, &self.client)?, params);
        let cancelled = |_| Refusal::new(ErrorCode::RequestCanceled, "the request was cancelled");
        self.inbox
            .attempt(stopped_by, Duration::ZERO, || contain_panics(answer))
            .map_err(cancelled)?
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        let outcome = contain_panics(|| match &*method {
            "textDocument/didOpen" => self.documents.open(params, self.client.column_unit),
            "textDocument/didChange" => self.documents.change(params),
            "textDocument/didClose" => self.documents.close(&params),
            _ => Ok(()),
        });
        // A notification cannot be replied to.
        outcome.or_else(|refusal| {
            let message = format!("{method}: {}", refusal.message);
            wire::notify::<LogMessageNotification>(LogMessageParams {
                kind: MessageType::Error,
                message,
            })
        })
    }
}
