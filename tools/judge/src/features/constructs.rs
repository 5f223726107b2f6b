//! The features that a program's tree shows.

use quern_driver::syntax::{Kind, Node, Role, Sort, Tree};

use super::Features;
use super::relations::{
    callees, is_constructor, is_main, is_output, is_proper_subclass, lineage, overrides,
    read_unassigned, scope, shadowed, stands_above_parent, without_brackets,
};

/// The features that come from leaving something out. Shrinking could bring them in, and so slip
/// to another bug.
pub fn omissions(tree: &Tree) -> Features {
    let mut found = Features::new();
    for function in tree.of_kind(Kind::Function).filter(|it| !is_main(it)) {
        let Some(body) = tree.child(function, Role::Body) else { continue };
        let returns = tree.subtree(body).any(|it| it.kind == Kind::Return);
        found.extend(body.children.is_empty().then(|| "empty function".into()));
        found.extend(
            (function.sort != Sort::Void && !returns).then(|| "result left to its default".into()),
        );
    }
    let unassigned = read_unassigned(tree).into_iter();
    found.extend(unassigned.map(|it| format!("{} variable read without a value", sort(it))));
    found
}

pub(super) fn features(tree: &Tree) -> Features {
    let mut survey = Survey { tree, found: omissions(tree) };
    for node in &tree.nodes[1..] {
        survey.node(node);
    }
    survey.found
}

fn sort(node: &Node) -> String {
    format!("{:?}", node.sort).to_lowercase()
}

/// What a node is, with the types that choose the code for it.
pub(super) fn noun(tree: &Tree, node: &Node) -> String {
    let operand = |index: usize| &tree[node.children[index]];
    let name = &node.name;
    match node.kind {
        Kind::Binary if operand(0).sort != operand(1).sort => format!("`{name}` on mixed types"),
        Kind::Binary => format!("`{name}` on {}s", sort(operand(0))),
        Kind::Unary => format!("unary `{name}` on {}s", sort(operand(0))),
        Kind::Cast if is_proper_subclass(tree, &node.ty, &operand(0).ty) => "downcast".into(),
        Kind::Cast => format!("cast from {} to {}", sort(operand(0)), sort(node)),
        Kind::Literal => format!("{} literal", sort(node)),
        // Nearly every program prints, and what it prints is seldom the cause.
        Kind::Call if is_printing(node) => "printing".into(),
        Kind::Call | Kind::MethodCall if is_builtin(node) => format!("call of {name}"),
        Kind::Assignment => format!("assignment to {}", family(tree, operand(0))),
        _ => family(tree, node).into(),
    }
}

fn is_builtin(call: &Node) -> bool {
    call.definition.is_none() && call.sort != Sort::Unknown && call.kind != Kind::New
}

fn is_printing(node: &Node) -> bool {
    is_output(node) && (node.name.contains("print") || node.name.starts_with("put"))
}

/// What a node is, whatever its types.
fn family(tree: &Tree, node: &Node) -> &'static str {
    match node.kind {
        Kind::Program => "program",
        Kind::Class => "class",
        Kind::Function if is_main(node) => "main",
        Kind::Function if is_constructor(tree, node) => "constructor",
        Kind::Function if node.parent != 0 => "method",
        Kind::Function => "function",
        Kind::Parameter => "parameter",
        Kind::Variable if scope(tree, node).kind == Kind::Class => "field",
        Kind::Declaration | Kind::Variable | Kind::Name => "variable",
        Kind::Block => "block",
        Kind::If => "if",
        Kind::While => "while",
        Kind::For => "for",
        Kind::Break => "break",
        Kind::Continue => "continue",
        Kind::Return => "return",
        Kind::ExpressionStatement => "statement",
        Kind::Literal => "literal",
        Kind::This => "`this`",
        Kind::Super => "`super`",
        Kind::Brackets => "brackets",
        Kind::Unary | Kind::Binary => match &*node.name {
            "+" | "-" | "*" | "/" | "%" => "arithmetic",
            "!" | "&&" | "||" => "logic",
            _ => "comparison",
        },
        Kind::Assignment => "assignment",
        Kind::Cast => "cast",
        Kind::Field => "field",
        Kind::Index => "array element",
        Kind::List => "list of elements",
        Kind::Call | Kind::MethodCall if is_builtin(node) => "built-in call",
        Kind::Call => "call",
        Kind::MethodCall => "method call",
        Kind::New => "`new`",
        Kind::Broken => "text that does not parse",
    }
}

/// Where an expression stands.
pub(super) fn place(tree: &Tree, node: &Node) -> Option<String> {
    let parent = tree.parent(node);
    Some(match node.role {
        Role::Argument if is_printing(parent) => "printed value".into(),
        Role::Argument if is_builtin(parent) => format!("argument of {}", parent.name),
        Role::Argument => "argument".into(),
        Role::Condition => "condition".into(),
        Role::Value if parent.kind == Kind::Return => "result".into(),
        Role::Value if parent.kind == Kind::Variable => "initialiser".into(),
        Role::Value => "assigned value".into(),
        Role::Operand => "operand".into(),
        Role::Subscript => "index".into(),
        Role::Element => "element".into(),
        Role::Receiver => "receiver".into(),
        _ => return None,
    })
}

