//! The ways to make a program smaller. Many give an invalid program, which the caller weeds out.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use quern_driver::Language;
use quern_driver::syntax::{Kind, Node, Role, Sort, TokenKind, Tree};

use super::rewrite::{Change, indentation, list_removals, moved, removal};
use super::spelling::{literals, no_parameters, printing};
use super::sweep;
use crate::features::relations::{
    callees, class_named, is_main, is_output, overrides, without_brackets,
};

pub struct Edit {
    pub changes: Vec<Change>,
    /// About how many bytes it saves, lowered if it is unlikely to keep the failure.
    promise: usize,
}

impl Edit {
    /// Recognises the same edit after the text around it has changed.
    pub fn key(&self, tree: &Tree) -> u64 {
        let mut hasher = DefaultHasher::new();
        for (range, replacement) in &self.changes {
            let line_start = tree.text[..range.start].rfind('\n').unwrap_or(0);
            (tree.text[line_start..range.end].trim(), range.len(), replacement).hash(&mut hasher);
        }
        hasher.finish()
    }
}

/// The most promising first.
pub fn all(tree: &Tree, language: Language) -> Vec<Edit> {
    let mut editor = Editor { tree, language, callees: HashMap::new(), edits: Vec::new() };
    // Inner calls come first, as they are less likely to have calls among their arguments.
    for call in tree.nodes.iter().rev().filter(|it| it.is_call()) {
        let is_builtin = call.kind == Kind::Call && call.definition.is_none();
        let find = || if is_builtin { Vec::new() } else { callees(tree, call) };
        editor.callees.entry((&call.name, call.definition)).or_insert_with(find);
    }
    let comments = tree.tokens.iter().filter(|it| it.kind == TokenKind::Comment);
    editor.add(comments.map(|it| (it.range.clone(), String::new())).collect(), usize::MAX);
    editor.add(sweep::removals(tree, &HashSet::new()), usize::MAX);
    for node in tree.subtree(&tree[0]) {
        match node.kind {
            Kind::Program | Kind::Block => editor.members(node),
            Kind::Class => editor.class(node),
            Kind::Function => editor.parameters(node),
            Kind::Declaration | Kind::List => editor.list(&Vec::from_iter(tree.children(node))),
            Kind::Variable => editor.initialiser(node),
            _ if node.is_expression() => editor.expression(node),
            _ => {}
        }
        if node.role == Role::Member && !node.is_definition() && node.id != 0 {
            editor.statement(node);
        }
    }
    editor.edits.sort_by_key(|edit| Reverse(edit.promise));
    editor.edits
}

struct Editor<'a> {
    tree: &'a Tree,
    language: Language,
    /// What the calls with each name and definition may run.
    callees: HashMap<(&'a str, Option<usize>), Vec<&'a Node>>,
    edits: Vec<Edit>,
}

impl<'a> Editor<'a> {
    fn add(&mut self, changes: Vec<Change>, promise: usize) {
        if !changes.is_empty() {
            self.edits.push(Edit { changes, promise });
        }
    }

    fn replace(&mut self, node: &Node, text: String, promise: usize) {
        self.add(vec![(node.range.clone(), text)], promise);
    }

