//! Reads the parameters of the client's messages.
//!
//! Editors bend the protocol. Where one of the protocol's own types would refuse a message whose
//! meaning is clear, or would misread it, a type here stands in for it.

use gen_lsp_types::{CodeActionKind, Range};
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::refusal::Refusal;

pub fn read<Params: DeserializeOwned>(mut params: Value) -> Result<Params, Refusal> {
    clamp_positions(&mut params);
    Ok(serde_json::from_value(params)?)
}

/// The document that a message is about.
pub fn uri_in(params: &Value) -> Result<String, Refusal> {
    let uri = params["textDocument"]["uri"].as_str().map(str::to_owned);
    uri.ok_or_else(|| Refusal::new(ErrorCode::InvalidParams, "`textDocument.uri` is missing"))
}

/// Some clients say "the end" with their largest integer, which may not fit in 32 bits.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(elements) => elements.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), field.as_u64()) {
                    ("line" | "character", Some(n)) => *field = n.min(u32::MAX.into()).into(),
                    _ => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidOpen {
    pub text_document: Opened,
}

/// A version may be wider than the protocol's 32 bits, here and in [`Changed`].
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Opened {
    pub uri: String,
    pub language_id: String,
    pub version: i64,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidChange {
    pub text_document: Changed,
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
pub struct Changed {
    pub uri: String,
    pub version: i64,
}

/// The protocol's type would take a change with a malformed range for the whole new text.
#[derive(Deserialize)]
pub struct Change {
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
pub struct CodeActions {
    pub range: Range,
    pub context: CodeActionFilter,
}

/// Leaves out the diagnostics that the client sends back, so it does not matter what is in them.
#[derive(Deserialize)]
pub struct CodeActionFilter {
    /// The kinds of action that the client wants, if not all.
    pub only: Option<Vec<CodeActionKind>>,
}
