//! Pixels, which machine code reads and writes like the elements of an array.

use super::Builder;
use crate::bytecode::jit::graph::{Op, Place, Value};
use crate::bytecode::{Element, Slot};
use crate::machine::Display;

const PIXEL: Place = Place::Element(Element::Int32, 0);
/// The chance that a coordinate is on the display.
const INSIDE: Option<f32> = Some(0.99);
const COLOUR_BITS: i64 = 0xff_ffff;

/// What machine code takes for constant about the display.
#[derive(Clone, Copy, PartialEq)]
pub struct DisplayState {
    pub width: i64,
    pub height: i64,
    /// Otherwise drawing is left to the interpreter, which stops the machine to show it.
    pub is_unwatched: bool,
}

impl DisplayState {
    pub fn of(display: &Display) -> DisplayState {
        let (width, height) = display.size();
        assert_eq!(display.pixels.len() as i64, width * height, "a display has lost pixels");
        DisplayState { width, height, is_unwatched: !display.is_watched() }
    }
}

impl Builder<'_> {
    pub(super) fn read_pixel(&mut self, x: Slot, y: Slot) -> Value {
        self.at_pixel(x, y, |this, place| {
            let pixel = this.push(Op::Load(PIXEL), place);
            this.push_with(Op::And, pixel, COLOUR_BITS)
        })
    }

    pub(super) fn write_pixel(&mut self, x: Slot, y: Slot, colour: Slot) {
        self.at_pixel(x, y, |this, [pixels, index]| {
            let colour = this.word(colour);
            let colour = this.push_with(Op::And, colour, COLOUR_BITS);
            this.push(Op::Store(PIXEL), [pixels, index, colour]);
            this.graph.int(0)
        });
    }

    /// Gives what `access` makes of the pixel's place, or zero outside the display.
    fn at_pixel(
        &mut self,
        x: Slot,
        y: Slot,
        access: impl FnOnce(&mut Self, [Value; 2]) -> Value,
    ) -> Value {
        let DisplayState { width, height, .. } = self.env.display;
        let [x, y] = [x, y].map(|slot| self.word(slot));
        let [is_in_columns, is_in_rows] = [(x, width), (y, height)]
            .map(|(coordinate, size)| self.push_with(Op::Below, coordinate, size));
        let inside = |this: &mut Self| {
            // Rows are stored from the top, and `y` counts from the bottom.
            let from_bottom = this.push_with(Op::Mul, y, -width);
            let row = this.push_with(Op::Add, from_bottom, (height - 1) * width);
            let place = [this.push(Op::Pixels, []), this.push(Op::Add, [row, x])];
            [access(this, place)]
        };
        let outside = |this: &mut Self| [this.graph.int(0)];
        let in_rows = |this: &mut Self| this.choose(is_in_columns, INSIDE, inside, outside);
        self.choose(is_in_rows, INSIDE, in_rows, outside)[0]
    }
}
