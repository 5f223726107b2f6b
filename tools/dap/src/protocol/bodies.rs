//! The events, and the things that responses list.

use serde::Serialize;
use serde_json::{Value, json};

use super::{ERROR_FILTER, THREAD};

pub fn capabilities() -> Value {
    json!({
        "supportsConditionalBreakpoints": true,
        "supportsConfigurationDoneRequest": true,
        "supportsDataBreakpoints": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionInfoRequest": true,
        "supportsFunctionBreakpoints": true,
        "supportsRestartRequest": true,
        "supportsStepBack": true,
        "supportsTerminateRequest": true,
        "exceptionBreakpointFilters": [
            { "filter": ERROR_FILTER, "label": "Run-time errors", "default": true },
        ],
    })
}

#[derive(Serialize)]
#[serde(tag = "event", content = "body", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Event {
    Initialized,
    Output { category: &'static str, output: String },
    Breakpoint { reason: &'static str, breakpoint: Breakpoint },
    Stopped(Stopped),
    Exited { exit_code: u8 },
    Terminated,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Stopped {
    pub reason: &'static str,
    pub thread_id: i64,
    pub all_threads_stopped: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hit_breakpoint_ids: Vec<usize>,
}

impl Stopped {
    pub fn because(reason: &'static str) -> Stopped {
        let hit_breakpoint_ids = Vec::new();
        Stopped {
            reason,
            thread_id: THREAD,
            all_threads_stopped: true,
            text: None,
            hit_breakpoint_ids,
        }
    }
}

#[derive(Default, Serialize)]
pub struct Breakpoint {
    pub id: usize,
    pub verified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Source>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
}

#[derive(Clone, Serialize)]
pub struct Source {
    pub name: String,
    pub path: String,
}

#[derive(Serialize)]
pub struct StackFrame {
    pub id: usize,
    pub name: String,
    pub source: Source,
    pub line: usize,
    pub column: usize,
}

#[derive(Serialize)]
pub struct Scope {
    pub name: String,
    pub expensive: bool,
    #[serde(flatten)]
    pub children: Children,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Variable {
    pub name: String,
    pub value: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evaluate_name: Option<String>,
    #[serde(flatten)]
    pub children: Children,
}

#[derive(Serialize)]
pub struct Evaluated {
    pub result: String,
    #[serde(flatten)]
    pub children: Children,
}

/// How to ask for something's children, and how many there are.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Children {
    /// This is zero if there are none.
    pub variables_reference: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub named_variables: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub indexed_variables: Option<usize>,
}
