//! Calls of functions, methods and constructors.

use quern_db::{Code, Diagnostic, Name, Site};
use quern_hir::{
    Binding, Definition, ExprId, ExprKind, GlobalName, Ident, Place, TypeRef, definitions,
    signature,
};

use super::{Checker, Target};
use crate::overloads::{CallTypes, Choice, Failure, Scope, choice};
use crate::{FunctionDecl, Ty};

/// A call whose arguments have been inferred.
#[derive(Clone, Copy)]
struct Call<'a> {
    name: Name,
    /// Where the name is written.
    site: Site,
    args: &'a [ExprId],
}

impl<'db> Checker<'db> {
    pub(super) fn call(&mut self, id: ExprId, callee: ExprId, args: &[ExprId]) -> Ty {
        args.iter().for_each(|&arg| _ = self.expr_or_array(arg));
        let site = self.body.exprs[callee].site;
        match (&self.body.exprs[callee].kind, self.resolution.bindings.get(callee)) {
            (&ExprKind::Name(name), Some(Binding::Function)) => {
                let found = definitions(self.db, GlobalName::new(self.db, self.file, name));
                self.function_call(id, Call { name, site, args }, found)
            }
            (&ExprKind::Name(name), Some(_)) => match self
                .global(callee)
                .filter(|it| it.is_function())
            {
                Some(function) => self.function_call(id, Call { name, site, args }, &[function]),
                None => {
                    let message = format!("`{}` is a variable, not a function", name.text(self.db));
                    let diagnostic =
                        Diagnostic::new(Code::WrongKindOfName, self.place(site), message);
                    self.report(diagnostic.maybe_also(self.definition_of(callee), "defined here"))
                }
            },
            (&ExprKind::Member { object, member }, _) => self.method_call(id, object, member, args),
            _ => Ty::Error,
        }
    }

