//! What has to be refused before the XML reader sees it, to save the stack, memory and time.
//!
//! The reader recurses into elements. It bounds how entities nest, but not how much text they come
//! to. It also searches its lists of entities and of attributes from the start each time.

use super::{Problem, ProblemKind};

/// IPPeCode needs three levels.
const MAX_DEPTH: usize = 32;
const MAX_ENTITIES: usize = 1000;
const MAX_ATTRIBUTES: usize = 1000;
const MAX_EXPANDED_BYTES: usize = 256 << 20;
/// The reader's own limit on the references that one reference may lead to.
const MAX_NESTED_REFERENCES: usize = 256;

pub(super) fn check(text: &str) -> Result<(), Problem> {
    let (mut depth, mut longest_entity, mut entities_nest) = (0usize, 0, false);
    let (mut offset, mut entities) = (0, 0);
    while let Some(found) = text[offset..].find('<') {
        let (start, rest) = (offset + found, &text[offset + found..]);
        let past = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let mut attributes = 0;
        offset = start
            + match rest.as_bytes().get(1) {
                _ if rest.starts_with("<!--") => past("-->"),
                _ if rest.starts_with("<![CDATA[") => past("]]>"),
                _ if rest.starts_with("<!ENTITY") => {
                    let declaration = &rest[..tag_length(rest)];
                    longest_entity = longest_entity.max(declaration.len());
                    entities_nest |= references(declaration) > 0;
                    entities += 1;
                    // Elements may hide in it.
                    attributes = attribute_count(declaration);
                    depth += declaration.matches('<').count().saturating_sub(2);
                    declaration.len()
                }
                Some(b'?') => past("?>"),
                Some(b'!') => 1,
                Some(b'/') => {
                    depth = depth.saturating_sub(1);
                    1
                }
                _ => {
                    let length = tag_length(rest);
                    attributes = attribute_count(&rest[..length]);
                    depth += if rest[..length].ends_with("/>") { 0 } else { 1 };
                    length
                }
            };
        let message = if depth > MAX_DEPTH {
            format!("elements nest more than {MAX_DEPTH} deep")
        } else if entities > MAX_ENTITIES {
            format!("there are more than {MAX_ENTITIES} entities")
        } else if attributes > MAX_ATTRIBUTES {
            format!("this has more than {MAX_ATTRIBUTES} attributes")
        } else {
            continue;
        };
        return Err(ProblemKind::InvalidXml.at(start..start + 1, message));
    }
    let per_reference = longest_entity * if entities_nest { MAX_NESTED_REFERENCES } else { 1 };
    if references(text).saturating_mul(per_reference) > MAX_EXPANDED_BYTES {
        let start = text.find("<!ENTITY").unwrap_or_default();
        let message =
            format!("the entities could expand to more than {} MiB", MAX_EXPANDED_BYTES >> 20);
        return Err(ProblemKind::InvalidXml.at(start..start, message));
    }
    Ok(())
}

/// Up to the first `>` outside quotes, and with it.
pub(super) fn tag_length(text: &str) -> usize {
    let mut quote = None;
    let is_end = |byte: u8| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        byte == b'>' && quote.is_none()
    };
    text.bytes().position(is_end).map_or(text.len(), |at| at + 1)
}

fn attribute_count(tag: &str) -> usize {
    tag.split('=').skip(1).filter(|rest| rest.trim_start().starts_with(['"', '\''])).count()
}

/// How many references there are to entities that the document defines itself.
fn references(text: &str) -> usize {
    let is_predefined = |rest: &str| {
        ["#", "lt;", "gt;", "amp;", "quot;", "apos;"].iter().any(|it| rest.starts_with(it))
    };
    text.split('&').skip(1).filter(|rest| !is_predefined(rest)).count()
}
