//! The notation in which `--emit` shows the syntax tree and HIR.

use std::fmt::{Display, Write};

use crate::{Listing, Span, with_stack};

/// Writes statements as indented lines, and expressions as `(operator operand…)`.
#[derive(Default)]
pub struct TreeWriter {
    text: String,
    origins: Vec<Option<Span>>,
    /// What the next lines show.
    pub origin: Option<Span>,
    depth: usize,
}

impl TreeWriter {
    /// Deeper levels are not indented further, or a long chain of `else if` would fill the disk.
    const MAX_INDENT: usize = 40;

    pub fn line(&mut self, text: impl Display) {
        let separator = if self.text.is_empty() { "" } else { "\n" };
        self.origins.push(self.origin);
        let indent = 2 * self.depth.min(Self::MAX_INDENT);
        let _ = write!(self.text, "{separator}{:indent$}{text}", "");
    }

    pub fn indented(&mut self, write: impl FnOnce(&mut TreeWriter)) {
        self.depth += 1;
        with_stack(|| write(self));
        self.depth -= 1;
    }

    /// A line that may end with an expression, and the statements under it.
    pub fn node<E, S>(
        &mut self,
        head: impl Display,
        expr: Option<E>,
        write_expr: impl FnOnce(E, &mut TreeWriter),
        children: impl IntoIterator<Item = S>,
        write_child: impl Fn(S, &mut TreeWriter),
    ) {
        self.line(head);
        if let Some(expr) = expr {
            self.text.push(' ');
            write_expr(expr, self);
        }
        self.indented(|out| children.into_iter().for_each(|child| write_child(child, out)));
    }

    /// An expression on the current line. Without operands it needs no brackets.
    pub fn list<E: Copy>(
        &mut self,
        head: &dyn Display,
        operands: &[E],
        write_operand: impl Fn(E, &mut TreeWriter),
    ) {
        let (open, close) = if operands.is_empty() { ("", "") } else { ("(", ")") };
        let _ = write!(self.text, "{open}{head}");
        for &operand in operands {
            self.text.push(' ');
            with_stack(|| write_operand(operand, self));
        }
        self.text.push_str(close);
    }

    pub fn finish(self) -> Listing {
        Listing { text: self.text + "\n", origins: self.origins }
    }
}
