//! Finding target code among a compiler's chatter. Each function gives `None` if there is none.

use quern_driver::{Error, Language};

use super::call::Call;
use crate::reference;

pub type Finder = fn(&str) -> Option<String>;

/// The code in the first new file that holds any, or else on standard output.
pub fn find(call: &Call, finder: Finder) -> Option<String> {
    call.files.iter().chain([&call.stdout]).find_map(|text| finder(text))
}

/// The course asks for a file of VYPcode and nothing else, so all of the text counts.
pub fn vypcode(text: &str) -> Option<String> {
    (!text.trim().is_empty()).then(|| text.to_owned())
}

pub fn jasmin(text: &str) -> Option<String> {
    let lines: Vec<_> = text.lines().collect();
    let start = lines.iter().position(|line| line.trim_start().starts_with(".class"))?;
    let is_chatter = |line: &&str| line.starts_with("Compilation was");
    let length = lines[start..].iter().position(is_chatter).unwrap_or(lines.len() - start);
    let is_header = |line: &&&str| line.trim().is_empty() || line.trim().starts_with([';', '.']);
    let header = lines[..start].iter().rev().take_while(is_header).count();
    Some(lines[start - header..start + length].join("\n") + "\n")
}

pub fn parir(text: &str) -> Option<String> {
    let lines: Vec<_> = text.lines().collect();
    let is_main = |line: &&str| line.split("//").next().is_some_and(|it| it.trim() == ".main");
    let main = lines.iter().position(is_main)?;
    let start = main - lines[..main].iter().rev().take_while(|line| is_parir(line)).count();
    // Some compilers print the listing twice.
    let rest = &lines[main + 1..];
    let rest = &rest[..rest.iter().position(is_main).unwrap_or(rest.len())];
    let is_instruction =
        |line: &&str| line.trim().starts_with(char::is_lowercase) && is_parir(line);
    let length = rest.iter().rposition(is_instruction).map_or(0, |last| last + 1);
    // A last instruction that is malformed must not be taken for chatter.
    let is_code_like = |line: &&&str| line.trim().starts_with("push ");
    let length = length + rest[length..].iter().take_while(is_code_like).count();
    Some(lines[start..=main + length].join("\n").trim_start().to_owned() + "\n")
}

fn is_parir(line: &str) -> bool {
    const MALFORMED: u8 = 21;
    let loaded = reference::compile("line", &format!(".main\n{line}\n"), Language::ParIr.into());
    !matches!(loaded, Err(Error::Rejected(report)) if report.exit_status() == MALFORMED)
}

pub fn xml(text: &str) -> Option<String> {
    let start = ["<?xml", "<!DOCTYPE", "<program", "<tac"].iter().find_map(|it| text.find(it))?;
    let text = &text[start..];
    let end = ["</program>", "/>"].iter().find_map(|it| Some(text.rfind(it)? + it.len()));
    Some(text[..end.unwrap_or(text.len())].to_owned() + "\n")
}
