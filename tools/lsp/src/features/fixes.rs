//! Quick fixes: the replacements that come with diagnostics.

use gen_lsp_types::{CodeAction, CodeActionKind};
use quern_driver::{Diagnostic, Error};

use super::File;
use super::diagnostics::{describe, range_of};
use crate::params::CodeActions;
use crate::text::Span;

/// A menu of more would be of no use.
const MAX_OFFERED: usize = 50;

/// The fixes on all the lines of the range, so that the cursor need not be on the very word.
pub fn quick_fixes(file: &File<'_>, params: CodeActions) -> Result<Vec<CodeAction>, Error> {
    let CodeActions { range, context } = params;
    if context.only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QuickFix)) {
        return Ok(Vec::new());
    }
    let wanted = file.text.span(file.text.range(range));
    let fix = |diagnostic: &Diagnostic| {
        let replacement = diagnostic.replacement.as_ref()?;
        let range = range_of(&diagnostic.primary);
        let Span { start, end } = file.text.span(range.clone());
        (start.line <= wanted.end.line && wanted.start.line <= end.line).then(|| CodeAction {
            title: title(&file.text.as_str()[range.clone()], replacement),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![describe(file, diagnostic)]),
            is_preferred: Some(true),
            edit: Some(file.replacing([range], replacement)),
            ..Default::default()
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
