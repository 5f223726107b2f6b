//! How the parts of a program relate: classes to their ancestors, calls to what they may run, and
//! variables to the values they have been given.

use std::collections::HashSet;
use std::iter::successors;

use quern_driver::syntax::{Kind, Node, Role, Sort, Tree};

pub fn class_named<'a>(tree: &'a Tree, name: &str) -> Option<&'a Node> {
    tree.children(&tree[0]).find(|item| item.kind == Kind::Class && item.name == name)
}

/// A class and those above it that the program defines.
pub fn lineage<'a>(tree: &'a Tree, name: &str) -> impl Iterator<Item = &'a Node> + use<'a> {
    // An invalid program may have a cycle.
    successors(class_named(tree, name), |class| class_named(tree, &class.ty))
        .take(tree[0].children.len())
}

pub fn is_proper_subclass(tree: &Tree, class: &str, ancestor: &str) -> bool {
    lineage(tree, class).any(|it| it.ty == ancestor)
}

pub fn stands_above_parent(tree: &Tree, class: &Node) -> bool {
    class_named(tree, &class.ty).is_some_and(|parent| parent.range.start > class.range.start)
}

pub fn is_constructor(tree: &Tree, node: &Node) -> bool {
    node.kind == Kind::Function && tree.parent(node).name == node.name
}

pub fn is_main(node: &Node) -> bool {
    node.kind == Kind::Function && node.parent == 0 && node.name == "main"
}

/// Whether it is `&&` or `||`, however the language spells them.
pub fn is_logic(node: &Node) -> bool {
    matches!(&*node.name, "&&" | "||")
}

/// What holds a variable: the program, a class, a function, a block or a loop.
pub fn scope<'a>(tree: &'a Tree, definition: &'a Node) -> &'a Node {
    let parent = tree.parent(definition);
    if parent.kind == Kind::Declaration { tree.parent(parent) } else { parent }
}

/// The variable of the same name that a local or a parameter hides.
pub fn shadowed<'a>(tree: &'a Tree, variable: &'a Node) -> Option<&'a Node> {
    tree.nodes.iter().filter(|it| it.is_variable() && it.name == variable.name).find(|&outer| {
        let holder = scope(tree, outer);
        outer.range.start < variable.range.start
            && holder.kind != Kind::Class
            && holder.id != scope(tree, variable).id
            && holder.contains(variable)
    })
}

pub fn without_brackets<'a>(tree: &'a Tree, mut node: &'a Node) -> &'a Node {
    while node.kind == Kind::Brackets {
        node = &tree[node.children[0]];
    }
    node
}

/// The methods of subclasses that a call may reach in place of the one that it names.
pub fn overrides<'a>(tree: &'a Tree, call: &'a Node) -> impl Iterator<Item = &'a Node> {
    let receiver = tree.child(call, Role::Receiver).filter(|it| it.kind != Kind::Super);
    receiver.into_iter().flat_map(move |receiver| {
        let classes = tree.children(&tree[0]).filter(|it| it.kind == Kind::Class);
        classes
            .filter(|class| is_proper_subclass(tree, &class.name, &receiver.ty))
            .flat_map(|class| tree.children(class))
            .filter(|member| member.name == call.name)
    })
}

/// The functions, and the declarations of fields, that running a node may lead to.
pub fn callees<'a>(tree: &'a Tree, node: &'a Node) -> Vec<&'a Node> {
    let (mut found, mut seen, mut waiting) = (Vec::new(), HashSet::new(), vec![node]);
    while let Some(next) = waiting.pop() {
        for call in tree.subtree(next).filter(|it| it.is_call()) {
            let mut direct: Vec<_> = overrides(tree, call).chain(tree.definition(call)).collect();
            if call.kind == Kind::New {
                let members = lineage(tree, &call.name).flat_map(|class| tree.children(class));
                direct.extend(
                    members.filter(|it| it.kind == Kind::Declaration || is_constructor(tree, it)),
                );
            }
            direct.retain(|it| seen.insert(it.id));
            waiting.extend(&direct);
            found.extend(direct);
        }
    }
    found
}

/// Every node that running this one may run.
pub fn reach<'a>(tree: &'a Tree, node: &'a Node) -> impl Iterator<Item = &'a Node> {
    callees(tree, node).into_iter().chain([node]).flat_map(|it| tree.subtree(it))
}

/// Whether it calls a built-in that prints, draws or waits. These are the ones without a result.
pub fn is_output(node: &Node) -> bool {
    node.kind == Kind::Call && node.definition.is_none() && node.sort == Sort::Void
}

/// The local variables, arrays apart, that may be read before they are given a value.
pub fn read_unassigned(tree: &Tree) -> Vec<&Node> {
    let mut flow = Flow { tree, unassigned: HashSet::new(), found: Vec::new() };
    tree.of_kind(Kind::Function).for_each(|function| flow.visit(function, 0));
    flow.found
}

/// Deeper code is not followed, and all the locals in it count as unassigned.
const MAX_DEPTH: usize = 400;

struct Flow<'a> {
    tree: &'a Tree,
    /// The variables that have no value on some path to here.
    unassigned: HashSet<usize>,
    found: Vec<&'a Node>,
}

impl<'a> Flow<'a> {
    fn visit(&mut self, node: &'a Node, depth: usize) {
        let tree = self.tree;
        let visit =
            |flow: &mut Self, role| tree.all(node, role).for_each(|it| flow.visit(it, depth + 1));
        match node.kind {
            _ if depth > MAX_DEPTH => {
                let used = tree.subtree(node).filter_map(|it| tree.definition(it));
                self.found.extend(used.filter(|it| it.kind == Kind::Variable));
            }
            Kind::Variable if node.sort != Sort::Array => {
                self.unassigned.insert(node.id);
                visit(self, Role::Value);
                if !node.children.is_empty() {
                    self.unassigned.remove(&node.id);
                }
            }
            Kind::Name => self
                .found
                .extend(tree.definition(node).filter(|it| self.unassigned.contains(&it.id))),
            Kind::Assignment => {
                let target = without_brackets(tree, &tree[node.children[0]]);
                if target.kind != Kind::Name {
                    visit(self, Role::Target);
                }
                visit(self, Role::Value);
                target.definition.inspect(|it| _ = self.unassigned.remove(it));
            }
            Kind::If => {
                visit(self, Role::Condition);
                let before = self.unassigned.clone();
                visit(self, Role::Body);
                let after_body = std::mem::replace(&mut self.unassigned, before);
                visit(self, Role::Else);
                self.unassigned.extend(after_body);
            }
            Kind::While | Kind::For => {
                visit(self, Role::Start);
                visit(self, Role::Condition);
                let before = self.unassigned.clone();
                for role in [Role::Body, Role::Step] {
                    visit(self, role);
                    self.unassigned.clone_from(&before);
                }
            }
            Kind::Binary if is_logic(node) => {
                self.visit(&tree[node.children[0]], depth + 1);
                let before = self.unassigned.clone();
                self.visit(&tree[node.children[1]], depth + 1);
                self.unassigned = before;
            }
            Kind::Return | Kind::Break | Kind::Continue => {
                visit(self, Role::Value);
                self.unassigned.clear();
            }
            _ => tree.children(node).for_each(|child| self.visit(child, depth + 1)),
        }
    }
}
