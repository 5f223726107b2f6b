//! Quern's library as the web page's workers call it.
//!
//! A [`Document`](document::Document) answers the editor, and a [`Run`](run::Run) or a
//! [`Session`](debug::Session) runs its program. The TypeScript types of all that they take and
//! give are generated from the Rust ones. Every offset counts UTF-16 units, as JavaScript does.

mod debug;
mod document;
mod language;
mod offsets;
mod run;
mod stages;

use std::sync::Mutex;

use wasm_bindgen::prelude::*;

static LAST_PANIC: Mutex<Option<String>> = Mutex::new(None);

/// A panic cannot be caught here. It ends in a trap that says nothing, so its message is kept.
#[wasm_bindgen(start)]
fn keep_panics() {
    std::panic::set_hook(Box::new(|panic| {
        if let Ok(mut last) = LAST_PANIC.try_lock() {
            *last = Some(panic.to_string());
        }
    }));
}

#[wasm_bindgen(js_name = lastPanic)]
pub fn last_panic() -> Option<String> {
    LAST_PANIC.try_lock().ok()?.take()
}

type Answer<T> = Result<tsify::Ts<T>, JsError>;
type Answers<T> = Result<Vec<tsify::Ts<T>>, JsError>;

fn answers<T: tsify::Tsify + serde::Serialize>(all: impl IntoIterator<Item = T>) -> Answers<T> {
    all.into_iter().map(|answer| Ok(answer.into_ts()?)).collect()
}
