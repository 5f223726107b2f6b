//! The Java process that assembles and runs programs. `Worker.java` describes the protocol.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{self, Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, fs, thread};

use crate::trial::files::read_capped;
use crate::trial::{Halt, check_stop, complaint, process};

const SOURCES: [(&str, &str); 2] =
    [("Worker.java", include_str!("Worker.java")), ("System.java", include_str!("System.java"))];
/// The worker limits each program itself, so this is only for a JVM that has stopped answering.
const PATIENCE: Duration = Duration::from_secs(90);

pub struct Worker {
    child: Child,
    replies: Receiver<String>,
}

/// Compiles the worker and the course's runtime class into a folder.
pub fn build(folder: &Path, stop: &AtomicBool) -> Result<(), Halt> {
    let mut javac = Command::new("javac");
    javac.current_dir(folder).stdin(Stdio::null());
    javac.args(["-J-XX:TieredStopAtLevel=1", "-proc:none", "-cp", ".", "-d", "."]);
    for (name, text) in SOURCES {
        fs::write(folder.join(name), text)?;
        javac.arg(name);
    }
    let finished = process::run(&mut javac, PATIENCE, stop).map_err(|it| no_jdk("javac", &it))?;
    check_stop(stop)?;
    if finished.status != Some(0) {
        let message = complaint::excerpt(&finished.stderr);
        return Err(Halt::CannotStart(format!("`javac` cannot compile VC's runtime:\n{message}")));
    }
    Ok(())
}

impl Worker {
    pub fn start(folder: &Path, stop: &AtomicBool) -> Result<Worker, Halt> {
        let mut java = Command::new("java");
        java.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xmx512m"]);
        java.args(["-XX:-OmitStackTraceInFastThrow", "-Dfile.encoding=UTF-8", "-cp"]);
        java.arg(class_path()).arg("quern.Worker");
        let mut child = process::spawn_group(&mut java).map_err(|it| no_jdk("java", &it))?;
        let lines = child.stdout.take().into_iter().flat_map(|it| BufReader::new(it).lines());
        let (sender, replies) = mpsc::channel();
        thread::spawn(move || {
            let mut lines = lines.map_while(Result::ok);
            lines
                .try_for_each(|it| it.strip_prefix('@').map_or(Ok(()), |it| sender.send(it.into())))
        });
        let worker = Worker { child, replies };
        let greeting = process::receive(&worker.replies, PATIENCE, stop);
        check_stop(stop)?;
        let problem = match greeting.as_deref() {
            Some("ready") => return Ok(worker),
            Some(_) => {
                "cannot find Jasmin, which assembles a VC compiler's code: put `jasmin` on the \
                 PATH, or set QUERN_JASMIN to the path of jasmin.jar"
            }
            None => "`java` does not start: check that it is of the same JDK as `javac`",
        };
        Err(Halt::CannotStart(problem.into()))
    }

    /// Runs the program in the worker's folder. `None` if the JVM does not answer.
    pub fn run(&mut self, stop: &AtomicBool) -> Option<(String, usize)> {
        self.child.stdin.as_mut()?.write_all(b"\n").ok()?;
        let reply = process::receive(&self.replies, PATIENCE, stop)?;
        let (kind, number) = reply.split_once(' ')?;
        Some((kind.into(), number.parse().ok()?))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        process::end_group(self.child.id());
        _ = self.child.wait();
    }
}

fn no_jdk(program: &str, error: &io::Error) -> Halt {
    Halt::CannotStart(format!(
        "cannot start `{program}`: {error}; judging VC needs a JDK on the PATH"
    ))
}

/// The worker's own folder, and then wherever Jasmin's classes may be.
fn class_path() -> OsString {
    let listed = |name| env::var_os(name).map_or(Vec::new(), |it| env::split_paths(&it).collect());
    let script = listed("PATH").iter().find_map(|folder| read_capped(&folder.join("jasmin")));
    let script = script.unwrap_or_default();
    // The `jasmin` command is a script that names its jars.
    let jars = script.split([' ', '\n', ':', '"', '\'', '=']).filter(|word| word.ends_with(".jar"));
    let places = [listed("QUERN_JASMIN"), listed("CLASSPATH"), jars.map(PathBuf::from).collect()];
    let places = places.into_iter().flatten().chain([".".into()]);
    let places = places.filter_map(|place| path::absolute(place).ok());
    env::join_paths([".".into()].into_iter().chain(places)).unwrap_or_else(|_| ".".into())
}
