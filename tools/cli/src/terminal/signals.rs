//! Ending tidily on Ctrl-C, SIGTERM and a hang-up.
//!
//! A thread waits for the signal. If no program is running, it ends the process at once. Otherwise
//! it stops the [`Run`], which flushes its output, gives the terminal back and saves its pictures
//! as at any other end. The process ends when that is done.

use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{process, thread};

#[cfg(unix)]
use rustix::termios;

use crate::files::draft;
use crate::terminal::messages;

/// The number of SIGINT on every system.
const CTRL_C: i32 = 2;
/// A run that is stuck, such as on a full pipe, is waited for this long.
const GRACE: Duration = Duration::from_secs(2);

/// The number of the signal that has come, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);
/// The stop flag of each run in progress.
static RUNS: Mutex<Vec<Arc<AtomicBool>>> = Mutex::new(Vec::new());
static IS_SAVING: AtomicBool = AtomicBool::new(false);
static EXITS_ON_CTRL_C: AtomicBool = AtomicBool::new(false);
static CATCHES_CTRL_C: AtomicBool = AtomicBool::new(false);
static HAS_CAUGHT_CTRL_C: AtomicBool = AtomicBool::new(false);
#[cfg(unix)]
static TERMINAL_MODES: std::sync::OnceLock<termios::Termios> = std::sync::OnceLock::new();

/// Starts to listen. If that fails, a signal still ends the process, only less tidily.
#[cfg(unix)]
pub fn install() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    let Ok(mut signals) = Signals::new::<_, i32>([]) else { return };
    let handle = signals.handle();
    let listener = thread::Builder::new().spawn(move || {
        while let Some(signal) = signals.forever().next() {
            respond(signal);
            // `timeout` and a closing terminal send theirs twice, which is not impatience.
            signals.pending().for_each(drop);
        }
    });
    // Whoever started us with a signal ignored, such as `nohup`, wants it to stay so.
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        if listener.is_ok() && !quern_driver::is_signal_ignored(signal) {
            let _ = handle.add_signal(signal);
        }
    }
}

/// Starts to listen. If that fails, Ctrl-C still ends the process, only less tidily.
#[cfg(not(unix))]
pub fn install() {
    let _ = ctrlc::set_handler(|| respond(CTRL_C));
}

/// Makes Ctrl-C an ordinary exit with status 130, for a command that has no other way to end.
pub fn exit_on_ctrl_c() {
    EXITS_ON_CTRL_C.store(true, Relaxed);
}

/// Takes note of a Ctrl-C that came as a key. The process ends with the current [`Run`].
pub fn press_ctrl_c() {
    exit_on_ctrl_c();
    RECEIVED.store(CTRL_C, Relaxed);
}

/// While this is on, Ctrl-C ends nothing, and is only noted for [`take_caught_ctrl_c`].
pub fn catch_ctrl_c(is_on: bool) {
    CATCHES_CTRL_C.store(is_on, Relaxed);
}

pub fn take_caught_ctrl_c() -> bool {
    HAS_CAUGHT_CTRL_C.swap(false, Relaxed)
}

/// Has a signal put the terminal back as it is now, which a line editor gets no chance to do.
pub fn remember_terminal() {
    #[cfg(unix)]
    if let Ok(modes) = termios::tcgetattr(std::io::stdin()) {
        let _ = TERMINAL_MODES.set(modes);
    }
}

pub fn is_received() -> bool {
    RECEIVED.load(Relaxed) != 0
}

/// Does work that ends by itself but may outlast the grace. Only a further signal cuts it short.
pub fn while_saving<T>(save: impl FnOnce() -> T) -> T {
    IS_SAVING.store(true, Relaxed);
    let saved = save();
    IS_SAVING.store(false, Relaxed);
    saved
}

/// While this lives, a signal sets its stop flag. Dropping it then ends the process.
pub struct Run {
    pub stop: Arc<AtomicBool>,
}

impl Run {
    pub fn start() -> Run {
        let stop = Arc::default();
        runs().push(Arc::clone(&stop));
        Run { stop }
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        let mut runs = runs();
        runs.retain(|stop| !Arc::ptr_eq(stop, &self.stop));
        if is_received() {
            end();
        }
    }
}

fn runs() -> MutexGuard<'static, Vec<Arc<AtomicBool>>> {
    RUNS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns only if the signal is caught, or pictures are still being saved.
fn respond(signal: i32) {
    if signal == CTRL_C && CATCHES_CTRL_C.load(Relaxed) {
        return HAS_CAUGHT_CTRL_C.store(true, Relaxed);
    }
    let runs = runs();
    let is_repeated = RECEIVED.swap(signal, Relaxed) != 0;
    if runs.is_empty() || is_repeated {
        end();
    }
    runs.iter().for_each(|stop| stop.store(true, Relaxed));
    drop(runs);
    thread::sleep(GRACE);
    if !IS_SAVING.load(Relaxed) {
        end();
    }
}

/// Dies of the signal itself, since only that makes a shell leave the loop or script around us.
fn end() -> ! {
    let _ = crossterm::terminal::disable_raw_mode();
    draft::remove_all();
    #[cfg(unix)]
    {
        if let Some(modes) = TERMINAL_MODES.get() {
            let _ = termios::tcsetattr(std::io::stdin(), termios::OptionalActions::Now, modes);
        }
        let signal = RECEIVED.load(Relaxed);
        if signal != CTRL_C || !EXITS_ON_CTRL_C.load(Relaxed) {
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    }
    process::exit(messages::INTERRUPTED.into())
}
