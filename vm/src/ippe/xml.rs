//! The XML form of IPPeCode.

use std::borrow::Cow;
use std::fmt::Write;

use roxmltree::{Document, Node, ParsingOptions, TextPos};

use super::instruction::{Kind, Opcode, Operand, Role};
use super::text::one_for_each_cause;
use super::xml_defaults::{Defaults, Prolog};
use super::{Instruction, Problem, ProblemKind, hints, xml_limits};

pub fn write(instructions: &[Instruction]) -> String {
    let mut xml = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<program language=\"IPPeCode\">\n",
    );
    for (instruction, order) in instructions.iter().zip(1..) {
        let _ = writeln!(xml, "  <tac opcode=\"{}\" order=\"{order}\">", instruction.opcode.name());
        for (tag, Operand { kind, text }) in
            tags(instruction.opcode).iter().zip(&instruction.operands)
        {
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            let _ = writeln!(xml, "    <{tag} type=\"{}\">{text}</{tag}>", kind.name());
        }
        xml.push_str("  </tac>\n");
    }
    xml + "</program>\n"
}

/// The instructions by their `order`, or the first problem of each faulty one.
pub fn read(text: &str) -> Result<Vec<Instruction>, Vec<Problem>> {
    let text = &*without_bad_bytes_in_comments(text);
    xml_limits::check(text).map_err(|problem| vec![problem])?;
    let prolog = Prolog::of(text);
    let text = &*prolog.readable_text();
    let document = Document::parse_with_options(text, options()).map_err(|error| {
        let offset = match error {
            roxmltree::Error::UnclosedRootNode => text.trim_end().len(),
            _ => offset_of(text, error.pos()),
        };
        let message = match error {
            roxmltree::Error::NonXmlChar('\u{1a}', _) => "the file is not valid UTF-8 here".into(),
            _ => format!("malformed XML: {error}"),
        };
        vec![
            ProblemKind::InvalidXml
                .at(offset..offset, message)
                .maybe_hint(hints::malformed_xml(&error)),
        ]
    })?;
    let defaults = prolog.defaults().map_err(|error| {
        let start = text.find("<!ATTLIST").unwrap_or_default();
        let problem =
            ProblemKind::InvalidXml.at(start..start, "an attribute's default is malformed");
        vec![problem.maybe_hint(hints::malformed_xml(&error))]
    })?;
    let root = document.root_element();
    if !root.has_tag_name("program")
        || defaults
            .attribute(root, "language")
            .is_some_and(|it| !it.eq_ignore_ascii_case("IPPeCode"))
    {
        return Err(vec![invalid(root, "the root must be `<program language=\"IPPeCode\">`")]);
    }
    let (mut ordered, mut problems) = (Vec::new(), Vec::new());
    for node in contents(root) {
        match instruction(node, &defaults) {
            Ok(instruction) => ordered.push(instruction),
            Err(problem) => problems.push(problem),
        }
    }
    ordered.sort_by_cached_key(|&(order, _)| order);
    for pair in ordered.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        let (order, repeated) = &pair[1];
        problems.push(
            ProblemKind::InvalidXml
                .at(repeated.span.clone(), format!("the order {order} is used twice"))
                .hint("each `<tac>` needs an `order` of its own"),
        );
    }
    problems.sort_by_cached_key(|problem| problem.span.start);
    if problems.is_empty() {
        Ok(ordered.into_iter().map(|(_, it)| it).collect())
    } else {
        Err(one_for_each_cause(problems))
    }
}

pub(super) fn options<'a>() -> ParsingOptions<'a> {
    ParsingOptions { allow_dtd: true, ..ParsingOptions::default() }
}

/// Bytes of another encoding arrive as U+001A, which XML allows nowhere.
fn without_bad_bytes_in_comments(text: &str) -> Cow<'_, str> {
    if !text.contains('\u{1a}') {
        return text.into();
    }
    let (mut mended, mut rest) = (String::new(), text);
    while let Some(start) = rest.find("<!--")
        && let Some(length) = rest[start..].find("-->")
    {
        mended.extend([&rest[..start], &rest[start..start + length].replace('\u{1a}', " ")]);
        rest = &rest[start + length..];
    }
    (mended + rest).into()
}

