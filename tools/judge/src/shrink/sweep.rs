//! Finds the definitions that nothing uses, so that they go with the edit that freed them.

use std::collections::HashSet;

use quern_driver::syntax::{Kind, Node, Tree};

use super::rewrite::{Change, list_removals, removal};
use crate::features::relations::{class_named, is_constructor, is_main};

/// Names for the unused definitions that stay the same while the text around them changes.
pub fn unused_names(tree: &Tree) -> HashSet<String> {
    let is_used = usage(tree, &HashSet::new());
    tree.nodes
        .iter()
        .filter(|it| is_removable(it) && !is_used[it.id])
        .map(|it| path(tree, it))
        .collect()
}

/// Removes the unused definitions, except for the `spared` ones and what they use.
pub fn removals(tree: &Tree, spared: &HashSet<String>) -> Vec<Change> {
    let is_used = usage(tree, spared);
    let mut changes = Vec::new();
    for node in &tree.nodes {
        match node.kind {
            Kind::Class | Kind::Function if !is_used[node.id] => changes.push(removal(node)),
            Kind::Declaration if node.children.iter().all(|&it| !is_used[it]) => {
                changes.push(removal(node))
            }
            Kind::Declaration => {
                let variables: Vec<_> = tree.children(node).collect();
                changes.extend(list_removals(&variables, |index| !is_used[variables[index].id]));
            }
            _ => {}
        }
    }
    changes
}

fn is_removable(node: &Node) -> bool {
    matches!(node.kind, Kind::Class | Kind::Function | Kind::Variable)
}

fn path(tree: &Tree, node: &Node) -> String {
    let names = [node].into_iter().chain(tree.ancestors(node)).map(|it| &*it.name);
    names.filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" ")
}

/// For each node, whether the program's start or its mistake leads to it.
fn usage(tree: &Tree, spared: &HashSet<String>) -> Vec<bool> {
    let is_root = |it: &&Node| {
        it.id == 0 || is_main(it) || is_removable(it) && spared.contains(&path(tree, it))
    };
    let mut waiting: Vec<&Node> = tree.nodes.iter().filter(is_root).collect();
    for error in &tree.errors {
        let culprit = tree.culprit(error);
        waiting.extend(tree.ancestors(culprit).chain([culprit]));
        let is_namesake = |it: &&Node| it.is_definition() && it.name == culprit.name;
        waiting.extend(tree.nodes.iter().filter(is_namesake));
    }
    let (mut is_used, mut methods) = (vec![false; tree.nodes.len()], HashSet::new());
    while !waiting.is_empty() {
        while let Some(node) = waiting.pop() {
            if std::mem::replace(&mut is_used[node.id], true) {
                continue;
            }
            waiting.extend(
                tree.children(node).filter(|it| !is_removable(it) || is_constructor(tree, it)),
            );
            waiting.extend(tree.definition(node).into_iter().chain(class_named(tree, &node.ty)));
            waiting.push(tree.parent(node));
            methods.extend((node.kind == Kind::MethodCall).then_some(&node.name));
        }
        // A call may reach any override in a class that is used.
        waiting.extend(tree.of_kind(Kind::Function).filter(|it| {
            !is_used[it.id] && it.parent != 0 && is_used[it.parent] && methods.contains(&it.name)
        }));
    }
    is_used
}
