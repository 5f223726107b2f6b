//! What VYPlanguage's specification leaves open.

use quern_driver::syntax::{Kind, Node, Role, Sort, TokenKind, Tree};
use quern_driver::{Diagnostic, Extension, Failure};

use super::trap::Trap;
use super::{Corners, Course};
use crate::case::Subject;
use crate::features::relations::{
    is_constructor, is_logic, is_output, is_proper_subclass, overrides, reach, scope, shadowed,
    stands_above_parent,
};

pub(super) const COURSE: Course = Course { of_form, of_meaning, of_error, of_fault, traps: TRAPS };

const OVERFLOW: &str = "integers beyond 64 bits";
const NON_ASCII: &str = "non-ASCII text";
const SHARED_NAME: &str = "a name shared by classes, functions or members";
const PRINT_ORDER: &str = "whether `print` evaluates all its arguments first";
const STOPS_EARLY: &str = "whether `&&` and `||` stop early";
const STATUS: &str = "which status the mistake gets";
const BUILT_INS: [&str; 7] =
    ["print", "readInt", "readString", "readFloat", "length", "subStr", "Object"];

const TRAPS: &[Trap] = &[
    Trap {
        operator: "+",
        operands: Sort::Int,
        function: "int NAME(int a, int b) { return (a + b) / ((a + b < a) == (b < 0)); }",
        corner: OVERFLOW,
        is_for_constants: false,
    },
    Trap {
        operator: "-",
        operands: Sort::Int,
        function: "int NAME(int a, int b) { return (a - b) / ((a - b > a) == (b < 0)); }",
        corner: OVERFLOW,
        is_for_constants: false,
    },
    Trap {
        operator: "*",
        operands: Sort::Int,
        function: "int NAME(int a, int b) { if (a) { return a * b / (a * b / a == b); } else { return 0; } }",
        corner: OVERFLOW,
        is_for_constants: false,
    },
    Trap {
        operator: "/",
        operands: Sort::Int,
        function: "int NAME(int a, int b) { return a / b / (a / b * b == a || (a < 0) == (b < 0)); }",
        corner: "how a negative quotient is rounded",
        is_for_constants: true,
    },
    Trap {
        operator: "/",
        operands: Sort::Float,
        function: "float NAME(float a, float b) { return a / b * (float)(1 / (b != 0.0)); }",
        corner: "dividing a float by zero",
        is_for_constants: false,
    },
    Trap {
        operator: "",
        operands: Sort::Object,
        function: "Object NAME(Object o) { o.getClass(); return o; }",
        corner: "a cast of null",
        is_for_constants: false,
    },
];