struct Survey<'a> {
    tree: &'a Tree,
    found: Features,
}

impl<'a> Survey<'a> {
    fn add(&mut self, phrase: impl Into<String>) {
        self.found.insert(phrase.into());
    }

    fn add_if(&mut self, is_used: bool, phrase: &str) {
        self.found.extend(is_used.then(|| phrase.into()));
    }

    /// A count has the phrases of all smaller counts too.
    fn count(&mut self, count: usize, steps: &[usize], what: &str) {
        let reached = steps.iter().filter(|&&step| count >= step);
        self.found.extend(reached.map(|step| format!("{step} or more {what}")));
    }

    fn node(&mut self, node: &'a Node) {
        let tree = self.tree;
        // These are in nearly every program, or come and go as a program is shrunk.
        let is_plain = matches!(node.kind, Kind::Block | Kind::ExpressionStatement | Kind::Literal);
        if !is_plain && !is_main(node) && !is_printing(node) {
            self.add(noun(tree, node));
        }
        match node.kind {
            Kind::Class => self.class(node),
            Kind::Function => self.function(node),
            Kind::Declaration => self.add_if(node.children.len() > 1, "several declarators"),
            Kind::Variable | Kind::Parameter => self.variable(node),
            _ if node.is_expression() => self.expression(node),
            _ => self.statement(node),
        }
    }

    fn class(&mut self, class: &Node) {
        self.count(lineage(self.tree, &class.name).count(), &[2, 3, 4], "levels of classes");
        self.add_if(stands_above_parent(self.tree, class), "parent defined later");
    }

    fn function(&mut self, function: &'a Node) {
        let (tree, holder) = (self.tree, self.tree.parent(function));
        let is_namesake = |it: &Node| it.name == function.name && it.id != function.id;
        self.add_if(tree.children(holder).any(is_namesake), "overloading");
        let mut inherited = lineage(tree, &holder.ty).flat_map(|class| tree.children(class));
        self.add_if(inherited.any(is_namesake), "override");
        let is_builtin = matches!(&*function.name, "toString" | "getClass");
        self.add_if(holder.kind == Kind::Class && is_builtin, "override of a built-in method");
        self.add_if(callees(tree, function).iter().any(|it| it.id == function.id), "recursion");
        self.add_if(function.sort == Sort::Array, "array as result");
        self.count(tree.all(function, Role::Parameter).count(), &[2, 5, 9], "parameters");
        let locals = tree.subtree(function).filter(|it| it.kind == Kind::Variable);
        self.count(locals.count(), &[5, 9, 130], "locals");
    }

    fn variable(&mut self, variable: &'a Node) {
        let tree = self.tree;
        if variable.sort != Sort::Int {
            self.add(format!("{} {}", sort(variable), family(tree, variable)));
        }
        let holder = scope(tree, variable);
        self.add_if(holder.id == 0, "variable outside any function");
        self.add_if(!variable.children.is_empty(), "initialiser");
        self.add_if(
            holder.kind == Kind::Class && !variable.children.is_empty(),
            "field with an initialiser",
        );
        self.add_if(shadowed(tree, variable).is_some(), "shadowing");
        let is_inner = holder.kind == Kind::Block && tree.parent(holder).kind != Kind::Function;
        self.add_if(is_inner, "variable in an inner block");
    }

    fn statement(&mut self, node: &'a Node) {
        let (tree, name) = (self.tree, family(self.tree, node));
        if node.kind == Kind::Block {
            self.add_if(node.role == Role::Member, "block that stands alone");
            return self.add_if(tree.source(node) == ";", "empty statement");
        }
        self.add_if(node.role == Role::Body, "body without braces");
        self.add_if(node.role == Role::Else && node.kind == Kind::If, "else if");
        let loops = tree.ancestors(node).filter(|it| it.is_loop()).count();
        match node.kind {
            Kind::Return => {
                let blocks = tree.ancestors(node).filter(|it| it.kind == Kind::Block);
                self.add_if(blocks.count() > 1, "return within a block");
                self.add_if(tree.ancestors(node).any(is_main), "return in main");
                self.add_if(node.children.is_empty(), "return without a value");
            }
            Kind::Break | Kind::Continue if loops > 1 => {
                self.add(format!("{name} in nested loops"))
            }
            Kind::If | Kind::While | Kind::For => {
                let class = |it: &Node| if it.is_loop() { "loop" } else { "if" };
                for outer in tree.ancestors(node).filter(|it| it.is_loop() || it.kind == Kind::If) {
                    self.add(format!("{} within {}", class(node), class(outer)));
                }
                let lacks = |kind, role| node.kind == kind && tree.child(node, role).is_none();
                let has_else =
                    tree.child(node, Role::Else).is_some_and(|it| !it.children.is_empty());
                self.add_if(has_else, "else");
                self.add_if(lacks(Kind::For, Role::Start), "for without a start");
                self.add_if(lacks(Kind::For, Role::Condition), "for without a condition");
                self.add_if(lacks(Kind::For, Role::Step), "for without a step");
            }
            _ => {}
        }
    }

