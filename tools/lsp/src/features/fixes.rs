//! Quick fixes: the repairs for diagnostics.

use gen_lsp_types::{CodeAction, CodeActionKind};
use quern_driver::{Diagnostic, Error, Repair, repairs};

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
    let is_wanted = |range| {
        let Span { start, end } = file.text.span(range);
        start.line <= wanted.end.line && wanted.start.line <= end.line
    };
    let report = file.compiler.check(file.uri)?;
    let is_near =
        |it: &&Diagnostic| it.related.iter().chain([&it.primary]).map(range_of).any(is_wanted);
    let fixes = report.diagnostics().iter().filter(is_near).flat_map(|diagnostic| {
        let found = repairs(file.compiler, file.uri, diagnostic);
        // A missing `}` is put in far below the place of its error.
        let is_only_one = found.len() == 1 && is_wanted(range_of(&diagnostic.primary));
        found.into_iter().filter(move |repair| is_only_one || is_wanted(repair.range.clone())).map(
            move |Repair { range, text }| CodeAction {
                title: title(&file.text.as_str()[range.clone()], text.trim()),
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![describe(file, diagnostic)]),
                is_preferred: Some(true),
                edit: Some(file.replacing([range], &text)),
                ..Default::default()
            },
        )
    });
    Ok(fixes.take(MAX_OFFERED).collect())
}

fn title(old: &str, new: &str) -> String {
    match (old, new) {
        ("", _) => format!("Insert `{new}`"),
        (_, "") => format!("Remove `{old}`"),
        _ => format!("Replace `{old}` with `{new}`"),
    }
}
