//! Pictures as PNG and animations as GIF, scaled up to be looked at.

use std::io;
use std::time::Duration;

use quern_driver::Picture;

use crate::terminal::messages;

/// The longer side of an image comes as near to this as whole pixels allow.
const WANTED_SIDE: usize = 432;
/// An endless animation is cut off here.
const MAX_GIF_BYTES: usize = 32 << 20;
/// GIF counts time in these.
const TICK: Duration = Duration::from_millis(10);
/// Browsers show a shorter frame for 100 ms.
const SHORTEST_FRAME: Duration = Duration::from_millis(20);
/// How long a last picture without a delay of its own stays before the animation repeats.
const LAST_FRAME: Duration = Duration::from_secs(1);

pub fn png(picture: &Picture) -> io::Result<Vec<u8>> {
    let (width, height, pixels) = scaled(picture, picture.pixels());
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width.into(), height.into());
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgb(&pixels))?;
    writer.finish()?;
    Ok(bytes)
}

#[derive(Default)]
pub struct Animation {
    encoder: Option<gif::Encoder<Vec<u8>>>,
    /// The latest picture and its time so far. It is written once a different one follows.
    pending: Option<(Picture, Duration)>,
    error: Option<gif::EncodingError>,
    is_cut_off: bool,
}

impl Animation {
    pub fn add(&mut self, picture: &Picture, delay: Duration) {
        if let Some((_, time)) = self.pending.as_mut().filter(|(pending, _)| pending == picture) {
            *time = time.saturating_add(delay);
        } else if !self.is_cut_off {
            let left_over = self.write_pending();
            self.pending = Some((picture.clone(), delay.saturating_add(left_over)));
        }
    }

    pub fn finish(mut self, last: &Picture) -> io::Result<Vec<u8>> {
        if self.is_cut_off {
            messages::tell(&format!(
                "warning: the animation is cut off at {} MiB\n",
                MAX_GIF_BYTES >> 20
            ));
        }
        match &mut self.pending {
            Some((pending, time)) if pending == last && !time.is_zero() => {
                *time = SHORTEST_FRAME.max(*time);
            }
            _ => self.add(last, LAST_FRAME),
        }
        self.write_pending();
        match (self.error, self.encoder) {
            (Some(error), _) => Err(io::Error::other(error)),
            (None, encoder) => {
                encoder.expect("a frame has been written").into_inner().map_err(io::Error::other)
            }
        }
    }

    /// Gives the time that was too short for a frame or a tick, which the next frame takes over.
    fn write_pending(&mut self) -> Duration {
        let Some((picture, time)) = self.pending.take() else { return Duration::ZERO };
        if time < SHORTEST_FRAME {
            return time;
        }
        let ticks = u16::try_from(time.as_millis() / TICK.as_millis()).unwrap_or(u16::MAX);
        self.error = self.write(&picture, ticks).err().or(self.error.take());
        time - TICK * ticks.into()
    }

    fn write(&mut self, picture: &Picture, ticks: u16) -> Result<(), gif::EncodingError> {
        // The palette is chosen before scaling, from far fewer pixels.
        let small = gif::Frame::from_rgb_speed(
            picture.width() as u16,
            picture.height() as u16,
            &rgb(picture.pixels()),
            10,
        );
        let (width, height, indices) = scaled(picture, &small.buffer);
        let encoder = match &mut self.encoder {
            Some(encoder) => encoder,
            none => {
                let encoder = none.insert(gif::Encoder::new(Vec::new(), width, height, &[])?);
                encoder.set_repeat(gif::Repeat::Infinite)?;
                encoder
            }
        };
        encoder.write_frame(&gif::Frame {
            width,
            height,
            buffer: indices.into(),
            delay: ticks,
            ..small
        })?;
        self.is_cut_off = encoder.get_ref().len() > MAX_GIF_BYTES;
        Ok(())
    }
}

/// `cells`, which are laid out like `picture`, each as a square. With the new width and height.
fn scaled<T: Copy>(picture: &Picture, cells: &[T]) -> (u16, u16, Vec<T>) {
    let scale = (WANTED_SIDE / picture.width().max(picture.height())).max(1);
    let wide =
        |row: &[T]| Vec::from_iter(row.iter().flat_map(|&cell| std::iter::repeat_n(cell, scale)));
    let cells = cells.chunks(picture.width()).flat_map(|row| wide(row).repeat(scale)).collect();
    ((picture.width() * scale) as u16, (picture.height() * scale) as u16, cells)
}

fn rgb(pixels: &[u32]) -> Vec<u8> {
    pixels.iter().flat_map(|pixel| pixel.to_be_bytes().into_iter().skip(1)).collect()
}
