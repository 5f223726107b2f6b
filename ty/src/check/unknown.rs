//! The message for a name that nothing has.

use quern_db::{Code, Db, Diagnostic, Name, SourceFile};
use quern_hir::{Definition, Place, Resolution, Role, Rules, Unknown, body, name_table};
use quern_parse::{Item, ItemKind, closest, extension_hint, is_unrivalled, items, keywords};
use rustc_hash::FxHashMap;

use crate::members::may_access;
use crate::{Class, class_layout, member};

pub(super) struct Explainer<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    /// Each search goes through all global names, so a flood of errors must not get one each.
    searches_left: usize,
    /// The same for the searches that may cast doubt on a guess.
    doubts_left: usize,
}

impl<'db> Explainer<'db> {
    pub fn new(db: &'db dyn Db, file: SourceFile) -> Explainer<'db> {
        Explainer { db, file, searches_left: 50, doubts_left: 100 }
    }

    /// One error for each name that the item lacks. A course that numbers its errors counts each use.
    pub fn explain_all(
        &mut self,
        item: Item<'db>,
        resolution: &Resolution<'db>,
    ) -> Vec<Diagnostic<Place<'db>>> {
        let counts_uses =
            (Rules::of(item.dialect(self.db)).course_code)(Code::UnknownName).is_some();
        // One error cannot show a flood of places, while a report shortens and counts a flood of errors.
        const MOST_MERGED: usize = 100;
        let merges = !counts_uses && resolution.unknown.len() <= MOST_MERGED;
        let (mut errors, mut first_uses) = (Vec::new(), FxHashMap::default());
        for unknown in &resolution.unknown {
            let error = self.explain(item, resolution.class, unknown);
            let first = *first_uses.entry((unknown.name, error.code)).or_insert(errors.len());
            match errors.get_mut(first).filter(|_| merges) {
                Some(first) => Diagnostic::repeat(first, error),
                None => errors.push(error),
            }
        }
        errors
    }

    fn explain(
        &mut self,
        item: Item<'db>,
        class: Option<Class<'db>>,
        unknown: &Unknown,
    ) -> Diagnostic<Place<'db>> {
        let (db, text) = (self.db, unknown.name.text(self.db));
        let code = if unknown.role == Role::Class { Code::UnknownClass } else { Code::UnknownName };
        let message = format!("there is no {} named `{text}`", unknown.role.noun());
        let diagnostic = Diagnostic::new(code, Place { item, site: unknown.site }, message);

