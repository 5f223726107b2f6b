//! Compiles and starts a source program for the debugger.

use quern_db::{Db, Dialect, SourceFile};
use quern_hir::{Primitive, Rules, Width, signature};
use quern_lower::steps::Steps;
use quern_parse::{Item, ItemKind, items};
use quern_ty::{Class, Ty, hierarchy, own_members};
use quern_vm::bytecode::debug::{Debuggable, Declared, Local, Names, SourceType, Step};
use quern_vm::bytecode::{Options, Slot};

use super::{AnyDebuggee, explained_debuggee};
use crate::database::Database;
use crate::source::Source;
use crate::{Error, Program, Settings, failure};

/// The source must have no errors. Nothing is kept for next time, so ordinary builds pay nothing.
pub(super) fn compile(source: &Source, dialect: Dialect) -> Result<Debuggable, Error> {
    let db = &Database::default();
    let file = SourceFile::new(db, source.text.clone(), dialect);
    let rules = Rules::of(dialect);
    let (mut noted, mut names, mut functions) = (Steps::default(), Names::default(), Vec::new());
    for (function, &item) in quern_lower::functions(db, file).iter().enumerate() {
        let marked = quern_lower::build_marked(db, item, &mut noted);
        names.steps.extend(noted.steps[names.steps.len()..].iter().map(|step| Step {
            offset: step.offset,
            is_midway: step.is_midway,
            scope: step.scope,
            function,
            named_slots: marked.named_vars,
        }));
        if item.kind(db) != ItemKind::Variables
            && let Some(first) = marked.first_step()
        {
            let name = marked.function.symbol.source_name().to_owned();
            names.labels.push((name, names.steps[first].offset));
        }
        functions.push(quern_emit::bytecode::translate_marked(&marked));
    }

    let declare = |name: &str, ty| declared(db, &rules, name, ty);
    names.locals.extend(noted.locals.iter().map(|local| Local {
        declared: declare(local.name.map_or("this", |name| name.text(db)), local.ty),
        slot: Slot(local.var.0),
        outer: local.outer,
    }));
    let is_global = |it: &&Item<'_>| it.kind(db) == ItemKind::Variables && it.class(db).is_none();
    let globals = items(db, file).iter().filter(is_global);
    let globals = globals.flat_map(|&item| signature(db, item).variables());
    names.globals.extend(globals.map(|it| declare(it.name.name.text(db), Ty::of(db, file, it.ty))));
    for &class in &hierarchy(db, file).order {
        let fields = &own_members(db, Class::new(db, file, class)).fields;
        names.fields.push(fields.iter().map(|it| declare(it.name.text(db), it.ty)).collect());
    }

    let program = quern_emit::bytecode::link(quern_lower::outline(db, file), &functions);
    Ok(Debuggable { program: program.map_err(|error| Error::Internal(error.to_string()))?, names })
}

fn declared(db: &dyn Db, rules: &Rules, name: &str, ty: Ty) -> Declared {
    let array_of = ty.element().map(|element| element.spelt(db, rules).into_owned());
    let ty = match ty.element().unwrap_or(ty) {
        Ty::Primitive(Primitive::Bool) => SourceType::Bool,
        Ty::Primitive(Primitive::Int) => SourceType::Int,
        Ty::Primitive(Primitive::Colour) => SourceType::Colour,
        Ty::Primitive(Primitive::Float) if rules.float_width == Width::Bits32 => SourceType::Single,
        Ty::Primitive(Primitive::Float) => SourceType::Float,
        Ty::Primitive(Primitive::String) => SourceType::Text,
        _ => SourceType::Object,
    };
    Declared { name: name.to_owned(), ty, array_of }
}

pub(super) fn start<'p>(
    program: &'p Program,
    dialect: Dialect,
    settings: &Settings,
) -> Result<AnyDebuggee<'p>, Error> {
    let Some(debuggable) = &program.debuggable else {
        return Err(Error::Internal("the program was not compiled for debugging".to_owned()));
    };
    let Settings { max_memory, fixed_nursery, .. } = *settings;
    let options = Options { max_memory, fixed_nursery, ..Options::default() };
    let explain = move |fault| failure::explain(fault, &program.source, dialect);
    Ok(explained_debuggee(debuggable.start(settings.console(), options), explain))
}
