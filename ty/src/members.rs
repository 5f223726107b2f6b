//! The members that a class defines itself.

use quern_db::{Db, Name, SourceFile};
use quern_hir::{Definition, Place, Rules, Signature, Visibility, signature};
use quern_parse::Item;

use crate::inheritance::{class_definition, descends_from};
use crate::{Class, FunctionDecl, Ty, function};

#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub struct OwnMembers<'db> {
    /// In source order, which is the order of their initialisers.
    pub fields: Vec<Field<'db>>,
    /// These are sorted by name, so that moving a method changes nothing.
    pub methods: Vec<FunctionDecl<'db>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Field<'db> {
    /// The class that defines it.
    pub class: Name,
    pub name: Name,
    pub ty: Ty,
    pub visibility: Visibility,
    /// Where its name is written.
    pub place: Place<'db>,
}

#[salsa::tracked]
pub fn own_members<'db>(db: &'db dyn Db, class: Class<'db>) -> OwnMembers<'db> {
    let mut own = OwnMembers::default();
    match class_definition(db, class) {
        Some(Definition::Class(item)) => {
            item.members(db).iter().for_each(|&it| own.add(db, class.name(db), it))
        }
        Some(_) => {
            let builtins = Rules::of(class.file(db).dialect(db)).root_methods;
            own.methods.extend(
                builtins.iter().map(|it| FunctionDecl::builtin(db, Some(class.name(db)), it)),
            );
        }
        None => {}
    }
    own.methods.sort_by_cached_key(|method| {
        (method.name.text(db), method.item().map(|it| it.overload(db)))
    });
    own
}

/// Whether code in the class `accessor`, or in none, may use a member of `owner`.
pub(crate) fn may_access(
    db: &dyn Db,
    file: SourceFile,
    accessor: Option<Name>,
    visibility: Visibility,
    owner: Name,
) -> bool {
    match visibility {
        Visibility::Public => true,
        Visibility::Protected => accessor.is_some_and(|it| descends_from(db, file, it, owner)),
        Visibility::Private => accessor == Some(owner),
    }
}

impl<'db> OwnMembers<'db> {
    fn add(&mut self, db: &'db dyn Db, class: Name, item: Item<'db>) {
        let Signature::Variables { visibility, variables } = signature(db, item) else {
            return self.methods.extend(function(db, item));
        };
        self.fields.extend(variables.iter().map(|variable| Field {
            class,
            name: variable.name.name,
            ty: Ty::of(db, item.file(db), variable.ty),
            visibility: *visibility,
            place: Place { item, site: variable.name.site },
        }));
    }
}
