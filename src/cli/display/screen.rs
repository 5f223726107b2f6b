//! Drawing a picture and the lines under it on the terminal.

use std::fmt::Write;

use crossterm::cursor::{Hide, MoveToPreviousLine, Show};
use crossterm::style::{Color, Colors, ResetColor, SetColors};
use crossterm::terminal::{self, Clear, ClearType};
use quern::Picture;

use crate::cli::output;

/// How many lines stay free under the picture.
const MIN_LINES_BELOW: usize = 3;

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
            // A line that wrapped would throw the count of lines off.
            let line: String = line.chars().take(size().0 - 1).collect();
            let _ = write!(frame, "{line}{}\r\n", Clear(ClearType::UntilNewLine));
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
        let colour = |x: usize, y: usize| match picture
            .pixels()
            .get(y * width + x)
            .map(|it| it.to_be_bytes())
        {
            Some([_, r, g, b]) => Color::Rgb { r, g, b },
            None => Color::Reset,
        };

        let mut frame = Hide.to_string();
        if self.lines_drawn > 0 {
            let _ = write!(frame, "{}", MoveToPreviousLine(self.lines_drawn));
        }
        for y in (0..height).step_by(2 * step) {
            let mut current = None;
            for x in (0..width).step_by(step) {
                let colours = Colors::new(colour(x, y), colour(x, y + step));
                if current.replace(colours) != Some(colours) {
                    let _ = write!(frame, "{}", SetColors(colours));
                }
                frame.push('▀');
            }
            let _ = write!(frame, "{ResetColor}{}\r\n", Clear(ClearType::UntilNewLine));
        }
        let picture_lines = height.div_ceil(2 * step);
        (frame, picture_lines, lines.saturating_sub(picture_lines))
    }
}

/// Columns and lines.
fn size() -> (usize, usize) {
    let size = terminal::size().ok().filter(|&(columns, lines)| columns > 0 && lines > 0);
    size.map_or((80, 24), |(columns, lines)| (columns.into(), lines.into()))
}

/// A frame goes out in one write and paints over the last, so nothing flickers.
fn show(frame: String) {
    let _ = output::print(frame.as_bytes());
}
