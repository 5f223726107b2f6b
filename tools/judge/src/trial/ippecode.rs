//! Judging IPPeCode's parser and its interpreter.

use quern_driver::{Error, Language};
use roxmltree::Node;

use super::call::{Caller, Request};
use super::{Failure, Halt, Kind, Outcome, listing};
use crate::case::Case;
use crate::features::instructions::parse_xml;
use crate::reference;

const REPEATED_LABEL: u8 = 21;

pub fn examine_parser(caller: &Caller, case: &Case) -> Result<Outcome, Halt> {
    if case.language != Language::IppeCode {
        return Ok(None);
    }
    let request =
        Request { source: &case.program, source_ending: "ippecode", out_ending: "xml", input: "" };
    // Only Quern's own parser knows whether a case's error is one of syntax.
    let expected = match to_xml(&case.program) {
        Ok(xml) => xml,
        Err(Error::Rejected(_)) if case.expected.is_rejected => {
            return Ok(caller.call(&request)?.expect_error(&case.expected.statuses));
        }
        Err(_) => return Ok(None),
    };
    let call = caller.call(&request)?;
    // A parser that finds a repeated label before the interpreter does is not wrong.
    if call.status == Some(REPEATED_LABEL.into()) && case.expected.statuses == [REPEATED_LABEL] {
        return Ok(None);
    }
    let Some(xml) = listing::find(&call, listing::xml).filter(|_| call.status == Some(0)) else {
        return Ok(Some(call.refusal()));
    };
    Ok(compare_xml(&xml, &expected, caller.setup.is_strict).map(|failure| Failure {
        output: xml.clone(),
        expected_output: Some(expected),
        code: Some(xml),
        ..call.blame(failure)
    }))
}

pub fn examine_interpreter(caller: &Caller, case: &Case) -> Result<Outcome, Halt> {
    let xml = match case.language {
        Language::IppeXml => Ok(case.program.clone()),
        _ => to_xml(&case.program),
    };
    let Ok(xml) = xml else { return Ok(None) };
    let request =
        Request { source: &xml, source_ending: "xml", out_ending: "txt", input: &case.input };
    let call = caller.call(&request)?;
    let expected = &case.expected;
    let output = match (caller.setup.command.contains("{out}"), call.files.first()) {
        (true, Some(file)) => file,
        // With nothing to print there may be no file, and what is on standard output is chatter.
        (true, None) if expected.output.is_empty() => "",
        _ => &call.stdout,
    };
    let is_right = with_line_feeds(output) == with_line_feeds(&expected.output);
    let wrong_output = || {
        let summary = "the interpreter prints the wrong output";
        (!is_right).then(|| call.blame(Failure::new(Kind::WrongOutput, summary, "")))
    };
    let is_expected = call.exits_with(&expected.statuses);
    let failure = match call.status {
        Some(0) if is_expected => wrong_output(),
        // The specification does not say that output survives an error.
        _ if is_expected => wrong_output().filter(|_| caller.setup.is_strict),
        _ if expected.statuses.contains(&0) => Some(call.refusal()),
        Some(0) if !expected.is_rejected => {
            Some(call.blame(Failure::wrong_status("the interpreter", 0, &expected.statuses)))
        }
        _ => call.expect_error(&expected.statuses),
    };
    Ok(failure.map(|failure| Failure { output: output.to_owned(), code: Some(xml), ..failure }))
}

/// Python on Windows ends its lines with CRLF.
fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n")
}

fn to_xml(text: &str) -> Result<String, Error> {
    reference::target_code(text, Language::IppeCode.into())
}

fn compare_xml(actual: &str, expected: &str, is_strict: bool) -> Outcome {
    let expected = parse_xml(expected).ok()?;
    // The specification's own DTD is not well-formed, so a copy of it is passed over.
    let from_root = &actual[actual.find("<program").unwrap_or(0)..];
    let actual = match parse_xml(actual).or_else(|error| parse_xml(from_root).map_err(|_| error)) {
        Ok(document) => document,
        Err(error) => {
            let failure = Failure::new(Kind::BadCode, "the XML is not well-formed", "invalid-xml");
            return Some(failure.explained(error.to_string()));
        }
    };
    let (actual, expected) = (actual.root_element(), expected.root_element());
    // The specification's text demands `language`, but its example and its DTD lack it.
    let lacks_language = is_strict && actual.attribute("language") != Some("IPPeCode");
    let (symptom, explanation) = difference(actual, expected).or_else(|| {
        let explanation = "<program> should have language=\"IPPeCode\"";
        lacks_language.then(|| ("language".into(), explanation.into()))
    })?;
    Some(Failure::new(Kind::WrongOutput, "the XML is wrong", symptom).explained(explanation))
}

/// The first difference that matters, as a symptom and an explanation.
fn difference(actual: Node, expected: Node) -> Option<(String, String)> {
    let (tag, right_tag) = (actual.tag_name().name(), expected.tag_name().name());
    let differs = |what: &str, found: &str, right: &str| {
        let line = actual.document().text_pos_at(actual.range().start).row;
        let explanation = format!("line {line}: the {what} of <{tag}> is `{found}`, not `{right}`");
        (found != right).then(|| (format!("{what} of <{tag}>"), explanation))
    };
    let attribute =
        |name| differs(name, actual.attribute(name).unwrap_or_default(), expected.attribute(name)?);
    let (children, right_children) = (elements(actual), elements(expected));
    let content = || match expected.attribute("type") {
        Some("string") => differs("text", &text(actual), &text(expected)),
        Some(_) => differs("text", text(actual).trim(), &text(expected)),
        None => {
            let [count, right] = [&children, &right_children].map(|it| it.len().to_string());
            differs("number of children", &count, &right)
        }
    };
    differs("name", tag, right_tag)
        .or_else(|| ["opcode", "order", "type"].into_iter().find_map(attribute))
        .or_else(content)
        .or_else(|| children.iter().zip(&right_children).find_map(|(&a, &b)| difference(a, b)))
}

/// Instructions are placed by their `order` and operands by their names, wherever they stand.
fn elements<'a, 'x>(parent: Node<'a, 'x>) -> Vec<Node<'a, 'x>> {
    let mut elements: Vec<_> = parent.children().filter(Node::is_element).collect();
    let order = |node: &Node| node.attribute("order").and_then(|it| it.parse::<u64>().ok());
    elements.sort_by_key(|node| (node.tag_name().name(), order(node)));
    elements
}

fn text(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
}
