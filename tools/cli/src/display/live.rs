//! The display on a terminal: a thread that redraws it and reads keys while the program runs.

mod log;

use std::cell::RefCell;
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal;
use quern_driver::{DisplayEvent, Pace, Picture};

use super::screen::Screen;
use crate::terminal::signals;
use log::Log;

const FRAME_TIME: Duration = Duration::from_millis(20);
/// Reading keys from a terminal that has hung up never ends, and is waited for this long.
const PATIENCE_AFTER_SIGNAL: Duration = Duration::from_millis(500);
/// A picture with more pixels is copied only when the last copy has been shown.
const CHEAP_TO_COPY: usize = 128 * 128;
/// No more of the log's end is copied for a frame, as only its last lines fit under the picture.
const SHOWN_LOG_BYTES: usize = 8 << 10;
/// A program that has not drawn gets no keys until it has run this long, so that a short run does
/// not swallow what the user has typed ahead for the shell.
const TIME_BEFORE_KEYS: Duration = Duration::from_millis(100);

/// Shows nothing until the program draws or is paused, but reads keys before that.
pub struct Live {
    started: Instant,
    shared: Arc<Shared>,
    thread: RefCell<Option<JoinHandle<Screen>>>,
    /// Where the run before a restart was drawn.
    screen: RefCell<Screen>,
}

struct Shared {
    stop: Arc<AtomicBool>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    picture: Option<Picture>,
    log: String,
    /// The instruction that a paused PArIR program is about to run.
    next_instruction: String,
    needs_drawing: bool,
    /// Whether the terminal passes on each key. It then no longer starts a new line at its left edge.
    is_raw: bool,
    is_paused: bool,
    /// Whether the program has been held up since it was paused.
    is_held: bool,
    steps_allowed: usize,
    ending: Option<Ending>,
    is_over: bool,
}

/// A key that ends a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Restart,
    Quit,
    Interrupt,
}

impl Live {
    pub fn new(stop: Arc<AtomicBool>) -> Live {
        let shared = Arc::new(Shared { stop, state: Mutex::default() });
        Live {
            started: Instant::now(),
            shared,
            thread: RefCell::default(),
            screen: RefCell::default(),
        }
    }

    /// Writes to `direct` until there is a display, and under that from then on.
    pub fn log(&self, direct: impl Write + IsTerminal) -> impl Write {
        Log::new(Arc::clone(&self.shared), direct)
    }

    /// Lets the keys work while the program does not draw.
    pub fn beat(&self, picture: &Picture) -> Option<Pace> {
        let is_due = self.thread.borrow().is_none() && self.started.elapsed() >= TIME_BEFORE_KEYS;
        if is_due && !is_in_background() {
            self.start_thread();
        }
        let state = self.shared.lock();
        let must_hold = state.is_paused && !state.is_held;
        drop(state);
        must_hold.then(|| self.show(picture, DisplayEvent::Drawn, ""))
    }

    /// Takes an event of the program, and holds the program up while it is paused.
    pub fn show(&self, picture: &Picture, event: DisplayEvent, text: &str) -> Pace {
        let mut state = self.shared.lock();
        let is_drawn = event == DisplayEvent::Drawn;
        if state.picture.is_none() && !is_drawn {
            drop(state);
            return self.beat(picture).unwrap_or(Pace::Run);
        }
        if !is_drawn || !state.needs_drawing || picture.pixels().len() <= CHEAP_TO_COPY {
            state.picture = Some(picture.clone());
        }
        state.needs_drawing = true;
        if let DisplayEvent::Step(offset) = event {
            text[offset..]
                .split(['\n', '\r'])
                .next()
                .unwrap_or_default()
                .clone_into(&mut state.next_instruction);
        }
        let is_stepping = !state.next_instruction.is_empty();
        drop(state);
        self.start_thread();
        // An instruction that draws is one step, not two.
        if is_stepping && !matches!(event, DisplayEvent::Step(_)) {
            Pace::Step
        } else {
            self.wait_while_paused()
        }
    }

    fn start_thread(&self) {
        self.thread.borrow_mut().get_or_insert_with(|| {
            let (shared, screen) = (Arc::clone(&self.shared), self.screen.take());
            thread::spawn(move || shared.serve(screen))
        });
    }

