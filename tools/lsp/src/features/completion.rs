//! The names that can be typed at the cursor.

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, TextDocumentPositionParams,
};
use quern_driver::{Completion, Error, SymbolKind};

use super::File;

/// The client asks again on the next keystroke if there were more.
const MAX_LISTED: usize = 100;

pub fn completions(
    file: &File<'_>,
    at: TextDocumentPositionParams,
) -> Result<CompletionList, Error> {
    let found = file.lookup()?.completions(file.text.offset(at.position), MAX_LISTED + 1)?;
    let items = found.iter().take(MAX_LISTED).enumerate().map(item).collect();
    Ok(CompletionList { is_incomplete: found.len() > MAX_LISTED, items, ..Default::default() })
}

fn item((rank, completion): (usize, &Completion)) -> CompletionItem {
    CompletionItem {
        label: completion.name.clone(),
        kind: Some(item_kind(completion.kind)),
        detail: Some(completion.description.clone()),
        // Without it, clients sort by name.
        sort_text: Some(format!("{rank:03}")),
        ..Default::default()
    }
}

fn item_kind(kind: SymbolKind) -> CompletionItemKind {
    match kind {
        SymbolKind::Method => CompletionItemKind::Method,
        SymbolKind::Function => CompletionItemKind::Function,
        SymbolKind::Field => CompletionItemKind::Field,
        SymbolKind::Parameter | SymbolKind::Variable => CompletionItemKind::Variable,
        SymbolKind::Class => CompletionItemKind::Class,
        SymbolKind::Keyword | SymbolKind::Type => CompletionItemKind::Keyword,
        _ => CompletionItemKind::Text,
    }
}
