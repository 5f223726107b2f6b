//! What can be known at a point in half-typed code, from the tokens before it.

use quern_db::{Name, Span, with_stack};
use quern_hir::Definition;
use quern_parse::{Item, Lexeme, LexemeKind, too_long};
use quern_ty::{FunctionDecl, Ty, class_layout, descends_from, hierarchy, member};

use super::Analysis;
use super::entity::Entity;
use super::scope::{Local, locals_in_sight};

pub struct Cursor<'db> {
    analysis: Analysis<'db>,
    /// The item that it is in.
    pub item: Option<Item<'db>>,
    /// The tokens before it, back to the start of an item.
    pub before: Vec<Lexeme<'db>>,
    /// The local variables in sight, innermost first.
    pub locals: Vec<Local<'db>>,
    pub is_in_comment: bool,
}

impl<'db> Cursor<'db> {
    pub fn new(analysis: Analysis<'db>, offset: u32) -> Cursor<'db> {
        let nearest = analysis.item_before(offset);
        // The tokens of an item that is past the limit on length are not read at all.
        let mut around = nearest.map(|(item, _)| item).into_iter().chain(analysis.top_level());
        let is_refused = around.any(|item| too_long(analysis.db, item).is_some());
        let start = if is_refused { offset } else { nearest.map_or(0, |(_, span)| span.start) };
        let mut before = analysis.lexemes(Span { start, end: offset });
        // A word typed here would be part of the comment.
        let is_in_comment = before.last().is_some_and(|last| {
            let rest = [&analysis.text()[last.span.start as usize..offset as usize], " x"].concat();
            let dialect = analysis.file.dialect(analysis.db);
            last.kind == LexemeKind::Comment
                && quern_parse::lexemes(&rest, Span::from(0..rest.len()), dialect).len() == 1
        });
        before.retain(|it| it.kind != LexemeKind::Comment);

        // An item whose `}` or `;` is still to be typed reaches beyond its last token.
        let is_inside = |span: &Span| {
            let own = &before[..before.partition_point(|it| it.span.end <= span.end)];
            let count = |brace| own.iter().filter(|it| it.text == brace).count();
            offset < span.end || count("{") > count("}") || !matches!(last_text(own), "}" | ";")
        };
        let item = nearest.filter(|(_, span)| is_inside(span)).map(|(item, _)| item);
        let item = item.or(analysis.top_level());
        let locals = item.map(|item| locals_in_sight(analysis, item, &before)).unwrap_or_default();
        Cursor { analysis, item, before, locals, is_in_comment }
    }

    pub fn class(&self) -> Option<Name> {
        self.item?.class(self.analysis.db)
    }

    /// The type of the operand that `tokens` end with.
    fn type_of_last(&self, tokens: &[Lexeme<'db>]) -> Option<Ty> {
        let Analysis { db, file } = self.analysis;
        let (last, rest) = tokens.split_last()?;
        with_stack(|| match (last.kind, last.text, last_text(rest)) {
            (_, "this", _) => self.class().map(Ty::Class),
            (_, "super", _) => hierarchy(db, file).parent(self.class()?).map(Ty::Class),
            (_, ")", _) => self.type_of_brackets(rest),
            (LexemeKind::Name, name, "new") => self.analysis.class_named(name).map(Ty::Class),
            (LexemeKind::Name, name, ".") => {
                let class = self.analysis.class(self.receiver(rest)?);
                Some(member(db, class, Name::new(db, name)).field?.ty)
            }
            (LexemeKind::Name, name, _) => self.local(name)?.ty(self.analysis),
            (LexemeKind::Text, ..) => Some(Ty::STRING),
            (LexemeKind::Number, text, _) if text.contains('.') => Some(Ty::FLOAT),
            (LexemeKind::Number, text, _) => text.parse::<u64>().ok().map(|_| Ty::INT),
            _ => None,
        })
    }

    /// What the last word before the cursor probably stands for.
    pub fn guess(&self) -> Option<Entity<'db>> {
        let (db, (last, rest)) = (self.analysis.db, self.before.split_last()?);
        let name = Name::new(db, last.text);
        if last_text(rest) == "." {
            let found = member(db, self.analysis.class(self.receiver(rest)?), name);
            let method = || Some(Entity::Function(found.method.as_ref()?.function.clone()));
            return found.field.map(Entity::Field).or_else(method);
        }
        match self.local(last.text) {
            Some(Local::Parsed(entity)) => Some(entity.clone()),
            Some(Local::Skipped(..)) => None,
            None => self.analysis.entity(name, *self.analysis.definitions(name).first()?),
        }
    }

    fn local(&self, name: &str) -> Option<&Local<'db>> {
        self.locals.iter().find(|local| local.name(self.analysis) == name)
    }

