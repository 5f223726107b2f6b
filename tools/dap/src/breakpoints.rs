//! The breakpoints that the client wants, and which of the debugger's stand for them.
//!
//! The client always sends a whole group, which replaces the group that it sent before. They are
//! kept here, because a restart compiles the program again, and they may then lie elsewhere.

use std::path::{Path, PathBuf};

use quern_driver::debug::{BreakpointId, Place, Trigger, Variable};
use serde_json::json;

use crate::client::Client;
use crate::launch::identity;
use crate::protocol::arguments::{self, DataBreakpoint, FunctionBreakpoint, SourceBreakpoint};
use crate::protocol::bodies::{self, Event, Stopped};
use crate::protocol::{Answer, ERROR_FILTER};
use crate::session::Session;

#[derive(Default)]
pub struct Breakpoints {
    all: Vec<Breakpoint>,
    last_id: usize,
    /// What `dataBreakpointInfo` has offered in this session, with the data id of each.
    watchable: Vec<(String, Variable)>,
    pub ignores_errors: bool,
}

struct Breakpoint {
    id: usize,
    group: Group,
    wish: Wish,
    placed: Option<BreakpointId>,
}

#[derive(Clone, PartialEq)]
enum Group {
    Lines(PathBuf),
    Functions,
    Data,
}

struct Wish {
    target: Target,
    condition: Option<String>,
}

enum Target {
    Code(Place),
    Data(Variable),
    /// No breakpoint can be set there, for this reason.
    Impossible(&'static str),
}

impl Breakpoints {
    pub fn set_lines(
        &mut self,
        arguments: arguments::SetBreakpoints,
        session: Option<&mut Session<'_>>,
        client: &Client,
    ) -> Answer {
        let arguments::SetBreakpoints { source, breakpoints, lines } = arguments;
        let plain = |line| SourceBreakpoint { line, condition: None };
        let breakpoints =
            breakpoints.unwrap_or_else(|| lines.into_iter().flatten().map(plain).collect());
        let wishes = breakpoints.into_iter().map(|SourceBreakpoint { line, condition }| {
            let target = match line.checked_sub(client.first_line) {
                Some(index) => Target::Code(Place::Line(index.saturating_add(1))),
                None => Target::Impossible("lines are counted from 1"),
            };
            Wish { target, condition }
        });
        self.replace(&Group::Lines(identity(&source.path)), wishes.collect(), session, client)
    }

    pub fn set_functions(
        &mut self,
        arguments: arguments::Breakpoints<FunctionBreakpoint>,
        session: Option<&mut Session<'_>>,
        client: &Client,
    ) -> Answer {
        let wish = |FunctionBreakpoint { name, condition }| Wish {
            target: Target::Code(Place::Name(name)),
            condition,
        };
        let wishes = arguments.breakpoints.into_iter().map(wish).collect();
        self.replace(&Group::Functions, wishes, session, client)
    }

    pub fn set_data(
        &mut self,
        arguments: arguments::Breakpoints<DataBreakpoint>,
        session: Option<&mut Session<'_>>,
        client: &Client,
    ) -> Answer {
        let wish = |DataBreakpoint { data_id, access_type, condition }| {
            let target = match self.watchable.iter().find(|(id, _)| *id == data_id) {
                None => Target::Impossible("this is no variable of the present run"),
                Some(_) if access_type.is_some_and(|access| access != "write") => {
                    Target::Impossible("only writes can be watched")
                }
                Some((_, variable)) => Target::Data(variable.clone()),
            };
            Wish { target, condition }
        };
        let wishes = arguments.breakpoints.into_iter().map(wish).collect();
        self.replace(&Group::Data, wishes, session, client)
    }

    pub fn set_exceptions(&mut self, arguments: &arguments::SetExceptionBreakpoints) -> Answer {
        if let Some(unknown) = arguments.filters.iter().find(|filter| *filter != ERROR_FILTER) {
            return Err(format!("there is no filter `{unknown}`, only `{ERROR_FILTER}`").into());
        }
        self.ignores_errors = arguments.filters.is_empty();
        Ok(json!({ "breakpoints": vec![json!({ "verified": true }); arguments.filters.len()] }))
    }