    /// The size of some nodes, with that of the functions that they call.
    fn weight(&self, nodes: &[&'a Node]) -> usize {
        let calls = nodes.iter().flat_map(|node| self.tree.subtree(node)).filter(|it| it.is_call());
        let called = calls.flat_map(|call| &self.callees[&(&*call.name, call.definition)]).copied();
        let ranges: HashSet<&Range<usize>> =
            called.chain(nodes.iter().copied()).map(|it| &it.range).collect();
        ranges.into_iter().map(Range::len).sum()
    }

    /// Removes all the members, each half of them, each quarter, and so on.
    fn members(&mut self, holder: &'a Node) {
        let tree = self.tree;
        // What is needed for the program to stay valid would spoil every chunk that held it.
        let is_needed = |it: &Node| {
            holder.kind != Kind::Class
                && (it.is_definition() || matches!(it.kind, Kind::Declaration | Kind::Return))
        };
        let (needed, free): (Vec<_>, Vec<_>) = tree.children(holder).partition(|it| is_needed(it));
        for member in needed.into_iter().filter(|it| !is_main(it) && !is_referred_to(tree, it)) {
            self.add(vec![removal(member)], member.range.len() / 4);
        }
        // The bug is more likely to need something of `main` than something of any other block.
        let is_start = holder.id == 0 || is_main(tree.parent(holder));
        let mut waiting = vec![&free[..]];
        while let Some(chunk) = waiting.pop() {
            let promise =
                if is_start && chunk.len() == free.len() { 0 } else { self.weight(chunk) };
            self.add(chunk.iter().map(|it| removal(it)).collect(), promise);
            if chunk.len() > 1 {
                waiting.extend(<[_; 2]>::from(chunk.split_at(chunk.len() / 2)));
            }
        }
    }

    fn class(&mut self, class: &'a Node) {
        for member in self.tree.children(class).filter(|it| it.kind == Kind::Function) {
            self.add(vec![removal(member)], member.range.len());
        }
        let Some(parent) = class_named(self.tree, &class.ty) else { return };
        self.add(vec![(class.name_range.clone(), parent.ty.clone())], parent.range.len());
        // Its parent takes its place everywhere.
        let mentions =
            self.tree.tokens.iter().filter(|it| self.tree.text[it.range.clone()] == class.name);
        let renamed = mentions.map(|it| (it.range.clone(), parent.name.clone()));
        self.add(renamed.chain([removal(class)]).collect(), class.range.len());
    }

    /// Removes the unused parameters, with their arguments and in every override.
    fn parameters(&mut self, function: &'a Node) {
        let tree = self.tree;
        let count = tree.all(function, Role::Parameter).count();
        let is_used =
            |parameter: &Node| tree.subtree(function).any(|it| it.definition == Some(parameter.id));
        let unused = tree.all(function, Role::Parameter).enumerate().filter(|(_, it)| !is_used(it));
        let unused: Vec<usize> = unused.map(|(index, _)| index).collect();
        for removed in [&unused[..]].into_iter().chain(unused.chunks(1)).filter(|it| !it.is_empty())
        {
            let mut changes = Vec::new();
            for node in tree.nodes.iter().filter(|it| it.name == function.name) {
                let role = if node.is_call() { Role::Argument } else { Role::Parameter };
                let list: Vec<_> = tree.all(node, role).collect();
                if list.len() != count {
                    continue;
                }
                if removed.len() == count {
                    let filler = if node.is_call() { "" } else { no_parameters(self.language) };
                    changes.push((list[0].range.start..list[count - 1].range.end, filler.into()));
                } else {
                    changes.extend(list_removals(&list, |index| removed.contains(&index)));
                }
            }
            let promise = changes.iter().map(|(range, _)| 2 * range.len()).sum();
            self.add(changes, promise);
        }
    }

    /// Removes either half of a list with commas, or one of its elements.
    fn list(&mut self, list: &[&'a Node]) {
        let (count, half) = (list.len(), list.len() / 2);
        let singles = (0..count).map(|index| index..index + 1);
        for removed in [0..half, half..count].into_iter().chain(singles).filter(|_| count > 1) {
            let promise = self.weight(&list[removed.clone()]);
            self.add(list_removals(list, |index| removed.contains(&index)), promise);
        }
    }

    fn initialiser(&mut self, variable: &'a Node) {
        let Some(value) = self.tree.child(variable, Role::Value) else { return };
        let declarator = &self.tree.text[variable.range.start..value.range.start];
        let bare = declarator.trim_end().trim_end_matches('=').trim_end();
        self.replace(variable, bare.into(), 1);
    }

    fn statement(&mut self, node: &'a Node) {
        let (tree, weight) = (self.tree, self.weight(&[node]));
        let bodies = tree.children(node).filter(|it| matches!(it.role, Role::Body | Role::Else));
        for body in bodies.chain((node.kind == Kind::Block).then_some(node)) {
            let Some(inner) = contents(tree, body) else { continue };
            let mut text = moved(tree, inner, node);
            if let Some(start) = tree.child(node, Role::Start) {
                text = format!(
                    "{};\n{}{text}",
                    tree.source(start),
                    indentation(&tree.text, node.range.start)
                );
            }
            self.replace(node, text, weight.saturating_sub(self.weight(&[body])) + 20);
        }
        if let Some((body, otherwise)) =
            tree.child(node, Role::Body).zip(tree.child(node, Role::Else))
        {
            self.add(
                vec![(body.range.end..otherwise.range.end, String::new())],
                otherwise.range.len(),
            );
        }

        // A function's last statement may not go, but it can become one that has no features.
        if tree.parent(node).children.len() == 1
            && tree[tree.parent(node).parent].kind == Kind::Function
        {
            printing(self.language, Sort::Int, "1")
                .into_iter()
                .for_each(|text| self.replace(node, text, weight / 2));
        }

        // Printing a part of the statement shows a wrong value without what it was used for.
        let heads =
            tree.children(node).filter(|it| it.is_expression() || it.kind == Kind::Variable);
        for part in heads.flat_map(|head| tree.subtree(head)).filter(|it| it.is_expression()) {
            let is_head = tree.ancestors(part).take(2).any(|it| it.id == node.id);
            if !part.children.is_empty()
                && (is_head || part.is_call())
                && !is_output(tree.parent(part))
            {
                let printed = printing(self.language, part.sort, tree.source(part));
                let promise = weight.saturating_sub(self.weight(&[part])) / 2;
                if let Some(text) = printed {
                    // What follows may need the variable that the statement defined or set.
                    let later = tree.children(tree.parent(node)).filter(|it| {
                        it.range.start > node.range.start
                            && !it.is_definition()
                            && it.kind != Kind::Return
                    });
                    let changes = later.map(removal).chain([(node.range.clone(), text.clone())]);
                    self.add(changes.collect(), promise.min(10));
                    self.replace(node, text, promise);
                }
            }
            if let Some(callee) = tree.definition(part).filter(|_| part.is_call()) {
                for callee in overrides(tree, part).chain([callee]) {
                    self.inline(node, callee);
                }
            }
        }
    }

    /// Puts the body of a function in the place of a statement that calls it.
    fn inline(&mut self, statement: &Node, callee: &'a Node) {
        let tree = self.tree;
        let Some(body) = tree.child(callee, Role::Body) else { return };
        let uses_outside = |it: &Node| {
            matches!(it.kind, Kind::This | Kind::Super)
                || tree.definition(it).is_some_and(|it| it.parent == callee.id)
        };
        for prints_result in [false, true] {
            let is_kept = |it: &&Node| prints_result || it.kind != Kind::Return;
            let mut kept = tree.children(body).filter(is_kept).flat_map(|it| tree.subtree(it));
            if callee.contains(statement) || kept.any(uses_outside) {
                continue;
            }
            let lines = tree.children(body).filter(is_kept).filter_map(|it| {
                match tree.child(it, Role::Value) {
                    Some(result) => printing(self.language, result.sort, tree.source(result)),
                    None => Some(moved(tree, it.range.clone(), statement)),
                }
            });
            let separator = format!("\n{}", indentation(&tree.text, statement.range.start));
            let text = lines.collect::<Vec<_>>().join(&separator);
            self.replace(statement, text, statement.range.len() + 20);
        }
    }

    fn expression(&mut self, node: &'a Node) {
        let tree = self.tree;
        if is_output(node) {
            self.list(&Vec::from_iter(tree.children(node)));
        }
        if matches!(node.role, Role::Effect | Role::Target) {
            return;
        }
        let weight = self.weight(&[node]);
        // A variable that is no longer read takes its definition with it.
        let promise = if node.kind == Kind::Name { weight + 8 } else { weight };
        let simple = literals(node.sort).iter().map(|&it| it.to_owned());
        let simple = simple.chain((node.sort == Sort::Object).then(|| format!("new {}", node.ty)));
        let takes_both = node.role == Role::Condition;
        for (rank, text) in simple.enumerate().filter(|_| node.role != Role::Receiver) {
            let is_short = node.kind == Kind::Literal
                && node.range.len() <= 4
                && !tree.source(node).starts_with('-');
            if !is_short && (rank == 0 || takes_both || !node.children.is_empty()) {
                self.replace(node, text, promise / (2 + 6 * rank));
            }
        }
        let is_loose = !matches!(node.role, Role::Operand | Role::Receiver);
        let fits = |it: &Node| {
            it.ty == node.ty || is_output(tree.parent(node)) || node.sort == Sort::Object
        };
        for child in tree.children(node).filter(|it| fits(it)) {
            let inner = if is_loose { without_brackets(tree, child) } else { child };
            self.replace(
                node,
                tree.source(inner).into(),
                weight.saturating_sub(self.weight(&[inner])) / 2,
            );
        }
        if node.kind == Kind::Name
            && let Some(value) = first_value(tree, node)
        {
            self.replace(node, tree.source(value).into(), 12);
        }
        if node.kind == Kind::Literal && node.sort == Sort::String && node.range.len() > 4 {
            let text = &tree.text[node.range.start + 1..node.range.end - 1];
            let (front, back) = text.split_at_checked(text.len() / 2).unwrap_or_default();
            [front, back]
                .into_iter()
                .for_each(|half| self.replace(node, format!("\"{half}\""), weight / 4));
        }
    }
}

/// Whether removing a node would leave a name without its definition.
fn is_referred_to(tree: &Tree, node: &Node) -> bool {
    let mut outside = tree.nodes.iter().filter(|it| !node.contains(it));
    outside.any(|it| {
        node.kind == Kind::Class && it.ty == node.name
            || tree.definition(it).is_some_and(|it| node.contains(it))
    })
}

/// The statements of a block, or a statement that is no block. `None` for an empty block.
fn contents(tree: &Tree, body: &Node) -> Option<Range<usize>> {
    if body.kind != Kind::Block {
        return Some(body.range.clone());
    }
    Some(tree[*body.children.first()?].range.start..tree[*body.children.last()?].range.end)
}

/// The literal that a variable starts with.
fn first_value<'a>(tree: &'a Tree, name: &Node) -> Option<&'a Node> {
    tree.child(tree.definition(name)?, Role::Value).filter(|it| it.kind == Kind::Literal)
}