    fn expression(&mut self, node: &'a Node) {
        let (tree, parent) = (self.tree, self.tree.parent(node));
        let inner = without_brackets(tree, node);
        if let Some(place) = place(tree, node).filter(|_| parent.kind != Kind::Brackets) {
            let is_argument = node.role == Role::Argument && !is_printing(parent);
            let is_telling = match inner.kind {
                Kind::Literal => false,
                Kind::Name => is_argument && is_builtin(parent),
                Kind::Assignment => true,
                _ => {
                    is_argument
                        || node.role == Role::Subscript
                        || inner.is_call() && node.role == Role::Operand
                }
            };
            if is_telling && !is_negative(tree, inner) {
                self.add(format!("{} as {place}", family(tree, inner)));
            }
            if is_argument && is_negative(tree, inner) {
                self.add(format!("negative {place}"));
            }
            if node.role == Role::Condition && node.sort == Sort::Object {
                self.add("object as condition");
            }
            if let Some(wanted) = self.destination(node).filter(|it| it.ty != node.ty) {
                match (node.sort, wanted.sort) {
                    (Sort::Object, Sort::Object) => self.add(format!("subclass as {place}")),
                    (Sort::Int, Sort::Float | Sort::Array) if wanted.ty.starts_with("float") => {
                        self.add(format!("int converted to float as {place}"));
                    }
                    _ => {}
                }
            }
        }
        if node.role == Role::Argument
            && is_printing(parent)
            && !matches!(node.sort, Sort::Int | Sort::String)
        {
            self.add(format!("printing of {}s", sort(node)));
        }
        if node.kind == Kind::Binary {
            self.add(format!("`{}`", node.name));
        }
        // Generators often have one way to branch on a truth value and another to compute it.
        if node.role != Role::Condition && matches!(family(tree, node), "comparison" | "logic") {
            self.add(format!("{} as a value", family(tree, node)));
        }
        let depth = tree.ancestors(node).take(40).filter(|it| it.kind == Kind::Binary).count();
        self.count(depth, &[4, 8, 16], "levels of operators");
        match node.kind {
            Kind::Literal if is_negative(tree, node) => {
                self.add(format!("unary `-` on {}s", sort(node)))
            }
            Kind::Brackets => self.add_if(inner.kind == Kind::Name, "brackets round a name"),
            Kind::Binary | Kind::Unary if matches!(parent.kind, Kind::Binary | Kind::Unary) => {
                self.add(format!("`{}` under `{}` without brackets", node.name, parent.name));
            }
            Kind::Field | Kind::MethodCall => {
                let owner = tree.definition(node).and_then(|it| tree.enclosing(it, Kind::Class));
                let receiver = &tree[node.children[0]];
                if owner.is_some_and(|it| it.name != receiver.ty) {
                    self.add(format!("inherited {}", family(tree, node)));
                }
            }
            _ => {}
        }
        if node.is_call() {
            self.call(node);
        }
    }

    fn call(&mut self, call: &'a Node) {
        let tree = self.tree;
        let arguments = tree.all(call, Role::Argument).count();
        self.add_if(is_printing(call) && arguments > 1, "printing of several values");
        self.add_if(call.role == Role::Effect && !matches!(call.sort, Sort::Void), "unused result");
        self.add_if(overrides(tree, call).next().is_some(), "virtual call");
        if let Some(callee) = tree.definition(call) {
            self.count(arguments, &[2], "arguments");
            self.add_if(callee.range.start > call.range.start, "forward call");
        }
    }

    /// The variable, parameter or function whose type a value must take.
    fn destination(&self, value: &'a Node) -> Option<&'a Node> {
        let (tree, parent) = (self.tree, self.tree.parent(value));
        match (value.role, parent.kind) {
            (Role::Value, Kind::Return) => tree.enclosing(value, Kind::Function),
            (Role::Value, Kind::Assignment) => tree.child(parent, Role::Target),
            (Role::Value, _) => Some(parent),
            (Role::Element, _) => Some(tree.parent(parent)),
            (Role::Argument, _) => {
                let position = tree.all(parent, Role::Argument).position(|it| it.id == value.id)?;
                tree.all(tree.definition(parent)?, Role::Parameter).nth(position)
            }
            _ => None,
        }
    }
}

/// `-1`, or `0 - 1` where there is no unary minus.
fn is_negative(tree: &Tree, node: &Node) -> bool {
    node.kind == Kind::Literal && tree.source(node).starts_with('-')
        || node.name == "-"
            && (node.kind == Kind::Unary || tree.source(&tree[node.children[0]]) == "0")
}
