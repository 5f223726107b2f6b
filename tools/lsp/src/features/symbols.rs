//! The outline of a document.

use quern_driver::{Declaration, Error, SymbolKind};
use serde::Serialize;
use serde::de::IgnoredAny;

use super::{File, Location};
use crate::text::Span;

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum Symbol<'a> {
    /// The protocol's `DocumentSymbol`.
    Nested {
        name: String,
        kind: u8,
        detail: String,
        range: Span,
        selection_range: Span,
        children: Vec<Symbol<'a>>,
    },
    /// The protocol's older `SymbolInformation`.
    Flat {
        name: String,
        kind: u8,
        location: Location<'a>,
        #[serde(skip_serializing_if = "Option::is_none")]
        container_name: Option<String>,
    },
}

pub fn document_symbols<'a>(file: &File<'a>, _: IgnoredAny) -> Result<Vec<Symbol<'a>>, Error> {
    let outline = file.analysis()?.outline()?;
    Ok(if file.client.nested_symbols { nested(file, outline) } else { flat(file, &outline, None) })
}

fn nested<'a>(file: &File<'a>, declarations: Vec<Declaration>) -> Vec<Symbol<'a>> {
    let symbol = |declaration: Declaration| Symbol::Nested {
        name: declaration.name,
        kind: symbol_kind(declaration.kind),
        detail: declaration.description,
        range: file.text.span(declaration.range),
        selection_range: file.text.span(declaration.name_range),
        children: nested(file, declaration.members),
    };
    declarations.into_iter().map(symbol).collect()
}

fn flat<'a>(file: &File<'a>, declarations: &[Declaration], class: Option<&str>) -> Vec<Symbol<'a>> {
    let mut symbols = Vec::new();
    for declaration in declarations {
        symbols.push(Symbol::Flat {
            name: declaration.name.clone(),
            kind: symbol_kind(declaration.kind),
            location: file.location(declaration.range.clone()),
            container_name: class.map(str::to_owned),
        });
        symbols.extend(flat(file, &declaration.members, Some(&declaration.name)));
    }
    symbols
}

/// The protocol's `SymbolKind`.
fn symbol_kind(kind: SymbolKind) -> u8 {
    match kind {
        SymbolKind::Class => 5,
        SymbolKind::Method => 6,
        SymbolKind::Field => 8,
        SymbolKind::Function => 12,
        _ => 13,
    }
}