    fn wait_while_paused(&self) -> Pace {
        loop {
            let mut state = self.shared.lock();
            state.is_held = state.is_paused;
            if !state.is_paused || self.shared.stop.load(Relaxed) {
                state.next_instruction.clear();
                return Pace::Run;
            }
            if let Some(left) = state.steps_allowed.checked_sub(1) {
                state.steps_allowed = left;
                return Pace::Step;
            }
            drop(state);
            thread::sleep(FRAME_TIME / 4);
        }
    }

    /// Tells which key ended the run. If there is a display and the key was no restart, the `last`
    /// picture stays on the screen, or else the latest that was shown.
    pub fn finish(&self, last: Option<&Picture>) -> Option<Ending> {
        let thread = self.thread.take()?;
        self.shared.lock().is_over = true;
        let screen = join(thread);
        let _ = terminal::disable_raw_mode();
        let (mut screen, state) =
            (screen.unwrap_or_default(), std::mem::take(&mut *self.shared.lock()));
        let last = state.picture.as_ref().map(|shown| last.unwrap_or(shown));
        let ending = state.ending.filter(|_| !signals::is_received());
        if ending == Some(Ending::Restart) {
            self.shared.stop.store(false, Relaxed);
            // A display stays up, so what the next run prints before it draws goes under it.
            self.screen.replace(screen);
            self.shared.lock().picture = last.cloned();
            self.shared.lock().needs_drawing = true;
            self.start_thread();
        } else if let Some(last) = last {
            screen.leave(last, &state.log);
        }
        ending
    }
}

/// The system stops a background job that takes the terminal's keys.
fn is_in_background() -> bool {
    #[cfg(unix)]
    return rustix::termios::tcgetpgrp(std::io::stdout())
        .is_ok_and(|it| it != rustix::process::getpgrp());
    #[cfg(not(unix))]
    false
}

fn join(thread: JoinHandle<Screen>) -> Option<Screen> {
    let start = Instant::now();
    while !thread.is_finished() {
        if signals::is_received() && start.elapsed() > PATIENCE_AFTER_SIGNAL {
            return None;
        }
        thread::sleep(Duration::from_millis(1));
    }
    thread.join().ok()
}

impl Drop for Live {
    /// Restores the terminal even if the run ended in an internal error.
    fn drop(&mut self) {
        while self.finish(None) == Some(Ending::Restart) {}
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self, mut screen: Screen) -> Screen {
        let has_keys = {
            let mut state = self.lock();
            state.is_raw = terminal::enable_raw_mode().is_ok();
            state.is_raw
        };
        loop {
            let mut state = self.lock();
            if state.is_over {
                return screen;
            }
            if let Some(picture) =
                state.picture.clone().filter(|_| std::mem::take(&mut state.needs_drawing))
            {
                let status = match (state.is_paused, &*state.next_instruction) {
                    (false, _) => "space: pause   r: restart   q: quit".to_owned(),
                    (true, "") => {
                        "paused   space: go on   s: step   r: restart   q: quit".to_owned()
                    }
                    (true, next) => format!("paused   space: go on   s: step   next: {next}"),
                };
                let start = state.log.len().saturating_sub(SHOWN_LOG_BYTES);
                let log = state.log[state.log.floor_char_boundary(start)..].to_owned();
                drop(state);
                screen.draw(&picture, &status, &log);
            } else {
                drop(state);
            }
            match has_keys.then(|| event::poll(FRAME_TIME)) {
                Some(Ok(true)) => event::read().into_iter().for_each(|event| self.handle(&event)),
                Some(Ok(false)) => {}
                Some(Err(_)) | None => thread::sleep(FRAME_TIME),
            }
        }
    }

    fn handle(&self, event: &Event) {
        let mut state = self.lock();
        state.needs_drawing = true;
        let Some(KeyEvent { code: KeyCode::Char(key), modifiers, .. }) = event.as_key_press_event()
        else {
            return;
        };
        match key {
            'c' if modifiers.contains(KeyModifiers::CONTROL) => {
                state.ending = Some(Ending::Interrupt)
            }
            'q' => state.ending = Some(Ending::Quit),
            'r' if !self.stop.load(Relaxed) => state.ending = Some(Ending::Restart),
            ' ' => (state.is_paused, state.steps_allowed) = (!state.is_paused, 0),
            's' => (state.is_paused, state.steps_allowed) = (true, state.steps_allowed + 1),
            _ => {}
        }
        state.is_held &= state.is_paused;
        self.stop.fetch_or(state.ending.is_some(), Relaxed);
    }
}
