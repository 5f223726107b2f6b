//! The hierarchy of classes, and the members of each.

use super::features::Feature;
use super::tree::{Function, Item, Stmt, Type, Variable};
use super::{Context, Generator};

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
    /// Members are declared before any body is written, so that a class can use later ones.
    pub(super) fn declare_classes(&mut self) {
        let name = "Object".to_owned();
        self.classes.push(Class { name, ancestry: vec![0], takes_argument: false });
        let own = 1..=self.rng.usize(2..=3).min(self.options.size / 2 + 1);
        for class in own.clone() {
            let parent = if self.one_in(4) { self.rng.usize(..class) } else { class - 1 };
            let ancestry = [&[class], &self.classes[parent].ancestry[..]].concat();
            let takes_argument = self.options.is_strict && self.uses(Feature::Overloads, 2);
            let name = self.fresh_name("C");
            self.classes.push(Class { name, ancestry, takes_argument });
        }
        own.for_each(|class| self.declare_members(class));
    }

    pub(super) fn class(&mut self, class: usize) -> Item {
        let mut members = self.construction(class);
        for (index, function) in self.functions.clone().iter().enumerate() {
            let Some(member) = function.member else { continue };
            self.context.class = Some(class);
            if member.class == class || (self.is_inherited(member) && !self.one_in(4)) {
                let method = Item::Function(self.function(index, Some(class)));
                members.push((member.visibility.keyword(), method));
            }
        }
        Item::Class(class, self.classes[class].ancestry[1], members)
    }

    fn declare_members(&mut self, class: usize) {
        for _ in 0..self.rng.usize(1..=1 + self.options.size / 5) {
            let field =
                Variable { name: self.fresh_name("m"), ty: self.any_type(), is_assignable: true };
            let member = self.member(class);
            self.fields.push((member, field));
        }
        if class == 1 || (self.options.size > 5 && self.one_in(3)) {
            let member = self.member(class);
            self.declare_overloads(Some(member));
        }
    }

    fn member(&mut self, class: usize) -> Member {
        let visibility = match self.rng.u8(..6) {
            0 if self.has(Feature::Visibility) => Visibility::Private,
            1 if self.has(Feature::Visibility) => Visibility::Protected,
            _ => Visibility::Public,
        };
        Member { class, visibility }
    }

    /// The fields with their initialisers, and the constructors.
    fn construction(&mut self, class: usize) -> Vec<(&'static str, Item)> {
        let is_strict = self.options.is_strict;
        let may_call = is_strict && self.has(Feature::Recursion);
        self.context = Context {
            class: Some(class),
            callee_depth: Some(0),
            callable: if may_call { self.functions.len() } else { 0 },
            calls_left: 2,
            // A constructor that only sets its own fields lets `new` stand anywhere.
            is_pure: !is_strict,
            is_constructing: true,
            ..Context::default()
        };
        let mut members = Vec::new();
        for (member, field) in self.fields.clone().into_iter().filter(|it| it.0.class == class) {
            let has_value = field.ty.is_scalar() && self.uses(Feature::Initialisers, 2);
            let value = has_value.then(|| match is_strict {
                true => self.stored(field.ty, 1),
                false => self.plain_literal(field.ty),
            });
            members.push((member.visibility.keyword(), Item::Variable(field, value)));
        }
        let takes_argument = self.classes[class].takes_argument;
        if takes_argument || (self.has(Feature::Constructors) && !self.one_in(4)) {
            members.push(("", self.constructor(class, None)));
        }
        if takes_argument {
            members.push(("", self.constructor(class, Some("argument"))));
        }
        members
    }

    fn constructor(&mut self, class: usize, param: Option<&str>) -> Item {
        self.scoped(|this| {
            let params = Vec::from_iter(param.map(|it| this.declare(it.into(), Type::Int, true)));
            let mut body = this.statements(1, 0);
            let ty = *this.scalar_type();
            body.extend(this.assignment(ty, 2).map(Stmt::Expr));
            let name = this.classes[class].name.clone();
            Item::Function(Function { name, params, result: Type::Void, body })
        })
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
