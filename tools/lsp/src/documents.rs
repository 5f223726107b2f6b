//! The documents that the client has open, and the compiler that mirrors them.
//!
//! Edits go to the server's own copy of a text, and the compiler gets the result when it is asked
//! something. So a burst of edits costs the compiler only one, and the server can still follow
//! the edits to a text that the compiler refuses.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lsp_server::ErrorCode;
use quern_driver::{ColumnUnit, Compiler, Language};
use serde_json::Value;

use crate::Dialects;
use crate::capabilities::Capabilities;
use crate::features::File;
use crate::params::{self, Changed, DidChange, DidOpen, Opened, uri_in};
use crate::refusal::Refusal;
use crate::text::Text;

pub struct Documents<'a> {
    /// By URI, which is also a file's name in the compiler.
    open: HashMap<String, Document>,
    /// Those that were opened, changed or closed since their diagnostics were published.
    pub unchecked: BTreeSet<String>,
    compiler: Compiler,
    dialects: Dialects<'a>,
}

struct Document {
    text: Text,
    version: i64,
    /// A file name whose ending tells the language, if anything but the text does.
    name: String,
    language: Option<Language>,
    compiler_has_text: bool,
}

impl<'a> Documents<'a> {
    pub fn new(dialects: Dialects<'a>, stop_flag: Arc<AtomicBool>) -> Documents<'a> {
        let mut compiler = Compiler::new();
        compiler.set_stop_flag(stop_flag);
        Documents { open: HashMap::new(), unchecked: BTreeSet::new(), compiler, dialects }
    }

    pub fn open(&mut self, params: Value, unit: ColumnUnit) -> Result<(), Refusal> {
        let DidOpen { text_document } = params::read(params)?;
        let Opened { uri, language_id, version, text } = text_document;
        let path = uri.split(['?', '#']).next().unwrap_or_default();
        let name = match Language::detect(path, "") {
            Some(_) => path.to_owned(),
            // Each language's id is its file ending.
            None => format!("untitled.{language_id}"),
        };
        let text = Text::new(text, unit);
        let document = Document { text, version, name, language: None, compiler_has_text: false };
        self.open.insert(uri.clone(), document);
        self.unchecked.insert(uri);
        Ok(())
    }

    pub fn change(&mut self, params: Value) -> Result<(), Refusal> {
        let DidChange { text_document, content_changes } = params::read(params)?;
        let Changed { uri, version } = text_document;
        let document = self.open.get_mut(&uri).ok_or_else(|| not_open(&uri))?;
        for change in content_changes {
            document.text.replace(change.range, &change.text);
        }
        document.version = version;
        document.compiler_has_text = false;
        self.unchecked.insert(uri);
        Ok(())
    }

    pub fn close(&mut self, params: &Value) -> Result<(), Refusal> {
        let uri = uri_in(params)?;
        self.open.remove(&uri).ok_or_else(|| not_open(&uri))?;
        // The compiler may never have been given it.
        let _ = self.compiler.remove_file(&uri);
        self.unchecked.insert(uri);
        Ok(())
    }

    /// Gives `None` for a document that is not open.
    pub fn version(&self, uri: &str) -> Option<i64> {
        self.open.get(uri).map(|document| document.version)
    }

    /// Brings the compiler up to date with a document, so that it can be asked about it.
    pub fn file<'f>(
        &'f mut self,
        uri: &'f str,
        client: &'f Capabilities,
    ) -> Result<File<'f>, Refusal> {
        let document = self.open.get_mut(uri).ok_or_else(|| not_open(uri))?;
        if !document.compiler_has_text {
            let dialect = (self.dialects)(document.detect_language()?);
            self.compiler.set_file(uri, document.text.as_str(), dialect)?;
            document.compiler_has_text = true;
        }
        Ok(File { uri, text: &document.text, compiler: &self.compiler, client })
    }
}

impl Document {
    /// Typing can turn VC into VYPcode. If it only removes the evidence, the language stays.
    fn detect_language(&mut self) -> Result<Language, Refusal> {
        let text = self.text.as_str().trim_start_matches('\u{feff}');
        self.language = Language::detect(&self.name, text).or(self.language);
        self.language.ok_or_else(|| {
            let message = "cannot tell the language of this file; give it an ending such as .vyp";
            Refusal::new(ErrorCode::RequestFailed, message)
        })
    }
}

fn not_open(uri: &str) -> Refusal {
    Refusal::new(ErrorCode::InvalidParams, format!("{uri} is not open"))
}
