//! What the client can take, and what the server offers in return.

use gen_lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, PositionEncodingKind, RenameOptions,
    SemanticTokensOptions, ServerCapabilities, SignatureHelpOptions, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use quern_driver::ColumnUnit;
use serde_json::Value;

use crate::features::tokens;

/// What the client said about itself. Whatever it left out or got wrong, it is taken to lack.
pub struct Capabilities {
    pub column_unit: ColumnUnit,
    pub markdown_hover: bool,
    pub nested_symbols: bool,
    pub related_information: bool,
    pub multiline_tokens: bool,
    pub label_offsets: bool,
    quick_fixes: bool,
    prepare_rename: bool,
}

impl Capabilities {
    /// Reads plain JSON, because the protocol's type would refuse it all for one wrong field.
    pub fn of_client(client: &Value) -> Capabilities {
        let document = &client["textDocument"];
        let signature = &document["signatureHelp"]["signatureInformation"];
        let encodings = client["general"]["positionEncodings"].as_array();
        let has_utf8 = encodings.is_some_and(|names| names.iter().any(|name| name == "utf-8"));
        Capabilities {
            column_unit: if has_utf8 { ColumnUnit::Utf8 } else { ColumnUnit::Utf16 },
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
    pub fn offer(&self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::Incremental),
            ..Default::default()
        };
        let tokens = SemanticTokensOptions {
            legend: tokens::legend(),
            full: Some(true.into()),
            range: Some(true.into()),
            ..Default::default()
        };
        let fixes = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QuickFix]),
            ..Default::default()
        };
        let rename = RenameOptions { prepare_provider: Some(true), ..Default::default() };
        ServerCapabilities {
            position_encoding: Some(match self.column_unit {
                ColumnUnit::Utf8 => PositionEncodingKind::UTF8,
                ColumnUnit::Utf16 => PositionEncodingKind::UTF16,
                ColumnUnit::Character => PositionEncodingKind::UTF32,
            }),
            text_document_sync: Some(sync.into()),
            document_formatting_provider: Some(true.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(true.into()),
            references_provider: Some(true.into()),
            document_highlight_provider: Some(true.into()),
            document_symbol_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec![".".into()]),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: Some(vec!["(".into(), ",".into()]),
                ..Default::default()
            }),
            semantic_tokens_provider: Some(tokens.into()),
            code_action_provider: Some(if self.quick_fixes { fixes.into() } else { false.into() }),
            rename_provider: Some(if self.prepare_rename { rename.into() } else { true.into() }),
            ..Default::default()
        }
    }
}
