//! What VC's specification leaves open.

use quern_driver::syntax::{Kind, Node, Role, Sort, TokenKind, Tree};
use quern_driver::{Diagnostic, Failure};

use super::{Corners, Course};
use crate::case::Subject;
use crate::features::relations::{is_main, read_unassigned, scope};

pub(super) const COURSE: Course = Course { of_form, of_meaning, of_error, of_fault, traps: &[] };

const UNNUMBERED: &str = "a mistake that the course gives no number";

/// The words of Jasmin that a person might use as a name.
const JASMIN_WORDS: &str = "swap pop pop2 dup dup2 nop new goto ret jsr ldc from to using is method \
    default final static public private protected abstract native interface volatile transient \
    synchronized instanceof arraylength wide iadd isub imul idiv irem ineg iinc iand ior i2f f2i \
    fadd fsub fmul fdiv fneg ladd dadd land lor iload fload aload istore fstore astore";

fn of_form(tree: &Tree, corners: &mut Corners) {
    corners.add_if(!tree.text.is_ascii(), "non-ASCII text");
    corners.add_if(tree.words(TokenKind::Number).any(|it| it == "2147483648"), "`-2147483648`");
}

fn of_meaning(tree: &Tree, _: &str, _: &Subject, corners: &mut Corners) {
    corners.add_if(!read_unassigned(tree).is_empty(), "an uninitialised local");
    corners.add_if(
        tree.words(TokenKind::Text).any(|it| it.contains("\\\\")),
        "a backslash in a string",
    );
    for warning in &tree.warnings {
        corners.add_if(warning.course_code == Some(30), "a statement after `return`");
        corners.add_if(warning.course_code == Some(31), "a missing `return`");
    }
    for node in &tree.nodes {
        let holds = |test: fn(&Node) -> bool| tree.subtree(node).any(test);
        match node.kind {
            Kind::Call => corners
                .add_if(node.definition.is_none() && node.name.starts_with("get"), "reading input"),
            Kind::Return if tree.ancestors(node).any(is_main) => {
                corners.add_if(
                    holds(|it| it.is_call() || it.kind == Kind::Assignment),
                    "an effect in `main`'s result",
                );
            }
            Kind::Variable if scope(tree, node).id == 0 => {
                corners.add_if(
                    holds(|it| it.is_call() || it.kind == Kind::Name),
                    "a global's initialiser that is not constant",
                );
                corners.add_if(
                    JASMIN_WORDS.split(' ').any(|it| it == node.name),
                    "a global named like a word of Jasmin",
                );
            }
            Kind::Variable => corners.add_if(
                tree.subtree(node).any(|it| it.definition == Some(node.id))
                    || is_never_filled(tree, node),
                "an uninitialised local",
            ),
            Kind::Assignment => corners.add_if(
                tree[node.children[0]].kind == Kind::Brackets,
                "brackets round what is assigned to",
            ),
            Kind::Function if node.sort != Sort::Void => {
                let last = tree.child(node, Role::Body).and_then(|body| body.children.last());
                let is_open = last.is_none_or(|&last| tree[last].is_loop() && !is_main(node));
                corners.add_if(is_open, "a missing `return`");
            }
            _ => {}
        }
    }
}

/// Whether a local array is read, though nothing could have stored in it.
fn is_never_filled(tree: &Tree, variable: &Node) -> bool {
    let uses = || tree.nodes.iter().filter(|it| it.definition == Some(variable.id));
    let may_store =
        |name: &Node| name.role == Role::Argument || tree.parent(name).role == Role::Target;
    variable.sort == Sort::Array
        && variable.children.is_empty()
        && uses().next().is_some()
        && !uses().any(may_store)
}

fn of_error(tree: &Tree, error: &Diagnostic) -> Option<&'static str> {
    let sort = tree.culprit(error).sort;
    match error.code {
        "integer-out-of-range" | "call-of-main" => Some(UNNUMBERED),
        "invalid-main" if error.course_code.is_none() => Some(UNNUMBERED),
        "invalid-argument" if sort == Sort::Array => {
            Some("an array of another type as an argument")
        }
        "invalid-return" if sort == Sort::Void => Some("returning the call of a void function"),
        _ => None,
    }
}

fn of_fault(_: &Tree, _: &Failure) -> Option<&'static str> {
    Some("a run-time fault")
}
