//! From a name to its definition and its uses.

use quern_driver::Error;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{At, File, Location};
use crate::text::Position;

#[derive(Deserialize)]
pub struct ReferenceParams {
    position: Position,
    context: Context,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Context {
    include_declaration: bool,
}

pub fn definition<'a>(file: &File<'a>, At { position }: At) -> Result<Option<Location<'a>>, Error> {
    let symbol = file.analysis()?.symbol_at(file.text.offset(position))?;
    Ok(symbol.and_then(|symbol| symbol.definition).map(|range| file.location(range)))
}

pub fn references<'a>(
    file: &File<'a>,
    ReferenceParams { position, context }: ReferenceParams,
) -> Result<Vec<Location<'a>>, Error> {
    let mut references = file.analysis()?.references(file.text.offset(position))?;
    references.retain(|reference| context.include_declaration || !reference.is_definition);
    Ok(references.into_iter().map(|reference| file.location(reference.range)).collect())
}

/// The references again, for an editor to mark while the cursor rests on one.
pub fn occurrences(file: &File<'_>, At { position }: At) -> Result<Vec<Value>, Error> {
    let references = file.analysis()?.references(file.text.offset(position))?.into_iter();
    Ok(references.map(|reference| json!({ "range": file.text.span(reference.range) })).collect())
}
