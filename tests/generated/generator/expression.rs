//! Expressions of a given type. Each may stand as an operand without more brackets.

use super::dialect::{Form, Ty};
use super::{Function, Generator, MAX_COST};

impl Generator {
    pub(super) fn expression(&mut self, ty: Ty, depth: usize) -> String {
        let deeper = depth.checked_sub(1).filter(|_| !self.one_in(6));
        let found = deeper.and_then(|depth| match self.rng.usize(..10) {
            0..=2 => self.call(ty, depth),
            3 if self.dialect.assigns_in_expressions => {
                let (target, _) = self.target(Some(ty), depth)?;
                Some(format!("({target} = {})", self.expression(ty, depth)))
            }
            4 => self.part(ty, depth),
            5 if !self.classes.is_empty() => self.about_objects(ty, depth),
            _ => None,
        });
        found.or_else(|| self.form(ty, deeper?)).unwrap_or_else(|| self.atom(ty))
    }

    /// A value that will be kept. A string is cut, or a loop could double it each time.
    pub(super) fn stored(&mut self, ty: Ty, depth: usize) -> String {
        match self.expression(ty, depth) {
            text if ty == Ty::String && text.contains('+') => format!("subStr({text}, 0, 90)"),
            text => text,
        }
    }

    /// Something to assign to, of this type or of any.
    pub(super) fn target(&mut self, ty: Option<Ty>, depth: usize) -> Option<(String, Ty)> {
        let ty = ty.unwrap_or_else(|| self.any_type());
        if matches!(ty, Ty::Array(_)) && !self.dialect.arrays_are_values {
            return None;
        }
        let variables = self.variables.iter().filter(|it| it.ty == ty && !it.is_counter);
        let variable = self.rng.choice(variables.collect::<Vec<_>>()).map(|it| it.name.clone());
        let variable = variable.filter(|_| !self.one_in(3));
        let target = variable.or_else(|| {
            if self.dialect.has_classes { self.field(ty, depth) } else { self.element(ty, depth) }
        });
        Some((target?, ty))
    }

    /// Whether there is a way to write a value of this type.
    pub(super) fn has_a(&self, ty: Ty) -> bool {
        !matches!(ty, Ty::Array(_)) || self.variables.iter().any(|it| it.ty == ty)
    }

    fn atom(&mut self, ty: Ty) -> String {
        let variables: Vec<_> = self.variables.iter().filter(|it| self.fits(it.ty, ty)).collect();
        let variable = self.rng.choice(variables).map(|it| it.name.clone());
        let literals = self.dialect.literals.iter().find(|(of, _)| *of == ty);
        match (variable, ty) {
            (Some(name), Ty::Array(_)) => name,
            (Some(name), _) if !self.one_in(4) => name,
            (_, Ty::Class(class)) => self.new_object(class),
            _ => self.pick(&literals.unwrap().1.split(' ').collect::<Vec<_>>()).to_owned(),
        }
    }

    fn form(&mut self, ty: Ty, depth: usize) -> Option<String> {
        let is_reckless = self.is_reckless() && self.one_in(3);
        let forms = if is_reckless { self.dialect.reckless_forms } else { self.dialect.forms };
        let each = |&(result, texts, operands): &Form| {
            texts.split('|').map(move |text| (result, text, operands))
        };
        let forms: Vec<Form> = forms.iter().flat_map(each).filter(|form| form.0 == ty).collect();
        let (_, text, operands) = self.rng.choice(forms)?;
        let text =
            text.replace("OR", "||").replace("CMP", self.pick(&["<", "<=", ">", ">=", "==", "!="]));
        let mut operands = operands.iter().map(|&operand| self.expression(operand, depth));
        Some(
            text.split('_')
                .flat_map(|part| [part.to_owned(), operands.next().unwrap_or_default()])
                .collect(),
        )
    }

    fn call(&mut self, ty: Ty, depth: usize) -> Option<String> {
        let cost = |function: &Function| function.cost * (self.place.repeats + 1);
        let is_usable = |it: &&Function| {
            self.fits(it.result, ty)
                && self.place.cost + cost(it) <= MAX_COST
                && it.params.iter().all(|&param| self.has_a(param))
        };
        let usable: Vec<_> = self.functions.iter().filter(is_usable).collect();
        let function = self.rng.choice(usable).filter(|_| !self.place.is_constructing)?.clone();
        self.place.cost += cost(&function);
        let receiver = function.class.map(|class| self.receiver(class, depth) + ".");
        let args: Vec<_> =
            function.params.iter().map(|&param| self.stored(param, depth.min(1))).collect();
        Some(format!("{}{}({})", receiver.unwrap_or_default(), function.name, args.join(", ")))
    }

    /// A field or an element.
    fn part(&mut self, ty: Ty, depth: usize) -> Option<String> {
        match (self.element(ty, depth).or_else(|| self.field(ty, depth))?, ty) {
            (field, Ty::Class(class)) if !self.is_reckless() => {
                Some(format!("someC{class}({field})"))
            }
            (part, _) => Some(part),
        }
    }

    fn element(&mut self, ty: Ty, depth: usize) -> Option<String> {
        let arrays = self.variables.iter().filter(|it| matches!(it.ty, Ty::Array(&of) if of == ty));
        let array = self.rng.choice(arrays.collect::<Vec<_>>())?.name.clone();
        let index = self.expression(Ty::Int, depth);
        Some(if self.is_reckless() {
            format!("{array}[{index}]")
        } else {
            format!("{array}[index({index})]")
        })
    }
}
