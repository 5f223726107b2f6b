//! The rules for the outermost scope: one meaning for each name, and a proper `main`.

use quern_db::{Code, Db, Diagnostic, Extension, Name, SourceFile, Span};
use quern_hir::{Definition, Main, Overloading, Place, Rules, body, name_table, signature};
use quern_parse::Item;
use rustc_hash::FxHashMap;

use crate::{FunctionDecl, Ty};

#[salsa::tracked(returns(deref))]
pub(super) fn global_diagnostics(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic<Place<'_>>> {
    let rules = Rules::of(file.dialect(db));
    let mut diagnostics = Vec::new();
    for (&name, definitions) in name_table(db, file).0.iter().filter(|(_, found)| found.len() > 1) {
        check_namesakes(db, &rules, name, definitions, &mut diagnostics);
    }
    // If there are several, any that is well formed may be the one that was meant. The exception
    // is a language in which the last definition always counts.
    let mains: Vec<_> = main_functions(db, file).collect();
    if let Some(&main) = mains.last().filter(|_| mains.len() == 1 || rules.top_down) {
        diagnostics.extend(check_main(db, &rules, main));
    }
    diagnostics
}

fn check_namesakes<'db>(
    db: &'db dyn Db,
    rules: &Rules,
    name: Name,
    definitions: &[Definition<'db>],
    diagnostics: &mut Vec<Diagnostic<Place<'db>>>,
) {
    let (text, first) = (name.text(db), definitions[0]);
    let may_overload = matches!(first, Definition::Function(_))
        && text != rules.main.name
        && rules.overloading != Overloading::Never;
    let mut overloads = FxHashMap::default();
    for &definition in definitions {
        let mut hint = None;
        let mut earlier = first;
        if let Some(function) = FunctionDecl::defined_by(db, definition).filter(|_| may_overload) {
            if !function.is_sound() {
                continue;
            }
            let twin = *overloads.entry(function.params).or_insert(definition);
            if twin != definition || rules.overloading == Overloading::Allowed {
                earlier = twin;
            } else {
                hint = Some(Extension::Overload.hint());
            }
        }
        if let Some(place) = definition.place(db).filter(|_| earlier != definition) {
            let message = format!("`{text}` is already the name of {}", earlier.noun());
            diagnostics.push(
                Diagnostic::new(Code::DuplicateDefinition, place, message)
                    .label("defined again here")
                    .maybe_also(earlier.place(db), "first defined here")
                    .maybe_hint(hint),
            );
        }
    }
}

fn main_functions(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = Definition<'_>> {
    let found = name_table(db, file).0.get(&Name::new(db, Rules::of(file.dialect(db)).main.name));
    found.into_iter().flatten().copied().filter(|definition| definition.is_function())
}

fn check_main<'db>(
    db: &'db dyn Db,
    rules: &Rules,
    main: Definition<'db>,
) -> Option<Diagnostic<Place<'db>>> {
    let Main { result, header, .. } = rules.main;
    let function = FunctionDecl::defined_by(db, main)?;
    let code = match function.result {
        found if found != Ty::Primitive(result) => Code::InvalidMainResult,
        _ if !function.params.is_empty() => Code::InvalidMain,
        _ => return None,
    };
    Some(Diagnostic::new(code, main.place(db)?, format!("`main` must be `{header}`")))
}

/// Stands at the end of the file, so that any other error comes first.
pub(super) fn missing_main(db: &dyn Db, file: SourceFile) -> Option<Diagnostic> {
    if main_functions(db, file).next().is_some() {
        return None;
    }
    let header = Rules::of(file.dialect(db)).main.header;
    let end = file.text(db).trim_end().len();
    let diagnostic =
        Diagnostic::new(Code::MissingMain, Span::from(end..end), "there is no function `main`");
    Some(diagnostic.hint(format!("a program starts at `{header}`")))
}

/// The locals of an item that are named like a global. This is no part of resolution, where each
/// body would then depend on the definitions of `i` and every other name that it gives a local.
pub(super) fn locals_named_like_globals<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
) -> impl Iterator<Item = Diagnostic<Place<'db>>> {
    let table = &name_table(db, item.file(db)).0;
    let is_forbidden = !Rules::of(item.dialect(db)).locals_may_hide_globals;
    let locals = is_forbidden
        .then(|| body(db, item).locals.values().skip(signature(db, item).variables().len()));
    locals.into_iter().flatten().filter_map(move |local| {
        let global = table.get(&local.name.name)?.first()?;
        let message =
            format!("`{}` is already the name of {}", local.name.name.text(db), global.noun());
        let diagnostic = Diagnostic::new(
            Code::DuplicateDefinition,
            Place { item, site: local.name.site },
            message,
        );
        Some(
            diagnostic
                .maybe_also(global.place(db), "defined here")
                .hint("give the variable another name"),
        )
    })
}
