//! Running a process that may hang, fork or flood its output.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// The most that is kept of a stream or a file.
pub const MAX_BYTES: usize = 8 << 20;
/// How soon an interruption is noticed. The end of a process is noticed at once.
const STOP_CHECK: Duration = Duration::from_millis(50);
/// How long to wait for a pipe that a process outside the group still holds open.
const PIPE_GRACE: Duration = Duration::from_secs(1);

pub struct Finished {
    /// As a shell gives it, so 128 more than a signal's number. `None` if it had to be ended.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a command until it ends, its time is up or `stop` is set, and then ends all that it started.
pub fn run(command: &mut Command, timeout: Duration, stop: &AtomicBool) -> io::Result<Finished> {
    let mut child = spawn_group(command.stdout(Stdio::piped()).stderr(Stdio::piped()))?;
    let id = child.id();
    let streams = [child.stdout.take().map(capture), child.stderr.take().map(capture)];
    let (sender, exit) = mpsc::channel();
    thread::spawn(move || sender.send(child.wait()));
    let status = receive(&exit, timeout, stop);
    // On Windows only a living process leads to its children, and its id may be given out again.
    if cfg!(unix) || status.is_none() {
        end_group(id);
    }
    let deadline = Instant::now() + PIPE_GRACE;
    let [stdout, stderr] = streams.map(|chunks| {
        let left = || deadline.saturating_duration_since(Instant::now());
        let chunks = std::iter::from_fn(|| chunks.as_ref()?.recv_timeout(left()).ok());
        String::from_utf8_lossy(&chunks.collect::<Vec<_>>().concat()).into_owned()
    });
    Ok(Finished { status: status.transpose()?.map(shell_status), stdout, stderr })
}

/// Waits for a message, unless the time is up, `stop` is set or the sender has gone.
pub fn receive<T>(receiver: &Receiver<T>, timeout: Duration, stop: &AtomicBool) -> Option<T> {
    let start = Instant::now();
    loop {
        let left = timeout.saturating_sub(start.elapsed());
        match receiver.recv_timeout(left.min(STOP_CHECK)) {
            Err(RecvTimeoutError::Timeout) if !left.is_zero() && !stop.load(Ordering::Relaxed) => {}
            result => return result.ok(),
        }
    }
}

/// Sends on the start of a stream, and drains the rest so that the writer is never blocked.
fn capture(mut stream: impl Read + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, chunks) = mpsc::channel();
    thread::spawn(move || {
        let mut buffer = [0; 1 << 14];
        let mut room = MAX_BYTES;
        loop {
            let kept = match stream.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok(0) | Err(_) => break,
                Ok(length) => length.min(room),
            };
            room -= kept;
            if kept > 0 && sender.send(buffer[..kept].to_vec()).is_err() {
                break;
            }
        }
    });
    chunks
}

/// Starts a process as the leader of a new group.
pub fn spawn_group(command: &mut Command) -> io::Result<Child> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command.spawn()
}

#[cfg(unix)]
pub fn end_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};

    if let Some(group) = i32::try_from(leader).ok().and_then(Pid::from_raw) {
        // This fails if the whole group has ended already.
        _ = kill_process_group(group, Signal::KILL);
    }
}

#[cfg(not(unix))]
pub fn end_group(leader: u32) {
    _ = Command::new("taskkill").args(["/F", "/T", "/PID", &leader.to_string()]).output();
}

fn shell_status(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal;
    }
    status.code().unwrap_or(-1)
}
