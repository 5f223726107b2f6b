//! Writes types and signatures the way their language does.

use quern_db::Name;
use quern_hir::{Shape, Variable, body, signature};
use quern_ty::{FunctionDecl, Origin, Ty, ancestry, class_layout};

use super::entity::Entity;
use super::{Analysis, Signature};

impl<'db> Analysis<'db> {
    /// Describes an entity in one line.
    pub(super) fn describe(&self, entity: &Entity<'db>) -> String {
        match *entity {
            Entity::Function(ref function) => self.signature(function).text,
            Entity::Class(name) => match ancestry(self.db, self.class(name)).classes.get(1) {
                Some(parent) => {
                    format!("class {} : {}", self.name(entity), parent.name(self.db).text(self.db))
                }
                None => format!("class {}", self.name(entity)),
            },
            Entity::Field(field) => {
                self.declaration(field.ty, &self.qualified(Some(field.class), field.name))
            }
            Entity::Local(item, local) => self.variable(entity, &body(self.db, item).locals[local]),
            Entity::Global(item, index) => {
                self.variable(entity, &signature(self.db, item).variables()[index])
            }
        }
    }

    /// Describes a variable. An array's length is shown even where it is not part of the type.
    fn variable(&self, entity: &Entity<'db>, written: &Variable) -> String {
        let ty = match (self.type_of(entity), written.ty.shape) {
            (Ty::Array(element, None), Shape::Array(length)) => Ty::Array(element, Some(length)),
            (ty, _) => ty,
        };
        self.declaration(ty, self.name(entity))
    }

    /// Describes an entity, and adds the layout if it is a class.
    pub(super) fn describe_fully(&self, entity: &Entity<'db>) -> String {
        let mut text = self.describe(entity);
        if let Entity::Class(name) = *entity {
            let layout = class_layout(self.db, self.class(name));
            for (index, field) in layout.fields(self.db).enumerate() {
                text += &format!("\n    field {index}: {}", self.describe(&Entity::Field(field)));
            }
            for (slot, method) in layout.vtable(self.db).enumerate() {
                text += &format!("\n    slot {slot}: {}", self.signature(&method.function).text);
            }
        }
        text
    }

    pub(super) fn signature(&self, function: &FunctionDecl<'db>) -> Signature {
        let params: Vec<String> = match function.origin {
            _ if function.takes_anything() => vec!["...".to_owned()],
            Origin::Builtin(_) => function.params.iter().map(|&ty| self.type_name(ty)).collect(),
            Origin::Source(item) => {
                let params = function.params.iter().zip(signature(self.db, item).variables());
                params.map(|(&ty, it)| self.declaration(ty, it.name.name.text(self.db))).collect()
            }
        };
        let (name, result) =
            (self.qualified(function.class, function.name), self.type_name(function.result));
        let (mut text, end) = match function.origin {
            _ if !self.rules().types_follow_names => (format!("{result} {name}("), ")".to_owned()),
            Origin::Source(_) => (format!("fun {name}("), format!(") -> {result}")),
            // PArL writes the arguments of its built-ins without brackets.
            Origin::Builtin(_) if function.result == Ty::VOID => (name + " ", String::new()),
            Origin::Builtin(_) if params.is_empty() => (name, format!(" -> {result}")),
            Origin::Builtin(_) => (name + " ", format!(" -> {result}")),
        };
        let mut parameters = Vec::new();
        for param in params {
            text += if parameters.is_empty() { "" } else { ", " };
            parameters.push(text.len()..text.len() + param.len());
            text += &param;
        }
        Signature { text: text + &end, parameters }
    }

    fn declaration(&self, ty: Ty, name: &str) -> String {
        match ty {
            _ if self.rules().types_follow_names => format!("{name}:{}", self.type_name(ty)),
            Ty::Array(element, length) => {
                let length = length.map(|it| it.to_string()).unwrap_or_default();
                format!("{} {name}[{length}]", self.type_name(Ty::Primitive(element)))
            }
            _ => format!("{} {name}", self.type_name(ty)),
        }
    }

    fn type_name(&self, ty: Ty) -> String {
        ty.spelt(self.db, &self.rules()).into_owned()
    }

    fn qualified(&self, class: Option<Name>, name: Name) -> String {
        let parts: Vec<_> = class.into_iter().chain([name]).map(|it| it.text(self.db)).collect();
        parts.join(".")
    }
}
