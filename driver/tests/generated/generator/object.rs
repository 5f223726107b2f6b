//! Making and using objects. Only a field is ever null, unless the program takes a risk.

use super::Generator;
use super::class::{Member, Visibility};
use super::types::Type;

impl Generator {
    /// An expression whose static type is exactly `class`.
    pub(super) fn object(&mut self, class: usize, height: u32) -> String {
        if self.takes_a_risk()
            && let Some(perhaps_null) = self.field(Type::Object(class), height)
        {
            return perhaps_null;
        }
        if self.one_in(3) {
            return self.new_object(class, height);
        }
        let ancestor = self.pick(&self.classes[class].ancestry.clone());
        let start = if self.takes_a_risk() { ancestor } else { self.descendant(class) };
        let value = match self.context.class {
            Some(own) if self.descends(own, start) => "this".to_owned(),
            _ => self.expression(Type::Object(start), height),
        };
        let cast = |value: String, to: usize| (self.grammar.cast)(&value, &self.classes[to].name);
        cast(cast(value, ancestor), class)
    }

    pub(super) fn new_object(&mut self, class: usize, height: u32) -> String {
        let name = self.classes[class].name.clone();
        if self.classes[class].takes_argument && self.one_in(2) {
            return format!("(new {name}({}))", self.expression(Type::Int, height));
        }
        format!("(new {name})")
    }

    pub(super) fn field(&mut self, ty: Type, height: u32) -> Option<String> {
        let fitting: Vec<_> = self.fields.iter().filter(|it| it.1.ty == ty).collect();
        let (member, field) = self.rng.choice(fitting)?.clone();
        Some(format!("{}.{}", self.receiver(member, height)?, field.name))
    }

    /// Moves a variable on to the object in a field, if there is one.
    pub(super) fn follow_link(&mut self) -> Option<String> {
        let variable = self.variable_where(|it| matches!(it.ty, Type::Object(_)))?;
        let link = self.field(variable.ty, 0)?;
        Some(format!("if ({link}) {} = {link};\n", variable.name))
    }

    /// An object that has `member`, if that is visible here.
    pub(super) fn receiver(&mut self, member: Member, height: u32) -> Option<String> {
        let is_own = self.context.class == Some(member.class) || self.is_inherited(member);
        let is_open = member.visibility == Visibility::Public && !self.context.is_constructing;
        if is_open && (!is_own || self.one_in(3)) {
            let class = self.descendant(member.class);
            return Some(self.expression(Type::Object(class), height));
        }
        is_own.then(|| "this".to_owned())
    }

    /// Prints its class, and the fields that `main` can see.
    pub(super) fn print_object(&self, name: &str, class: usize) -> String {
        let mut values = format!("{name}.getClass()");
        for (member, field) in &self.fields {
            if member.visibility == Visibility::Public && self.descends(class, member.class) {
                let is_null = if field.ty.is_scalar() { "" } else { "!" };
                values += &format!(", \" \", {is_null}{name}.{}", field.name);
            }
        }
        (self.grammar.print)(&values, Type::Str)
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

    fn descends(&self, class: usize, ancestor: usize) -> bool {
        self.classes[class].ancestry.contains(&ancestor)
    }
}
