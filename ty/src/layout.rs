//! The fields and the vtable of a class.
//!
//! A layout holds only what its class adds or overrides, and shares the rest with its parent's.
//! Its tables are *persistent*: a copy costs nothing, and a change to the copy duplicates only a
//! few nodes of a tree. So neither many children nor many ancestors make a class more costly.

mod errors;

use quern_db::{Db, Diagnostic, Name, SourceFile};
use quern_hir::{Overloading, Place, Rules};
use rpds::{HashTrieMapSync, VectorSync};
use rustc_hash::FxBuildHasher;

use crate::inheritance::lineage;
use crate::members::may_access;
use crate::overloads::OverloadIndex;
use crate::{Class, Field, FunctionDecl, own_members};
use errors::{check_constructor, check_redefinition, clash};

#[derive(salsa::SalsaValue)]
pub struct Layout<'db> {
    file: SourceFile,
    tables: Tables,
    /// The slots that the class itself fills, in order.
    own_slots: Vec<usize>,
    /// About the class's own members.
    pub diagnostics: Vec<Diagnostic<Place<'db>>>,
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Method<'db> {
    pub function: FunctionDecl<'db>,
    /// The class that opened the slot: the highest one with this name and these parameters.
    pub introduced_by: Name,
}

/// What a name stands for in a class. Only after an error is it both a field and a method.
#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub struct Member<'db> {
    pub field: Option<Field<'db>>,
    /// The first method of that name.
    pub method: Option<Method<'db>>,
    pub is_overloaded: bool,
}

#[derive(Clone, Default)]
struct Tables {
    /// The parent's come first, so a field has one index in every class that has it.
    fields: VectorSync<MemberId>,
    /// The parent's slots come first, and an override takes over the slot that it overrides.
    vtable: VectorSync<Slot>,
    names: HashTrieMapSync<Name, Namesakes, FxBuildHasher>,
}

/// One of the fields, or one of the methods, among the [`own_members`] of a class.
#[derive(Clone, Copy)]
struct MemberId {
    class: Name,
    index: usize,
}

#[derive(Clone, Copy)]
struct Slot {
    method: MemberId,
    introduced_by: Name,
}

#[derive(Clone, Default)]
struct Namesakes {
    field: Option<MemberId>,
    /// The methods are numbered by their slots.
    methods: Option<OverloadIndex>,
}

/// Bodies depend on this, so a change to one member leaves the users of the others alone.
pub fn member<'db>(db: &'db dyn Db, class: Class<'db>, name: Name) -> &'db Member<'db> {
    member_named(db, MemberName::new(db, class, name))
}

/// Never reclaimed, for the same reason as a [`Class`].
#[salsa::interned(revisions = usize::MAX)]
struct MemberName<'db> {
    #[returns(copy)]
    class: Class<'db>,
    #[returns(copy)]
    name: Name,
}

#[salsa::tracked]
fn member_named<'db>(db: &'db dyn Db, member: MemberName<'db>) -> Member<'db> {
    let (layout, name) = (class_layout(db, member.class(db)), member.name(db));
    Member {
        field: layout.field_named(db, name),
        method: layout.methods_named(db, name).next(),
        is_overloaded: layout.overloads(name).is_some_and(|overloads| overloads.count() > 1),
    }
}

/// Layouts are not compared, as that would take as long as not sharing them. The early cut-off
/// comes one step later, at each [`member`].
#[salsa::tracked(no_eq)]
pub fn class_layout<'db>(db: &'db dyn Db, class: Class<'db>) -> Layout<'db> {
    let (file, name, lineage) = (class.file(db), class.name(db), lineage(db, class));
    let layout_of = |ancestor| class_layout(db, Class::new(db, file, ancestor));
    // Asking only for the parent would nest queries as deep as the hierarchy. Once the milestone
    // has its layout, the way up through the parents ends there.
    lineage.milestone.map(layout_of);
    let tables = lineage.parent.map(|parent| layout_of(parent).tables.clone()).unwrap_or_default();
    let mut layout = Layout { file, tables, own_slots: Vec::new(), diagnostics: Vec::new() };

    let own = own_members(db, class);
    for (index, field) in own.fields.iter().enumerate() {
        layout.add_field(db, MemberId { class: name, index }, field);
    }
    let overloading = Rules::of(file.dialect(db)).overloading == Overloading::Allowed;
    for (index, method) in own.methods.iter().enumerate() {
        layout.diagnostics.extend(check_constructor(db, method, overloading));
        layout.add_method(db, MemberId { class: name, index }, method, overloading);
    }
    layout.own_slots.sort_unstable();
    layout.own_slots.dedup();
    layout
}

