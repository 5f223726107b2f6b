//! The graph as text, for tests and for people to read.

use std::fmt::{self, Display, Formatter};

use super::{End, Exit, Flow, Graph, Op, Type, Value};

impl Display for Graph {
    /// Each block is indented by the loops around it.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let flow = Flow::new(self);
        let loops = flow.loops();
        for &block in &flow.order {
            let indent = "| ".repeat(loops.iter().filter(|it| it.contains(block)).count());
            writeln!(f, "{indent}b{}({}):", block.0, self.list(&self[block].params))?;
            for &value in &self[block].nodes {
                let node = &self[value];
                let op = match node.op {
                    Op::Compare(relation) => format!("Compare({relation})"),
                    op => format!("{op:?}"),
                };
                let ty =
                    if node.ty == Type::Int { String::new() } else { format!(": {:?}", node.ty) };
                let exit = node.exit.as_deref().map(|it| format!(" else {}", describe(it)));
                let (args, exit) = (self.list(&node.args), exit.unwrap_or_default());
                writeln!(f, "{indent}  v{}{ty} = {op} {args}{exit}", value.0)?;
            }
            let args = self.list(self[block].end.args());
            match &self[block].end {
                End::Jump(target, _) => writeln!(f, "{indent}  jump b{}({args})", target.0),
                End::Branch { targets: [then, otherwise], .. } => {
                    writeln!(f, "{indent}  branch {args}, b{}, b{}", then.0, otherwise.0)
                }
                End::Return(_) => writeln!(f, "{indent}  return {args}"),
                End::Exit(exit) => writeln!(f, "{indent}  {}", describe(exit)),
                End::Open => Ok(()),
            }?;
        }
        Ok(())
    }
}

impl Graph {
    fn list(&self, values: &[Value]) -> String {
        let name = |&value: &Value| match (self[value].op, self[value].ty) {
            (Op::Const(bits), Type::Int) => bits.cast_signed().to_string(),
            (Op::Const(bits), _) => format!("{:?}", f64::from_bits(bits)),
            _ => format!("v{}", value.0),
        };
        values.iter().map(name).collect::<Vec<_>>().join(", ")
    }
}

fn describe(exit: &Exit) -> String {
    let objects = match exit.objects.len() {
        0 => String::new(),
        count => format!(", rebuilding {count}"),
    };
    format!("exit to @{} ({:?}{objects})", exit.innermost().address, exit.reason)
}
