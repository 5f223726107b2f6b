//! What the client can take, and what the server offers in return.

use serde_json::{Value, json};

use super::features::tokens;
use super::text::Encoding;

/// The protocol's `TextDocumentSyncKind.Incremental`.
const INCREMENTAL_SYNC: u8 = 2;

/// What the client said about itself. Whatever it left out or got wrong, it is taken to lack.
#[derive(Default)]
pub struct Capabilities {
    pub encoding: Encoding,
    pub markdown_hover: bool,
    pub nested_symbols: bool,
    pub related_information: bool,
    pub multiline_tokens: bool,
    pub label_offsets: bool,
    quick_fixes: bool,
    prepare_rename: bool,
}

impl Capabilities {
    pub fn of_client(client: &Value) -> Capabilities {
        let document = &client["textDocument"];
        let signature = &document["signatureHelp"]["signatureInformation"];
        let encodings = client["general"]["positionEncodings"].as_array();
        let has_utf8 = encodings.is_some_and(|names| names.iter().any(|name| name == "utf-8"));
        Capabilities {
            encoding: if has_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            // The formats are in the order of preference.
            markdown_hover: document["hover"]["contentFormat"][0] == "markdown",
            nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            related_information: document["publishDiagnostics"]["relatedInformation"] == true,
            multiline_tokens: document["semanticTokens"]["multilineTokenSupport"] == true,
            label_offsets: signature["parameterInformation"]["labelOffsetSupport"] == true,
            quick_fixes: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            prepare_rename: document["rename"]["prepareSupport"] == true,
        }
    }

    /// The server's capabilities, for this client.
    pub fn offer(&self) -> Value {
        let quick_fixes = json!({ "codeActionKinds": ["quickfix"] });
        let prepared_rename = json!({ "prepareProvider": true });
        json!({
            "positionEncoding": self.encoding,
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL_SYNC },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "completionProvider": { "triggerCharacters": ["."] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "semanticTokensProvider": { "legend": tokens::legend(), "full": true, "range": true },
            "codeActionProvider": if self.quick_fixes { quick_fixes } else { json!(false) },
            "renameProvider": if self.prepare_rename { prepared_rename } else { json!(true) },
        })
    }
}
