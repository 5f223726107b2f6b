//! What follows a `.`, and who may see it.

use quern_db::{Code, Diagnostic, Name, Site};
use quern_hir::{ExprId, ExprKind, Ident, Place, Visibility, precedes};
use quern_parse::{closest, is_unrivalled};

use super::{Checker, Target};
use crate::members::may_access;
use crate::{Class, Field, Member, Ty, ancestry, class_layout, member};

impl<'db> Checker<'db> {
    pub(super) fn field(&mut self, id: ExprId, object: ExprId, name: Ident) -> Ty {
        let Some(found) = self.member(object, name, "field") else { return Ty::Error };
        let Some(field) = found.field else {
            let text = name.name.text(self.db);
            let message = format!("`{text}` is a method, not a field");
            let diagnostic = Diagnostic::new(Code::WrongKindOfName, self.place(name.site), message);
            return self.report(diagnostic.hint(format!("a call needs brackets: `{text}(…)`")));
        };
        self.check_access(name.site, field.name, field.visibility, field.class, || {
            Some(field.place)
        });
        if self.body.exprs[object].kind == ExprKind::This {
            self.check_field_order(field, name.site);
        }
        self.refer(id, Target::Field(field));
        field.ty
    }

    /// Infers `object` and looks for `name` in its class. `None` means that an error is reported.
    pub(super) fn member(
        &mut self,
        object: ExprId,
        name: Ident,
        noun: &str,
    ) -> Option<&'db Member<'db>> {
        let (db, ty) = (self.db, self.expr(object));
        let class = match ty {
            Ty::Class(class) => Class::new(db, self.file, class),
            Ty::Error => return None,
            _ => {
                let message = format!("`{}` is not a class, so it has no members", self.spell(ty));
                let diagnostic = Diagnostic::new(Code::NotAnObject, self.place_of(object), message);
                let hint = (ty == Ty::STRING)
                    .then_some("`length` and `subStr` take the string as an argument");
                self.report(diagnostic.label(self.describe(ty)).maybe_hint(hint));
                return None;
            }
        };
        let found = member(db, class, name.name);
        if found.field.is_some() || found.method.is_some() {
            return Some(found);
        }
        if ancestry(db, class).is_whole {
            self.unknown_member(class, name, noun);
        }
        None
    }

    fn unknown_member(&mut self, class: Class<'db>, name: Ident, noun: &str) {
        // Comparing with every member is slow, and a reader gives up long before this many errors.
        const MOST_SUGGESTIONS: usize = 50;
        const MOST_MEMBERS: usize = 300;
        let (db, text) = (self.db, name.name.text(self.db));
        let layout = class_layout(db, class);
        let message = format!("`{}` has no {noun} `{text}`", class.name(db).short_text(db));
        let mut diagnostic = Diagnostic::new(Code::UnknownMember, self.place(name.site), message);
        if self.inference.diagnostics.len() < MOST_SUGGESTIONS
            && layout.member_count() <= MOST_MEMBERS
        {
            let names = layout.accessible_names(db, self.item.class(db), noun == "method");
            if let Some(meant) = closest(text, names.iter().copied()) {
                diagnostic = diagnostic.suggest(meant);
                diagnostic.replacement.take_if(|_| !is_unrivalled(text, meant, names));
            }
        }
        self.report(diagnostic);
    }

    pub(super) fn check_access(
        &mut self,
        site: Site,
        name: Name,
        visibility: Visibility,
        owner: Name,
        defined_at: impl FnOnce() -> Option<Place<'db>>,
    ) {
        let db = self.db;
        if may_access(db, self.file, self.item.class(db), visibility, owner) {
            return;
        }
        let who = if visibility == Visibility::Protected { " and its descendants" } else { "" };
        let message = format!("`{}` is {visibility}", name.text(db));
        self.report(
            Diagnostic::new(Code::InaccessibleMember, self.place(site), message)
                .label(format!("only `{}`{who} may use it", owner.short_text(db)))
                .maybe_also(defined_at(), "defined here"),
        );
    }

    fn check_field_order(&mut self, field: Field<'db>, site: Site) {
        if self.item.class(self.db) == Some(field.class)
            && precedes(self.db, self.item, field.place.item)
        {
            let message =
                format!("the field `{}` is used above its definition", field.name.text(self.db));
            self.report(
                Diagnostic::new(Code::FieldUsedAboveDefinition, self.place(site), message)
                    .also(field.place, "defined here")
                    .hint("the specification forbids this, though compilers accept it; move the field up"),
            );
        }
    }
}
