//! The hierarchy of classes, and the text of each.

use super::types::Type;
use super::{Context, Generator, Variable};

pub struct Class {
    pub name: String,
    /// Itself, then its parent, and so on up to `Object`.
    pub ancestry: Vec<usize>,
    /// Whether it also has a constructor that takes an int.
    pub takes_argument: bool,
}

/// Where a field or a method is first defined, and who may use it.
#[derive(Clone, Copy)]
pub struct Member {
    pub class: usize,
    pub visibility: Visibility,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Visibility {
    Public,
    Protected,
    Private,
}

impl Generator {
    pub(super) fn classes(&mut self) -> String {
        let name = "Object".to_owned();
        self.classes.push(Class { name, ancestry: vec![0], takes_argument: false });
        let own = 1..self.rng.usize(3..=4);
        for class in own.clone() {
            let parent = if self.one_in(2) { class - 1 } else { self.rng.usize(..class) };
            let ancestry = [&[class], &self.classes[parent].ancestry[..]].concat();
            let (name, takes_argument) = (self.fresh_name("C"), self.one_in(3));
            self.classes.push(Class { name, ancestry, takes_argument });
        }
        // Members are declared first, so that a class can use those of later ones.
        own.clone().for_each(|class| self.declare_members(class));
        own.map(|class| self.class(class)).collect()
    }

    fn declare_members(&mut self, class: usize) {
        for _ in 0..self.rng.usize(1..4) {
            let field =
                Variable { name: self.fresh_name("m"), ty: self.any_type(), is_assignable: true };
            let member = self.member(class);
            self.fields.push((member, field));
        }
        if class == 1 || self.one_in(3) {
            let member = self.member(class);
            self.declare_overloads(Some(member));
        }
    }

    fn member(&mut self, class: usize) -> Member {
        let visibility = match self.rng.u8(..8) {
            0 => Visibility::Private,
            1 => Visibility::Protected,
            _ => Visibility::Public,
        };
        Member { class, visibility }
    }

    fn class(&mut self, class: usize) -> String {
        let Class { name, ancestry, .. } = &self.classes[class];
        let mut text = format!("class {name} : {} {{\n", self.classes[ancestry[1]].name);
        text += &self.construction(class);
        for function in self.functions.clone() {
            let Some(member) = function.member else { continue };
            if member.class == class || (self.is_inherited(member) && !self.one_in(3)) {
                text += member.visibility.keyword();
                text += &self.function(&function, Some(class));
            }
        }
        text + "}\n"
    }

    /// The fields with their initialisers, and the constructors.
    fn construction(&mut self, class: usize) -> String {
        self.context = Context {
            class: Some(class),
            callee_depth: "0",
            calls_left: 2,
            is_constructing: true,
            ..Context::default()
        };
        let mut text = String::new();
        for (member, field) in self.fields.clone().iter().filter(|it| it.0.class == class) {
            text += member.visibility.keyword();
            text += &self.declaration(&field.name, field.ty);
            if field.ty.is_scalar() && self.one_in(2) {
                text += &format!(" = {}", self.stored(field.ty, 1));
            }
            text += ";\n";
        }
        let name = self.classes[class].name.clone();
        let takes_argument = self.classes[class].takes_argument;
        if takes_argument || self.one_in(2) {
            text += &format!("void {name}(void) {{\n{}}}\n", self.statements(1, 0));
        }
        if takes_argument {
            text += &self.scoped(|this| {
                let param = this.parameter("argument".to_owned(), Type::Int, true);
                format!("void {name}({param}) {{\n{}}}\n", this.statements(1, 0))
            });
        }
        self.context.is_constructing = false;
        text
    }
}

impl Visibility {
    fn keyword(self) -> &'static str {
        match self {
            Visibility::Public => "",
            Visibility::Protected => "protected ",
            Visibility::Private => "private ",
        }
    }
}
