//! Classes, and the expressions that involve objects.

use super::dialect::Ty;
use super::{Generator, Place, Variable};

pub struct Class {
    /// Only the first class has none, and all the others descend from it.
    parent: Option<usize>,
    fields: Vec<(String, Ty, &'static str)>,
    /// The text of its members so far.
    members: String,
}

impl Generator {
    /// With their fields and constructors.
    pub(super) fn declare_classes(&mut self) {
        for index in 0..self.rng.usize(1..7) {
            let parent = (index > 0).then(|| self.rng.usize(..index));
            let members = if index == 0 { "int id;\n" } else { "" }.to_owned();
            self.classes.push(Class { parent, fields: Vec::new(), members });
        }
        for index in 0..self.classes.len() {
            self.place = Place { class: Some(index), is_constructing: true, ..Place::default() };
            for _ in 0..self.rng.usize(..3) {
                self.add_field(index);
            }
            if self.rng.bool() {
                let id = self.expression(Ty::Int, 1);
                self.classes[index].members +=
                    &format!("void C{index}(void) {{ this.id = this.id * 3 + {id}; }}\n");
            }
            self.variables.push(Variable { name: "n".to_owned(), ty: Ty::Int, is_counter: false });
            let id = self.expression(Ty::Int, 1);
            self.variables.clear();
            self.classes[index].members +=
                &format!("void C{index}(int n) {{ this.id = this.id - {id}; }}\n");
        }
    }

    fn add_field(&mut self, class: usize) {
        let (name, ty) = (self.name("m"), self.single_type());
        let visibility = self.pick(&["", "", "public", "protected", "private"]);
        let value =
            (!ty.is_class() && self.rng.bool()).then(|| format!(" = {}", self.stored(ty, 1)));
        let field = self.dialect.typed(&name, ty) + &value.unwrap_or_default();
        self.classes[class].members += &format!("{visibility} {field};\n");
        self.classes[class].fields.push((name, ty, visibility));
    }

    /// With overrides in some of the descendants.
    pub(super) fn add_method(&mut self) {
        let owner = self.rng.usize(..self.classes.len()) / 2;
        let mut method = self.signature(Some(owner));
        for class in owner..self.classes.len() {
            if class == owner || self.descends_from(class, owner) && self.one_in(3) {
                let text = self.function_text(&mut method, Some(class));
                self.classes[class].members += &text;
            }
        }
        self.functions.push(method);
    }

    /// Each with a function that replaces null by a new object.
    pub(super) fn class_texts(&self) -> String {
        let text = |(index, Class { parent, members, .. }): (usize, &Class)| {
            let parent = parent.map_or("Object".to_owned(), |parent| format!("C{parent}"));
            format!(
                "class C{index} : {parent} {{\n{members}}}\n\
                 C{index} someC{index}(C{index} it) {{ if (it) return it; return new C{index}; }}\n"
            )
        };
        self.classes.iter().enumerate().map(text).collect()
    }

    pub(super) fn fits(&self, found: Ty, due: Ty) -> bool {
        match (found, due) {
            (Ty::Class(class), Ty::Class(ancestor)) => self.descends_from(class, ancestor),
            _ => found == due,
        }
    }

    pub(super) fn new_object(&mut self, ancestor: usize) -> String {
        let family = (0..self.classes.len()).filter(|&it| self.descends_from(it, ancestor));
        let class = self.pick(&family.collect::<Vec<_>>());
        match self.rng.bool() {
            true => format!("(new C{class})"),
            false => format!("(new C{class}({}))", self.expression(Ty::Int, 0)),
        }
    }

    /// What may stand before the `.` of a member of `owner`.
    pub(super) fn receiver(&mut self, owner: usize, depth: usize) -> String {
        match self.place.class.filter(|&own| self.descends_from(own, owner)) {
            Some(own) if own != owner && self.one_in(3) => "super".to_owned(),
            Some(_) if self.place.is_constructing || self.rng.bool() => "this".to_owned(),
            _ => self.expression(Ty::Class(owner), depth),
        }
    }

    pub(super) fn field(&mut self, ty: Ty, depth: usize) -> Option<String> {
        let is_heir = |owner| self.place.class.is_some_and(|own| self.descends_from(own, owner));
        let is_visible = |owner, visibility| match visibility {
            "private" => self.place.class == Some(owner),
            _ if visibility == "protected" || self.place.is_constructing => is_heir(owner),
            _ => true,
        };
        let fields = (0..)
            .zip(&self.classes)
            .flat_map(|(owner, it)| it.fields.iter().map(move |field| (owner, field)));
        let usable = fields
            .filter(|&(owner, &(_, of, visibility))| of == ty && is_visible(owner, visibility));
        let usable: Vec<_> = usable.map(|(owner, field)| (owner, field.0.clone())).collect();
        let (owner, name) = self.rng.choice(usable)?;
        Some(format!("{}.{name}", self.receiver(owner, depth)))
    }

    /// A cast, a comparison or a test of objects.
    pub(super) fn about_objects(&mut self, ty: Ty, depth: usize) -> Option<String> {
        let root = Ty::Class(0);
        Some(match ty {
            _ if self.place.is_constructing => return None,
            Ty::Class(class) => {
                let source = if self.is_reckless() { root } else { ty };
                format!("((C{class}) ((Object) {}))", self.expression(source, depth))
            }
            Ty::String => format!("{}.getClass()", self.expression(root, depth)),
            Ty::Int if let Some(field) = self.field(root, depth) => format!("(!{field})"),
            Ty::Int => format!(
                "((C0) {} == {})",
                self.expression(root, depth),
                self.expression(root, depth)
            ),
            _ => return None,
        })
    }

    fn descends_from(&self, class: usize, ancestor: usize) -> bool {
        std::iter::successors(Some(class), |&it| self.classes[it].parent).any(|it| it == ancestor)
    }
}
