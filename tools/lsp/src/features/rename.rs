//! Renaming.

use gen_lsp_types::{
    PrepareRenamePlaceholder, RenameParams, TextDocumentPositionParams, WorkspaceEdit,
};
use quern_driver::Error;

use super::File;

pub fn rename(file: &File<'_>, params: RenameParams) -> Result<WorkspaceEdit, Error> {
    let RenameParams { text_document_position_params: at, new_name, .. } = params;
    let ranges = file.analysis()?.rename(file.text.offset(at.position), &new_name)?;
    Ok(file.replacing(ranges, &new_name))
}

/// The old name, for the editor to prompt with. A built-in name cannot be renamed, and gets `None`.
pub fn prepare(
    file: &File<'_>,
    at: TextDocumentPositionParams,
) -> Result<Option<PrepareRenamePlaceholder>, Error> {
    let symbol = file.analysis()?.symbol_at(file.text.offset(at.position))?;
    Ok(symbol.filter(|symbol| symbol.definition.is_some()).map(|symbol| {
        let name = &file.text.as_str()[symbol.range.clone()];
        PrepareRenamePlaceholder { range: file.text.span(symbol.range), placeholder: name.into() }
    }))
}
