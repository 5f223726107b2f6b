//! Making and using objects. Only a field is ever null, unless the program takes a risk.

use super::Generator;
use super::class::{Member, Visibility};
use super::features::Feature;
use super::tree::{Expr, Kind, Stmt, Type, Variable};

impl Generator {
    /// An object that is cast up and down again, so that its static type is exactly `class`.
    pub(super) fn cast_object(&mut self, class: usize, height: u32) -> Expr {
        if self.takes_a_risk()
            && let Some(perhaps_null) = self.field(Type::Object(class), height)
        {
            return perhaps_null;
        }
        if !self.has(Feature::Casts) || self.one_in(3) {
            return self.new_object(class, height);
        }
        let ancestor = self.ancestor(class);
        let start = if self.takes_a_risk() { ancestor } else { self.descendant(class) };
        let value = match self.this_as(start) {
            Some(this) => this,
            None => self.expression(Type::Object(start), height),
        };
        value.cast(Type::Object(ancestor)).cast(Type::Object(class))
    }

    /// An argument or a result, which are the places where `this` may stand by itself.
    pub(super) fn passed(&mut self, ty: Type, height: u32) -> Expr {
        if let Type::Object(class) = ty
            && let Some(this) = self.this_as(class)
            && self.one_in(2)
        {
            return this;
        }
        self.stored(ty, height)
    }

    pub(super) fn new_object(&mut self, class: usize, height: u32) -> Expr {
        let has_argument = self.classes[class].takes_argument && self.one_in(2);
        let argument = has_argument.then(|| self.expression(Type::Int, height));
        Kind::New(Vec::from_iter(argument)).of(Type::Object(class))
    }

    pub(super) fn field(&mut self, ty: Type, height: u32) -> Option<Expr> {
        let fitting: Vec<_> = self.fields.iter().filter(|it| it.1.ty == ty).collect();
        let (member, field) = self.rng.choice(fitting)?.clone();
        Some(self.receiver(member, height)?.dot(field.value()))
    }

    /// Moves a variable on to the object in a field, if there is one.
    pub(super) fn follow_link(&mut self) -> Option<Stmt> {
        let variable = self.variable_where(|it| matches!(it.ty, Type::Object(_)))?;
        let link = self.field(variable.ty, 0)?;
        Some(self.when(link.clone(), vec![Stmt::Expr(variable.value().assign(link))]))
    }

    /// Keeps an object in a variable of an ancestor's type, and casts it back.
    pub(super) fn downcast(&mut self) -> Option<Vec<Stmt>> {
        let is_object = |it: &Variable| matches!(it.ty, Type::Object(1..));
        let target = self.variable_where(is_object)?;
        let Type::Object(class) = target.ty else { return None };
        let parent = self.classes[class].ancestry[1];
        let actual =
            if self.uses(Feature::RunTimeErrors, 2) { parent } else { self.descendant(class) };
        let (name, value) = (self.fresh_name("v"), self.new_object(actual, 0));
        let holder = self.declare(name, Type::Object(parent), true);
        let cast = target.value().assign(holder.value().cast(target.ty));
        let mut statements = self.define(vec![(holder, Some(value))]);
        statements.push(Stmt::Expr(cast));
        Some(statements)
    }

    /// An object that has `member`, if that is visible here.
    pub(super) fn receiver(&mut self, member: Member, height: u32) -> Option<Expr> {
        let is_own = self.context.class == Some(member.class) || self.is_inherited(member);
        let is_open = member.visibility == Visibility::Public;
        if is_open
            && (!is_own || self.one_in(3))
            && let Some(object) = self.object_below(member.class, height)
        {
            return Some(object);
        }
        self.own_object("this").filter(|_| is_own)
    }

    pub(super) fn any_object(&mut self, height: u32) -> Option<Expr> {
        self.object_below(0, height)
    }

    /// `this` or `super`.
    pub(super) fn own_object(&self, word: &str) -> Option<Expr> {
        Some(Kind::Name(word.to_owned()).of(Type::Object(self.context.class?)))
    }

    /// Its class, and the fields that `main` can see.
    pub(super) fn contents(&self, object: &Variable, class: usize) -> Vec<Expr> {
        let mut values = vec![object.value().dot(Expr::call("getClass", Vec::new(), Type::Str))];
        for (member, field) in &self.fields {
            if member.visibility == Visibility::Public && self.descends(class, member.class) {
                let value = object.value().dot(field.value());
                if field.ty.is_scalar() {
                    values.push(value);
                } else if self.options.is_strict {
                    values.push(value.unary("!", Type::Bool));
                }
            }
        }
        values
    }

    /// Whether the class that is being written gets `member` from an ancestor, and may use it.
    pub(super) fn is_inherited(&self, member: Member) -> bool {
        let is_below = |own| own != member.class && self.descends(own, member.class);
        member.visibility != Visibility::Private && self.context.class.is_some_and(is_below)
    }

    /// Perhaps `class` itself.
    pub(super) fn descendant(&mut self, class: usize) -> usize {
        let all: Vec<_> = (0..self.classes.len()).filter(|&it| self.descends(it, class)).collect();
        self.pick(&all)
    }

    fn ancestor(&mut self, class: usize) -> usize {
        self.pick(&self.classes[class].ancestry.clone())
    }

    /// Something to put before a dot. The specification allows only a variable there.
    fn object_below(&mut self, class: usize, height: u32) -> Option<Expr> {
        if self.context.is_constructing {
            return None;
        }
        if self.options.is_strict {
            let class = self.descendant(class);
            return Some(self.expression(Type::Object(class), height));
        }
        let fits = |it: &&Variable| matches!(it.ty, Type::Object(own) if self.descends(own, class));
        let fitting: Vec<_> = self.scope.visible.iter().filter(fits).map(Variable::value).collect();
        self.rng.choice(fitting)
    }

    fn this_as(&self, class: usize) -> Option<Expr> {
        self.own_object("this")
            .filter(|_| self.context.class.is_some_and(|it| self.descends(it, class)))
    }

    fn descends(&self, class: usize, ancestor: usize) -> bool {
        self.classes[class].ancestry.contains(&ancestor)
    }
}
