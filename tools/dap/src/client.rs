//! The editor's end of the connection: what comes from it, what goes to it, and how it counts.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{io, mem, thread};

use quern_driver::framing;
use serde_json::{Value, json};

use crate::protocol::bodies::Event;
use crate::protocol::{self, Answer, Refusal, Request};

pub struct Client {
    messages: Receiver<Result<Value, String>>,
    /// The events that have not been sent yet.
    events: Vec<Event>,
    last_seq: u64,
    /// The numbers that the client gives to the first line and the first column.
    pub first_line: usize,
    pub first_column: usize,
}

pub enum Incoming {
    Request(Request),
    Nothing,
    Closed,
}

impl Client {
    /// Reads on a thread of its own, so that a running program can be paused.
    pub fn connect() -> io::Result<Client> {
        let (sender, messages) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            let mut input = io::stdin().lock();
            while let Some(message) = framing::read(&mut input, |body| serde_json::from_str(body))
                && sender.send(message).is_ok()
            {}
        })?;
        Ok(Client { messages, events: Vec::new(), last_seq: 0, first_line: 1, first_column: 1 })
    }

    /// Sends the events, and waits at most so long for a request. A malformed one is refused here.
    pub fn receive(&mut self, patience: Duration) -> io::Result<Incoming> {
        self.send_events()?;
        let (message, why) = match self.messages.recv_timeout(patience) {
            Err(RecvTimeoutError::Timeout) => return Ok(Incoming::Nothing),
            Err(RecvTimeoutError::Disconnected) => return Ok(Incoming::Closed),
            Ok(Err(why)) => (Value::Null, why),
            // The adapter asks nothing of the client, so these mean nothing to it.
            Ok(Ok(message)) if message["type"] == "response" || message["type"] == "event" => {
                return Ok(Incoming::Nothing);
            }
            Ok(Ok(message)) => match protocol::parse(&message) {
                Ok(request) => return Ok(Incoming::Request(request)),
                Err(why) => (message, why),
            },
        };
        let seq = message["seq"].as_i64().unwrap_or_default();
        let command = message["command"].as_str().unwrap_or_default();
        self.respond(seq, command, Err(format!("the message is malformed: {why}").into()))?;
        Ok(Incoming::Nothing)
    }

    pub fn reply(&mut self, request: &Request, answer: Answer) -> io::Result<()> {
        self.respond(request.seq, &request.command, answer)
    }

    /// An event that a request causes follows the response, unless it explains a failure.
    pub fn tell(&mut self, event: Event) {
        self.events.push(event);
    }

    /// Shows text in the debug console. The adapter's own words have the category `console`.
    pub fn print(&mut self, category: &'static str, output: impl Into<String>) {
        self.tell(Event::Output { category, output: output.into() });
    }

    /// The client's number for a line that is counted from one.
    pub fn line(&self, line: usize) -> usize {
        line - 1 + self.first_line
    }

    fn respond(&mut self, seq: i64, command: &str, answer: Answer) -> io::Result<()> {
        let mut response =
            json!({ "request_seq": seq, "command": command, "success": answer.is_ok() });
        match answer {
            Ok(Value::Null) => {}
            Ok(body) => response["body"] = body,
            Err(Refusal(why)) => {
                self.send_events()?;
                (response["message"], response["body"]) = (why.into(), json!({}));
            }
        }
        self.send("response", response)?;
        self.send_events()
    }

    fn send_events(&mut self) -> io::Result<()> {
        mem::take(&mut self.events).iter().try_for_each(|event| self.send("event", json!(event)))
    }

    fn send(&mut self, kind: &str, mut message: Value) -> io::Result<()> {
        self.last_seq += 1;
        (message["seq"], message["type"]) = (self.last_seq.into(), kind.into());
        framing::write(&mut io::stdout().lock(), &message.to_string())
    }
}
