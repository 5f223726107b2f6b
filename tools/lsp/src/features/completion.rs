//! The names that can be typed at the cursor.

use quern_driver::{Completion, Error, SymbolKind};
use serde_json::{Value, json};

use super::{At, File};

/// The client asks again on the next keystroke if there were more.
const MAX_LISTED: usize = 100;

pub fn completions(file: &File<'_>, At { position }: At) -> Result<Value, Error> {
    let found = file.analysis()?.completions(file.text.offset(position), MAX_LISTED + 1)?;
    let items: Vec<Value> = found.iter().take(MAX_LISTED).enumerate().map(item).collect();
    Ok(json!({ "isIncomplete": found.len() > MAX_LISTED, "items": items }))
}

fn item((rank, completion): (usize, &Completion)) -> Value {
    json!({
        "label": completion.name,
        "kind": item_kind(completion.kind),
        "detail": completion.description,
        // Without it, clients sort by name.
        "sortText": format!("{rank:03}"),
    })
}

/// The protocol's `CompletionItemKind`.
fn item_kind(kind: SymbolKind) -> u8 {
    match kind {
        SymbolKind::Method => 2,
        SymbolKind::Function => 3,
        SymbolKind::Field => 5,
        SymbolKind::Parameter | SymbolKind::Variable => 6,
        SymbolKind::Class => 7,
        SymbolKind::Keyword | SymbolKind::Type => 14,
        _ => 1,
    }
}
