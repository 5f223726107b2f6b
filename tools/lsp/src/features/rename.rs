//! Renaming.

use quern_driver::Error;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{At, File};
use crate::text::Position;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params {
    position: Position,
    new_name: String,
}

pub fn rename(file: &File<'_>, Params { position, new_name }: Params) -> Result<Value, Error> {
    let ranges = file.analysis()?.rename(file.text.offset(position), &new_name)?;
    Ok(file.replacing(ranges, &new_name))
}

/// The old name, for the editor to prompt with. What the file does not define has none.
pub fn prepare(file: &File<'_>, At { position }: At) -> Result<Option<Value>, Error> {
    let symbol = file.analysis()?.symbol_at(file.text.offset(position))?;
    Ok(symbol.filter(|symbol| symbol.definition.is_some()).map(|symbol| {
        let name = &file.text.as_str()[symbol.range.clone()];
        json!({ "range": file.text.span(symbol.range), "placeholder": name })
    }))
}
