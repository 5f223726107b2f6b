//! What IPPeCode's specification leaves open.

use quern_driver::{Error, Language};

use super::Corners;
use crate::features::instructions::{is_xml, words};
use crate::reference::{self, FUEL};

pub(super) fn corners(text: &str, input: &str) -> Corners {
    let mut corners = Corners::default();
    let language = if is_xml(text) { Language::IppeXml } else { Language::IppeCode };
    corners.add_if(text.contains("<!ENTITY"), "entities in XML");
    corners.add_if(text.lines().all(|line| words(line).0.is_empty()), "an empty program");
    let run = reference::compile("program", text, language.into())
        .and_then(|program| reference::run(&program, input, FUEL));
    if let Err(Error::Rejected(report)) = &run {
        corners.add_if(report.diagnostics().len() > 1, "which of several mistakes is reported");
    }
    if language == Language::IppeXml || run.is_err() {
        return corners;
    }
    let lines: Vec<Vec<&str>> = text.lines().map(|line| words(line).0).collect();
    let with = |opcode: &'static str| {
        lines.iter().filter(move |it| it.first().is_some_and(|it| it.eq_ignore_ascii_case(opcode)))
    };
    let mut labels = lines.iter().flatten().filter(|it| it.starts_with('@'));
    let is_missing = labels.any(|label| !with("LABEL").any(|it| it.contains(label)));
    let status = run.ok().and_then(|run| run.error).map_or(0, |error| error.exit_status());
    corners.add_if(is_missing && status != 23, "a missing label that is never jumped to");
    let may_be_negative = with("SUB").next().is_some()
        || input.contains('-')
        || lines.iter().flatten().any(|it| it.starts_with('-'));
    corners.add_if(
        with("DIV").next().is_some() && may_be_negative,
        "how DIV rounds a negative number",
    );
    let reads = with("READSTR").count() + with("READINT").count();
    corners.add_if(reads > input.lines().count(), "the end of the input");
    corners
}