    fn function_call(&mut self, id: ExprId, call: Call<'_>, found: &[Definition<'db>]) -> Ty {
        if !self.rules.main.is_callable && call.name.text(self.db) == self.rules.main.name {
            self.report(Diagnostic::new(
                Code::CallOfMain,
                self.place(call.site),
                "`main` cannot be called",
            ));
        }
        let function = match found {
            &[only] => FunctionDecl::defined_by(self.db, only),
            _ => match self.choose(Scope::Functions, call) {
                Choice::Function(function) => Some(function.clone()),
                _ => None,
            },
        };
        let Some(function) = function else { return Ty::Error };
        self.check_call(call, &function);
        self.check_drawing(&function, call.args);
        let result = function.result;
        self.refer(id, Target::Direct(function));
        result
    }

    fn method_call(&mut self, id: ExprId, object: ExprId, name: Ident, args: &[ExprId]) -> Ty {
        let Some(found) = self.member(object, name, "method") else { return Ty::Error };
        if let (Some(field), None) = (found.field, &found.method) {
            let message = format!("`{}` is a field, not a method", name.name.text(self.db));
            let diagnostic = Diagnostic::new(Code::WrongKindOfName, self.place(name.site), message);
            return self.report(diagnostic.also(field.place, "defined here"));
        }
        let call = Call { name: name.name, site: name.site, args };
        let method = match self.inference.exprs[object] {
            Ty::Class(class) if found.is_overloaded => {
                match self.choose(Scope::MethodsOf(class), call) {
                    Choice::Method(method) => Some(method),
                    _ => None,
                }
            }
            _ => found.method.as_ref(),
        };
        let Some(method) = method else { return Ty::Error };
        self.check_call(call, &method.function);
        let target = match self.body.exprs[object].kind {
            ExprKind::Super => Target::Direct(method.function.clone()),
            _ => Target::Virtual(method.clone()),
        };
        self.refer(id, target);
        method.function.result
    }

    pub(super) fn construct(&mut self, id: ExprId, class: TypeRef, args: &[ExprId]) -> Ty {
        args.iter().for_each(|&arg| _ = self.expr(arg));
        let Ty::Class(name) = self.ty(class) else { return Ty::Error };
        let call = Call { name, site: class.site, args };
        match self.choose(Scope::Constructors, call) {
            Choice::Function(constructor) => {
                self.check_call(call, constructor);
                self.refer(id, Target::Direct(constructor.clone()));
            }
            Choice::Absent if !args.is_empty() => {
                let message =
                    format!("`{}` has no constructor that takes arguments", name.text(self.db));
                self.report(Diagnostic::new(
                    Code::WrongArgumentCount,
                    self.place(class.site),
                    message,
                ));
            }
            _ => {}
        }
        Ty::Class(name)
    }

    /// Picks what `call` means, and reports it if no overload is best.
    fn choose(&mut self, scope: Scope, call: Call<'_>) -> &'db Choice<'db> {
        let db = self.db;
        let args: Vec<Ty> = call.args.iter().map(|&arg| self.inference.exprs[arg]).collect();
        let choice = choice(db, CallTypes::new(db, self.file, scope, call.name, args.clone()));
        let Choice::Failed(failure, candidates) = choice else { return choice };

        let (name, types) = (call.name.text(db), Ty::list(db, &self.rules, &args));
        let (code, message) = match failure {
            Failure::Ambiguous => (
                Code::AmbiguousCall,
                format!("several versions of `{name}` fit `({types})` equally well"),
            ),
            Failure::WrongTypes => {
                (Code::NoMatchingOverload, format!("no version of `{name}` takes `({types})`"))
            }
            Failure::WrongCount => (
                Code::WrongArgumentCount,
                format!("no version of `{name}` takes {}", arguments(args.len())),
            ),
        };
        let diagnostic = Diagnostic::new(code, self.place(call.site), message);
        self.report(candidates.iter().fold(diagnostic, |diagnostic, candidate| {
            let label =
                format!("this one takes `({})`", Ty::list(db, &self.rules, &candidate.params));
            diagnostic.maybe_also(candidate.place(db), label)
        }));
        choice
    }

    fn check_call(&mut self, call: Call<'_>, function: &FunctionDecl<'db>) {
        if function.takes_anything() {
            self.check_printed(call);
        } else if function.params_known {
            self.check_arguments(call, function);
        }
        if let Some(owner) = function.class {
            let db = self.db;
            self.check_access(call.site, call.name, function.visibility, owner, || {
                function.place(db)
            });
        }
    }

    fn check_arguments(&mut self, call: Call<'_>, function: &FunctionDecl<'db>) {
        let (given, due) = (call.args.len(), function.params.len());
        if given != due {
            let message =
                format!("`{}` takes {}, not {given}", call.name.text(self.db), arguments(due));
            self.report(
                Diagnostic::new(
                    if given > due { Code::TooManyArguments } else { Code::TooFewArguments },
                    self.place(call.site),
                    message,
                )
                .label(format!("this is `{}`", function.header(self.db, &self.rules)))
                .maybe_also(function.place(self.db), "defined here"),
            );
            if !self.rules.checks_miscounted_arguments {
                return;
            }
        }
        for (index, (&arg, &param)) in call.args.iter().zip(function.params.iter()).enumerate() {
            if !self.fits(self.inference.exprs[arg], param) {
                let place = |item| Place {
                    item,
                    site: signature(self.db, item).variables()[index].name.site,
                };
                self.require(arg, param, Code::InvalidArgument, function.item().map(place));
            }
        }
    }

    fn check_printed(&mut self, call: Call<'_>) {
        let name = call.name.text(self.db);
        if call.args.is_empty() {
            let message = format!("`{name}` takes at least 1 argument");
            self.report(Diagnostic::new(Code::WrongArgumentCount, self.place(call.site), message));
        }
        for &arg in call.args {
            let ty = self.inference.exprs[arg];
            let is_printable = match ty {
                Ty::Primitive(it) | Ty::Array(it, Some(_)) => self.rules.printer(it).is_some(),
                _ => ty == Ty::Error,
            };
            if !is_printable {
                let message = format!("`{name}` cannot print `{}`", self.spell(ty));
                let diagnostic =
                    Diagnostic::new(Code::InvalidArgument, self.place_of(arg), message);
                self.report(
                    diagnostic
                        .label(self.describe(ty))
                        .maybe_hint(self.conversion_hint(ty, Ty::STRING)),
                );
            }
        }
    }
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}
