//! What can be wrong with a member, given the members before it.

use quern_db::{Code, Db, Diagnostic, Extension, Name};
use quern_hir::{Place, Rules};

use crate::{FunctionDecl, Ty};

pub(super) fn check_constructor<'db>(
    db: &'db dyn Db,
    function: &FunctionDecl<'db>,
    overloading: bool,
) -> Option<Diagnostic<Place<'db>>> {
    if !function.is_constructor() {
        return None;
    }
    let (message, hint) = if function.result != Ty::VOID {
        ("a constructor has no result", "a method named like its class must be `void`".to_owned())
    } else if !function.params.is_empty() && !overloading {
        ("a constructor has no parameters", Extension::Overload.hint())
    } else {
        return None;
    };
    Some(Diagnostic::new(Code::InvalidConstructor, function.place(db)?, message).hint(hint))
}

pub(super) fn clash<'db>(
    db: &dyn Db,
    name: Name,
    place: Place<'db>,
    noun: &str,
    owner: Name,
    earlier: Option<Place<'db>>,
) -> Diagnostic<Place<'db>> {
    let message = format!("`{}` already has a {noun} `{}`", owner.text(db), name.text(db));
    Diagnostic::new(Code::DuplicateDefinition, place, message)
        .maybe_also(earlier, format!("the {noun} is defined here"))
}

/// The error, unless `later` is a proper override of `earlier`.
pub(super) fn check_redefinition<'db>(
    db: &'db dyn Db,
    earlier: &FunctionDecl<'db>,
    later: &FunctionDecl<'db>,
) -> Option<Diagnostic<Place<'db>>> {
    let is_sound =
        |function: &FunctionDecl<'_>| function.is_sound() && function.result != Ty::Error;
    let is_override = earlier.class != later.class;
    let same_params = earlier.params == later.params;
    if !is_sound(earlier)
        || !is_sound(later)
        || is_override && same_params && earlier.result == later.result
    {
        return None;
    }
    let (name, place) = (later.name.text(db), later.place(db)?);
    let diagnostic = if is_override {
        Diagnostic::new(
            Code::InvalidOverride,
            place,
            format!("this override of `{name}` has another signature"),
        )
        .label(format!("expected `{}`", earlier.header(db, &Rules::of(place.item.dialect(db)))))
        .maybe_also(earlier.place(db), "the method that it overrides")
    } else {
        Diagnostic::new(
            Code::DuplicateDefinition,
            place,
            format!("the method `{name}` is defined twice"),
        )
        .label("defined again here")
        .maybe_also(earlier.place(db), "first defined here")
    };
    Some(diagnostic.maybe_hint((!same_params).then(|| Extension::Overload.hint())))
}
