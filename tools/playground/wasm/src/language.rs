//! A program as the page describes it, and the recognising of files.

use quern_driver::{
    Compiler, Dialect, Error, Language, language_with_ending, read_source, usual_ending,
};
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use crate::Answer;

#[derive(Deserialize, Tsify)]
pub struct Source {
    pub text: String,
    /// The language's usual file ending, such as `vyp`.
    language: String,
    /// Whether VYPlanguage has its extensions.
    extensions: bool,
}

impl Source {
    /// Gives it to the compiler, and tells its name there.
    pub fn load(&self, compiler: &mut Compiler) -> Result<String, Error> {
        let name = format!("program.{}", self.language);
        let language =
            language_with_ending(&self.language).ok_or_else(|| Error::UnknownFile(name.clone()))?;
        let dialect = if self.extensions { language.into() } else { Dialect::new(language, []) };
        compiler.set_file(&name, &self.text, dialect)?;
        Ok(name)
    }
}

#[derive(Serialize, Tsify)]
pub struct OpenedFile {
    text: String,
    language: Option<String>,
}

/// Decodes a file as the commands do, and tells its language.
#[wasm_bindgen(js_name = openFile)]
pub fn open_file(name: &str, bytes: &[u8]) -> Answer<OpenedFile> {
    let text = read_source(bytes)?;
    Ok(OpenedFile { language: recognise(name, &text), text }.into_ts()?)
}

#[wasm_bindgen]
pub fn recognise(name: &str, text: &str) -> Option<String> {
    Language::detect(name, text).map(|language| usual_ending(language).to_owned())
}
