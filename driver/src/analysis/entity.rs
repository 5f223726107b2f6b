//! The things that names stand for.

use quern_db::{Name, Span};
use quern_hir::{Definition, GlobalName, LocalId, Place, body, definitions, signature};
use quern_parse::Item;
use quern_ty::{Class, Field, FunctionDecl, Ty, class_layout, inference};

use super::{Analysis, SymbolKind};

#[derive(Clone, PartialEq)]
pub enum Entity<'db> {
    Local(Item<'db>, LocalId),
    /// One of the variables of an item.
    Global(Item<'db>, usize),
    Function(FunctionDecl<'db>),
    Class(Name),
    Field(Field<'db>),
}

impl<'db> Analysis<'db> {
    pub(super) fn entity(&self, name: Name, definition: Definition<'db>) -> Option<Entity<'db>> {
        match definition {
            Definition::RootClass | Definition::Class(_) => Some(Entity::Class(name)),
            Definition::Variable(item, index) => Some(Entity::Global(item, index)),
            _ => FunctionDecl::defined_by(self.db, definition).map(Entity::Function),
        }
    }

    /// What must have the same name: the method that this overrides, or the class it constructs.
    pub(super) fn root(&self, entity: &Entity<'db>) -> Entity<'db> {
        let Entity::Function(function) = entity else { return entity.clone() };
        let slot_in =
            |class: Name| class_layout(self.db, self.class(class)).method_like(self.db, function);
        let first = function.class.and_then(slot_in).and_then(|slot| slot_in(slot.introduced_by));
        match first.as_ref().map_or(function, |method| &method.function) {
            first if first.is_constructor() => Entity::Class(first.name),
            first => Entity::Function(first.clone()),
        }
    }

    /// Where its name is written, unless it is built in.
    pub(super) fn definition(&self, entity: &Entity<'db>) -> Option<Span> {
        let db = self.db;
        let place = match *entity {
            Entity::Local(item, local) => {
                Place { item, site: body(db, item).locals[local].name.site }
            }
            Entity::Global(item, index) => Definition::Variable(item, index).place(db)?,
            Entity::Function(ref function) => function.place(db)?,
            Entity::Class(name) => {
                self.definitions(name).iter().find(|it| it.is_class())?.place(db)?
            }
            Entity::Field(field) => field.place,
        };
        Some(place.span(db))
    }

    pub(super) fn name(&self, entity: &Entity<'db>) -> &'db str {
        let name = match *entity {
            Entity::Local(item, local) => body(self.db, item).locals[local].name.name,
            Entity::Global(item, index) => signature(self.db, item).variables()[index].name.name,
            Entity::Function(FunctionDecl { name, .. }) | Entity::Field(Field { name, .. }) => name,
            Entity::Class(name) => name,
        };
        name.text(self.db)
    }

    /// The type of an entity. For a function, this is the type of its result.
    pub(super) fn type_of(&self, entity: &Entity<'db>) -> Ty {
        match *entity {
            Entity::Local(item, local) => inference(self.db, item).locals[local],
            Entity::Global(item, index) => {
                Ty::of(self.db, self.file, signature(self.db, item).variables()[index].ty)
            }
            Entity::Function(FunctionDecl { result: ty, .. }) | Entity::Field(Field { ty, .. }) => {
                ty
            }
            Entity::Class(name) => Ty::Class(name),
        }
    }

    pub(super) fn kind(&self, entity: &Entity<'db>) -> SymbolKind {
        let param_count = |item| signature(self.db, item).variables().len();
        match *entity {
            Entity::Local(item, local)
                if (local.into_raw().into_u32() as usize) < param_count(item) =>
            {
                SymbolKind::Parameter
            }
            Entity::Local(..) | Entity::Global(..) => SymbolKind::Variable,
            Entity::Function(FunctionDecl { class: Some(_), .. }) => SymbolKind::Method,
            Entity::Function(_) => SymbolKind::Function,
            Entity::Class(_) => SymbolKind::Class,
            Entity::Field(_) => SymbolKind::Field,
        }
    }

    pub(super) fn class(&self, name: Name) -> Class<'db> {
        Class::new(self.db, self.file, name)
    }

    pub(super) fn class_named(&self, text: &str) -> Option<Name> {
        let name = Name::new(self.db, text);
        self.definitions(name).iter().any(|it| it.is_class()).then_some(name)
    }

    pub(super) fn definitions(&self, name: Name) -> &'db [Definition<'db>] {
        definitions(self.db, GlobalName::new(self.db, self.file, name))
    }
}
