//! What PArL's specification leaves open.

use quern_driver::syntax::{Kind, Node, Role, Sort, Tree};
use quern_driver::{Diagnostic, Failure};

use super::trap::Trap;
use super::{Corners, Course};
use crate::case::Subject;
use crate::features::relations::{is_logic, is_main, is_output, reach, scope, shadowed};

pub(super) const COURSE: Course = Course { of_form, of_meaning, of_error, of_fault, traps: TRAPS };

const LARGE: &str = "integers beyond 53 bits";
const WHOLE_ARRAY: &str = "printing, assigning or returning a whole array";
const COLOURS: &str = "arithmetic and order on colours";

/// The trap of an operator whose result a double may not hold exactly.
macro_rules! exact {
    ($operator:literal) => {
        Trap {
            operator: $operator,
            operands: Sort::Int,
            function: concat!(
                "fun NAME(a:int, b:int) -> int { let r:float = (a as float) ",
                $operator,
                " (b as float); ",
                "return (a ",
                $operator,
                " b) / ((r * r < 81000000000000000000000000000000.0) as int); }"
            ),
            corner: LARGE,
            is_for_constants: false,
        }
    };
}

const TRAPS: &[Trap] = &[
    exact!("+"),
    exact!("-"),
    exact!("*"),
    Trap {
        operator: "/",
        operands: Sort::Int,
        function: "fun NAME(a:int, b:int) -> int { return a / b / ((a % b == 0) as int); }",
        corner: "a division of ints with a remainder",
        is_for_constants: false,
    },
    Trap {
        operator: "/",
        operands: Sort::Float,
        function: "fun NAME(a:float, b:float) -> float { return a / b * ((1 / ((b != 0.0) as int)) as float); }",
        corner: "dividing a float by zero",
        is_for_constants: false,
    },
];

fn of_form(tree: &Tree, corners: &mut Corners) {
    corners.add_if(!tree.text.is_ascii(), "non-ASCII text");
    corners.add_if(tree[0].children.is_empty(), "an empty program");
    for node in &tree.nodes {
        let operand = || &tree[node.children[0]];
        match node.kind {
            Kind::Binary => {
                corners.add_if(node.name == "%", "`%`");
                let compares =
                    |it: &Node| it.kind == Kind::Binary && it.name.contains(['<', '>', '=']);
                corners.add_if(compares(node) && compares(operand()), "a chain of comparisons");
                corners.add_if(
                    operand().sort == Sort::Colour && !matches!(&*node.name, "==" | "!="),
                    COLOURS,
                );
            }
            Kind::Unary | Kind::Literal
                if node.kind == Kind::Unary || tree.source(node).starts_with('-') =>
            {
                corners.add_if(node.role == Role::Element, "an expression as an element");
                let is_last = matches!(tree.token_from(node.range.end), ")" | "]" | "," | ";");
                corners.add_if(!is_last, "how far `-` and `not` reach");
            }
            Kind::Cast => {
                let is_plain = operand().sort == node.sort
                    || matches!(
                        (operand().sort, node.sort),
                        (Sort::Int, Sort::Float | Sort::Colour)
                    );
                corners.add_if(!is_plain, "a cast from anything but an int, or to bool");
            }
            Kind::Literal => corners.add_if(node.sort == Sort::Int && node.range.len() > 15, LARGE),
            Kind::Call if node.definition.is_none() => {
                let is_unofficial = matches!(
                    &*node.name,
                    "__randi" | "__clear" | "__read" | "__pixel" | "__pixelr"
                );
                corners.add_if(is_unofficial, "a built-in that not every compiler has");
                corners.add_if(tree.children(node).any(|it| it.sort == Sort::Array), WHOLE_ARRAY);
            }
            Kind::Assignment => corners.add_if(operand().sort == Sort::Array, WHOLE_ARRAY),
            Kind::Function => {
                corners.add_if(is_main(node), "`fun main`");
                corners.add_if(node.sort == Sort::Array, WHOLE_ARRAY);
            }
            Kind::Variable | Kind::Parameter => variable(tree, node, corners),
            _ => {}
        }
    }
}

