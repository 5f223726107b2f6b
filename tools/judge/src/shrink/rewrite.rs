//! Changes to a text that keep its layout, because a bug may depend on what shares a line.

use std::ops::Range;

use quern_driver::syntax::{Node, Tree};

/// A range of the text, and what takes its place.
pub type Change = (Range<usize>, String);

/// Marks where text was removed, until the lines that it has emptied are dropped.
const GAP: char = '\0';

/// A change that overlaps an earlier one is left out.
pub fn apply(text: &str, mut changes: Vec<Change>) -> String {
    changes.sort_by_key(|(range, _)| (range.start, std::cmp::Reverse(range.end)));
    let (mut marked, mut done) = (String::new(), 0);
    for (range, replacement) in changes {
        if range.start < done {
            continue;
        }
        marked.extend([&text[done..range.start], &replacement]);
        marked.push(GAP);
        let is_open = !text[range.end..].lines().next().unwrap_or_default().trim().is_empty();
        if is_open && text[range.clone()].contains('\n') && !replacement.contains('\n') {
            marked.extend(["\n", indentation(text, range.end)]);
            marked.push(GAP);
        }
        done = range.end;
        if replacement.is_empty() && marked.trim_end_matches(GAP).ends_with([' ', '\t']) {
            done = text.len() - text[done..].trim_start_matches(' ').len();
        }
    }
    marked += &text[done..];

    let mut result = String::new();
    for line in marked.split_inclusive('\n') {
        let kept = line.replace(GAP, "");
        let follows_gap = result.is_empty() || result.ends_with("\n\n") || result.ends_with("{\n");
        if kept.trim().is_empty() && (line.contains(GAP) || follows_gap) {
            continue;
        }
        if kept.trim() == "}" && result.ends_with("\n\n") {
            result.pop();
        }
        match kept.strip_suffix(" \n").filter(|_| line.contains(GAP)) {
            Some(code) => result.extend([code.trim_end(), "\n"]),
            None => result += &kept,
        }
    }
    if result.ends_with("\n\n") {
        result.pop();
    }
    result
}

pub fn removal(node: &Node) -> Change {
    (node.range.clone(), String::new())
}

/// Removes some, but not all, of a list with commas.
pub fn list_removals(list: &[&Node], is_removed: impl Fn(usize) -> bool) -> Vec<Change> {
    let last_kept = (0..list.len()).rfind(|&index| !is_removed(index));
    let range = |index: usize| match last_kept {
        Some(kept) if index < kept => list[index].range.start..list[index + 1].range.start,
        _ if index > 0 => list[index - 1].range.end..list[index].range.end,
        _ => list[index].range.clone(),
    };
    (0..list.len())
        .filter(|&index| is_removed(index))
        .map(|index| (range(index), String::new()))
        .collect()
}

/// The text of a range, indented to stand in the place of a node.
pub fn moved(tree: &Tree, range: Range<usize>, place: &Node) -> String {
    let (from, to) =
        (indentation(&tree.text, range.start), indentation(&tree.text, place.range.start));
    tree.text[range].replace(&format!("\n{from}"), &format!("\n{to}"))
}

/// The blanks that start the line of an offset.
pub fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[text[..offset].rfind('\n').map_or(0, |it| it + 1)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