        if unknown.role != Role::Class
            && let Some(class) = class
            && class_layout(db, class).has(unknown.name)
        {
            if let Some(owner) = self.private_to(class, unknown.name) {
                let owner = owner.short_text(db);
                return diagnostic.hint(format!("the member `{text}` is private to `{owner}`"));
            }
            let hint =
                format!("a member is always reached through its object: write `this.{text}`");
            let is_usable = self.members(class, unknown.role).contains(&text);
            let diagnostic = diagnostic.hint(hint);
            return if is_usable {
                diagnostic.mended_by(format!("this.{text}"))
            } else {
                diagnostic
            };
        }
        if let Some(below) =
            name_table(db, self.file).0.get(&unknown.name).and_then(|found| found.first())
        {
            let hint = "a name is known only below its definition; move that up";
            return diagnostic.maybe_also(below.place(db), "defined further down, here").hint(hint);
        }
        if let Some(place) = self.top_level_variable(item, unknown) {
            let hint = "a function sees only its own variables; pass it as an argument";
            return diagnostic.also(place, "defined outside the function, here").hint(hint);
        }
        if let Some(hint) = extension_hint(item.dialect(db), text) {
            return diagnostic.hint(hint);
        }
        if let Some(place) = self.local_out_of_sight(item, unknown) {
            let hint = "a variable is known only from its definition to the end of its block";
            return diagnostic.also(place, "defined here").hint(hint);
        }
        let local = unknown.similar_local.map(|local| local.text(db));
        let plain = local.or_else(|| self.similar_global(item, text, unknown.role));
        let member = || closest(text, self.members(class?, unknown.role));
        let Some(meant) = plain.or_else(member) else { return diagnostic };
        let object = if plain.is_some() { "" } else { "this." };
        let mut diagnostic = diagnostic.suggest(format!("{object}{meant}"));
        diagnostic.replacement.take_if(|_| !self.is_certain(item, class, unknown, meant));
        diagnostic
    }

    /// Whether no other name is as likely as `meant`. Those out of sight count too, as the mistake
    /// may be where they are defined.
    fn is_certain(
        &mut self,
        item: Item<'db>,
        class: Option<Class<'db>>,
        &Unknown { name, role, .. }: &Unknown,
        meant: &str,
    ) -> bool {
        let Some(left) = self.doubts_left.checked_sub(1) else { return false };
        self.doubts_left = left;
        let db = self.db;
        let locals = body(db, item).locals.values().filter(|_| role == Role::Variable);
        let globals = name_table(db, self.file).0.iter();
        let globals = globals.filter(|(_, found)| found.iter().any(|&it| role.fits(it)));
        let names = locals.map(|it| it.name.name).chain(globals.map(|(&name, _)| name));
        let members = class.filter(|_| role != Role::Class).into_iter().flat_map(|class| {
            class_layout(db, class).accessible_names(db, item.class(db), role == Role::Function)
        });
        is_unrivalled(name.text(db), meant, names.map(|it| it.text(db)).chain(members))
    }

    /// A variable of this very name that the item defines further down, or in a block that has ended.
    fn local_out_of_sight(&mut self, item: Item<'db>, unknown: &Unknown) -> Option<Place<'db>> {
        self.doubts_left = self.doubts_left.checked_sub(1)?;
        self.variable_of(item, unknown)
    }

    fn variable_of(&self, item: Item<'db>, unknown: &Unknown) -> Option<Place<'db>> {
        let local =
            body(self.db, item).locals.values().find(|local| local.name.name == unknown.name)?;
        (unknown.role == Role::Variable).then_some(Place { item, site: local.name.site })
    }

    /// The ancestor that keeps this member from `class`, if one does.
    fn private_to(&self, class: Class<'db>, name: Name) -> Option<Name> {
        let found = member(self.db, class, name);
        let method = found.method.as_ref().filter(|_| !found.is_overloaded).map(|it| &it.function);
        let (visibility, owner) = match found.field {
            Some(field) => (field.visibility, field.class),
            None => (method?.visibility, method?.class?),
        };
        let accessor = Some(class.name(self.db));
        (!may_access(self.db, self.file, accessor, visibility, owner)).then_some(owner)
    }

    fn top_level_variable(&mut self, user: Item<'db>, unknown: &Unknown) -> Option<Place<'db>> {
        let is_top_level =
            |item: &&Item<'db>| item.kind(self.db) == ItemKind::TopLevel && **item != user;
        let item = *items(self.db, self.file).last().filter(is_top_level)?;
        self.searches_left = self.searches_left.checked_sub(1)?;
        self.variable_of(item, unknown)
    }

    fn similar_global(&mut self, user: Item<'db>, text: &str, role: Role) -> Option<&'db str> {
        self.searches_left = self.searches_left.checked_sub(1)?;
        let table = &name_table(self.db, self.file).0;
        let (db, is_top_down) = (self.db, Rules::of(user.dialect(self.db)).top_down);
        let is_in_sight = |item: Item<'db>| !is_top_down || item.order(db) <= user.order(db);
        let fits = |it: &Definition<'db>| role.fits(*it) && it.item().is_none_or(is_in_sight);
        let main = &Rules::of(user.dialect(db)).main;
        let is_usable = |name: &Name| main.is_callable || name.text(db) != main.name;
        let fitting =
            table.iter().filter(|(name, found)| is_usable(name) && found.iter().any(fits));
        let types = ["int", "string", "void"].into_iter().filter(|_| role == Role::Class);
        let literals = keywords(self.file.dialect(self.db))
            .filter(|&word| role == Role::Variable && matches!(word, "true" | "false"));
        let words = types.chain(literals).map(|word| -> &'db str { word });
        closest(text, fitting.map(|(name, _)| name.text(self.db)).chain(words))
    }

    /// The members that the class's own code may use in this role.
    fn members(&mut self, class: Class<'db>, role: Role) -> Vec<&'db str> {
        if role == Role::Class || self.searches_left == 0 {
            return Vec::new();
        }
        self.searches_left -= 1;
        class_layout(self.db, class).accessible_names(
            self.db,
            Some(class.name(self.db)),
            role == Role::Function,
        )
    }
}