fn instruction(
    node: Node<'_, '_>,
    defaults: &Defaults<'_>,
) -> Result<(u128, Instruction), Problem> {
    if !node.has_tag_name("tac") {
        return Err(invalid(node, "expected a `<tac>` element")
            .hint("an instruction is written `<tac opcode=\"…\" order=\"…\">`"));
    }
    let order = defaults
        .attribute(node, "order")
        .and_then(|order| order.parse().ok())
        .filter(|&order| order > 0);
    let order = order.ok_or_else(|| {
        invalid(node, "`order` must be a positive integer")
            .hint("each `<tac>` needs an `order`, counting from 1")
    })?;
    let name = defaults.attribute(node, "opcode").unwrap_or_default();
    let opcode = Opcode::named(name).ok_or_else(|| {
        let problem = invalid(node, "`opcode` must name an instruction");
        let advice = hints::unknown_opcode(name);
        match node.attribute_node("opcode") {
            Some(written) => problem.advise_on(written.range_value(), advice),
            // The name is a default, so this element has no word to replace.
            None => problem.maybe_hint(advice.map(|advice| advice.hint)),
        }
    })?;
    let misused = || {
        let tags: Vec<_> = tags(opcode).iter().map(|tag| format!(" `<{tag}>`")).collect();
        invalid(
            node,
            format!(
                "{}{}{}",
                opcode.usage(),
                if tags.is_empty() { "" } else { ", as" },
                tags.concat()
            ),
        )
        .maybe_hint(contents(node).find_map(|it| hints::TAG_HABITS.hint(it.tag_name().name())))
    };
    if contents(node).count() != opcode.roles().len() {
        return Err(misused());
    }
    let operand = |(&tag, &role)| {
        operand(contents(node).find(|it| it.has_tag_name(tag)).ok_or_else(misused)?, role, defaults)
    };
    let operands =
        tags(opcode).iter().zip(opcode.roles()).map(operand).collect::<Result<_, _>>()?;
    Ok((order, Instruction { opcode, operands, span: node.range() }))
}

fn operand(node: Node<'_, '_>, role: Role, defaults: &Defaults<'_>) -> Result<Operand, Problem> {
    let name = defaults.attribute(node, "type").unwrap_or_default();
    let declared = Kind::ALL.into_iter().find(|kind| name == kind.name());
    let kind = declared.filter(|&kind| role.takes(kind)).ok_or_else(|| {
        let hint =
            declared.map(|kind| hints::wrong_kind(role, kind)).or(hints::TYPE_HABITS.hint(name));
        invalid(node, format!("the `type` must be that of {}", role.description()))
            .hint(hint.unwrap_or("`type` is one of `variable`, `integer`, `string` and `label`"))
    })?;
    let text: String = node.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
    match kind {
        _ if node.children().any(|it| it.is_element()) => {
            Err(invalid(node, "an operand holds only text"))
        }
        Kind::String => Ok(Operand { kind, text }),
        _ if Kind::of_word(text.trim()) == Some(kind) => {
            Ok(Operand { kind, text: text.trim().to_owned() })
        }
        _ => Err(invalid(node, format!("this is no valid {}", kind.name()))
            .maybe_hint(hints::wrong_text(kind, text.trim()))),
    }
}

/// The elements that hold an opcode's operands.
fn tags(opcode: Opcode) -> &'static [&'static str] {
    let all = if opcode.roles().first() == Some(&Role::Source) {
        &["src1", "src2"][..]
    } else {
        &["dst", "src1", "src2"]
    };
    &all[..opcode.roles().len()]
}

/// The children that are neither blank nor comments.
fn contents<'a, 'text>(node: Node<'a, 'text>) -> impl Iterator<Item = Node<'a, 'text>> {
    node.children().filter(|it| {
        it.is_element() || it.is_text() && it.text().is_some_and(|text| !text.trim().is_empty())
    })
}

fn invalid(node: Node<'_, '_>, message: impl Into<String>) -> Problem {
    ProblemKind::InvalidXml.at(node.range(), message)
}

fn offset_of(text: &str, TextPos { row, col }: TextPos) -> usize {
    let line_start: usize = text.split_inclusive('\n').take(row as usize - 1).map(str::len).sum();
    text[line_start..]
        .char_indices()
        .nth(col as usize - 1)
        .map_or(text.len(), |(index, _)| line_start + index)
}