fn variable(tree: &Tree, node: &Node, corners: &mut Corners) {
    corners.add_if(
        tree.of_kind(Kind::Function).any(|it| it.name == node.name),
        "a variable named like a function",
    );
    corners.add_if(
        tree.subtree(node).any(|it| it.kind == Kind::Name && it.name == node.name),
        "an initialiser that names its own variable",
    );
    let is_loop_variable = |it| scope(tree, it).kind == Kind::For;
    // A compiler may keep a loop's variable in the block round the loop.
    let block = |it| tree.enclosing(it, Kind::Block).map(|block| block.id);
    let follows_loop = |it| {
        is_loop_variable(it) && it.id != node.id && it.name == node.name && block(it) == block(node)
    };
    corners.add_if(
        shadowed(tree, node).is_some_and(is_loop_variable)
            || tree.of_kind(Kind::Variable).any(follows_loop),
        "declaring a loop's variable again",
    );
    let Some(value) = tree.child(node, Role::Value).filter(|_| node.sort == Sort::Array) else {
        return;
    };
    corners.add_if(value.kind != Kind::List, WHOLE_ARRAY);
    let declared = &tree.text[node.range.start..value.range.start];
    corners.add_if(!declared.replace(' ', "").contains("[]"), "array fill and lists with a size");
    corners.add_if(
        tree.children(value).any(|it| it.kind != Kind::Literal),
        "an expression as an element",
    );
}

fn of_meaning(tree: &Tree, _: &str, _: &Subject, corners: &mut Corners) {
    let has_effect = |node: &&Node| reach(tree, node).any(is_output);
    for node in tree.nodes.iter().filter(|it| it.is_expression()) {
        corners
            .add_if(node.kind == Kind::Call && node.name.starts_with("__rand"), "random numbers");
        if node.children.len() > 1 {
            corners.add_if(
                tree.children(node).filter(has_effect).count() > 1,
                "the order of evaluation",
            );
            corners.add_if(
                is_logic(node) && has_effect(&&tree[node.children[1]]),
                "whether `and` and `or` stop early",
            );
        }
        if node.kind == Kind::Index && node.role == Role::Target {
            let array = tree.definition(&tree[node.children[0]]);
            corners.add_if(
                array.is_some_and(|it| it.kind == Kind::Parameter),
                "whether an array is passed as a copy",
            );
        }
    }
}

fn of_error(tree: &Tree, error: &Diagnostic) -> Option<&'static str> {
    let node = tree.culprit(error);
    let around = || tree.subtree(tree.parent(node)).chain(tree.enclosing(node, Kind::Function));
    let has = |sort| around().any(|it| it.sort == sort);
    let namesakes = |name| tree.nodes.iter().filter(move |it| it.is_variable() && it.name == name);
    match error.code {
        "invalid-operands"
            if node.kind == Kind::Unary || tree.children(node).all(|it| it.sort == Sort::Bool) =>
        {
            Some("which types an operator takes")
        }
        "invalid-argument" if node.sort == Sort::Array => {
            Some("an array of another type as an argument")
        }
        "unknown-name" if namesakes(&*node.name).any(|it| scope(tree, it).kind == Kind::For) => {
            Some("a loop's variable after the loop")
        }
        "nested-function" => Some("a nested function"),
        "invalid-statement" => Some("a call as a statement"),
        "outside-function" => Some("`return` outside a function"),
        "integer-out-of-range" | "invalid-number" => Some("the form of a number"),
        "unexpected-token"
            if tree.text[..error.primary.start.offset].trim_end().ends_with("else") =>
        {
            Some("`else if`")
        }
        "unknown-name" | "wrong-kind-of-name"
            if tree.enclosing(node, Kind::Function).is_some()
                && namesakes(&*node.name).any(|it| scope(tree, it).id == 0) =>
        {
            Some("a top-level variable in a function")
        }
        "duplicate-definition"
            if node.kind == Kind::Variable
                && namesakes(&*node.name).any(|it| it.kind == Kind::Parameter) =>
        {
            Some("declaring a parameter again")
        }
        "mismatched-types" | "invalid-operands" | "invalid-argument"
            if has(Sort::Int)
                && has(Sort::Colour)
                && (node.sort != Sort::Float && node.sort != Sort::Bool
                    || node.kind == Kind::Binary) =>
        {
            Some("ints as colours")
        }
        _ => None,
    }
}

fn of_fault(_: &Tree, _: &Failure) -> Option<&'static str> {
    Some("a run-time fault")
}
