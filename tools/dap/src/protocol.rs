//! The part of the Debug Adapter Protocol that Quern speaks, under the specification's own names.

pub mod arguments;
pub mod bodies;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// A program has one thread, and this is its id.
pub const THREAD: i64 = 1;

/// The exception filter that makes a run-time error stop the program rather than end it.
pub const ERROR_FILTER: &str = "error";

#[derive(Deserialize)]
pub struct Request {
    pub seq: i64,
    pub command: String,
    #[serde(default)]
    arguments: Value,
}

/// Why a request fails, in words for the user.
pub struct Refusal(pub String);

/// The body of a response, which is `null` if it has none.
pub type Answer = Result<Value, Refusal>;

impl Request {
    pub fn arguments<T: DeserializeOwned>(&self) -> Result<T, Refusal> {
        let none = json!({});
        let arguments = if self.arguments.is_null() { &none } else { &self.arguments };
        parse(arguments)
            .map_err(|why| format!("the arguments of `{}` are wrong: {why}", self.command).into())
    }
}

/// The error names the field that is wrong.
pub fn parse<T: DeserializeOwned>(value: &Value) -> Result<T, String> {
    // Serde would take an array for the fields in their order.
    if !value.is_object() {
        return Err("expected an object".to_owned());
    }
    serde_path_to_error::deserialize(value).map_err(|error| error.to_string())
}

impl From<String> for Refusal {
    fn from(why: String) -> Refusal {
        Refusal(why)
    }
}

impl From<&str> for Refusal {
    fn from(why: &str) -> Refusal {
        Refusal(why.to_owned())
    }
}

impl From<quern_driver::Error> for Refusal {
    fn from(error: quern_driver::Error) -> Refusal {
        Refusal(error.to_string())
    }
}
