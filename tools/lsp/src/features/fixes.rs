//! Quick fixes: the replacements that come with diagnostics.

use quern_driver::{Diagnostic, Error};
use serde::Deserialize;
use serde_json::{Value, json};

use super::File;
use super::diagnostics::{describe, range_of};
use crate::text::Span;

/// A menu of more would be of no use.
const MAX_OFFERED: usize = 50;

#[derive(Deserialize)]
pub struct Params {
    range: Span,
    context: Context,
}

#[derive(Deserialize)]
struct Context {
    /// The kinds of action that the client wants, if not all.
    only: Option<Vec<String>>,
}

/// Those on the lines of the range, so that the cursor need not be on the very word.
pub fn quick_fixes(file: &File<'_>, params: Params) -> Result<Vec<Value>, Error> {
    let Params { range, context } = params;
    if context.only.is_some_and(|kinds| !kinds.iter().any(|kind| kind == "quickfix")) {
        return Ok(Vec::new());
    }
    let wanted = file.text.span(file.text.range(range));
    let fix = |diagnostic: &Diagnostic| {
        let replacement = diagnostic.replacement.as_ref()?;
        let range = range_of(&diagnostic.primary);
        let Span { start, end } = file.text.span(range.clone());
        (start.line <= wanted.end.line && wanted.start.line <= end.line).then(|| {
            json!({
                "title": title(&file.text.as_str()[range.clone()], replacement),
                "kind": "quickfix",
                "diagnostics": [describe(file, diagnostic)],
                "isPreferred": true,
                "edit": file.replacing([range], replacement),
            })
        })
    };
    let report = file.compiler.check(file.uri)?;
    Ok(report.diagnostics().iter().filter_map(fix).take(MAX_OFFERED).collect())
}

fn title(old: &str, new: &str) -> String {
    match (old, new) {
        ("", _) => format!("Insert `{new}`"),
        (_, "") => format!("Remove `{old}`"),
        _ => format!("Replace `{old}` with `{new}`"),
    }
}
