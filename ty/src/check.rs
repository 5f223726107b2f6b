//! Gathers every diagnostic of a file, and gives each its position.

mod globals;
mod unknown;
mod vtables;

use quern_db::{Code, Db, Diagnostic, Name, SourceFile};
use quern_hir::{Definition, Place, Rules, Signature, parsed, resolution, signature};
use quern_parse::{Item, ItemKind};
use rustc_hash::FxHashSet;

use crate::inheritance::class_definition;
use crate::{Class, class_layout, hierarchy, inference};

/// Whether an item has a share in the [`diagnostics`]. Nearly all the work of checking is done
/// here, and items may be asked in any order and on any thread.
pub fn has_diagnostics<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    let (syntax, resolution) = (parsed(db, item), resolution(db, item));
    let is_clean = inference(db, item).diagnostics.is_empty()
        && resolution.diagnostics.is_empty()
        && resolution.unknown.is_empty()
        && syntax.diagnostics.is_empty()
        && item.kind(db) != ItemKind::UnclosedClass
        && globals::locals_named_like_globals(db, item).next().is_none()
        && layout_diagnostics(db, item).is_empty();
    !is_clean
}

/// What is wrong with how the definitions fit together. No body has a say in this.
pub fn signature_diagnostics(
    db: &dyn Db,
    file: SourceFile,
) -> impl Iterator<Item = Diagnostic<Place<'_>>> {
    let of_classes = hierarchy(db, file).diagnostics.iter().chain(vtables::check_size(db, file));
    of_classes.chain(globals::global_diagnostics(db, file)).cloned()
}

/// Everything that is wrong with a file, in source order, given the items that [`has_diagnostics`]
/// and its [`signature_diagnostics`].
///
/// Positions change with nearly every edit, so there is nothing to gain from making this a query.
pub fn diagnostics<'db>(
    db: &'db dyn Db,
    file: SourceFile,
    items: &[Item<'db>],
    of_signatures: impl Iterator<Item = Diagnostic<Place<'db>>>,
) -> Vec<Diagnostic> {
    let plain = plain_diagnostics(db, file, items, of_signatures);
    quern_parse::advise(file.dialect(db), file.text(db), plain)
}

/// The [`diagnostics`] as they were found, before advice merges those that one habit explains.
pub fn plain_diagnostics<'db>(
    db: &'db dyn Db,
    file: SourceFile,
    items: &[Item<'db>],
    of_signatures: impl Iterator<Item = Diagnostic<Place<'db>>>,
) -> Vec<Diagnostic> {
    let mut syntactic = Vec::new();
    let mut semantic: Vec<Diagnostic<Place<'_>>> = Vec::new();
    let mut lost_names = FxHashSet::<Name>::default();
    let mut lost_functions = FxHashSet::<&str>::default();
    let mut explainer = unknown::Explainer::new(db, file);
    for &item in items {
        let syntax = parsed(db, item);
        let in_file = |span| item.place_in_file(db, span);
        syntactic.extend(syntax.diagnostics.iter().map(|it| it.clone().map_places(in_file)));
        lost_names.extend(&syntax.lost_names);
        if *signature(db, item) == Signature::Broken {
            lost_functions.extend(syntax.lost_names.first().map(|name| name.text(db)));
        }
        if item.kind(db) == ItemKind::UnclosedClass {
            lost_names.extend(item.members(db).iter().filter_map(|member| member.name(db)));
            // A syntax error within the class may be where the `}` went.
            let mut parts = item.members(db).iter().chain([&item]);
            if parts.all(|&part| parsed(db, part).diagnostics.is_empty()) {
                syntactic.push(quern_parse::unclosed_class(db, item));
            }
        }

        let resolution = resolution(db, item);
        semantic.extend_from_slice(&resolution.diagnostics);
        semantic.extend(explainer.explain_all(item, resolution));
        semantic.extend(globals::locals_named_like_globals(db, item));
        semantic.extend_from_slice(&inference(db, item).diagnostics);
        semantic.extend_from_slice(layout_diagnostics(db, item));
    }
    semantic.extend(of_signatures);

    // What a syntax error hid may have defined the names that seem to be missing.
    let text = file.text(db);
    let lost_all =
        syntactic.iter().any(|it| matches!(it.code, Code::UnclosedComment | Code::TooLong));
    let lost_names: FxHashSet<&str> = lost_names.iter().map(|name| name.text(db)).collect();
    let follows_on = |diagnostic: &Diagnostic| {
        let name = || &text[diagnostic.primary.place.range()];
        match diagnostic.code {
            Code::UnknownName | Code::UnknownClass | Code::UnknownMember => {
                lost_all || lost_names.contains(name())
            }
            Code::WrongArgumentCount
            | Code::TooManyArguments
            | Code::TooFewArguments
            | Code::NoMatchingOverload => lost_functions.contains(name()),
            _ => false,
        }
    };
    let rules = Rules::of(file.dialect(db));
    let mut all = syntactic;
    all.extend(
        semantic
            .into_iter()
            .map(|it| it.map_places(|place| place.span(db)))
            .filter(|it| !follows_on(it)),
    );
    if !lost_all && !lost_names.contains(rules.main.name) {
        all.extend(globals::missing_main(db, file));
    }
    all.sort_by_cached_key(|diagnostic| diagnostic.primary.place.start);
    // The type in `Typo a, b;` is resolved for each variable, but is one mistake.
    all.dedup();
    for diagnostic in &mut all {
        diagnostic.course_code = (rules.course_code)(diagnostic.code);
    }
    all
}

/// For the header of a class, what is wrong with how its members fit together.
fn layout_diagnostics<'db>(db: &'db dyn Db, item: Item<'db>) -> &'db [Diagnostic<Place<'db>>] {
    let (ItemKind::Class | ItemKind::UnclosedClass, Some(name)) = (item.kind(db), item.name(db))
    else {
        return &[];
    };
    let class = Class::new(db, item.file(db), name);
    let is_laid_out = class_definition(db, class) == Some(Definition::Class(item));
    if is_laid_out { &class_layout(db, class).diagnostics } else { &[] }
}
