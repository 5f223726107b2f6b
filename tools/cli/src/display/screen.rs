//! Drawing a picture and the lines under it on the terminal.

use std::fmt::Write;

use crossterm::cursor::{Hide, MoveToPreviousLine, Show};
use crossterm::style::{Color, Colored, Colors, ResetColor, SetColors};
use crossterm::terminal::{self, Clear, ClearType};
use quern_driver::Picture;

use crate::terminal::stdout;

/// How many lines stay free under the picture.
const MIN_LINES_BELOW: usize = 3;
/// What stands for a colour where there may be none, from black to white.
const SHADES: &[u8] = b" .:-=+*#%@";

/// The lines of the terminal that the display has taken. It is drawn in place and not on the
/// alternate screen, so that the last picture stays.
#[derive(Default)]
pub struct Screen {
    lines_drawn: u16,
}

impl Screen {
    /// Draws over the last frame, with as many of the last lines of `log` as fit.
    pub fn draw(&mut self, picture: &Picture, status: &str, log: &str) {
        let (mut frame, picture_lines, spare_lines) = self.frame(picture);
        let log: Vec<&str> = log.lines().rev().take(spare_lines.saturating_sub(2)).collect();
        for line in [status].iter().chain(log.iter().rev()) {
            write_line(line, &mut frame);
        }
        self.lines_drawn = (picture_lines + 1 + log.len()) as u16;
        show(frame + &Clear(ClearType::FromCursorDown).to_string());
    }

    /// Draws the last picture and the whole log, and gives the terminal back.
    pub fn leave(&mut self, picture: &Picture, log: &str) {
        let (frame, ..) = self.frame(picture);
        let log = log.replace('\n', "\r\n");
        show(format!("{frame}{}{Show}{log}", Clear(ClearType::FromCursorDown)));
    }

    /// The picture, two rows of pixels to a line; how many lines that is; and how many are left.
    fn frame(&self, picture: &Picture) -> (String, usize, usize) {
        let (columns, lines) = size();
        let (width, height) = (picture.width(), picture.height());
        // A picture that is too large shows every second or third pixel.
        let step = width
            .div_ceil(columns)
            .max(height.div_ceil(2 * lines.saturating_sub(MIN_LINES_BELOW).max(1)));

        let mut frame = Hide.to_string();
        if self.lines_drawn > 0 {
            let _ = write!(frame, "{}", MoveToPreviousLine(self.lines_drawn));
        }
        for row in rows(picture, step, !Colored::ansi_color_disabled_memoized()) {
            let _ = write!(frame, "{row}{}\r\n", Clear(ClearType::UntilNewLine));
        }
        let mut picture_lines = height.div_ceil(2 * step);
        if step > 1 {
            let needed = height.div_ceil(2) + MIN_LINES_BELOW;
            let note = format!(
                "does not fit: shown at 1/{step}; it needs {width} columns and {needed} lines"
            );
            write_line(&note, &mut frame);
            picture_lines += 1;
        }
        (frame, picture_lines, lines.saturating_sub(picture_lines))
    }
}

/// A picture in a border, as ordinary lines of text that scroll with the rest.
pub fn still(picture: &Picture, is_coloured: bool) -> String {
    let step = picture.width().div_ceil(size().0.saturating_sub(2).max(1));
    let edge = "─".repeat(picture.width().div_ceil(step));
    let rows: String = rows(picture, step, is_coloured).map(|row| format!("│{row}│\n")).collect();
    let note = if step > 1 { format!("\nshown at 1/{step}") } else { String::new() };
    format!("┌{edge}┐\n{rows}└{edge}┘{note}")
}

/// The lines of text that show every `step`th pixel.
fn rows(picture: &Picture, step: usize, is_coloured: bool) -> impl Iterator<Item = String> {
    let width = picture.width();
    let pixel = move |x: usize, y: usize| picture.pixels().get(y * width + x).copied();
    (0..picture.height()).step_by(2 * step).map(move |y| {
        let cells = (0..width).step_by(step).map(|x| [pixel(x, y), pixel(x, y + step)]);
        if is_coloured { paint(cells) } else { cells.map(shade).collect() }
    })
}

/// The upper and the lower pixel of a character. The last line may have no lower ones.
type Cell = [Option<u32>; 2];

fn paint(cells: impl Iterator<Item = Cell>) -> String {
    let colour = |pixel: Option<u32>| match pixel.map(u32::to_be_bytes) {
        Some([_, r, g, b]) => Color::Rgb { r, g, b },
        None => Color::Reset,
    };
    let (mut row, mut current) = (String::new(), None);
    for [upper, lower] in cells {
        let colours = Colors::new(colour(upper), colour(lower));
        if current.replace(colours) != Some(colours) {
            let _ = write!(row, "{}", SetColors(colours));
        }
        row.push('▀');
    }
    format!("{row}{ResetColor}")
}

/// The mean brightness as the eye sees it. It is rounded up, so that only black is blank.
fn shade([upper, lower]: Cell) -> char {
    let brightness = |pixel: Option<u32>| {
        let [_, r, g, b] = pixel.unwrap_or(0).to_be_bytes().map(usize::from);
        3 * r + 6 * g + b
    };
    let (sum, white) =
        (brightness(upper) + brightness(lower.or(upper)), brightness(Some(0xff_ffff)));
    SHADES[(sum * (SHADES.len() - 1)).div_ceil(2 * white)].into()
}

/// Cuts the line short, since one that wrapped would throw the count of lines off.
fn write_line(line: &str, frame: &mut String) {
    frame.extend(line.chars().take(size().0 - 1));
    let _ = write!(frame, "{}\r\n", Clear(ClearType::UntilNewLine));
}

/// Whether the terminal takes escape sequences. Asking turns them on in the classic Windows console.
pub fn understands_escapes() -> bool {
    #[cfg(windows)]
    return crossterm::ansi_support::supports_ansi();
    #[cfg(not(windows))]
    true
}

/// Columns and lines.
fn size() -> (usize, usize) {
    let size = terminal::size().ok().filter(|&(columns, lines)| columns > 0 && lines > 0);
    size.map_or((80, 24), |(columns, lines)| (columns.into(), lines.into()))
}

/// A frame goes out in one write and paints over the last, so nothing flickers.
fn show(frame: String) {
    let _ = stdout::print(frame.as_bytes());
}
