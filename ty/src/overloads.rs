//! The choice among the functions, methods or constructors that share a name.
//!
//! It is a query of the arguments' types, so a new overload affects only the calls that it suits.

mod index;

use quern_db::{Db, Name, SourceFile};
use quern_hir::{GlobalName, Rules, definitions};
use rustc_hash::FxHashMap;

use crate::{Class, FunctionDecl, Method, Ty, class_layout};
pub(crate) use index::OverloadIndex;

/// The functions that a call chooses among.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    Functions,
    MethodsOf(Name),
    Constructors,
}

#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) enum Choice<'db> {
    Function(FunctionDecl<'db>),
    Method(Method<'db>),
    /// There is nothing to choose from.
    Absent,
    /// An error that is reported elsewhere leaves the choice open.
    Doubtful,
    /// It comes with the first few candidates, for the message.
    Failed(Failure, Vec<FunctionDecl<'db>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Ambiguous,
    WrongTypes,
    WrongCount,
}

/// Never reclaimed, for the same reason as a [`Class`].
#[salsa::interned(revisions = usize::MAX)]
pub(crate) struct CallTypes<'db> {
    #[returns(copy)]
    file: SourceFile,
    #[returns(copy)]
    scope: Scope,
    #[returns(copy)]
    name: Name,
    args: Vec<Ty>,
}

/// What a call means. A lone candidate is chosen even if the arguments do not fit it.
#[salsa::tracked]
pub(crate) fn choice<'db>(db: &'db dyn Db, call: CallTypes<'db>) -> Choice<'db> {
    let (file, name) = (call.file(db), call.name(db));
    let list = match call.scope(db) {
        Scope::Functions => functions(db, GlobalName::new(db, file, name)),
        Scope::Constructors => constructors(db, Class::new(db, file, name)),
        Scope::MethodsOf(class) => {
            let layout = class_layout(db, Class::new(db, file, class));
            let Some(index) = layout.overloads(name) else { return Choice::Absent };
            return match choose(db, call, index, |slot| layout.method(db, slot).function) {
                Ok(slot) => Choice::Method(layout.method(db, slot)),
                Err(no_choice) => no_choice,
            };
        }
    };
    let function = |number: usize| list.functions[number].clone();
    // `new` without arguments needs no constructor, and never means one that has parameters.
    let chosen = match call.scope(db) == Scope::Constructors && call.args(db).is_empty() {
        true => match list.index.matching(std::iter::empty())[..] {
            [] => Err(Choice::Absent),
            [only] => Ok(only),
            _ => Err(Choice::Doubtful),
        },
        false => choose(db, call, &list.index, function),
    };
    chosen.map_or_else(|no_choice| no_choice, |number| Choice::Function(function(number)))
}

/// The applicable candidate whose parameters would all fit those of the other applicable ones.
fn choose<'db>(
    db: &'db dyn Db,
    call: CallTypes<'db>,
    index: &OverloadIndex,
    function: impl Fn(usize) -> FunctionDecl<'db>,
) -> Result<usize, Choice<'db>> {
    const MOST_SHOWN: usize = 8;
    const MOST_SEARCHED: usize = 100;
    let (file, args) = (call.file(db), &call.args(db)[..]);
    if index.count() <= 1 {
        return index.all().next().ok_or(Choice::Absent);
    }
    if args.contains(&Ty::Error) || index.is_doubtful() {
        return Err(Choice::Doubtful);
    }
    let rules = Rules::of(file.dialect(db));
    let all_fit = |found: &[Ty], expected: &[Ty]| {
        found.len() == expected.len()
            && found.iter().zip(expected).all(|(a, &b)| a.fits(db, file, &rules, b))
    };
    // For each argument, how far up each of its supertypes is. These form a line, so of two the
    // nearer fits the other, which spares a query for each pair of candidates.
    let mut distances: Vec<FxHashMap<Ty, usize>> = Vec::new();
    let applicable: Vec<usize> = if args.iter().all(|arg| arg.has_known_supertypes(db, file)) {
        if let Some(exact) = index.exact(args) {
            return Ok(exact);
        }
        let supertypes: Vec<_> = args.iter().map(|arg| arg.supertypes(db, file, &rules)).collect();
        distances.extend(supertypes.iter().map(|line| line.iter().copied().zip(0..).collect()));
        index.matching(supertypes.into_iter())
    } else if index.count() <= MOST_SEARCHED {
        // A class with a faulty ancestry fits every class, so the index is of no help.
        index.all().filter(|&it| all_fit(args, &function(it).params)).collect()
    } else {
        return index.exact(args).ok_or(Choice::Doubtful);
    };

    // Whether one candidate's parameters would all fit those of another.
    let is_as_specific = |one: &[Ty], other: &[Ty]| match distances.is_empty() {
        true => all_fit(one, other),
        false => distances.iter().zip(one.iter().zip(other)).all(|(to, (a, b))| to[a] <= to[b]),
    };
    // Fitting is transitive, so if there is a best one, it wins this knockout.
    let applicable: Vec<_> = applicable.into_iter().map(|it| (it, function(it))).collect();
    let winner = applicable.iter().reduce(|best, next| {
        if is_as_specific(&best.1.params, &next.1.params) { best } else { next }
    });
    let Some((number, winner)) = winner else {
        let failure =
            if index.has_arity(args.len()) { Failure::WrongTypes } else { Failure::WrongCount };
        return Err(Choice::Failed(failure, index.all().take(MOST_SHOWN).map(function).collect()));
    };
    if applicable.iter().all(|(_, other)| is_as_specific(&winner.params, &other.params)) {
        return Ok(*number);
    }
    let shown = applicable.into_iter().take(MOST_SHOWN).map(|(_, function)| function);
    Err(Choice::Failed(Failure::Ambiguous, shown.collect()))
}

/// Functions that are not inherited, numbered by their place in the list.
#[derive(salsa::SalsaValue)]
struct Overloads<'db> {
    functions: Vec<FunctionDecl<'db>>,
    index: OverloadIndex,
}

impl<'db> Overloads<'db> {
    fn new(functions: Vec<FunctionDecl<'db>>) -> Overloads<'db> {
        let mut index = OverloadIndex::default();
        functions.iter().enumerate().for_each(|(number, function)| index.insert(number, function));
        Overloads { functions, index }
    }
}

#[salsa::tracked(no_eq)]
fn functions<'db>(db: &'db dyn Db, name: GlobalName<'db>) -> Overloads<'db> {
    let found = definitions(db, name).iter();
    Overloads::new(found.filter_map(|&it| FunctionDecl::defined_by(db, it)).collect())
}

#[salsa::tracked(no_eq)]
fn constructors<'db>(db: &'db dyn Db, class: Class<'db>) -> Overloads<'db> {
    let own = class_layout(db, class).own_methods(db).map(|(_, method)| method.function);
    Overloads::new(own.filter(FunctionDecl::is_constructor).collect())
}
