//! Warns of drawing that will not be seen.

use quern_db::{Code, DEFAULT_DISPLAY, Diagnostic};
use quern_hir::{Builtin, ExprId, ExprKind, Intrinsic, Literal};

use super::Checker;
use crate::{FunctionDecl, Origin};

impl Checker<'_> {
    /// The size of the display is chosen only when the program runs, so one warning is enough.
    pub(super) fn check_drawing(&mut self, function: &FunctionDecl<'_>, args: &[ExprId]) {
        let Origin::Builtin(builtin) = function.origin else { return };
        if !matches!(builtin.intrinsic, Intrinsic::Routine(Builtin::WritePixel | Builtin::WriteBox))
        {
            return;
        }
        let (width, height) = DEFAULT_DISPLAY;
        let is_beyond = |&(&arg, size): &(&ExprId, usize)| match self.body.exprs[arg].kind {
            ExprKind::Literal(Literal::Int(coordinate)) => coordinate >= size as i64,
            _ => false,
        };
        if let Some((&arg, _)) = args.iter().zip([width, height]).find(is_beyond)
            && !self.inference.diagnostics.iter().rev().any(|it| it.code == Code::OutsideDisplay)
        {
            let message =
                format!("this is outside the default display of {width} by {height} pixels");
            let diagnostic = Diagnostic::new(Code::OutsideDisplay, self.place_of(arg), message);
            self.report(
                diagnostic.hint("pixels count from 0, and a run can choose a larger display"),
            );
        }
    }
}
