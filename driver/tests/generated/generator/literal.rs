//! Constants, with a liking for those at which a representation changes.

use super::Generator;
use super::types::Type;

const FLOATS: &[&str] = &["0.0", "(-0.0)", "1.0", "(-1.0)", "2.0", "0.5", "0.1", "(-2.75)", "7.25"];
const COLOURS: &[&str] = &["#000000", "#000001", "#00ff7f", "#ffffff"];
const STRING_PIECES: &[&str] =
    &["a", "b", "Z", "0", " ", "#", "ž", "€", "😀", "\\t", "\\\"", "\\\\", "seven..", "eight..."];

impl Generator {
    pub(super) fn literal(&mut self, ty: Type) -> String {
        let is_edge = self.one_in(5);
        match ty {
            Type::Int if is_edge => self.pick(self.grammar.edge_ints).to_owned(),
            Type::Int => format!("({})", self.rng.i32(-3..10)),
            Type::Float if is_edge => self.pick(self.grammar.edge_floats).to_owned(),
            Type::Float => self.pick(FLOATS).to_owned(),
            Type::Bool => self.pick(&self.grammar.bools).to_owned(),
            Type::Colour => self.pick(COLOURS).to_owned(),
            Type::Str => {
                let count = self.rng.usize(..if is_edge { 20 } else { 4 });
                format!("\"{}\"", (0..count).map(|_| self.pick(STRING_PIECES)).collect::<String>())
            }
            Type::Object(class) => self.new_object(class, 0),
            Type::Array(_) => unreachable!("a list is no expression"),
        }
    }
}
