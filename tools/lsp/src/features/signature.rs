//! The parameters of the call that is being typed.

use std::ops::Range;

use gen_lsp_types::{
    ActiveParameter, ParameterInformation, ParameterInformationLabel, SignatureHelp,
    SignatureInformation, TextDocumentPositionParams,
};
use quern_driver::{Error, Signature};

use super::File;

pub fn signature_help(
    file: &File<'_>,
    at: TextDocumentPositionParams,
) -> Result<Option<SignatureHelp>, Error> {
    let call = file.analysis()?.call_at(file.text.offset(at.position))?;
    Ok(call.map(|call| {
        let signatures = call.signatures.iter().map(|signature| describe(file, signature));
        SignatureHelp {
            signatures: signatures.collect(),
            active_signature: Some(call.best as u32),
            active_parameter: Some(ActiveParameter::Int(call.argument as u32)),
        }
    }))
}

fn describe(file: &File<'_>, signature: &Signature) -> SignatureInformation {
    let parameter = |range: &Range<usize>| {
        let label = if file.client.label_offsets {
            // A signature is ASCII, so these are right in every encoding.
            ParameterInformationLabel::Tuple((range.start as u32, range.end as u32))
        } else {
            ParameterInformationLabel::String(signature.text[range.clone()].into())
        };
        ParameterInformation { label, documentation: None }
    };
    let parameters = Some(signature.parameters.iter().map(parameter).collect());
    SignatureInformation { label: signature.text.clone(), parameters, ..Default::default() }
}
