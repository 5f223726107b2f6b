//! Calls of functions, methods and constructors, and the choice among overloads.

use quern_db::{Code, Diagnostic, Name, Site};
use quern_hir::{
    Binding, Definition, ExprId, ExprKind, GlobalName, Ident, Place, TypeRef, definitions,
    signature,
};

use super::{Checker, Target};
use crate::{Class, FunctionDecl, Ty, member};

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
        let mut candidates: Vec<_> =
            found.iter().filter_map(|&it| FunctionDecl::defined_by(self.db, it)).collect();
        let Some(index) = self.choose(call, &candidates.iter().collect::<Vec<_>>()) else {
            return Ty::Error;
        };
        let function = candidates.swap_remove(index);
        self.check_drawing(&function, call.args);
        let result = function.result;
        self.refer(id, Target::Direct(function));
        result
    }

    fn method_call(&mut self, id: ExprId, object: ExprId, name: Ident, args: &[ExprId]) -> Ty {
        let Some(found) = self.member(object, name, "method") else { return Ty::Error };
        if let (Some(field), []) = (found.field, &found.methods[..]) {
            let message = format!("`{}` is a field, not a method", name.name.text(self.db));
            let diagnostic = Diagnostic::new(Code::WrongKindOfName, self.place(name.site), message);
            return self.report(diagnostic.also(field.place, "defined here"));
        }
        let candidates: Vec<_> = found.methods.iter().map(|method| &method.function).collect();
        let call = Call { name: name.name, site: name.site, args };
        let Some(index) = self.choose(call, &candidates) else { return Ty::Error };
        let method = found.methods[index].clone();
        let target = match self.body.exprs[object].kind {
            ExprKind::Super => Target::Direct(method.function),
            _ => Target::Virtual(method),
        };
        self.refer(id, target);
        candidates[index].result
    }

    pub(super) fn construct(&mut self, id: ExprId, class: TypeRef, args: &[ExprId]) -> Ty {
        args.iter().for_each(|&arg| _ = self.expr(arg));
        let Ty::Class(name) = self.ty(class) else { return Ty::Error };
        let namesakes = &member(self.db, Class::new(self.db, self.file, name), name).methods;
        // Without arguments no constructor has to apply.
        let applies = |function: &&FunctionDecl<'_>| {
            function.is_constructor() && (!args.is_empty() || function.params.is_empty())
        };
        let candidates: Vec<_> =
            namesakes.iter().map(|method| &method.function).filter(applies).collect();
        if candidates.is_empty() && !args.is_empty() {
            let message =
                format!("`{}` has no constructor that takes arguments", name.text(self.db));
            self.report(Diagnostic::new(Code::WrongArgumentCount, self.place(class.site), message));
        }
        if let Some(index) = self.choose(Call { name, site: class.site, args }, &candidates) {
            self.refer(id, Target::Direct(candidates[index].clone()));
        }
        Ty::Class(name)
    }

    /// Picks what `call` means, and checks the call against it.
    fn choose(&mut self, call: Call<'_>, candidates: &[&FunctionDecl<'db>]) -> Option<usize> {
        let index = match candidates {
            [] => return None,
            [_] => 0,
            _ => self.choose_overload(call, candidates)?,
        };
        let function = candidates[index];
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
        Some(index)
    }

    /// The applicable candidate whose parameters would all fit those of the other applicable ones.
    fn choose_overload(
        &mut self,
        call: Call<'_>,
        candidates: &[&FunctionDecl<'db>],
    ) -> Option<usize> {
        let args: Vec<Ty> = call.args.iter().map(|&arg| self.inference.exprs[arg]).collect();
        let is_doubtful = |function: &&FunctionDecl<'_>| {
            !function.is_sound() || function.item().is_none() && function.class.is_none()
        };
        if args.contains(&Ty::Error) || candidates.iter().any(is_doubtful) {
            return None;
        }
        let all_fit = |found: &[Ty], expected: &[Ty]| {
            found.len() == expected.len()
                && found.iter().zip(expected).all(|(&a, &b)| self.fits(a, b))
        };
        let params = |index: usize| &candidates[index].params[..];
        let applicable: Vec<usize> =
            (0..candidates.len()).filter(|&it| all_fit(&args, params(it))).collect();
        let best = applicable
            .iter()
            .find(|&&it| applicable.iter().all(|&other| all_fit(params(it), params(other))));
        if let Some(&best) = best {
            return Some(best);
        }

        let (name, types) = (call.name.text(self.db), Ty::list(self.db, &self.rules, &args));
        let (code, message) = if !applicable.is_empty() {
            (
                Code::AmbiguousCall,
                format!("several versions of `{name}` fit `({types})` equally well"),
            )
        } else if candidates.iter().any(|function| function.params.len() == args.len()) {
            (Code::NoMatchingOverload, format!("no version of `{name}` takes `({types})`"))
        } else {
            (
                Code::WrongArgumentCount,
                format!("no version of `{name}` takes {}", arguments(args.len())),
            )
        };
        let shown = (0..candidates.len())
            .filter(|it| applicable.is_empty() || applicable.contains(it))
            .take(8);
        let diagnostic = shown.fold(
            Diagnostic::new(code, self.place(call.site), message),
            |diagnostic, index| {
                let label =
                    format!("this one takes `({})`", Ty::list(self.db, &self.rules, params(index)));
                diagnostic.maybe_also(candidates[index].place(self.db), label)
            },
        );
        self.report(diagnostic);
        None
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
        for (index, (&arg, &param)) in call.args.iter().zip(&function.params).enumerate() {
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
            if ty != Ty::Error
                && !matches!(ty, Ty::Primitive(it) | Ty::Array(it, Some(_)) if self.rules.printer(it).is_some())
            {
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
