//! The files of a session, and the questions that can be asked about them.

use std::cell::{RefCell, RefMut};
use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use quern_db::{Db, Diagnostic, SourceFile};
use salsa::Setter;

use crate::database::Database;
use crate::error::contain_panics;
use crate::language::Kind;
use crate::program::Code;
use crate::shortcut::Checked;
use crate::source::{Source, check_size};
use crate::target::{Target, TargetFile};
use crate::{Analysis, Dialect, Error, Executed, MappedCode, Program, Report, Stage};

/// Holds source files, each a whole program, and remembers what it has worked out about them.
///
/// A file's name is only a key and a heading for messages: nothing is read from disk. Work is done
/// when a result is asked for, and only on the functions that changed since the last time. The
/// functions of a large file are spread over the current `rayon` thread pool.
///
/// ```
/// use quern::{Compiler, Language};
///
/// let mut compiler = Compiler::new();
/// let text = "int one(void) { return 1; } void main(void) { print(one()); }";
/// compiler.set_file("a.vyp", text, Language::Vyp)?;
/// compiler.program("a.vyp")?;
/// assert_eq!(compiler.take_executed().emit, 2);
///
/// compiler.edit_file("a.vyp", 23..24, "100")?;
/// compiler.program("a.vyp")?;
/// assert_eq!(compiler.take_executed().emit, 1);
/// # Ok::<(), quern::Error>(())
/// ```
#[derive(Default)]
pub struct Compiler {
    db: Database,
    files: HashMap<String, SourceFile>,
    /// Files of target code. No name is both here and in `files`.
    targets: HashMap<String, TargetFile>,
    /// The inputs of removed files. Salsa never frees one, so they are used again.
    spare: Vec<SourceFile>,
    /// The report on each file that is unchanged since its check. Most other answers ask for it first.
    reports: RefCell<HashMap<SourceFile, Report>>,
    /// What the [shortcut](crate::shortcut) keeps of each file from one check to the next.
    checked: RefCell<HashMap<SourceFile, Checked>>,
    /// How much text the items had that are no longer in `checked`, but still in the database.
    forgotten_bytes: usize,
}

impl Compiler {
    /// A compiler without files.
    pub fn new() -> Compiler {
        Compiler::default()
    }

    /// Adds a file, or replaces the one of that name. Setting what it already holds costs nothing.
    ///
    /// Fails with [`Error::TooLarge`], and then changes nothing.
    pub fn set_file(
        &mut self,
        name: &str,
        text: &str,
        dialect: impl Into<Dialect>,
    ) -> Result<(), Error> {
        check_size(text.len())?;
        let dialect = match dialect.into().0 {
            Kind::Source(dialect) => dialect,
            Kind::Target(target) => return self.set_target(name, text, target),
        };
        self.targets.remove(name);
        let Some(file) = self.files.get(name).copied().or_else(|| self.spare.pop()) else {
            self.files.insert(name.to_owned(), SourceFile::new(&self.db, text.into(), dialect));
            return Ok(());
        };
        self.files.insert(name.to_owned(), file);
        self.set_text(file, text);
        if file.dialect(&self.db) != dialect {
            self.forget(file);
            file.set_dialect(&mut self.db).to(dialect);
        }
        self.collect_garbage();
        Ok(())
    }

    /// Replaces a range of a file's bytes.
    ///
    /// Fails with [`Error::InvalidEdit`] or [`Error::TooLarge`], and then changes nothing.
    pub fn edit_file(
        &mut self,
        name: &str,
        range: Range<usize>,
        replacement: &str,
    ) -> Result<(), Error> {
        let text = self.text(name)?;
        if text.get(range.clone()).is_none() {
            return Err(Error::InvalidEdit(range));
        }
        check_size(text.len() - range.len() + replacement.len())?;
        let text = [&text[..range.start], replacement, &text[range.end..]].concat();
        if let Some(file) = self.targets.get(name) {
            return self.set_target(name, &text, file.target);
        }
        self.set_text(self.file(name)?, &text);
        self.collect_garbage();
        Ok(())
    }

