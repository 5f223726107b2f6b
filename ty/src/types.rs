//! The types of all source languages.

use std::borrow::Cow;

use quern_db::{Db, Name, SourceFile};
use quern_hir::{Kind, Primitive, Rules, Shape, TypeName, TypeRef};

use crate::inheritance::class_definition;
use crate::{Class, ancestry, descends_from};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Primitive(Primitive),
    /// The length is part of the type only in a language whose arrays are values.
    Array(Primitive, Option<u32>),
    /// A class that exists.
    Class(Name),
    /// The type of something with a reported error. It fits everywhere, so no error follows on.
    Error,
}

impl Ty {
    pub const VOID: Ty = Ty::Primitive(Primitive::Void);
    pub const BOOL: Ty = Ty::Primitive(Primitive::Bool);
    pub const INT: Ty = Ty::Primitive(Primitive::Int);
    pub const FLOAT: Ty = Ty::Primitive(Primitive::Float);
    pub const COLOUR: Ty = Ty::Primitive(Primitive::Colour);
    pub const STRING: Ty = Ty::Primitive(Primitive::String);

    pub fn of(db: &dyn Db, file: SourceFile, written: TypeRef) -> Ty {
        match written.name {
            TypeName::Primitive(primitive) if written.shape == Shape::Single => {
                Ty::Primitive(primitive)
            }
            TypeName::Primitive(Primitive::Void) => Ty::Error,
            TypeName::Primitive(element) => match written.shape {
                Shape::Array(length) if Rules::of(file.dialect(db)).arrays_are_values => {
                    Ty::Array(element, Some(length))
                }
                _ => Ty::Array(element, None),
            },
            TypeName::Class(name) => class_definition(db, Class::new(db, file, name))
                .map_or(Ty::Error, |_| Ty::Class(name)),
        }
    }

    /// As [`Ty::of`], except that `void` is an error.
    pub fn of_variable(db: &dyn Db, file: SourceFile, written: TypeRef) -> Ty {
        Some(Ty::of(db, file, written)).filter(|&ty| ty != Ty::VOID).unwrap_or(Ty::Error)
    }

    /// Whether a value of this type may stand where `expected` is due.
    pub(crate) fn fits(self, db: &dyn Db, file: SourceFile, rules: &Rules, expected: Ty) -> bool {
        match (self, expected) {
            (Ty::Error, _) | (_, Ty::Error) => true,
            (Ty::Class(class), Ty::Class(ancestor)) => descends_from(db, file, class, ancestor),
            (Ty::INT, Ty::FLOAT) => rules.widens_ints,
            _ => self == expected,
        }
    }

    /// The types that it [fits](Ty::fits), as far as errors leave them known.
    pub(crate) fn supertypes(self, db: &dyn Db, file: SourceFile, rules: &Rules) -> Vec<Ty> {
        match self {
            Ty::Class(class) => {
                let ancestors = &ancestry(db, Class::new(db, file, class)).classes;
                ancestors.iter().map(|ancestor| Ty::Class(ancestor.name(db))).collect()
            }
            Ty::INT if rules.widens_ints => vec![Ty::INT, Ty::FLOAT],
            _ => vec![self],
        }
    }

    pub(crate) fn has_known_supertypes(self, db: &dyn Db, file: SourceFile) -> bool {
        match self {
            Ty::Class(class) => ancestry(db, Class::new(db, file, class)).is_whole,
            _ => self != Ty::Error,
        }
    }

    pub fn element(self) -> Option<Ty> {
        match self {
            Ty::Array(element, _) => Some(Ty::Primitive(element)),
            _ => None,
        }
    }

    fn kind(self) -> Option<Kind> {
        match self {
            Ty::BOOL => Some(Kind::Bool),
            Ty::INT => Some(Kind::Int),
            Ty::FLOAT => Some(Kind::Float),
            Ty::COLOUR => Some(Kind::Colour),
            Ty::STRING => Some(Kind::String),
            Ty::Class(_) => Some(Kind::Object),
            Ty::VOID | Ty::Array(..) | Ty::Error => None,
        }
    }

    pub(crate) fn is_among(self, kinds: &[Kind]) -> bool {
        self.kind().is_some_and(|kind| kinds.contains(&kind))
    }

    /// The name of the type, as a program in the language of `rules` writes it.
    pub fn spelt<'db>(self, db: &'db dyn Db, rules: &Rules) -> Cow<'db, str> {
        self.text_with(db, |primitive| rules.spelling.primitive(primitive))
    }

    /// The same in every language, for symbols and listings.
    pub fn text(self, db: &dyn Db) -> Cow<'_, str> {
        self.text_with(db, Primitive::name)
    }

    fn text_with(self, db: &dyn Db, name: impl Fn(Primitive) -> &'static str) -> Cow<'_, str> {
        match self {
            Ty::Primitive(primitive) => name(primitive).into(),
            Ty::Array(element, None) => format!("{}[]", name(element)).into(),
            Ty::Array(element, Some(length)) => format!("{}[{length}]", name(element)).into(),
            Ty::Class(name) => name.short_text(db).into(),
            Ty::Error => "?".into(),
        }
    }

    /// `int, string`. A very long list is cut short, as each of many errors may show it.
    pub(crate) fn list(db: &dyn Db, rules: &Rules, types: &[Ty]) -> String {
        const MOST_SHOWN: usize = 32;
        let shown = types.iter().take(MOST_SHOWN).map(|ty| ty.spelt(db, rules));
        let rest = (types.len() > MOST_SHOWN).then(|| "…".into());
        shown.chain(rest).collect::<Vec<_>>().join(", ")
    }
}
