//! The outline of a document.

#![expect(deprecated, reason = "a symbol cannot be made without its field `deprecated`")]

use gen_lsp_types::{
    self as lsp, BaseSymbolInformation, DocumentSymbol, DocumentSymbolResponse, SymbolInformation,
};
use quern_driver::{Declaration, Error, SymbolKind};
use serde::de::IgnoredAny;

use super::File;

pub fn document_symbols(file: &File<'_>, _: IgnoredAny) -> Result<DocumentSymbolResponse, Error> {
    let outline = file.lookup()?.outline()?;
    Ok(if file.client.nested_symbols {
        nested(file, outline).into()
    } else {
        flat(file, &outline, None).into()
    })
}

fn nested(file: &File<'_>, declarations: Vec<Declaration>) -> Vec<DocumentSymbol> {
    let symbol = |declaration: Declaration| DocumentSymbol {
        name: declaration.name,
        kind: symbol_kind(declaration.kind),
        detail: Some(declaration.description),
        range: file.text.span(declaration.range),
        selection_range: file.text.span(declaration.name_range),
        children: Some(nested(file, declaration.members)),
        tags: None,
        deprecated: None,
    };
    declarations.into_iter().map(symbol).collect()
}

/// The older form of an outline, in which a member names its class.
fn flat(
    file: &File<'_>,
    declarations: &[Declaration],
    class: Option<&str>,
) -> Vec<SymbolInformation> {
    let mut symbols = Vec::new();
    for declaration in declarations {
        symbols.push(SymbolInformation {
            base_symbol_information: BaseSymbolInformation {
                name: declaration.name.clone(),
                kind: symbol_kind(declaration.kind),
                container_name: class.map(str::to_owned),
                tags: None,
            },
            location: file.location(declaration.range.clone()),
            deprecated: None,
        });
        symbols.extend(flat(file, &declaration.members, Some(&declaration.name)));
    }
    symbols
}

fn symbol_kind(kind: SymbolKind) -> lsp::SymbolKind {
    match kind {
        SymbolKind::Class => lsp::SymbolKind::Class,
        SymbolKind::Method => lsp::SymbolKind::Method,
        SymbolKind::Field => lsp::SymbolKind::Field,
        SymbolKind::Function => lsp::SymbolKind::Function,
        _ => lsp::SymbolKind::Variable,
    }
}