    /// Forgets a file.
    pub fn remove_file(&mut self, name: &str) -> Result<(), Error> {
        if self.targets.remove(name).is_some() {
            return Ok(());
        }
        let file = self.file(name)?;
        self.files.remove(name);
        self.spare.push(file);
        self.forget(file);
        self.set_text(file, "");
        self.collect_garbage();
        Ok(())
    }

    /// The text of a file, as edited.
    pub fn text(&self, name: &str) -> Result<&str, Error> {
        match self.targets.get(name) {
            Some(file) => Ok(&file.source.text),
            None => Ok(self.file(name)?.text(&self.db)),
        }
    }

    /// Finds the errors and warnings of a file. A file with errors is still `Ok` here.
    pub fn check(&self, name: &str) -> Result<Report, Error> {
        if let Some(file) = self.targets.get(name) {
            return contain_panics(|| Ok(file.loaded().report.clone()));
        }
        let file = self.file(name)?;
        if let Some(report) = self.reports.borrow().get(&file) {
            return Ok(report.clone());
        }
        let report =
            contain_panics(|| Ok(Report::new(self.diagnostics(file), self.source(name, file))))?;
        self.reports.borrow_mut().insert(file, report.clone());
        Ok(report)
    }

    /// Compiles a file to run it. Fails with [`Error::Rejected`] if it has errors.
    pub fn program(&self, name: &str) -> Result<Program, Error> {
        if let Some(file) = self.targets.get(name) {
            return contain_panics(|| file.program());
        }
        let file = self.valid_file(name)?;
        contain_panics(|| {
            let code = self.checked(file).program(&self.db, file);
            let code = code.map_err(|error| Error::Internal(error.to_string()))?;
            let code = Code::Bytecode(Arc::new(code), file.dialect(&self.db));
            Ok(Program::new(code, self.source(name, file)))
        })
    }

    /// Compiles a file to its course's target code: VYPlanguage to VYPcode, VC to Jasmin, PArL to
    /// PArIR, IPPeCode to XML. The class in Jasmin is named after the file, without its folder and
    /// ending.
    ///
    /// Fails with [`Error::Rejected`] if the file has errors, or the target cannot express it,
    /// and with [`Error::NotSource`] if it is target code itself.
    ///
    /// ```
    /// use quern::{Compiler, Language};
    ///
    /// let mut compiler = Compiler::new();
    /// compiler.set_file("a.vyp", "void main(void) { print(6 * 7); }", Language::Vyp)?;
    /// assert!(compiler.target_code("a.vyp")?.contains("WRITEI 42"));
    /// # Ok::<(), quern::Error>(())
    /// ```
    pub fn target_code(&self, name: &str) -> Result<String, Error> {
        let stem = Path::new(name).file_stem().unwrap_or_default();
        let mut code = String::new();
        self.append_target_code(name, &stem.to_string_lossy(), &mut code)?;
        Ok(code)
    }

    /// Like [`target_code`](Self::target_code), but appends to `out`, whose memory can then serve
    /// one build after another.
    ///
    /// The class in Jasmin is called `program_name`, with `_` for what a class's name cannot hold.
    /// Other targets do not name their programs.
    pub fn append_target_code(
        &self,
        name: &str,
        program_name: &str,
        out: &mut String,
    ) -> Result<(), Error> {
        with_target_code(self, name, program_name, |parts| {
            out.reserve(parts.iter().map(|part| part.len()).sum());
            out.extend(parts.iter().copied());
        })
    }