    /// Answers `dataBreakpointInfo`, about a variable or the reason why there is none.
    pub fn offer(&mut self, found: Result<Variable, String>) -> Answer {
        let variable = found.and_then(|variable| match variable.location {
            Some(_) => Ok(variable),
            None => Err(format!("`{}` is no place that can be written", variable.name)),
        });
        Ok(match variable {
            Err(why) => json!({ "dataId": null, "description": why }),
            Ok(variable) => {
                let (id, name) = (self.new_id().to_string(), variable.name.clone());
                self.watchable.push((id.clone(), variable));
                json!({ "dataId": id, "description": name, "accessTypes": ["write"] })
            }
        })
    }

    /// Carries them over to a new session, and tells the client what has become of each.
    pub fn move_to(&mut self, session: &mut Session<'_>, client: &mut Client) {
        self.watchable.clear();
        for gone in self.all.extract_if(.., |breakpoint| breakpoint.group == Group::Data) {
            let breakpoint = bodies::Breakpoint { id: gone.id, ..Default::default() };
            client.tell(Event::Breakpoint { reason: "removed", breakpoint });
        }
        for breakpoint in &mut self.all {
            let breakpoint = breakpoint.place(Some(session), client);
            client.tell(Event::Breakpoint { reason: "changed", breakpoint });
        }
    }

    /// The event for a stop at one of the debugger's breakpoints.
    pub fn hit(&self, placed: BreakpointId) -> Stopped {
        let hit = self.all.iter().find(|breakpoint| breakpoint.placed == Some(placed));
        let reason = match hit.map(|breakpoint| &breakpoint.group) {
            Some(Group::Functions) => "function breakpoint",
            Some(Group::Data) => "data breakpoint",
            Some(Group::Lines(_)) | None => "breakpoint",
        };
        let hit_breakpoint_ids = hit.iter().map(|breakpoint| breakpoint.id).collect();
        Stopped { hit_breakpoint_ids, ..Stopped::because(reason) }
    }

    fn replace(
        &mut self,
        group: &Group,
        wishes: Vec<Wish>,
        mut session: Option<&mut Session<'_>>,
        client: &Client,
    ) -> Answer {
        for old in self.all.extract_if(.., |breakpoint| breakpoint.group == *group) {
            if let (Some(session), Some(placed)) = (&mut session, old.placed) {
                session.debugger.remove_breakpoint(placed);
            }
        }
        let mut outcomes = Vec::new();
        for wish in wishes {
            let mut new =
                Breakpoint { id: self.new_id(), group: group.clone(), wish, placed: None };
            outcomes.push(new.place(session.as_deref_mut(), client));
            self.all.push(new);
        }
        Ok(json!({ "breakpoints": outcomes }))
    }

    fn new_id(&mut self) -> usize {
        self.last_id += 1;
        self.last_id
    }
}

impl Breakpoint {
    /// Hands it to the debugger, and says where it lies or why it cannot be set.
    fn place(&mut self, session: Option<&mut Session<'_>>, client: &Client) -> bodies::Breakpoint {
        let mut outcome = bodies::Breakpoint { id: self.id, ..Default::default() };
        self.placed = None;
        let Some(session) = session else {
            outcome.message = Some("no program has been launched yet".to_owned());
            return outcome;
        };
        let source = &session.launch.source;
        let condition = self.wish.condition.as_deref().filter(|text| !text.trim().is_empty());
        let added = match (&self.wish.target, &self.group) {
            _ if !session.launch.debugs() => Err("the program runs without debugging".to_owned()),
            (_, Group::Lines(file)) if *file != identity(Path::new(&source.path)) => {
                Err(format!("the program that is being debugged is {}", source.path))
            }
            (Target::Impossible(why), _) => Err((*why).to_owned()),
            (Target::Code(place), _) => session.debugger.add_breakpoint(place, condition),
            (Target::Data(variable), _) => session.debugger.add_watch(variable, condition),
        };
        match added {
            Err(why) => outcome.message = Some(why),
            Ok(added) => {
                (self.placed, outcome.verified) = (Some(added.id), true);
                if let Trigger::Reached { line, .. } = added.trigger {
                    outcome.line = Some(client.line(line));
                    // A line's breakpoint keeps the path under which the client has set it.
                    outcome.source = (self.group == Group::Functions).then(|| source.clone());
                }
            }
        }
        outcome
    }
}
