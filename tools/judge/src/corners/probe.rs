//! Corners that depend on values, such as a division with a remainder.
//!
//! Each operation that could touch one is replaced by a call of a function that does the same, but
//! fails in the corner. Then the program is run, and the function that fails names the corner.

use quern_driver::Error;
use quern_driver::syntax::{Kind, Node, Sort, Tree};

use super::{BEYOND_LIMITS, Course};
use crate::case::Subject;
use crate::reference;

pub struct Probe {
    /// The binary operator that it replaces. With none, it is given the operand of a cast.
    pub operator: &'static str,
    pub operands: Sort,
    /// Its definition, with `NAME` for its name.
    pub function: &'static str,
    pub corner: &'static str,
    /// Whether the target's machine decides the result, unless a compiler folds the operation.
    pub is_for_constants: bool,
}

const PREFIX: &str = "quernProbe";

pub(super) fn first_corner(
    tree: &Tree,
    input: &str,
    subject: &Subject,
    course: &Course,
    fuel: u64,
) -> Option<&'static str> {
    let run = |text: &str| reference::compile_and_run(text, input, subject.dialect(), fuel);
    let probed = with_probes(tree, course.probes);
    let Ok(outcome) = run(&probed) else { return Some(BEYOND_LIMITS) };
    let Error::Failed(failure) = outcome.error.filter(|_| !outcome.is_endless)? else {
        return None;
    };
    // The fault may be the program's own, whose place only the original text gives.
    let plain = run(&tree.text).ok()?;
    let probe = failure.calls().first().and_then(|call| call.function.strip_prefix(PREFIX));
    let probe = probe.and_then(|number| course.probes.get(number.parse::<usize>().ok()?));
    match plain.error {
        // A zero divisor fails in the probe of a division, as it does without one.
        Some(Error::Failed(own))
            if probe.is_none_or(|probe| {
                probe.operator == "/"
                    && own.diagnostic().code == "division-by-zero"
                    && plain.output == outcome.output
            }) =>
        {
            (course.of_fault)(tree, &own)
        }
        _ => probe.map(|probe| probe.corner),
    }
}

fn with_probes(tree: &Tree, probes: &[Probe]) -> String {
    let mut edits = Vec::new();
    let mut is_used = vec![false; probes.len()];
    for node in tree.subtree(&tree[0]).filter(|it| matches!(it.kind, Kind::Binary | Kind::Cast)) {
        let operand: &Node = &tree[node.children[0]];
        let is_constant = || {
            !tree
                .subtree(node)
                .any(|it| it.is_call() || matches!(it.kind, Kind::Name | Kind::Field))
        };
        let fits = |probe: &Probe| {
            probe.operator == node.name
                && probe.operands == operand.sort
                && (!probe.is_for_constants || is_constant())
        };
        let Some(number) = probes.iter().position(fits) else { continue };
        is_used[number] = true;
        let range = if node.kind == Kind::Cast { &operand.range } else { &node.range };
        edits.push((range.start..range.start, format!(" {PREFIX}{number}(")));
        edits.push((range.end..range.end, ")".to_owned()));
        edits
            .extend((node.kind == Kind::Binary).then(|| (node.name_range.clone(), ",".to_owned())));
    }
    // The sort is stable, so of two calls that start together the outer stays first.
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut text, mut done) = (String::new(), 0);
    for (range, replacement) in edits {
        text.extend([&tree.text[done..range.start], &replacement]);
        done = range.end;
    }
    text += &tree.text[done..];
    for (number, probe) in probes.iter().enumerate().filter(|&(number, _)| is_used[number]) {
        text.extend(["\n", &probe.function.replace("NAME", &format!("{PREFIX}{number}"))]);
    }
    text
}