    /// Gives the code that [`append_target_code`](Self::append_target_code) does, with the places
    /// in the source that its lines came from. The XML of IPPeCode comes without any.
    ///
    /// Every call translates the whole file again, so that other builds need not keep positions.
    ///
    /// ```
    /// use quern::{Compiler, Language};
    ///
    /// let mut compiler = Compiler::new();
    /// compiler.set_file("a.vyp", "void main(void) {\n print(6 * 7);\n}", Language::Vyp)?;
    /// let mapped = compiler.mapped_code("a.vyp", "Main")?;
    /// let origin = mapped.origins.iter().find(|origin| origin.start.line == 2).unwrap();
    /// assert!(mapped.code[origin.code.clone()].contains("WRITEI 42"));
    /// # Ok::<(), quern::Error>(())
    /// ```
    pub fn mapped_code(&self, name: &str, program_name: &str) -> Result<MappedCode, Error> {
        if self.targets.contains_key(name) {
            return self.target_code(name).map(MappedCode::without_origins);
        }
        let file = self.valid_file(name)?;
        contain_panics(|| {
            MappedCode::new(&self.db, file, program_name)
                .map_err(|error| self.rejection(name, file, vec![*error]))
        })
    }

    /// Shows a file at one stage, as text for people: its form may change in any release.
    ///
    /// The stages from [`Stage::Mir`] on fail with [`Error::Rejected`] if the file has errors.
    /// The earlier ones show what could be made of it.
    ///
    /// ```
    /// use quern::{Compiler, Language, Stage};
    ///
    /// let mut compiler = Compiler::new();
    /// compiler.set_file("a.vyp", "void main(void) { print(6 * 7); }", Language::Vyp)?;
    /// assert!(compiler.show("a.vyp", Stage::Mir)?.contains("42"));
    /// # Ok::<(), quern::Error>(())
    /// ```
    pub fn show(&self, name: &str, stage: Stage) -> Result<String, Error> {
        let (db, file) = self.file_at(name, stage)?;
        contain_panics(|| Ok(stage.text(db, file)))
    }

