//! Showing and saving what a program draws.

mod images;
mod live;
mod screen;

use std::cell::RefCell;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use quern_driver::{DisplayEvent, Pace, Picture, Runner, parse_display_size, with_heartbeat};

use crate::files::draft;
use crate::files::input::recognise_file;
use crate::files::paths::identity;
use crate::files::protect::refuse_overwriting;
use crate::options::idle;
use crate::problem::Problem;
use crate::terminal::ending::tell_outcome;
use crate::terminal::open_line::Tracked;
use crate::terminal::signals;
use images::Animation;
use live::{Ending, Live};
pub use screen::{still, understands_escapes};

/// The options of the pixel display.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Display (PArL and PArIR)")]
pub struct DisplayArgs {
    #[command(flatten)]
    drawing: DrawingArgs,
    /// Do not wait when the program asks for a delay
    #[arg(long)]
    no_delay: bool,
    /// Save the last picture
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// Save the animation, with a frame for each delay
    #[arg(long, value_name = "FILE")]
    gif: Option<PathBuf>,
}

/// Those of them that decide what a program draws.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Display (PArL and PArIR)")]
pub struct DrawingArgs {
    /// The size of the display, in pixels [default: 36x36]
    #[arg(long, value_name = "WxH", value_parser = parse_display_size)]
    pub display: Option<(usize, usize)>,
    /// Draw the same random numbers in every run
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
}

impl DrawingArgs {
    pub fn apply_to<'a>(&self, mut runner: Runner<'a>) -> Runner<'a> {
        if let Some((width, height)) = self.display {
            runner = runner.display(width, height);
        }
        if let Some(seed) = self.seed {
            runner = runner.seed(seed);
        }
        runner
    }

    /// The names of the options that were given.
    pub fn given(&self) -> Vec<&'static str> {
        idle::given([("--display", self.display.is_some()), ("--seed", self.seed.is_some())])
    }
}

impl DisplayArgs {
    /// The names of the options that were given.
    pub fn given(&self) -> Vec<&'static str> {
        let own = idle::given([
            ("--no-delay", self.no_delay),
            ("--png", self.png.is_some()),
            ("--gif", self.gif.is_some()),
        ]);
        [self.drawing.given(), own].concat()
    }

    /// Refuses a bad `--png` or `--gif` before the run, so that no program is written over and no
    /// long recording is lost.
    pub fn check_destinations(&self, source: &Path) -> Result<(), Problem> {
        if let Some((png, gif)) = self.png.as_ref().zip(self.gif.as_ref())
            && identity(png) == identity(gif)
        {
            return Err(Problem::same_output("--png", "--gif", png));
        }
        self.png.iter().chain(&self.gif).try_for_each(|path| {
            refuse_overwriting(source, path)?;
            if path.is_file() && recognise_file(path, Path::new("")).is_some() {
                return Err(Problem::unwritable(path.display(), "it holds a program"));
            }
            let folder = identity(path).parent().map(fs::metadata).transpose();
            folder.map(drop).map_err(|error| Problem::unwritable(path.display(), error))
        })
    }

    /// Runs a program until it ends or `stop` is set, and gives the exit status. If it may use the
    /// terminal, its picture is drawn there. `text` is its source, to show the steps of.
    pub fn present<'a>(
        &self,
        runner: impl Fn() -> Result<Runner<'a>, Problem>,
        stop: &Arc<AtomicBool>,
        may_use_terminal: bool,
        text: &str,
    ) -> Result<u8, Problem> {
        let is_live = may_use_terminal && io::stdout().is_terminal() && understands_escapes();
        let live = is_live.then(|| Live::new(Arc::clone(stop)));
        loop {
            let animation = RefCell::new(self.gif.as_ref().map(|_| Animation::default()));
            let mut runner = runner()?.delays(!self.no_delay).stop_flag(Arc::clone(stop));
            runner = self.drawing.apply_to(runner).debug_output(Tracked(io::stderr()));
            if let Some(live) = &live {
                runner = runner.output(Tracked(live.log(io::stdout())));
                runner = runner.debug_output(Tracked(live.log(io::stderr())));
                runner = with_heartbeat(runner, |picture| live.beat(picture));
            }
            // A viewer costs a pause at every pixel, so there is none unless somebody is looking.
            if live.is_some() || self.gif.is_some() {
                runner = runner.viewer(|picture, event| {
                    if let (DisplayEvent::Delay(delay), Some(animation)) =
                        (event, &mut *animation.borrow_mut())
                    {
                        animation.add(picture, delay);
                    }
                    live.as_ref().map_or(Pace::Run, |live| live.show(picture, event, text))
                });
            }
            let outcome = runner.run();
            let Some(picture) = runner.picture() else { return tell_outcome(outcome) };
            let ending = live.as_ref().and_then(|live| live.finish(Some(picture)));
            if ending == Some(Ending::Restart) {
                continue;
            }
            if ending == Some(Ending::Interrupt) {
                signals::press_ctrl_c();
            }
            let status = tell_outcome(outcome);
            // After a signal, the process ends before the caller could tell of a problem.
            let saved = signals::while_saving(|| self.save(picture, animation.take()));
            if let Err(problem) = saved {
                return Ok(problem.tell());
            }
            return if ending == Some(Ending::Quit) { Ok(0) } else { status };
        }
    }

    fn save(&self, last: &Picture, animation: Option<Animation>) -> Result<(), Problem> {
        let png = self.png.as_ref().map(|path| (path, images::png(last)));
        let gif = self.gif.as_ref().zip(animation.map(|animation| animation.finish(last)));
        png.into_iter().chain(gif).try_for_each(|(path, bytes)| {
            draft::write_file(
                path,
                &bytes.map_err(|error| Problem::unwritable(path.display(), error))?,
            )
        })
    }
}
