//! The main loop, and which part answers each request.

use std::io;
use std::time::Duration;

use quern_driver::contain_panics;
use quern_driver::debug::{Direction, Motion};
use serde_json::{Value, json};

use crate::breakpoints::Breakpoints;
use crate::client::{Client, Incoming};
use crate::launch::Launch;
use crate::protocol::bodies::{Event, capabilities};
use crate::protocol::{Answer, Refusal, Request, THREAD, arguments};
use crate::session::Session;

pub struct Adapter {
    client: Client,
    breakpoints: Breakpoints,
    is_initialized: bool,
    /// The client has sent its first breakpoints, so a program may start.
    is_configured: bool,
}

impl Adapter {
    pub fn new(client: Client) -> Adapter {
        let breakpoints = Breakpoints::default();
        Adapter { client, breakpoints, is_initialized: false, is_configured: false }
    }

    /// A session borrows its launch, so each launch has a turn of this loop to itself.
    pub fn run(mut self) -> io::Result<()> {
        let mut next = self.serve(None)?;
        while let Some((request, launch)) = next {
            let mut session = Session::new(&launch);
            let answer = match &mut session {
                Ok(session) => self.welcome(session, &request),
                Err(error) => Err(error.to_string().into()),
            };
            self.client.reply(&request, answer)?;
            next = self.serve(session.ok())?;
        }
        Ok(())
    }

    /// Answers the `launch` or `restart` that has led to a new session.
    fn welcome(&mut self, session: &mut Session<'_>, request: &Request) -> Answer {
        self.breakpoints.move_to(session, &mut self.client);
        // This asks for the breakpoints. Only now is there a program to check them against.
        if request.command == "launch" {
            self.client.tell(Event::Initialized);
        }
        Ok(Value::Null)
    }

    /// Goes on until a request brings another launch, or else until the client leaves.
    fn serve(&mut self, mut session: Option<Session<'_>>) -> io::Result<Option<(Request, Launch)>> {
        loop {
            let patience = match &mut session {
                Some(session) if self.is_configured => {
                    session.work(&self.breakpoints, &mut self.client)
                }
                _ => Duration::MAX,
            };
            let request = match self.client.receive(patience)? {
                Incoming::Request(request) => request,
                Incoming::Nothing => continue,
                Incoming::Closed => return Ok(None),
            };
            let answer = match request.command.as_str() {
                "disconnect" => {
                    if let Some(session) = &mut session {
                        session.terminate(&mut self.client);
                    }
                    return self.client.reply(&request, Ok(Value::Null)).and(Ok(None));
                }
                "initialize" => self.initialize(&request),
                _ if !self.is_initialized => Err("`initialize` must come first".into()),
                "launch" | "restart" => {
                    match contain_panics(|| self.launch(&request, session.as_ref())) {
                        Ok(launch) => return Ok(Some((request, launch))),
                        Err(refusal) => Err(refusal),
                    }
                }
                _ => contain_panics(|| self.answer(&request, session.as_mut())),
            };
            self.client.reply(&request, answer)?;
        }
    }

    fn initialize(&mut self, request: &Request) -> Answer {
        let arguments: arguments::Initialize = request.arguments()?;
        if self.is_initialized {
            return Err("`initialize` may come only once".into());
        }
        if arguments.path_format.is_some_and(|format| format != "path") {
            return Err("`pathFormat` must be `path`".into());
        }
        self.client.first_line = arguments.lines_start_at1.unwrap_or(true).into();
        self.client.first_column = arguments.columns_start_at1.unwrap_or(true).into();
        self.is_initialized = true;
        Ok(capabilities())
    }

    fn launch(
        &mut self,
        request: &Request,
        session: Option<&Session<'_>>,
    ) -> Result<Launch, Refusal> {
        let arguments = if request.command == "restart" {
            let earlier = &launched(session)?.launch.arguments;
            request.arguments::<arguments::Restart>()?.arguments.unwrap_or_else(|| earlier.clone())
        } else if session.is_some() {
            return Err("a program has been launched already; `restart` replaces it".into());
        } else {
            request.arguments()?
        };
        Launch::prepare(arguments, &mut self.client)
    }

    fn answer(&mut self, request: &Request, session: Option<&mut Session<'_>>) -> Answer {
        let Adapter { client, breakpoints, .. } = self;
        match request.command.as_str() {
            "setBreakpoints" => breakpoints.set_lines(request.arguments()?, session, client),
            "setFunctionBreakpoints" => {
                breakpoints.set_functions(request.arguments()?, session, client)
            }
            "setDataBreakpoints" => breakpoints.set_data(request.arguments()?, session, client),
            "setExceptionBreakpoints" => breakpoints.set_exceptions(&request.arguments()?),
            "dataBreakpointInfo" => {
                breakpoints.offer(launched(session)?.find(&request.arguments()?)?)
            }
            "configurationDone" => {
                self.is_configured = true;
                Ok(Value::Null)
            }
            "threads" => Ok(json!({ "threads": [{ "id": THREAD, "name": "main" }] })),
            "stackTrace" => thread(request, session)?.stack_trace(&request.arguments()?, client),
            "scopes" => launched(session)?.scopes(&request.arguments()?),
            "variables" => launched(session)?.variables(&request.arguments()?),
            "evaluate" => launched(session)?.evaluate(&request.arguments()?),
            "exceptionInfo" => thread(request, session)?.exception_info(),
            "pause" => thread(request, session)?.pause(client),
            "terminate" => {
                launched(session)?.terminate(client);
                Ok(Value::Null)
            }
            "attach" => Err("Quern cannot attach to a running program; use `launch`".into()),
            command => {
                let unknown = || format!("Quern does not support the request `{command}`");
                let (motion, direction) = motion(command).ok_or_else(unknown)?;
                thread(request, session)?.go(motion, direction, client)?;
                Ok(json!({ "allThreadsContinued": true }))
            }
        }
    }
}

fn motion(command: &str) -> Option<(Motion, Direction)> {
    Some(match command {
        "continue" => (Motion::Continue, Direction::Forwards),
        "next" => (Motion::Next, Direction::Forwards),
        "stepIn" => (Motion::Step, Direction::Forwards),
        "stepOut" => (Motion::Finish, Direction::Forwards),
        "stepBack" => (Motion::Next, Direction::Backwards),
        "reverseContinue" => (Motion::Continue, Direction::Backwards),
        _ => return None,
    })
}

fn launched<S>(session: Option<S>) -> Result<S, Refusal> {
    session.ok_or_else(|| "no program has been launched".into())
}

/// The session, for a request that must name its thread.
fn thread<S>(request: &Request, session: Option<S>) -> Result<S, Refusal> {
    let session = launched(session)?;
    match request.arguments::<arguments::Thread>()?.thread_id {
        THREAD => Ok(session),
        other => Err(format!("there is no thread {other}, only {THREAD}").into()),
    }
}
