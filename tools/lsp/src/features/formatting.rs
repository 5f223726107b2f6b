//! Formatting a whole document.

use gen_lsp_types::TextEdit;
use quern_driver::{Error, blank_changes, format};
use serde::de::IgnoredAny;

use super::File;

/// There is one style, so the client's options are ignored.
pub fn formatting(file: &File<'_>, _: IgnoredAny) -> Result<Option<Vec<TextEdit>>, Error> {
    let formatted = match format(file.compiler, file.uri) {
        // The editor shows the errors already, and may be formatting on every save.
        Err(Error::Rejected(_)) => return Ok(None),
        formatted => formatted?,
    };
    let changes = blank_changes(file.text.as_str(), &formatted).into_iter();
    Ok(Some(
        changes
            .map(|(range, text)| TextEdit { range: file.text.span(range), new_text: text.into() })
            .collect(),
    ))
}