fn of_form(tree: &Tree, corners: &mut Corners) {
    corners.add_if(!tree.text.is_ascii(), NON_ASCII);
    for literal in tree.words(TokenKind::Text) {
        let codes = literal
            .split("\\x")
            .skip(1)
            .filter_map(|it| u32::from_str_radix(it.get(..6)?, 16).ok());
        let codes: Vec<u32> = codes.collect();
        corners.add_if(codes.iter().any(|&code| code > 127), NON_ASCII);
        let has_mark =
            literal.contains(['#', ';']) || codes.iter().any(|code| matches!(code, 0x23 | 0x3B));
        corners.add_if(has_mark, "`#` or `;` in a string");
        corners.add_if(literal.len() > 1000, "a very long string literal");
    }
    for number in tree.words(TokenKind::Number) {
        corners.add_if(number == "9223372036854775808", OVERFLOW);
        corners.add_if(number.contains(['f', 'F', 'x', 'X']), "a rare form of float literal");
    }
    corners.add_if(
        tree.warnings.iter().any(|it| it.code == "field-used-above-definition"),
        "a field used above its definition",
    );
    for node in &tree.nodes {
        let operand = |index: usize| &tree[node.children[index]];
        match node.kind {
            Kind::Field | Kind::MethodCall => {
                let receiver = operand(0).kind;
                corners.add_if(
                    !matches!(receiver, Kind::Name | Kind::This | Kind::Super),
                    "`.` after a cast, a call, `new` or another `.`",
                );
                corners
                    .add_if(receiver == Kind::Super && node.kind == Kind::Field, "`super.field`");
                corners.add_if(
                    tree.definition(node).is_some_and(|it| is_constructor(tree, it)),
                    "a constructor called as a method",
                );
            }
            Kind::Cast => {
                let (from, to) = (&operand(0).ty, &node.ty);
                let are_related =
                    is_proper_subclass(tree, from, to) || is_proper_subclass(tree, to, from);
                let are_objects = node.sort == Sort::Object && operand(0).sort == Sort::Object;
                corners.add_if(
                    from == to || are_objects && !are_related,
                    "a cast to the same type or an unrelated class",
                );
                let sorts = [operand(0).sort, node.sort];
                corners.add_if(sorts.contains(&Sort::Float), "a cast to or from float");
            }
            Kind::Binary => {
                let objects = tree.children(node).filter(|it| it.sort == Sort::Object).count();
                let differ = operand(0).ty != operand(1).ty;
                corners.add_if(
                    objects > 0 && differ && matches!(&*node.name, "==" | "!="),
                    "`==` on an object and another type",
                );
            }
            Kind::Unary => corners.add_if(operand(0).sort == Sort::Object, "`!` on an object"),
            Kind::Block => corners.add_if(node.role == Role::Member, "a block that stands alone"),
            Kind::For => {
                let is_plain = node.children.len() == 4 && operand(0).kind != Kind::Declaration;
                corners.add_if(!is_plain, "a `for` with a definition or an empty part");
            }
            Kind::If => {
                let may_dangle = node.role == Role::Body && tree.child(node, Role::Else).is_some();
                corners
                    .add_if(may_dangle && tree.parent(node).kind == Kind::If, "a dangling `else`");
            }
            _ if node.is_definition() => definition(tree, node, corners),
            _ => {}
        }
    }
}

fn definition(tree: &Tree, node: &Node, corners: &mut Corners) {
    let is_global = |it: &Node| it.parent == 0;
    let is_member = |it: &Node| scope(tree, it).kind == Kind::Class;
    let clashes = |other: &Node| {
        let across = (other.kind != node.kind || is_member(node)) && is_global(other);
        let within = is_member(node) && is_member(other) && node.kind != other.kind;
        other.is_definition() && other.name == node.name && (across || within)
    };
    let is_shared = BUILT_INS.contains(&&*node.name) && !is_global(node)
        || !is_constructor(tree, node) && tree.nodes.iter().any(clashes);
    // The specification forbids this for a local variable.
    let is_local = node.kind == Kind::Variable && !is_member(node);
    corners.add_if(is_shared && !is_local, SHARED_NAME);
    if node.kind == Kind::Class {
        corners.add_if(stands_above_parent(tree, node), "a parent defined later");
    }
    if let Some(outer) = shadowed(tree, node) {
        let uses_outer = tree.subtree(node).any(|it| it.definition == Some(outer.id));
        corners.add_if(uses_outer, "an initialiser that names its own variable");
        corners.add_if(scope(tree, outer).kind == Kind::For, "declaring a loop's variable again");
    }
}

fn of_meaning(tree: &Tree, input: &str, subject: &Subject, corners: &mut Corners) {
    corners.add_if(!input.is_ascii(), NON_ASCII);
    for node in &tree.nodes {
        let is_number =
            node.kind == Kind::MethodCall && node.name == "toString" && node.definition.is_none();
        corners.add_if(is_number, "the number that `toString` gives");
        if is_output(node) {
            let mut later = tree.children(node).skip(1).flat_map(|it| reach(tree, it));
            corners.add_if(later.any(is_output), PRINT_ORDER);
        }
        if node.kind == Kind::Binary {
            corners.add(evaluation(tree, node, subject.extensions.contains(&Extension::ShortEval)));
        }
        let class = tree.parent(node);
        if is_constructor(tree, node) || node.kind == Kind::Declaration && class.kind == Kind::Class
        {
            let is_extended = tree.of_kind(Kind::Class).any(|it| it.ty == class.name);
            let is_virtual = |call: &Node| {
                call.kind == Kind::MethodCall
                    && (call.name == "getClass" || overrides(tree, call).next().is_some())
            };
            corners.add_if(
                is_extended && reach(tree, node).any(is_virtual),
                "a virtual call in a constructor",
            );
        }
        if node.is_call() && tree.definition(node).is_some_and(|it| needs_ranking(tree, node, it)) {
            corners.add(Some("the choice among overloads that take objects"));
        }
    }
}

