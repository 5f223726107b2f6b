//! What each name means in a file, boiled down to a number that changes when the meaning does.
//!
//! A name's meaning is the signatures of all that is called so: functions, globals, classes, and
//! the members of any class. It includes the classes that those signatures mention, as an item can
//! get hold of an object without naming its class. A class includes its ancestors, and what `new`
//! runs for each of them. To the header of a class, which answers for its layout, the class also
//! includes all its members, own and inherited.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use quern_db::{Db, Name, SourceFile};
use quern_hir::{Rules, Signature, TypeName, parsed, signature};
use quern_parse::{Item, ItemKind};
use quern_ty::hierarchy;
use rustc_hash::FxHashMap;

/// A hash. Two different things share one with a chance of one in 2^64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

/// What the shortcut needs to know of an item's text.
pub struct Summary {
    pub text: Arc<str>,
    pub has_code: bool,
    /// The fingerprint of all that other items can see of it.
    pub interface: Fingerprint,
    role: Role,
    /// The class that it is a member of.
    pub class: Option<Name>,
    /// Three lists in one: the names that it defines, the classes in its signature, and all the
    /// names in its text. The first two end at `ends`.
    names: Box<[Name]>,
    ends: [u32; 2],
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    ClassHeader,
    /// Variables with an initialiser, or a constructor.
    Construction,
    /// A function outside any class.
    FreeFunction,
    Other,
}

pub struct Meanings {
    /// The fingerprint of all classes, members and globals in order, which a linker lays out.
    pub outline: Fingerprint,
    /// The meaning of each name.
    by_name: ByName,
    /// For each class, its header and what `new` runs, with those of its ancestors.
    classes: ByName,
    /// For each class, all its members, own and inherited.
    layouts: ByName,
    /// In VC an item sees only what is above it. Elsewhere only members care what that is.
    is_top_down: bool,
    /// The indices of the items that define each name, as far as that matters.
    definers: FxHashMap<Name, Vec<usize>>,
}

impl Summary {
    pub fn new<'db>(db: &'db dyn Db, item: Item<'db>, has_code: bool) -> Summary {
        let (signature, kind, class) = (signature(db, item), item.kind(db), item.class(db));
        let variables = signature.variables().iter();
        // After a syntax error, the splitter and the parser may disagree about the name.
        let mut names = Vec::with_capacity(16);
        names.extend(item.name(db));
        match signature {
            Signature::Function(function) => names.push(function.name.name),
            _ => names.extend(variables.clone().map(|variable| variable.name.name)),
        }
        names.dedup();
        let defined = names.len();
        let role = match kind {
            ItemKind::Class | ItemKind::UnclosedClass => Role::ClassHeader,
            ItemKind::Variables if has_code => Role::Construction,
            _ if class.is_some_and(|class| names.contains(&class)) => Role::Construction,
            ItemKind::Function if class.is_none() => Role::FreeFunction,
            _ => Role::Other,
        };
        let result = signature.as_function().map(|function| function.result);
        let types = variables.map(|variable| variable.ty).chain(result);
        names.extend(
            types.filter_map(
                |ty| if let TypeName::Class(name) = ty.name { Some(name) } else { None },
            ),
        );
        let ends = [defined as u32, names.len() as u32];
        names.extend(&parsed(db, item).names);

        let interface = Fingerprint::of(&(item, signature, has_code));
        Summary {
            text: item.shared_text(db),
            has_code,
            interface,
            role,
            class,
            names: names[..].into(),
            ends,
        }
    }

    pub fn defined_names(&self) -> &[Name] {
        &self.names[..self.ends[0] as usize]
    }

    fn classes_in_signature(&self) -> &[Name] {
        &self.names[self.ends[0] as usize..self.ends[1] as usize]
    }
}

