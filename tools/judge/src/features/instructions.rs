//! The features of IPPeCode, which is read line by line so that invalid programs have them too.

use quern_driver::{Diagnostic, Error, Language};
use roxmltree::{Document, ParsingOptions};

use super::{Features, string_forms};
use crate::reference;

pub fn is_xml(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

pub fn parse_xml(text: &str) -> Result<Document<'_>, roxmltree::Error> {
    Document::parse_with_options(text, ParsingOptions { allow_dtd: true, ..Default::default() })
}

pub(super) fn features(text: &str) -> Features {
    let (mut found, language) = match is_xml(text) {
        true => (of_xml(text), Language::IppeXml),
        false => (of_text(text), Language::IppeCode),
    };
    let run = reference::compile_and_run(text, "", language.into(), super::LONG_RUN);
    match run.map(|run| run.error.filter(|_| !run.is_endless)) {
        Err(Error::Rejected(report)) => {
            found.extend(report.diagnostics().first().map(|error| mistake(text, error)));
        }
        // The input is not known here, so a failure to read it means nothing.
        Ok(Some(Error::Failed(failure))) if !found.contains("READINT") => {
            found.insert(format!("fault {}", failure.diagnostic().code));
        }
        _ => {}
    }
    found
}

/// A parser that takes too many operands has another bug than one that takes too few.
fn mistake(text: &str, error: &Diagnostic) -> String {
    let (words, _) = words(&text[error.primary.start.offset..error.primary.end.offset]);
    let is_valid = |length: usize| {
        reference::compile("line", &words[..length].join(" "), Language::IppeCode.into()).is_ok()
    };
    if (1..words.len()).any(is_valid) {
        "a surplus operand".into()
    } else {
        format!("error {}", error.code)
    }
}

fn of_text(text: &str) -> Features {
    let mut found = Features::new();
    for line in text.lines() {
        let (words, has_comment) = words(line);
        let mut add = |phrase: &str, is_used: bool| found.extend(is_used.then(|| phrase.into()));
        add("comment", has_comment);
        let Some((opcode, operands)) = words.split_first() else { continue };
        add("tab", line.contains('\t'));
        add("opcode in lower case", opcode.contains(char::is_lowercase));
        let opcode = opcode.to_uppercase();
        for operand in operands {
            add(&format!("{opcode} with {}", kind(operand)), true);
            if operand.starts_with('"') {
                string_forms(operand).iter().for_each(|form| add(form, true));
                add("blank in a string", operand.contains(' '));
            } else {
                add("integer with a sign", operand.starts_with(['+', '-']));
                add("long integer", kind(operand) == "an integer" && operand.len() > 18);
                add("special character in a name", operand.contains(['_', '$', '&', '%']));
            }
        }
        add(&opcode, true);
    }
    found
}

fn of_xml(text: &str) -> Features {
    let mut found = Features::from(["XML".to_owned()]);
    let Ok(document) = parse_xml(text) else { return found };
    let instructions = document.descendants().filter(|it| it.has_attribute("opcode"));
    for (position, instruction) in instructions.enumerate() {
        let opcode = instruction.attribute("opcode").unwrap_or_default().to_uppercase();
        let kinds = instruction.children().filter_map(|it| it.attribute("type"));
        found.extend(kinds.map(|kind| format!("{opcode} with type {kind}")));
        if instruction.attribute("order") != Some(&(position + 1).to_string()) {
            found.insert("`order` out of sequence".into());
        }
        found.insert(opcode);
    }
    found
}

fn kind(operand: &str) -> &'static str {
    match operand.chars().next() {
        Some('"') => "a string",
        Some('@') => "a label",
        Some('+' | '-' | '0'..='9') => "an integer",
        _ => "a variable",
    }
}

/// The opcode and the operands on a line, and whether a comment follows them.
pub fn words(line: &str) -> (Vec<&str>, bool) {
    let (mut words, mut rest) = (Vec::new(), line.trim_start());
    while !rest.is_empty() && !rest.starts_with('#') {
        let (mut in_string, mut is_escaped) = (false, false);
        let end = rest.find(|character: char| {
            in_string ^= character == '"' && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            !in_string && (character == '#' || character.is_whitespace())
        });
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        words.push(word);
        rest = after.trim_start();
    }
    (words, !rest.is_empty())
}
