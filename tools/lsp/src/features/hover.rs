//! The type or the signature of the name under the cursor.

use quern_driver::Error;
use serde_json::{Value, json};

use super::{At, File};

pub fn hover(file: &File<'_>, At { position }: At) -> Result<Option<Value>, Error> {
    let symbol = file.analysis()?.symbol_at(file.text.offset(position))?;
    Ok(symbol.map(|symbol| {
        let contents = if file.client.markdown_hover {
            json!({ "kind": "markdown", "value": format!("```\n{}\n```", symbol.description) })
        } else {
            json!({ "kind": "plaintext", "value": symbol.description })
        };
        json!({ "contents": contents, "range": file.text.span(symbol.range) })
    }))
}
