//! From a name to its definition and its uses.

use gen_lsp_types::{DocumentHighlight, Location, ReferenceParams, TextDocumentPositionParams};
use quern_driver::Error;

use super::File;

pub fn definition(
    file: &File<'_>,
    at: TextDocumentPositionParams,
) -> Result<Option<Location>, Error> {
    let symbol = file.lookup()?.symbol_at(file.text.offset(at.position))?;
    Ok(symbol.and_then(|symbol| symbol.definition).map(|range| file.location(range)))
}

pub fn references(
    file: &File<'_>,
    ReferenceParams { text_document_position_params: at, context, .. }: ReferenceParams,
) -> Result<Vec<Location>, Error> {
    let mut references = file.lookup()?.references(file.text.offset(at.position))?;
    references.retain(|reference| context.include_declaration || !reference.is_definition);
    Ok(references.into_iter().map(|reference| file.location(reference.range)).collect())
}

/// The references again, for an editor to mark while the cursor rests on one.
pub fn occurrences(
    file: &File<'_>,
    at: TextDocumentPositionParams,
) -> Result<Vec<DocumentHighlight>, Error> {
    let references = file.lookup()?.references(file.text.offset(at.position))?.into_iter();
    let spans = references.map(|reference| file.text.span(reference.range));
    Ok(spans.map(|range| DocumentHighlight { range, kind: None }).collect())
}