    /// The class of the object before the `.` that `tokens` end with.
    pub fn receiver(&self, tokens: &[Lexeme<'db>]) -> Option<Name> {
        let Ty::Class(class) = self.type_of_last(tokens.split_last()?.1)? else { return None };
        Some(class)
    }

    /// The functions that a call may mean, if `tokens` end with its name.
    pub fn callees(&self, tokens: &[Lexeme<'db>]) -> Vec<FunctionDecl<'db>> {
        let db = self.analysis.db;
        let Some((last, rest)) = tokens.split_last() else { return Vec::new() };
        let name = Name::new(db, last.text);
        let methods = |class: Option<Name>| {
            let layout = class.map(|class| class_layout(db, self.analysis.class(class)));
            let methods = layout.into_iter().flat_map(move |it| it.methods_named(db, name));
            methods.map(|method| method.function)
        };
        let function = |&it: &Definition<'db>| FunctionDecl::defined_by(db, it);
        match last_text(rest) {
            "." => methods(self.receiver(rest)).collect(),
            "new" => methods(self.analysis.class_named(last.text))
                .filter(FunctionDecl::is_constructor)
                .collect(),
            _ => self.analysis.definitions(name).iter().filter_map(function).collect(),
        }
    }

    /// The index of the function that a call of `name` means: the compiler's choice if it has made
    /// one, or else the one that suits the arguments best, of which the last may be unfinished.
    pub fn choose(
        &self,
        name: &Lexeme<'db>,
        functions: &[FunctionDecl<'db>],
        args: &[&[Lexeme<'db>]],
    ) -> usize {
        if functions.len() > 1
            && let Some(mention) = self.analysis.mention_at(name.span.start as usize)
            && let Some(index) =
                functions.iter().position(|it| mention.entity == Entity::Function(it.clone()))
        {
            return index;
        }
        // With a cast or a comparison, the last operand says nothing of the whole.
        let is_plain = |arg: &[Lexeme<'db>]| {
            let changes_type = |it: &Lexeme<'db>| match it.kind {
                LexemeKind::Sign => {
                    !matches!(it.text, "." | "(" | ")" | "," | "+" | "-" | "*" | "/")
                }
                kind => kind == LexemeKind::Type,
            };
            arg.first().is_some_and(|first| first.text != "(") && !arg.iter().any(changes_type)
        };
        let types: Vec<_> =
            args.iter().map(|arg| is_plain(arg).then(|| self.type_of_last(arg))?).collect();
        let misfit = |(_, function): &(usize, &FunctionDecl<'db>)| {
            let pairs = types.iter().zip(function.params.iter());
            let pairs = pairs.filter_map(|(&found, &due)| Some((found?, due)));
            let inexact = pairs.filter(|(found, due)| found != due);
            let wrong = inexact.clone().filter(|&(found, due)| !self.descends(found, due)).count();
            (function.params.len() < args.len(), wrong, inexact.count(), function.params.len())
        };
        functions.iter().enumerate().min_by_key(misfit).map_or(0, |(index, _)| index)
    }

    fn descends(&self, ty: Ty, ancestor: Ty) -> bool {
        let (Ty::Class(class), Ty::Class(ancestor)) = (ty, ancestor) else { return false };
        descends_from(self.analysis.db, self.analysis.file, class, ancestor)
    }

    /// The type of a call, a cast or a bracketed expression, given the tokens before its `)`.
    fn type_of_brackets(&self, tokens: &[Lexeme<'db>]) -> Option<Ty> {
        let (open, mut args) = open_bracket(tokens)?;
        let (outside, inside) = (&tokens[..open], &tokens[open + 1..]);
        match (outside, inside) {
            ([.., new, _], _) if new.text == "new" => self.type_of_last(outside),
            ([.., callee], _) if callee.kind == LexemeKind::Name => {
                args.retain(|arg| !arg.is_empty());
                let functions = self.callees(outside);
                functions
                    .get(self.choose(callee, &functions, &args))
                    .map(|function| function.result)
            }
            (_, [open, class, close, operand, ..])
                if [open.text, close.text] == ["(", ")"] && operand.text != "." =>
            {
                self.analysis.class_named(class.text).map(Ty::Class)
            }
            _ => self.type_of_last(inside),
        }
    }
}

/// The index of the innermost bracket of this statement that is still open, and what the commas
/// after it separate.
fn open_bracket<'a, 'db>(tokens: &'a [Lexeme<'db>]) -> Option<(usize, Vec<&'a [Lexeme<'db>]>)> {
    let (start, parts) = list_at_end(tokens, |_, _| false);
    let open = start.checked_sub(1).filter(|&open| matches!(tokens[open].text, "(" | "["))?;
    Some((open, parts))
}

/// Goes back to an open bracket, to the start of the statement, or to a token that `starts_list`
/// of so many parts. Gives the index after that, and what the commas from there on separate.
pub fn list_at_end<'a, 'db>(
    tokens: &'a [Lexeme<'db>],
    starts_list: impl Fn(usize, usize) -> bool,
) -> (usize, Vec<&'a [Lexeme<'db>]>) {
    let (mut parts, mut start, mut end, mut depth) = (Vec::new(), tokens.len(), tokens.len(), 0);
    for (index, token) in tokens.iter().enumerate().rev() {
        match token.text {
            ";" | "{" | "}" => break,
            "(" | "[" if depth == 0 => break,
            _ if depth == 0 && starts_list(index, parts.len() + 1) => break,
            "(" | "[" => depth -= 1,
            ")" | "]" => depth += 1,
            "," if depth == 0 => parts.push(&tokens[start..std::mem::replace(&mut end, index)]),
            _ => {}
        }
        start = index;
    }
    parts.push(&tokens[start..end]);
    parts.reverse();
    (start, parts)
}

pub fn last_text<'db>(tokens: &[Lexeme<'db>]) -> &'db str {
    tokens.last().map_or("", |last| last.text)
}
