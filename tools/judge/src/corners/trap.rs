//! Corners that depend on values, such as a division with a remainder.
//!
//! Each operation that could touch one is replaced by a call of a *trap*: a function that does the
//! same, but fails in the corner, mostly by dividing by a condition that is false there. Then the
//! program is run, and the trap that fails names the corner.

use quern_driver::Error;
use quern_driver::syntax::{Kind, Node, Sort, Tree};

use super::{BEYOND_LIMITS, Course};
use crate::case::Subject;
use crate::reference;

pub struct Trap {
    /// The binary operator that it replaces. If this is empty, it wraps the operand of a cast.
    pub operator: &'static str,
    pub operands: Sort,
    /// Its definition, with `NAME` for its name.
    pub function: &'static str,
    pub corner: &'static str,
    /// Whether only an operation on constants touches the corner. A compiler may fold that in its
    /// own way, while the target's machine decides the result of any other.
    pub is_for_constants: bool,
}

const PREFIX: &str = "quernTrap";

pub(super) fn first_corner(
    tree: &Tree,
    input: &str,
    subject: &Subject,
    course: &Course,
    fuel: u64,
) -> Option<&'static str> {
    let run = |text: &str| reference::compile_and_run(text, input, subject.dialect(), fuel);
    let trapped = with_traps(tree, course.traps);
    let Ok(outcome) = run(&trapped) else { return Some(BEYOND_LIMITS) };
    let Error::Failed(failure) = outcome.error.filter(|_| !outcome.is_endless)? else {
        return None;
    };
    // The fault may be the program's own, whose place only the original text gives.
    let plain = run(&tree.text).ok()?;
    let trap = failure.calls().first().and_then(|call| call.function.strip_prefix(PREFIX));
    let trap = trap.and_then(|number| course.traps.get(number.parse::<usize>().ok()?));
    match plain.error {
        // A zero divisor fails in the trap of a division, as it does without one.
        Some(Error::Failed(own))
            if trap.is_none_or(|trap| {
                trap.operator == "/"
                    && own.diagnostic().code == "division-by-zero"
                    && plain.output == outcome.output
            }) =>
        {
            (course.of_fault)(tree, &own)
        }
        _ => trap.map(|trap| trap.corner),
    }
}

fn with_traps(tree: &Tree, traps: &[Trap]) -> String {
    let mut edits = Vec::new();
    let mut is_used = vec![false; traps.len()];
    for node in tree.subtree(&tree[0]).filter(|it| matches!(it.kind, Kind::Binary | Kind::Cast)) {
        let operand: &Node = &tree[node.children[0]];
        let is_constant = || {
            !tree
                .subtree(node)
                .any(|it| it.is_call() || matches!(it.kind, Kind::Name | Kind::Field))
        };
        let fits = |trap: &Trap| {
            trap.operator == node.name
                && trap.operands == operand.sort
                && (!trap.is_for_constants || is_constant())
        };
        let Some(number) = traps.iter().position(fits) else { continue };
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
    for (number, trap) in traps.iter().enumerate().filter(|&(number, _)| is_used[number]) {
        text.extend(["\n", &trap.function.replace("NAME", &format!("{PREFIX}{number}"))]);
    }
    text
}