impl Meanings {
    /// Takes the summaries of all the file's items, in order.
    pub fn new<'a>(
        db: &dyn Db,
        file: SourceFile,
        items: impl Iterator<Item = &'a Summary> + Clone,
    ) -> Meanings {
        let classes = meanings_of_classes(db, file, items.clone());
        let is_top_down = Rules::of(file.dialect(db)).top_down;
        let (mut by_name, mut definers) =
            (classes.clone(), FxHashMap::<Name, Vec<usize>>::default());
        let (mut layouts, mut outline) = (ByName::default(), Fingerprint::default());
        for (index, item) in items.enumerate() {
            let mentioned = item.classes_in_signature().iter().map(|&class| classes.get(class));
            let meaning = mentioned.fold(item.interface, Fingerprint::then);
            if item.role != Role::FreeFunction {
                outline = outline.then(meaning);
            }
            if let Some(class) = item.class {
                layouts.add(class, meaning);
            }
            for &name in item.defined_names() {
                by_name.add(name, meaning);
                if is_top_down || item.class.is_some() {
                    definers.entry(name).or_default().push(index);
                }
            }
        }
        let hierarchy = hierarchy(db, file);
        for &class in &hierarchy.order {
            layouts
                .add(class, hierarchy.parent(class).map(|it| layouts.get(it)).unwrap_or_default());
        }
        Meanings { outline, by_name, classes, layouts, is_top_down, definers }
    }

    /// The fingerprint of all that the names in an item mean to it. `index` is its place in the file.
    pub fn fingerprint(&self, item: &Summary, index: usize) -> Fingerprint {
        let own_class = match (item.role, item.defined_names()) {
            (Role::ClassHeader, &[class, ..]) => self.layouts.get(class),
            _ => item.class.map(|class| self.classes.get(class)).unwrap_or_default(),
        };
        let heeds_order = self.is_top_down || item.class.is_some();
        item.names.iter().fold(own_class, |so_far, name| {
            let definers = heeds_order.then(|| self.definers.get(name)).flatten();
            let above = definers.map_or(0, |all| all.partition_point(|&it| it < index));
            so_far.then(Fingerprint(self.by_name.get(*name).0 ^ above as u64))
        })
    }
}

fn meanings_of_classes<'a>(
    db: &dyn Db,
    file: SourceFile,
    items: impl Iterator<Item = &'a Summary>,
) -> ByName {
    let (hierarchy, mut classes) = (hierarchy(db, file), ByName::default());
    for item in items {
        match (item.role, item.class) {
            (Role::ClassHeader, _) => {
                item.defined_names().iter().for_each(|&it| classes.add(it, item.interface))
            }
            // If a class is defined twice, it matters which of the two each member is in.
            (role, Some(class)) if role == Role::Construction || !hierarchy.is_whole(class) => {
                classes.add(class, item.interface);
            }
            _ => {}
        }
    }
    for &class in &hierarchy.order {
        let inherited = hierarchy.parent(class).map(|parent| classes.get(parent));
        classes.add(class, Fingerprint::of(&(hierarchy.is_whole(class), inherited)));
    }
    classes
}

impl Fingerprint {
    fn of(value: &impl Hash) -> Fingerprint {
        let mut hasher = DefaultHasher::new();
        value.hash(&mut hasher);
        Fingerprint(hasher.finish())
    }

    /// Combines this with `next`, in that order. Both are well mixed already, so a quick step will do.
    fn then(self, next: Fingerprint) -> Fingerprint {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        Fingerprint((self.0.wrapping_mul(ODD).rotate_left(32) ^ next.0).wrapping_mul(ODD))
    }
}

/// A name that nothing defines has the fingerprint zero, and so has one that is newer than the table.
#[derive(Clone, Default)]
struct ByName(Vec<Fingerprint>);

impl ByName {
    fn get(&self, name: Name) -> Fingerprint {
        self.0.get(name.index()).copied().unwrap_or_default()
    }

    fn add(&mut self, name: Name, more: Fingerprint) {
        self.0.resize(self.0.len().max(name.index() + 1), Fingerprint::default());
        self.0[name.index()] = self.get(name).then(more);
    }
}
