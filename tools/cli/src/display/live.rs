//! The display on a terminal: a thread that redraws it and reads keys while the program runs.

use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal;
use quern_driver::{DisplayEvent, Pace, Picture};

use super::screen::Screen;
use crate::terminal::signals;

const FRAME_TIME: Duration = Duration::from_millis(20);
/// Reading keys from a terminal that has hung up never ends, and is waited for this long.
const PATIENCE_AFTER_SIGNAL: Duration = Duration::from_millis(500);
/// Of an endless log, only the end is kept.
const MAX_LOG_BYTES: usize = 1 << 20;
/// A picture with more pixels is copied only when the last copy has been shown.
const CHEAP_TO_COPY: usize = 128 * 128;

/// Does nothing to the terminal until the program draws.
pub struct Live {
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
    is_paused: bool,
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
        Live { shared, thread: RefCell::default(), screen: RefCell::default() }
    }

    /// Writes to `direct` until there is a display, and under that from then on.
    pub fn log(&self, direct: impl Write) -> impl Write {
        Log { shared: Arc::clone(&self.shared), direct }
    }

    /// Takes an event of the program, and holds the program up while it is paused.
    pub fn show(&self, picture: &Picture, event: DisplayEvent, text: &str) -> Pace {
        let mut state = self.shared.lock();
        let is_drawn = event == DisplayEvent::Drawn;
        if state.picture.is_none() && !is_drawn {
            return Pace::Run;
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
        self.thread.borrow_mut().get_or_insert_with(|| {
            let (shared, screen) = (Arc::clone(&self.shared), self.screen.take());
            thread::spawn(move || shared.serve(screen))
        });
        // An instruction that draws is one step, not two.
        if is_stepping && !matches!(event, DisplayEvent::Step(_)) {
            Pace::Step
        } else {
            self.wait_while_paused()
        }
    }

    fn wait_while_paused(&self) -> Pace {
        loop {
            let mut state = self.shared.lock();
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

    /// Leaves `last` on the screen unless a restart was asked for, and tells which key ended the run.
    pub fn finish(&self, last: &Picture) -> Option<Ending> {
        self.shared.lock().is_over = true;
        let screen = join(self.thread.take()?);
        let _ = terminal::disable_raw_mode();
        let (mut screen, state) =
            (screen.unwrap_or_default(), std::mem::take(&mut *self.shared.lock()));
        let ending = state.ending.filter(|_| !signals::is_received());
        if ending == Some(Ending::Restart) {
            self.shared.stop.store(false, Relaxed);
            // The display stays up, so what the next run prints before it draws goes under it.
            self.screen.replace(screen);
            self.show(last, DisplayEvent::Drawn, "");
        } else {
            screen.leave(last, &state.log);
        }
        ending
    }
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
        let picture = self.shared.lock().picture.clone();
        picture.map(|picture| self.finish(&picture));
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self, mut screen: Screen) -> Screen {
        let has_keys = terminal::enable_raw_mode().is_ok();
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
                let log = state.log
                    [state.log.floor_char_boundary(state.log.len().saturating_sub(8192))..]
                    .to_owned();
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
        self.stop.fetch_or(state.ending.is_some(), Relaxed);
    }
}

struct Log<W> {
    shared: Arc<Shared>,
    direct: W,
}

impl<W: Write> Write for Log<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut state = self.shared.lock();
        if state.picture.is_none() {
            drop(state);
            return self.direct.write(bytes);
        }
        if state.log.len() > MAX_LOG_BYTES {
            let cut = state.log.floor_char_boundary(MAX_LOG_BYTES / 2);
            state.log.replace_range(..cut, "[earlier lines left out]\n");
        }
        state.log += &String::from_utf8_lossy(bytes);
        state.needs_drawing = true;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.direct.flush()
    }
}
