//! Which class descends from which.

use quern_db::{Code, Db, Diagnostic, MAX_DEPTH, Name, SourceFile};
use quern_hir::{Definition, GlobalName, Place, Signature, definitions, name_table, signature};
use quern_parse::{Item, ItemKind};
use rustc_hash::FxHashMap;

/// A class is known by its name.
pub type Class<'db> = GlobalName<'db>;

/// Of several classes with one name, only the first counts.
pub(crate) fn class_definition<'db>(db: &'db dyn Db, class: Class<'db>) -> Option<Definition<'db>> {
    definitions(db, class).iter().copied().find(|definition| definition.is_class())
}

/// A class and its ancestors, the class first.
#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Ancestry<'db> {
    pub classes: Vec<Class<'db>>,
    /// False if an error hides part of it. Then it may have any member, and any ancestor.
    pub is_whole: bool,
}

/// Bodies depend on this, and not on the [`hierarchy`] of all classes.
#[salsa::tracked]
pub fn ancestry<'db>(db: &'db dyn Db, class: Class<'db>) -> Ancestry<'db> {
    let file = class.file(db);
    let hierarchy = hierarchy(db, file);
    let mut ancestry = Ancestry { classes: Vec::new(), is_whole: true };
    let mut next = Some(class.name(db));
    while let Some(name) = next {
        let node = hierarchy.nodes.get(&name);
        ancestry.classes.push(Class::new(db, file, name));
        ancestry.is_whole &= node.is_some_and(|node| node.is_whole);
        next = node.and_then(|node| node.parent);
    }
    ancestry
}

pub fn descends_from(db: &dyn Db, file: SourceFile, class: Name, ancestor: Name) -> bool {
    class == ancestor || {
        let [own, above] = [class, ancestor].map(|it| ancestry(db, Class::new(db, file, it)));
        // An ancestor is as far from the root in its descendant's ancestry as in its own.
        !own.is_whole
            || own.classes.iter().rev().nth(above.classes.len() - 1) == above.classes.first()
    }
}

/// The ancestors that a class's layout asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lineage {
    pub parent: Option<Name>,
    /// The nearest ancestor whose depth is a multiple of [`MILESTONE_DISTANCE`].
    pub milestone: Option<Name>,
}

/// Layouts nest deepest for the last class of the longest chain: once for each milestone, and once
/// for each class between two. The square root makes that sum least.
const MILESTONE_DISTANCE: usize = MAX_DEPTH.isqrt();

/// Layouts depend on this, and not on the [`hierarchy`] of all classes.
#[salsa::tracked(returns(copy))]
pub(crate) fn lineage<'db>(db: &'db dyn Db, class: Class<'db>) -> Lineage {
    let node = hierarchy(db, class.file(db)).nodes.get(&class.name(db));
    node.map(|node| Lineage { parent: node.parent, milestone: node.milestone }).unwrap_or_default()
}

/// A forest: the links that are in a cycle, or lead too deep, are cut and reported.
#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub struct Hierarchy<'db> {
    /// Every class after its parent, and otherwise by name.
    pub order: Vec<Name>,
    nodes: FxHashMap<Name, Node>,
    pub diagnostics: Vec<Diagnostic<Place<'db>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Node {
    parent: Option<Name>,
    milestone: Option<Name>,
    depth: usize,
    is_whole: bool,
}

impl Hierarchy<'_> {
    pub fn parent(&self, class: Name) -> Option<Name> {
        self.nodes.get(&class)?.parent
    }

    /// Whether the class itself is defined once and without an error. Its ancestors may not be.
    pub fn is_whole(&self, class: Name) -> bool {
        self.nodes.get(&class).is_some_and(|node| node.is_whole)
    }
}

/// A class as it was written.
struct Written<'db> {
    parent: Option<(Name, Place<'db>)>,
    is_whole: bool,
}

#[salsa::tracked]
pub fn hierarchy(db: &dyn Db, file: SourceFile) -> Hierarchy<'_> {
    let mut unplaced = written_classes(db, file);
    let mut names: Vec<Name> = unplaced.keys().copied().collect();
    names.sort_by_cached_key(|name| name.text(db));

    let mut hierarchy = Hierarchy::default();
    for start in names {
        // Climb to a class that has its place, then place the ones passed, from the top down.
        let mut path: Vec<(Name, Written<'_>)> = Vec::new();
        let mut next = Some(start);
        while let Some((name, written)) = next.and_then(|name| unplaced.remove_entry(&name)) {
            next = written.parent.map(|(parent, _)| parent);
            path.push((name, written));
        }
        if let Some(at) = path.iter().position(|&(name, _)| Some(name) == next) {
            hierarchy.diagnostics.extend(cycle(db, &path[at..]));
            path[at..].iter_mut().for_each(|it| it.1 = Written { parent: None, is_whole: false });
        }
        for (name, written) in path.into_iter().rev() {
            hierarchy.place(db, name, &written);
        }
    }
    hierarchy
}

impl<'db> Hierarchy<'db> {
    fn place(&mut self, db: &dyn Db, name: Name, written: &Written<'db>) {
        let mut node = Node { parent: None, milestone: None, depth: 0, is_whole: written.is_whole };
        if let Some((parent, place)) = written.parent {
            node.depth = self.nodes.get(&parent).map_or(0, |parent| parent.depth + 1);
            if node.depth == MAX_DEPTH + 1 {
                let message = format!("`{}` has more than {MAX_DEPTH} ancestors", name.text(db));
                self.diagnostics.push(Diagnostic::new(Code::TooDeep, place, message));
            }
            node.parent = (1..=MAX_DEPTH).contains(&node.depth).then_some(parent);
            node.is_whole &= node.parent.is_some();
            node.milestone = node.parent.and_then(|parent| match self.nodes[&parent] {
                above if above.depth.is_multiple_of(MILESTONE_DISTANCE) => Some(parent),
                above => above.milestone,
            });
        }
        self.nodes.insert(name, node);
        self.order.push(name);
    }
}

fn written_classes(db: &dyn Db, file: SourceFile) -> FxHashMap<Name, Written<'_>> {
    let mut classes = FxHashMap::default();
    for (&name, definitions) in &name_table(db, file).0 {
        let mut namesakes = definitions.iter().filter(|definition| definition.is_class());
        let mut written = match namesakes.next() {
            Some(&Definition::Class(item)) => written_class(db, item),
            Some(_) => Written { parent: None, is_whole: true },
            None => continue,
        };
        written.is_whole &= namesakes.next().is_none();
        classes.insert(name, written);
    }
    classes
}

fn written_class<'db>(db: &'db dyn Db, item: Item<'db>) -> Written<'db> {
    let parent = match signature(db, item) {
        Signature::Class { parent, .. } => {
            parent.map(|it| (it.name, Place { item, site: it.site }))
        }
        _ => None,
    };
    Written { parent, is_whole: parent.is_some() && item.kind(db) == ItemKind::Class }
}

/// The error for classes that are each other's ancestors, each given before its parent.
fn cycle<'db>(db: &'db dyn Db, classes: &[(Name, Written<'db>)]) -> Option<Diagnostic<Place<'db>>> {
    let mut links =
        classes.iter().filter_map(|(name, written)| Some((name.text(db), written.parent?.1)));
    let (name, place) = links.next()?;
    let diagnostic =
        Diagnostic::new(Code::CyclicInheritance, place, format!("`{name}` is its own ancestor"));
    Some(
        links.take(8).fold(diagnostic, |all, (name, place)| {
            all.also(place, format!("the parent of `{name}`"))
        }),
    )
}