impl<'db> Layout<'db> {
    /// All the fields in order, inherited ones included.
    pub fn fields(&self, db: &'db dyn Db) -> impl DoubleEndedIterator<Item = Field<'db>> {
        self.tables.fields.iter().map(move |&id| self.field(db, id))
    }

    /// The method in each slot, inherited ones included.
    pub fn vtable(&self, db: &'db dyn Db) -> impl DoubleEndedIterator<Item = Method<'db>> {
        (0..self.tables.vtable.len()).map(move |slot| self.method(db, slot))
    }

    /// The fields that code in the class `accessor`, or in none, may use. The nearest come first.
    pub fn accessible_fields(
        &self,
        db: &'db dyn Db,
        accessor: Option<Name>,
    ) -> impl Iterator<Item = Field<'db>> {
        self.fields(db)
            .rev()
            .filter(move |it| may_access(db, self.file, accessor, it.visibility, it.class))
    }

    /// The same for the methods, without the constructors.
    pub fn accessible_methods(
        &self,
        db: &'db dyn Db,
        accessor: Option<Name>,
    ) -> impl Iterator<Item = FunctionDecl<'db>> {
        let may_call = move |it: &FunctionDecl<'db>| {
            !it.is_constructor()
                && it
                    .class
                    .is_none_or(|owner| may_access(db, self.file, accessor, it.visibility, owner))
        };
        self.vtable(db).rev().map(|method| method.function).filter(may_call)
    }

    /// The names of the accessible methods, or else of the accessible fields.
    pub(crate) fn accessible_names(
        &self,
        db: &'db dyn Db,
        accessor: Option<Name>,
        of_methods: bool,
    ) -> Vec<&'db str> {
        match of_methods {
            true => self.accessible_methods(db, accessor).map(|it| it.name.text(db)).collect(),
            false => self.accessible_fields(db, accessor).map(|it| it.name.text(db)).collect(),
        }
    }

    /// The methods that the class overrides and then those that it adds, each with its slot.
    pub fn own_methods(&self, db: &'db dyn Db) -> impl Iterator<Item = (usize, Method<'db>)> {
        self.own_slots.iter().map(move |&slot| (slot, self.method(db, slot)))
    }

    /// In the order of their slots.
    pub fn methods_named(&self, db: &'db dyn Db, name: Name) -> impl Iterator<Item = Method<'db>> {
        let slots = self.overloads(name).into_iter().flat_map(OverloadIndex::all);
        slots.map(move |slot| self.method(db, slot))
    }

    /// The method that has the same name and the same parameters as `function`.
    pub fn method_like(&self, db: &'db dyn Db, function: &FunctionDecl<'_>) -> Option<Method<'db>> {
        Some(self.method(db, self.overloads(function.name)?.exact(&function.params)?))
    }

    pub(crate) fn method(&self, db: &'db dyn Db, slot: usize) -> Method<'db> {
        let Slot { method, introduced_by } = self.tables.vtable[slot];
        let own = own_members(db, Class::new(db, self.file, method.class));
        Method { function: own.methods[method.index].clone(), introduced_by }
    }

    pub(crate) fn overloads(&self, name: Name) -> Option<&OverloadIndex> {
        self.tables.names.get(&name)?.methods.as_ref()
    }

    pub(crate) fn member_count(&self) -> usize {
        self.tables.fields.len() + self.tables.vtable.len()
    }

    pub(crate) fn has(&self, name: Name) -> bool {
        self.tables.names.contains_key(&name)
    }

    fn field(&self, db: &'db dyn Db, id: MemberId) -> Field<'db> {
        own_members(db, Class::new(db, self.file, id.class)).fields[id.index]
    }

    fn field_named(&self, db: &'db dyn Db, name: Name) -> Option<Field<'db>> {
        Some(self.field(db, self.tables.names.get(&name)?.field?))
    }

    fn add_field(&mut self, db: &'db dyn Db, id: MemberId, field: &Field<'db>) {
        let earlier = match self.field_named(db, field.name) {
            Some(earlier) => Some(("field", earlier.class, Some(earlier.place))),
            None => self
                .methods_named(db, field.name)
                .next()
                .map(|method| ("method", method.introduced_by, method.function.place(db))),
        };
        if let Some((noun, owner, place)) = earlier {
            self.diagnostics.push(clash(db, field.name, field.place, noun, owner, place));
        }
        self.tables.namesakes(field.name).field = Some(id);
        self.tables.fields.push_back_mut(id);
    }

    fn add_method(
        &mut self,
        db: &'db dyn Db,
        id: MemberId,
        function: &FunctionDecl<'db>,
        overloading: bool,
    ) {
        let name = function.name;
        if let Some(field) = self.field_named(db, name)
            && let Some(place) = function.place(db)
        {
            self.diagnostics.push(clash(db, name, place, "field", field.class, Some(field.place)));
        }
        let same_params = self.overloads(name).and_then(|it| it.exact(&function.params));
        let rival =
            same_params.or_else(|| self.overloads(name).filter(|_| !overloading)?.all().next());
        if let Some(slot) = rival {
            let earlier = self.method(db, slot);
            self.diagnostics.extend(check_redefinition(db, &earlier.function, function));
            if same_params.is_some() && function.is_sound() {
                if !earlier.function.is_sound() {
                    self.tables.overloads(name).clear_one_doubt();
                }
                self.tables.vtable[slot].method = id;
                return self.own_slots.push(slot);
            }
        }
        let slot = self.tables.vtable.len();
        self.tables.overloads(name).insert(slot, function);
        self.tables.vtable.push_back_mut(Slot { method: id, introduced_by: id.class });
        self.own_slots.push(slot);
    }
}

impl Tables {
    fn namesakes(&mut self, name: Name) -> &mut Namesakes {
        if !self.names.contains_key(&name) {
            self.names.insert_mut(name, Namesakes::default());
        }
        self.names.get_mut(&name).expect("the name has an entry")
    }

    fn overloads(&mut self, name: Name) -> &mut OverloadIndex {
        self.namesakes(name).methods.get_or_insert_default()
    }
}
