//! Pairs each name in the text with what the compiler has resolved it to.

use quern_db::{Site, Span};
use quern_hir::{
    Binding, ExprId, ExprKind, Signature, TypeRef, body, resolution, signature, site_spans,
};
use quern_parse::{Item, LexemeKind, is_word_byte, item_tree};
use quern_ty::{Target, Ty, function, inference, own_members};

use super::Analysis;
use super::cursor::Cursor;
use super::entity::Entity;

pub struct Mention<'db> {
    pub span: Span,
    pub entity: Entity<'db>,
    pub is_definition: bool,
}

impl<'db> Analysis<'db> {
    pub(super) fn mention_at(&self, offset: usize) -> Option<Mention<'db>> {
        let offset = self.clamp(offset);
        let within = self.item_before(offset).filter(|(_, span)| offset < span.end);
        let item = within.map(|(item, _)| item).or(self.top_level())?;
        self.mentions(item).into_iter().find(|it| (it.span.start..=it.span.end).contains(&offset))
    }

    /// Guesses the meaning of a name that the compiler has not resolved.
    pub(super) fn guess_at(&self, offset: usize) -> Option<Mention<'db>> {
        let offset = self.clamp(offset);
        let rest = self.text()[offset as usize..].bytes();
        let end = offset + rest.take_while(|&byte| is_word_byte(byte)).count() as u32;
        let cursor = Cursor::new(*self, end);
        let word =
            cursor.before.last().filter(|it| it.span.end == end && it.kind == LexemeKind::Name)?;
        Some(Mention { span: word.span, entity: cursor.guess()?, is_definition: false })
    }

    /// The mentions that would have to be renamed with this one, itself included.
    pub(super) fn kindred(&self, mention: &Mention<'db>) -> Vec<Mention<'db>> {
        let root = self.root(&mention.entity);
        let mut mentions = match root {
            Entity::Local(item, _) => self.mentions(item),
            _ => self.mentions_of(&[self.name(&root)]),
        };
        mentions.retain(|it| self.root(&it.entity) == root);
        mentions
    }

    /// All that are spelt as one of `names`, in order.
    pub(super) fn mentions_of(&self, names: &[&str]) -> Vec<Mention<'db>> {
        let tree = item_tree(self.db, self.file);
        let spells_one = |index| names.iter().any(|name| tree.text(index).contains(name));
        let items = self.items().enumerate().filter(|&(index, _)| spells_one(index));
        let mut mentions: Vec<_> = items.flat_map(|(_, (item, _))| self.mentions(item)).collect();
        mentions.retain(|it| names.contains(&&self.text()[it.span.range()]));
        mentions.sort_by_cached_key(|it| it.span);
        mentions
    }

    /// The names that one item mentions, in source order.
    pub(super) fn mentions(&self, item: Item<'db>) -> Vec<Mention<'db>> {
        let spans = site_spans(self.db, item);
        let mention = |is_definition, (site, entity): (Site, _)| Mention {
            span: spans[site.0 as usize],
            entity,
            is_definition,
        };
        let definitions = self.defined_in(item).into_iter().map(|it| mention(true, it));
        let exprs = body(self.db, item).exprs.iter().filter_map(|(id, _)| self.used_by(item, id));
        let uses = self.classes_in_declarations(item).into_iter().chain(exprs);
        let mut mentions: Vec<_> = definitions.chain(uses.map(|it| mention(false, it))).collect();
        // The top level's name is not written, and `A a, b;` gives its type twice.
        mentions.retain(|it| it.span.start < it.span.end);
        mentions.sort_by_cached_key(|it| it.span);
        mentions.dedup_by_key(|it| it.span);
        mentions
    }

    /// What an item defines, with the item's own name first.
    pub(super) fn defined_in(&self, item: Item<'db>) -> Vec<(Site, Entity<'db>)> {
        let db = self.db;
        match (signature(db, item), item.class(db)) {
            (Signature::Function(written), _) => {
                let own = function(db, item).map(|it| (written.name.site, Entity::Function(it)));
                let locals = body(db, item).locals.iter();
                let locals = locals.map(|(id, local)| (local.name.site, Entity::Local(item, id)));
                own.into_iter().chain(locals).collect()
            }
            (Signature::Class { name, .. }, _) => vec![(name.site, Entity::Class(name.name))],
            (Signature::Variables { .. }, Some(class)) => {
                let fields = own_members(db, self.class(class)).fields.iter();
                let fields = fields.filter(|field| field.place.item == item);
                fields.map(|&field| (field.place.site, Entity::Field(field))).collect()
            }
            (Signature::Variables { variables, .. }, None) => {
                let variables = variables.iter().enumerate();
                variables.map(|(index, it)| (it.name.site, Entity::Global(item, index))).collect()
            }
            (Signature::Broken, _) => Vec::new(),
        }
    }

    fn classes_in_declarations(&self, item: Item<'db>) -> Vec<(Site, Entity<'db>)> {
        let signature = signature(self.db, item);
        if let Signature::Class { parent: Some(parent), .. } = signature {
            let class = self.class_named(parent.name.text(self.db));
            return Vec::from_iter(class.map(|name| (parent.site, Entity::Class(name))));
        }
        let types = body(self.db, item).locals.values().map(|local| local.ty);
        let result = signature.as_function().map(|function| function.result);
        types.chain(result).filter_map(|ty| self.class_in(ty)).collect()
    }

    /// The name that an expression uses itself, rather than through its operands.
    fn used_by(&self, item: Item<'db>, id: ExprId) -> Option<(Site, Entity<'db>)> {
        let exprs = &body(self.db, item).exprs;
        let named = match exprs[id].kind {
            ExprKind::Cast { ty, .. } => return self.class_in(ty),
            ExprKind::New { ref class, .. } => return self.class_in(**class),
            ExprKind::Name(name) => {
                let entity = match *resolution(self.db, item).bindings.get(id)? {
                    Binding::Local(local) => Entity::Local(item, local),
                    Binding::Global(index) => {
                        self.entity(name, self.definitions(name)[index as usize])?
                    }
                    Binding::Function => return None,
                };
                return Some((exprs[id].site, entity));
            }
            ExprKind::Call { callee, .. } => &exprs[callee],
            _ => &exprs[id],
        };
        let entity = match inference(self.db, item).target(id)? {
            Target::Field(field) => Entity::Field(*field),
            Target::Direct(function) => Entity::Function(function.clone()),
            Target::Virtual(method) => Entity::Function(method.function.clone()),
        };
        match named.kind {
            ExprKind::Member { member, .. } => Some((member.site, entity)),
            _ => Some((named.site, entity)),
        }
    }

    fn class_in(&self, written: TypeRef) -> Option<(Site, Entity<'db>)> {
        let Ty::Class(name) = Ty::of(self.db, self.file, written) else { return None };
        Some((written.site, Entity::Class(name)))
    }
}
