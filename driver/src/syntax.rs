//! A whole program as one plain tree, for tools that inspect and edit source text.
//!
//! The compiler keeps syntax, names and types apart, item by item. Here they are joined: each node
//! has its place in the file, its type and its definition, and nothing refers to a database.

mod build;
mod node;

use std::iter::successors;
use std::ops::{Index, Range};

use quern_db::SourceFile;
use quern_parse::{items, plain_lexemes};
use quern_ty::{plain_diagnostics, signature_diagnostics};

use crate::database::Database;
use crate::error::contain_panics;
use crate::source::check_size;
use crate::{Diagnostic, Dialect, Error, Lines, Severity, language};
pub use node::{Kind, Node, Role, Sort};
pub use quern_parse::LexemeKind as TokenKind;

/// A program, which may have mistakes.
#[derive(Debug)]
pub struct Tree {
    /// The source text.
    pub text: String,
    /// The root is first, and a node's id is its index.
    pub nodes: Vec<Node>,
    /// In order, with the comments.
    pub tokens: Vec<Token>,
    /// In the order of the file.
    pub errors: Vec<Diagnostic>,
    /// In the order of the file.
    pub warnings: Vec<Diagnostic>,
}

/// A token or a run of comments.
#[derive(Debug)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Its bytes in the text.
    pub range: Range<usize>,
}

impl Tree {
    /// Gives `None` for target code, for a text that is too large, and after an internal error.
    pub fn parse(text: &str, dialect: Dialect) -> Option<Tree> {
        let language::Kind::Source(dialect) = dialect.0 else { return None };
        check_size(text.len()).ok()?;
        let tree = contain_panics(|| {
            let db = Database::default();
            let file = SourceFile::new(&db, text.into(), dialect);
            let tokens: Vec<_> = plain_lexemes(text, dialect)
                .iter()
                .map(|lexeme| Token { kind: lexeme.kind, range: lexeme.span.range() })
                .collect();
            let mut found =
                plain_diagnostics(&db, file, items(&db, file), signature_diagnostics(&db, file));
            found.sort_by_cached_key(|it| it.primary.place.start);
            let lines = Lines::new(text);
            let (errors, warnings) = found
                .into_iter()
                .map(|it| Diagnostic::new(it, &lines))
                .partition(|it| it.severity == Severity::Error);
            let nodes = build::nodes(&db, file, text, &tokens);
            Ok::<_, Error>(Tree { text: text.into(), nodes, tokens, errors, warnings })
        });
        tree.ok()
    }

    /// The text of a node.
    pub fn source(&self, node: &Node) -> &str {
        &self.text[node.range.clone()]
    }

    /// The root is its own parent.
    pub fn parent(&self, node: &Node) -> &Node {
        &self[node.parent]
    }

    /// In source order.
    pub fn children<'a>(&'a self, node: &'a Node) -> impl DoubleEndedIterator<Item = &'a Node> {
        node.children.iter().map(|&child| &self[child])
    }

    /// The children that play this role.
    pub fn all<'a>(&'a self, node: &'a Node, role: Role) -> impl Iterator<Item = &'a Node> {
        self.children(node).filter(move |child| child.role == role)
    }

    /// The first child that plays this role.
    pub fn child<'a>(&'a self, node: &'a Node, role: Role) -> Option<&'a Node> {
        self.all(node, role).next()
    }

    /// From the parent up to the root.
    pub fn ancestors<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = &'a Node> {
        successors(Some(node), |it| (it.id != 0).then(|| self.parent(it))).skip(1)
    }

    /// The nearest ancestor of a kind.
    pub fn enclosing<'a>(&'a self, node: &'a Node, kind: Kind) -> Option<&'a Node> {
        self.ancestors(node).find(|it| it.kind == kind)
    }

    /// A node and all below it, in source order.
    pub fn subtree<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = &'a Node> {
        let mut waiting = vec![node];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(self.children(next).rev());
            Some(next)
        })
    }

    /// Every node of a kind.
    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(move |node| node.kind == kind)
    }

    /// What a name, a field or a call refers to. Built-ins have no definition.
    pub fn definition(&self, node: &Node) -> Option<&Node> {
        node.definition.map(|id| &self[id])
    }

    /// The innermost node that holds the whole of a diagnostic's place.
    pub fn culprit(&self, diagnostic: &Diagnostic) -> &Node {
        let (start, end) = (diagnostic.primary.start.offset, diagnostic.primary.end.offset);
        let holds = |node: &&Node| node.range.start <= start && end <= node.range.end;
        let path = successors(Some(&self[0]), |node| self.children(node).find(holds));
        path.last().unwrap_or(&self[0])
    }

    /// The text of the first token at or after an offset, comments apart.
    pub fn token_from(&self, offset: usize) -> &str {
        code_from(&self.tokens, offset).next().map_or("", |it| &self.text[it.range.clone()])
    }

    /// The texts of the tokens of a kind.
    pub fn words(&self, kind: TokenKind) -> impl Iterator<Item = &str> {
        let tokens = self.tokens.iter().filter(move |token| token.kind == kind);
        tokens.map(|token| &self.text[token.range.clone()])
    }
}

impl Index<usize> for Tree {
    type Output = Node;

    fn index(&self, id: usize) -> &Node {
        &self.nodes[id]
    }
}

fn code_from(tokens: &[Token], offset: usize) -> impl Iterator<Item = &Token> {
    let rest = &tokens[tokens.partition_point(|token| token.range.start < offset)..];
    rest.iter().filter(|token| token.kind != TokenKind::Comment)
}
