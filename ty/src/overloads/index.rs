//! Finds the functions that take given types, without going through all that share the name.

use std::iter::successors;

use rpds::{HashTrieMapSync, VectorSync};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::{FunctionDecl, Ty};

/// The functions of one name, each known by a number that its owner chooses.
///
/// It is a *trie*: a tree in which the types of a function's parameters spell the path to it. Like
/// a layout it is persistent, so a class shares the overloads that it inherits.
#[derive(Clone, Default)]
pub(crate) struct OverloadIndex {
    entries: VectorSync<Entry>,
    edges: VectorSync<Edge>,
    steps: HashTrieMapSync<Step, usize, FxBuildHasher>,
    /// How many of the functions cannot be compared with the others.
    doubts: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    number: usize,
    /// The entry before it with the same parameters, which only a faulty program has.
    twin: Option<usize>,
}

/// The edge with the index `n` leads to the node `n + 1`.
#[derive(Clone, Copy)]
struct Edge {
    param: Ty,
    /// The node that was added before it under the same parent.
    sibling: Option<usize>,
}

/// The nodes of the trie are numbered, and the root is zero.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    /// Leads from a node to the one for a further parameter.
    Param(usize, Ty),
    /// Leads from a node to its newest child.
    Child(usize),
    /// These lead from a node to the first and the last entry whose parameters end there.
    First(usize),
    Last(usize),
    /// Leads to an entry with this many parameters.
    Arity(usize),
}

impl OverloadIndex {
    /// Functions must be added in the order of their numbers.
    pub fn insert(&mut self, number: usize, function: &FunctionDecl<'_>) {
        let node = function.params.iter().fold(0, |node, &param| self.child_or_add(node, param));
        let entry = self.entries.len();
        let first = self.follow_or_add(Step::First(node), entry);
        let twin = (first != entry).then(|| self.follow(Step::Last(node)).unwrap_or(first));
        if twin.is_some() {
            self.steps.insert_mut(Step::Last(node), entry);
        }
        self.follow_or_add(Step::Arity(function.params.len()), entry);
        self.entries.push_back_mut(Entry { number, twin });
        let is_builtin = function.item().is_none() && function.class.is_none();
        self.doubts += usize::from(is_builtin || !function.is_sound());
    }

    /// Notes that a sound method has overridden one with a gap in its parameters.
    pub fn clear_one_doubt(&mut self) {
        self.doubts -= 1;
    }

    /// Whether an error that is reported elsewhere keeps a call from choosing.
    pub fn is_doubtful(&self) -> bool {
        self.doubts > 0
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn all(&self) -> impl Iterator<Item = usize> {
        self.entries.iter().map(|entry| entry.number)
    }

    pub fn has_arity(&self, arity: usize) -> bool {
        self.follow(Step::Arity(arity)).is_some()
    }

    /// The first function with these very parameters.
    pub fn exact(&self, params: &[Ty]) -> Option<usize> {
        let node = params.iter().try_fold(0, |node, &it| self.follow(Step::Param(node, it)))?;
        Some(self.entries[self.follow(Step::First(node))?].number)
    }

    /// The functions, in order, of which each parameter is among the types given for it.
    pub fn matching(&self, choices: impl Iterator<Item = Vec<Ty>>) -> Vec<usize> {
        let nodes = choices.fold(vec![0], |nodes, types| {
            let types: FxHashSet<Ty> = types.into_iter().collect();
            nodes.into_iter().flat_map(|node| self.children_among(node, &types)).collect()
        });
        let last = |node| self.follow(Step::Last(node)).or_else(|| self.follow(Step::First(node)));
        let twins = |node| successors(last(node), |&entry| self.entries[entry].twin);
        let mut numbers: Vec<usize> =
            nodes.into_iter().flat_map(twins).map(|it| self.entries[it].number).collect();
        numbers.sort_unstable();
        numbers
    }

    /// Goes through the children or the types, whichever are fewer: a class may have 1,000 ancestors.
    fn children_among(&self, node: usize, types: &FxHashSet<Ty>) -> Vec<usize> {
        let edge = |child: usize| self.edges[child - 1];
        let children = || successors(self.follow(Step::Child(node)), |&child| edge(child).sibling);
        if children().nth(types.len()).is_none() {
            children().filter(|&child| types.contains(&edge(child).param)).collect()
        } else {
            types.iter().filter_map(|&ty| self.follow(Step::Param(node, ty))).collect()
        }
    }

    fn child_or_add(&mut self, node: usize, param: Ty) -> usize {
        let new = self.edges.len() + 1;
        let child = self.follow_or_add(Step::Param(node, param), new);
        if child == new {
            self.edges.push_back_mut(Edge { param, sibling: self.follow(Step::Child(node)) });
            self.steps.insert_mut(Step::Child(node), new);
        }
        child
    }

    fn follow(&self, step: Step) -> Option<usize> {
        self.steps.get(&step).copied()
    }

    fn follow_or_add(&mut self, step: Step, new: usize) -> usize {
        self.follow(step).unwrap_or_else(|| {
            self.steps.insert_mut(step, new);
            new
        })
    }
}