/// Arguments are evaluated from left to right, but nothing is said of operands.
fn evaluation(tree: &Tree, operation: &Node, stops_early: bool) -> Option<&'static str> {
    let is_effect = |it: &Node| {
        is_output(it)
            || it.kind == Kind::Call && it.definition.is_none() && it.name.starts_with("read")
            || it.kind == Kind::Field && it.role == Role::Target
    };
    let [left, right] = [0, 1].map(|index| &tree[operation.children[index]]);
    let acts = |operand| reach(tree, operand).any(is_effect);
    let notices = |operand| reach(tree, operand).any(|it| is_effect(it) || it.kind == Kind::Field);
    if !is_logic(operation) {
        let clash = acts(left) && notices(right) || acts(right) && notices(left);
        return clash.then_some("the order of operands");
    }
    let mut chain = [operation].into_iter().chain(tree.ancestors(operation));
    let whole = chain.find(|&it| {
        let parent = tree.parent(it);
        !is_logic(parent) && parent.kind != Kind::Brackets && parent.name != "!"
    });
    let is_decided = stops_early && whole.is_some_and(|it| it.role == Role::Condition);
    let may_fail = || reach(tree, right).any(|it| it.name == "/" || it.role == Role::Receiver);
    (!is_decided && (acts(right) || stops_early && may_fail())).then_some(STOPS_EARLY)
}

/// Whether an argument is of a subclass, and another overload has as many parameters.
fn needs_ranking(tree: &Tree, call: &Node, callee: &Node) -> bool {
    let types = |node, role| tree.all(node, role).map(|it| &it.ty).collect::<Vec<_>>();
    let chosen = types(callee, Role::Parameter);
    let rivals = tree.of_kind(Kind::Function).filter(|it| it.name == callee.name);
    types(call, Role::Argument) != chosen
        && rivals
            .map(|it| types(it, Role::Parameter))
            .any(|it| it != chosen && it.len() == chosen.len())
}

fn of_error(tree: &Tree, error: &Diagnostic) -> Option<&'static str> {
    let node = tree.culprit(error);
    let has_float = tree.subtree(tree.parent(node)).any(|it| it.sort == Sort::Float);
    match error.code {
        "invalid-number"
        | "invalid-escape"
        | "unclosed-comment"
        | "unclosed-string"
        | "wrong-argument-count"
        | "not-an-object"
        | "outside-class"
        | "void-variable"
        | "integer-out-of-range"
        | "no-matching-overload"
        | "ambiguous-call"
        | "outside-loop"
        | "wrong-kind-of-name"
        | "invalid-statement"
        | "not-a-value" => Some(STATUS),
        "unexpected-token" if tree.token_from(error.primary.start.offset) == "void" => Some(STATUS),
        "unexpected-token" if node.kind == Kind::Block && tree.source(node) == ";" => {
            Some("an empty statement")
        }
        "missing-main" if tree[0].children.is_empty() => Some(STATUS),
        "invalid-return" if node.kind == Kind::Return => {
            Some("`return` without the result that is due")
        }
        "invalid-constructor" => Some("a misdeclared constructor"),
        "extension-off" => Some("an extension that the compiler may have"),
        "mismatched-types" | "invalid-operands" | "invalid-argument" | "invalid-return"
        | "invalid-condition" | "invalid-cast"
            if has_float =>
        {
            Some("conversions of floats")
        }
        _ => None,
    }
}

fn of_fault(tree: &Tree, failure: &Failure) -> Option<&'static str> {
    let prints = tree.nodes.iter().filter(|it| is_output(it));
    let mut later_arguments = prints.flat_map(|print| tree.children(print).skip(1));
    let is_running =
        |it: &Node| failure.calls().iter().any(|call| it.range.contains(&call.position.offset));
    match failure.diagnostic().code {
        "null-reference" => Some("when null is noticed"),
        "stack-overflow" | "out-of-memory" => Some("the limits of the machine"),
        _ if tree.nodes.iter().any(|it| is_logic(it) && is_running(&tree[it.children[1]])) => {
            Some(STOPS_EARLY)
        }
        _ => later_arguments.any(is_running).then_some(PRINT_ORDER),
    }
}
