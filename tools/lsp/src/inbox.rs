//! The messages that wait for the server, and the work that they make pointless.
//!
//! Messages are read ahead on another thread, so an edit or a cancellation is known while the
//! compiler is still busy with what came before it.

use std::collections::{HashMap, VecDeque};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use lsp_server::RequestId;

use crate::params::uri_in;
use crate::wire::Incoming;

#[derive(Default)]
pub struct Inbox {
    state: Mutex<State>,
    arrived: Condvar,
    interrupted: Condvar,
    stop_flag: Arc<AtomicBool>,
}

/// A message that makes earlier work pointless.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Interruption {
    Cancellation(RequestId),
    /// Of the document with this URI.
    Edit(String),
}

#[derive(Default)]
struct State {
    messages: VecDeque<Incoming>,
    /// How often each one is among the messages, so that a long queue is never searched.
    interruptions: HashMap<Interruption, usize>,
    input_has_ended: bool,
    work: Option<Work>,
}

/// What the server is busy with.
struct Work {
    stopped_by: Vec<Interruption>,
    not_before: Instant,
}

impl Inbox {
    /// Starts the threads, which end with the process.
    pub fn fed_by(mut receive: impl FnMut() -> Option<Incoming> + Send + 'static) -> Arc<Inbox> {
        let inbox = Arc::new(Inbox::default());
        let (reader, watcher) = (inbox.clone(), inbox.clone());
        thread::spawn(move || {
            while let Some(message) = receive() {
                reader.deliver(message);
            }
            reader.state().input_has_ended = true;
            reader.arrived.notify_one();
        });
        thread::spawn(move || watcher.stop_pointless_work());
        inbox
    }

    /// The flag that is raised to stop the work in [`attempt`](Self::attempt).
    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        self.stop_flag.clone()
    }

    /// Waits for the next message. Gives `None` when there will be no more.
    pub fn take(&self) -> Option<Incoming> {
        let must_wait = |state: &mut State| state.messages.is_empty() && !state.input_has_ended;
        let state = self.arrived.wait_while(self.state(), must_wait);
        state.unwrap_or_else(PoisonError::into_inner).pop()
    }

    /// Whether a message is waiting, and the first one passes `test`.
    pub fn next_is(&self, test: impl FnOnce(&Incoming) -> bool) -> bool {
        self.state().messages.front().is_some_and(test)
    }

    pub fn holds(&self, interruption: &Interruption) -> bool {
        self.state().interruptions.contains_key(interruption)
    }

    /// Does `work`, unless one of `stopped_by` is waiting or arrives before it is done. In its
    /// first `grace` the work is not stopped, though its result is still dropped.
    pub fn attempt<T>(
        &self,
        stopped_by: Vec<Interruption>,
        grace: Duration,
        work: impl FnOnce() -> T,
    ) -> Result<T, Interruption> {
        let mut state = self.state();
        if let Some(waiting) = state.first_waiting(&stopped_by) {
            return Err(waiting);
        }
        state.work = Some(Work { stopped_by, not_before: Instant::now() + grace });
        drop(state);

        let result = work();

        let mut state = self.state();
        let interruption = state.interruption_of_work();
        state.work = None;
        self.stop_flag.store(false, Ordering::Relaxed);
        interruption.map_or(Ok(result), Err)
    }

    fn deliver(&self, message: Incoming) {
        let mut state = self.state();
        state.push(message);
        if state.interruption_of_work().is_some() {
            self.interrupted.notify_one();
        }
        drop(state);
        self.arrived.notify_one();
    }

    /// The flag only changes under the lock, so it cannot hit the work after the one it was for.
    fn stop_pointless_work(&self) {
        let mut state = self.state();
        loop {
            let mut patience = Duration::MAX;
            if let (Some(work), Some(_)) = (&state.work, state.interruption_of_work()) {
                match work.not_before.checked_duration_since(Instant::now()) {
                    Some(rest_of_grace) => patience = rest_of_grace,
                    None => self.stop_flag.store(true, Ordering::Relaxed),
                }
            }
            let woken = self.interrupted.wait_timeout(state, patience);
            (state, _) = woken.unwrap_or_else(PoisonError::into_inner);
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn push(&mut self, message: Incoming) {
        if let Some(interruption) = Interruption::made_by(&message) {
            *self.interruptions.entry(interruption).or_default() += 1;
        }
        self.messages.push_back(message);
    }

    fn pop(&mut self) -> Option<Incoming> {
        let message = self.messages.pop_front()?;
        if let Some(interruption) = Interruption::made_by(&message)
            && let Some(count @ 2..) = self.interruptions.remove(&interruption)
        {
            self.interruptions.insert(interruption, count - 1);
        }
        Some(message)
    }

    fn interruption_of_work(&self) -> Option<Interruption> {
        self.first_waiting(&self.work.as_ref()?.stopped_by)
    }

    fn first_waiting(&self, candidates: &[Interruption]) -> Option<Interruption> {
        candidates.iter().find(|&candidate| self.interruptions.contains_key(candidate)).cloned()
    }
}

impl Interruption {
    fn made_by(message: &Incoming) -> Option<Interruption> {
        let Incoming::Notification(notification) = message else { return None };
        let params = &notification.params;
        match &*notification.method {
            "textDocument/didChange" => Some(Interruption::Edit(uri_in(params).ok()?)),
            "$/cancelRequest" => {
                serde_json::from_value(params["id"].clone()).ok().map(Interruption::Cancellation)
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use lsp_server::Notification;
    use serde_json::json;

    use super::*;

    /// From outside, work that was stopped looks just like work whose result was dropped.
    #[test]
    fn an_edit_raises_the_flag_for_running_work_and_no_longer() {
        for grace in [Duration::ZERO, Duration::from_millis(20)] {
            let (sender, receiver) = mpsc::channel();
            let inbox = Inbox::fed_by(move || receiver.recv().ok());
            let (flag, edit) = (inbox.stop_flag(), Interruption::Edit("a".into()));
            let outcome = inbox.attempt(vec![edit.clone()], grace, || {
                let params = json!({ "textDocument": { "uri": "a" } });
                let change = Notification::new("textDocument/didChange".into(), params);
                sender.send(Incoming::Notification(change)).unwrap();
                while !flag.load(Ordering::Relaxed) {
                    thread::yield_now();
                }
            });
            assert_eq!(outcome, Err(edit.clone()));
            assert!(!flag.load(Ordering::Relaxed));

            inbox.take();
            assert_eq!(inbox.attempt(vec![edit], grace, || 7), Ok(7));
        }
    }
}
