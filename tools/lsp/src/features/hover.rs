//! The type or the signature of the name under the cursor.

use gen_lsp_types::{Hover, MarkupContent, MarkupKind, TextDocumentPositionParams};
use quern_driver::Error;

use super::File;

pub fn hover(file: &File<'_>, at: TextDocumentPositionParams) -> Result<Option<Hover>, Error> {
    let symbol = file.lookup()?.symbol_at(file.text.offset(at.position))?;
    Ok(symbol.map(|symbol| {
        let contents = if file.client.markdown_hover {
            let value = format!("```\n{}\n```", symbol.description);
            MarkupContent { kind: MarkupKind::Markdown, value }
        } else {
            MarkupContent { kind: MarkupKind::PlainText, value: symbol.description }
        };
        Hover { contents: contents.into(), range: Some(file.text.span(symbol.range)) }
    }))
}
