//! The arguments of requests. Fields that are not listed here are ignored.

use std::path::PathBuf;

use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Initialize {
    pub lines_start_at1: Option<bool>,
    pub columns_start_at1: Option<bool>,
    pub path_format: Option<String>,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Launch {
    pub program: PathBuf,
    pub input: Option<PathBuf>,
    /// The folder that relative paths start from.
    pub cwd: Option<PathBuf>,
    pub stop_on_entry: Option<bool>,
    pub no_debug: Option<bool>,
    pub lang: Option<String>,
    pub extensions: Option<Extensions>,
    pub seed: Option<u64>,
    pub display: Option<Size>,
}

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = r#"expected names such as ["FOR", "MINUS"]"#)]
pub enum Extensions {
    List(Vec<String>),
    /// With commas between them, as on the command line.
    Text(String),
}

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = r#"expected a size such as "64x48""#)]
pub enum Size {
    Text(String),
    Sides(usize, usize),
}

#[derive(Deserialize)]
pub struct Restart {
    pub arguments: Option<Launch>,
}

#[derive(Deserialize)]
pub struct SetBreakpoints {
    pub source: Source,
    pub breakpoints: Option<Vec<SourceBreakpoint>>,
    /// What older clients send in place of `breakpoints`.
    pub lines: Option<Vec<usize>>,
}

#[derive(Deserialize)]
pub struct Source {
    pub path: PathBuf,
}

#[derive(Deserialize)]
pub struct SourceBreakpoint {
    pub line: usize,
    pub condition: Option<String>,
}

/// For `setFunctionBreakpoints` and `setDataBreakpoints`.
#[derive(Deserialize)]
pub struct Breakpoints<T> {
    pub breakpoints: Vec<T>,
}

#[derive(Deserialize)]
pub struct FunctionBreakpoint {
    pub name: String,
    pub condition: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DataBreakpoint {
    pub data_id: String,
    pub access_type: Option<String>,
    pub condition: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DataBreakpointInfo {
    /// That of a child of `variables_reference`, or without that an expression.
    pub name: String,
    pub variables_reference: Option<usize>,
    pub frame_id: Option<usize>,
}

#[derive(Deserialize)]
pub struct SetExceptionBreakpoints {
    pub filters: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Thread {
    pub thread_id: i64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StackTrace {
    pub start_frame: Option<usize>,
    /// Zero asks for all, as `None` does.
    pub levels: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Scopes {
    pub frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Variables {
    pub variables_reference: usize,
    pub filter: Option<Filter>,
    pub start: Option<usize>,
    /// Zero asks for all, as `None` does.
    pub count: Option<usize>,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub enum Filter {
    Indexed,
    Named,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Evaluate {
    pub expression: String,
    pub frame_id: Option<usize>,
    pub context: Option<String>,
}
