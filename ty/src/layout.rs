//! The fields and the vtable of a class, inherited ones included.

use quern_db::{Code, Db, Diagnostic, Extension, Name};
use quern_hir::{Overloading, Place, Rules};
use rustc_hash::FxHashMap;

use crate::{Class, Field, FunctionDecl, Ty, ancestry, own_members};

#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub struct Layout<'db> {
    /// The parent's come first, so a field has one index in every class that has it.
    pub fields: Vec<Field<'db>>,
    /// The parent's slots come first, and an override takes over the slot that it overrides.
    pub vtable: Vec<Method<'db>>,
    names: FxHashMap<Name, Indices>,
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
    pub methods: Vec<Method<'db>>,
}

#[derive(Debug, Default, PartialEq, Eq)]
struct Indices {
    field: Option<usize>,
    slots: Vec<usize>,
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
    name: Name,
}

#[salsa::tracked]
fn member_named<'db>(db: &'db dyn Db, member: MemberName<'db>) -> Member<'db> {
    let layout = class_layout(db, member.class(db));
    layout.names.get(member.name(db)).map_or_else(Member::default, |indices| Member {
        field: indices.field.map(|index| layout.fields[index]),
        methods: indices.slots.iter().map(|&slot| layout.vtable[slot].clone()).collect(),
    })
}

/// Goes through the ancestors in a loop. Asking for the parent's layout would nest queries as
/// deep as the hierarchy.
#[salsa::tracked]
pub fn class_layout<'db>(db: &'db dyn Db, class: Class<'db>) -> Layout<'db> {
    let overloading = Rules::of(class.file(db).dialect(db)).overloading == Overloading::Allowed;
    let mut layout = Layout::default();
    for &ancestor in ancestry(db, class).classes.iter().rev() {
        layout.diagnostics.clear();
        let own = own_members(db, ancestor);
        own.fields.iter().for_each(|&field| layout.add_field(db, field));
        for method in &own.methods {
            layout.check_constructor(db, method, overloading);
            layout.add_method(db, ancestor.name(db), method, overloading);
        }
    }
    layout
}

impl<'db> Layout<'db> {
    pub(crate) fn names(&self) -> impl Iterator<Item = Name> {
        self.names.keys().copied()
    }

    pub(crate) fn has(&self, name: Name) -> bool {
        self.names.contains_key(&name)
    }

    fn add_field(&mut self, db: &'db dyn Db, field: Field<'db>) {
        let indices = self.names.entry(field.name).or_default();
        let earlier = match (indices.field, indices.slots.first()) {
            (Some(index), _) => {
                Some(("field", self.fields[index].class, Some(self.fields[index].place)))
            }
            (None, Some(&slot)) => {
                let method = &self.vtable[slot];
                Some(("method", method.introduced_by, method.function.place(db)))
            }
            (None, None) => None,
        };
        indices.field = Some(self.fields.len());
        self.fields.push(field);
        if let Some((noun, owner, place)) = earlier {
            self.diagnostics.push(clash(db, field.name, field.place, noun, owner, place));
        }
    }

    fn add_method(
        &mut self,
        db: &'db dyn Db,
        class: Name,
        function: &FunctionDecl<'db>,
        overloading: bool,
    ) {
        let indices = self.names.entry(function.name).or_default();
        if let Some(field) = indices.field.map(|index| self.fields[index])
            && let Some(place) = function.place(db)
        {
            self.diagnostics.push(clash(
                db,
                function.name,
                place,
                "field",
                field.class,
                Some(field.place),
            ));
        }
        let namesakes = || indices.slots.iter().copied();
        let same_params =
            namesakes().find(|&slot| self.vtable[slot].function.params == function.params);
        if let Some(slot) = same_params.or(namesakes().next().filter(|_| !overloading)) {
            self.diagnostics.extend(check_redefinition(db, &self.vtable[slot].function, function));
        }
        match same_params.filter(|_| function.is_sound()) {
            Some(slot) => self.vtable[slot].function = function.clone(),
            None => {
                indices.slots.push(self.vtable.len());
                self.vtable.push(Method { function: function.clone(), introduced_by: class });
            }
        }
    }

    fn check_constructor(
        &mut self,
        db: &'db dyn Db,
        function: &FunctionDecl<'db>,
        overloading: bool,
    ) {
        if !function.is_constructor() {
            return;
        }
        let (message, hint) = if function.result != Ty::VOID {
            (
                "a constructor has no result",
                "a method named like its class must be `void`".to_owned(),
            )
        } else if !function.params.is_empty() && !overloading {
            ("a constructor has no parameters", Extension::Overload.hint())
        } else {
            return;
        };
        let diagnostic =
            |place| Diagnostic::new(Code::InvalidConstructor, place, message).hint(hint);
        self.diagnostics.extend(function.place(db).map(diagnostic));
    }
}

fn clash<'db>(
    db: &dyn Db,
    name: Name,
    place: Place<'db>,
    noun: &str,
    owner: Name,
    earlier: Option<Place<'db>>,
) -> Diagnostic<Place<'db>> {
    let message = format!("`{}` already has a {noun} `{}`", owner.text(db), name.text(db));
    Diagnostic::new(Code::DuplicateDefinition, place, message)
        .maybe_also(earlier, format!("the {noun} is defined here"))
}

/// The error, unless `later` is a proper override of `earlier`.
fn check_redefinition<'db>(
    db: &'db dyn Db,
    earlier: &FunctionDecl<'db>,
    later: &FunctionDecl<'db>,
) -> Option<Diagnostic<Place<'db>>> {
    let is_sound =
        |function: &FunctionDecl<'_>| function.is_sound() && function.result != Ty::Error;
    let is_override = earlier.class != later.class;
    let same_params = earlier.params == later.params;
    if !is_sound(earlier)
        || !is_sound(later)
        || is_override && same_params && earlier.result == later.result
    {
        return None;
    }
    let (name, place) = (later.name.text(db), later.place(db)?);
    let diagnostic = if is_override {
        Diagnostic::new(
            Code::InvalidOverride,
            place,
            format!("this override of `{name}` has another signature"),
        )
        .label(format!("expected `{}`", earlier.header(db, &Rules::of(place.item.dialect(db)))))
        .maybe_also(earlier.place(db), "the method that it overrides")
    } else {
        Diagnostic::new(
            Code::DuplicateDefinition,
            place,
            format!("the method `{name}` is defined twice"),
        )
        .label("defined again here")
        .maybe_also(earlier.place(db), "first defined here")
    };
    Some(diagnostic.maybe_hint((!same_params).then(|| Extension::Overload.hint())))
}