    /// Answers an editor's questions about a file. Fails with [`Error::NotSource`] unless it is in
    /// VYPlanguage, VC or PArL.
    pub fn analysis(&self, name: &str) -> Result<Analysis<'_>, Error> {
        Ok(Analysis::new(&self.db, self.file(name)?))
    }

    /// While any thread keeps `flag` set, work on source files soon fails with [`Error::Stopped`].
    /// What it had finished is kept for the next time.
    ///
    /// Call this first, as it forgets all that has been worked out so far.
    pub fn set_stop_flag(&mut self, flag: Arc<AtomicBool>) {
        self.move_to(self.db.successor_stopped_by(flag));
    }

    /// The work done since the last call, or since the compiler was made.
    pub fn take_executed(&mut self) -> Executed {
        self.db.take_executed()
    }

    pub(crate) fn source_file(&self, name: &str) -> Result<(&Database, SourceFile), Error> {
        Ok((&self.db, self.file(name)?))
    }

    /// A source file, if it is sound enough to reach this stage.
    pub(crate) fn file_at(
        &self,
        name: &str,
        stage: Stage,
    ) -> Result<(&Database, SourceFile), Error> {
        let file = if stage.needs_valid_file() { self.valid_file(name) } else { self.file(name) }?;
        Ok((&self.db, file))
    }

    pub(crate) fn target_of(&self, name: &str) -> Option<Target> {
        self.targets.get(name).map(|file| file.target)
    }

    fn file(&self, name: &str) -> Result<SourceFile, Error> {
        if self.targets.contains_key(name) {
            return Err(Error::NotSource(name.to_owned()));
        }
        self.files.get(name).copied().ok_or_else(|| Error::UnknownFile(name.to_owned()))
    }

    pub(crate) fn diagnostics(&self, file: SourceFile) -> Vec<Diagnostic> {
        self.checked(file).diagnostics(&self.db, file)
    }

    pub(crate) fn rejection(&self, name: &str, file: SourceFile, errors: Vec<Diagnostic>) -> Error {
        Error::Rejected(Report::new(errors, self.source(name, file)))
    }

    fn checked(&self, file: SourceFile) -> RefMut<'_, Checked> {
        RefMut::map(self.checked.borrow_mut(), |all| all.entry(file).or_default())
    }

    /// Drops what is kept of a file outside the database.
    fn forget(&mut self, file: SourceFile) {
        self.reports.get_mut().remove(&file);
        let absent =
            self.checked.get_mut().remove(&file).map_or(0, |checked| checked.absent_bytes());
        self.forgotten_bytes += absent + file.text(&self.db).len();
    }

    fn valid_file(&self, name: &str) -> Result<SourceFile, Error> {
        let (file, report) = (self.file(name)?, self.check(name)?);
        if report.has_errors() { Err(Error::Rejected(report)) } else { Ok(file) }
    }

    fn source(&self, name: &str, file: SourceFile) -> Source {
        Source { name: name.into(), text: file.contents(&self.db).clone() }
    }

    fn set_target(&mut self, name: &str, text: &str, target: Target) -> Result<(), Error> {
        if self.files.contains_key(name) {
            self.remove_file(name)?;
        }
        let old = self.targets.get(name);
        if old.is_none_or(|old| old.target != target || *old.source.text != *text) {
            let source = Source { name: name.into(), text: text.into() };
            self.targets.insert(name.to_owned(), TargetFile::new(source, target));
        }
        Ok(())
    }

    /// The database keeps every name that was ever typed, and its results for every item that there
    /// ever was. Once most of that must be dead, this starts afresh, at the price of one full build.
    fn collect_garbage(&mut self) {
        /// With what salsa keeps under it, a dead name costs up to half a kilobyte.
        const TOLERATED_NAMES: usize = 4_000;
        /// What a name takes at least in a text that has so many, with the sign after it.
        const BYTES_PER_NAME: usize = 4;
        /// The results for an item take some fifty times as much as its text.
        const TOLERATED_BYTES: usize = 32 << 10;
        let live_bytes: usize = self.files.values().map(|file| file.text(&self.db).len()).sum();
        let dead_bytes = self.forgotten_bytes
            + self.checked.get_mut().values().map(Checked::absent_bytes).sum::<usize>();
        // An unclosed comment can make nearly all of a file's items absent, and they will be back.
        if self.db.interner().name_count() > TOLERATED_NAMES + live_bytes / BYTES_PER_NAME
            || dead_bytes > TOLERATED_BYTES + live_bytes + live_bytes / 2
        {
            self.move_to(self.db.successor());
        }
    }

    fn move_to(&mut self, fresh: Database) {
        for file in self.files.values_mut() {
            *file =
                SourceFile::new(&fresh, file.contents(&self.db).clone(), file.dialect(&self.db));
        }
        self.spare.clear();
        self.reports.get_mut().clear();
        self.checked.get_mut().clear();
        (self.db, self.forgotten_bytes) = (fresh, 0);
    }

    /// Compares first, because salsa takes any new value for a change, even an equal one.
    fn set_text(&mut self, file: SourceFile, text: &str) {
        if file.text(&self.db) != text {
            self.reports.get_mut().remove(&file);
            file.set_contents(&mut self.db).to(text.into());
        }
    }
}

/// Calls `take` with the parts of a file's [target code](Compiler::append_target_code), since joining
/// them would take much of a rebuild's time. It is not a method, so that `quern` does not export it.
pub fn with_target_code<R>(
    compiler: &Compiler,
    name: &str,
    program_name: &str,
    take: impl FnOnce(&[&str]) -> R,
) -> Result<R, Error> {
    if let Some(file) = compiler.targets.get(name) {
        return contain_panics(|| file.target_code()).map(|code| take(&[&code]));
    }
    let file = compiler.valid_file(name)?;
    contain_panics(|| {
        let mut checked = compiler.checked(file);
        let parts = checked.target_code(&compiler.db, file, program_name);
        Ok(take(&parts.map_err(|error| compiler.rejection(name, file, vec![*error]))?))
    })
}

impl fmt::Debug for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.files.keys().chain(self.targets.keys()).collect();
        f.debug_struct("Compiler").field("files", &names).finish_non_exhaustive()
    }
}
