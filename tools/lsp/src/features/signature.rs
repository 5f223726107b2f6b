//! The parameters of the call that is being typed.

use std::ops::Range;

use quern_driver::{Error, Signature};
use serde_json::{Value, json};

use super::{At, File};

pub fn signature_help(file: &File<'_>, At { position }: At) -> Result<Option<Value>, Error> {
    let call = file.analysis()?.call_at(file.text.offset(position))?;
    Ok(call.map(|call| {
        let signatures = call.signatures.iter().map(|signature| describe(file, signature));
        json!({
            "signatures": signatures.collect::<Value>(),
            "activeSignature": call.best,
            "activeParameter": call.argument,
        })
    }))
}

fn describe(file: &File<'_>, signature: &Signature) -> Value {
    let parameter = |range: &Range<usize>| {
        if file.client.label_offsets {
            // A signature is ASCII, so these are right in every encoding.
            json!({ "label": [range.start, range.end] })
        } else {
            json!({ "label": signature.text[range.clone()] })
        }
    };
    let parameters: Value = signature.parameters.iter().map(parameter).collect();
    json!({ "label": signature.text, "parameters": parameters })
}
