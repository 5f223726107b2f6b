//! Finding the files that a command line names.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use quern_driver::Language;
use walkdir::WalkDir;

use crate::files::input::{is_dash, recognise_file};
use crate::files::paths::spelling;
use crate::options::language::LanguageArgs;
use crate::problem::Problem;

/// The options that say which of a folder's files are programs.
#[derive(clap::Args)]
pub struct SearchArgs {
    /// In folders, also take the files that match this pattern, such as '*.txt'
    #[arg(long, value_name = "GLOB", value_parser = Pattern::new)]
    include: Vec<Pattern>,
}

/// Which of a folder's files a command takes.
#[derive(Default)]
pub struct Selection {
    include: Vec<Pattern>,
    /// The language that the user named.
    language: Option<Language>,
    wanted: Wanted,
}

#[derive(Default)]
enum Wanted {
    /// Source programs and target code.
    #[default]
    Programs,
    /// Source programs only, as target code in a folder is most likely what a build wrote before.
    Sources,
    /// Source programs apart from IPPeCode, which has one instruction a line and nothing to format.
    Formattable,
    /// Source programs in the named language, and saved findings.
    Judged,
}

pub struct Found {
    pub path: PathBuf,
    /// From the folder that was searched, or else just the file's name.
    pub relative: PathBuf,
    /// For a folder, why it gave no file.
    pub problem: Option<Problem>,
}

#[derive(Default)]
pub struct Search {
    /// Each once, and in path order.
    pub found: Vec<Found>,
    /// The files in folders that were not taken, although they look like programs.
    pub passed_over: Vec<PathBuf>,
}

enum Choice {
    Take,
    PassOverProgram,
    Ignore,
}

impl SearchArgs {
    pub fn programs(&self, language: &LanguageArgs) -> Selection {
        self.selection(Wanted::Programs, language)
    }

    pub fn sources(&self, language: &LanguageArgs) -> Selection {
        self.selection(Wanted::Sources, language)
    }

    pub fn formattable(&self, language: &LanguageArgs) -> Selection {
        self.selection(Wanted::Formattable, language)
    }

    fn selection(&self, wanted: Wanted, language: &LanguageArgs) -> Selection {
        Selection { include: self.include.clone(), language: language.named(), wanted }
    }
}

impl Selection {
    pub fn judged(language: Language) -> Selection {
        Selection { include: Vec::new(), language: Some(language), wanted: Wanted::Judged }
    }

    /// The files among `paths`, and the selected ones under the folders among them.
    pub fn search(&self, paths: &[PathBuf]) -> Search {
        let mut search = Search::default();
        for path in paths {
            if !is_dash(path) && path.is_dir() {
                self.search_folder(path, &mut search);
            } else {
                let relative = path.file_name().unwrap_or_default().into();
                search.found.push(Found { path: path.clone(), relative, problem: None });
            }
        }
        search.found.sort_by(|a, b| a.path.cmp(&b.path));
        if paths.len() > 1 {
            let mut seen = HashSet::new();
            search.found.retain(|file| seen.insert(spelling(&file.path)));
            search.passed_over.retain(|path| seen.insert(spelling(path)));
        }
        search
    }

    /// Whether a search could take this file, whichever folder it starts from.
    pub fn may_take(&self, path: &Path) -> bool {
        let mut starts = path.ancestors().skip(1).filter_map(|start| path.strip_prefix(start).ok());
        let is_included = starts.any(|relative| self.includes(relative));
        matches!(self.choose(path, is_included), Choice::Take)
    }

    /// Passes over hidden entries, and over links to folders, which could form a cycle.
    fn search_folder(&self, folder: &Path, search: &mut Search) {
        let (found_before, passed_before) = (search.found.len(), search.passed_over.len());
        let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| !is_hidden(entry.path())) {
            let path = match entry {
                Ok(entry) if entry.file_type().is_dir() => continue,
                Ok(entry) => entry.into_path(),
                Err(error) => {
                    let cause = error.io_error().map_or(error.to_string(), ToString::to_string);
                    search.found.push(Found::nothing(error.path().unwrap_or(folder), cause));
                    continue;
                }
            };
            let relative = path.strip_prefix(folder).unwrap_or(&path).to_owned();
            match self.choose(&path, self.includes(&relative)) {
                Choice::Take => search.found.push(Found { path, relative, problem: None }),
                Choice::PassOverProgram => search.passed_over.push(path),
                Choice::Ignore => {}
            }
        }
        if search.found.len() == found_before {
            let passed_over = search.passed_over.split_off(passed_before);
            let cause = match passed_over_note(&passed_over) {
                Some(note) => format!("it holds no source file with a known ending; {note}"),
                None => "it holds no source file".to_owned(),
            };
            search.found.push(Found::nothing(folder, cause));
        }
    }

    fn choose(&self, path: &Path, is_included: bool) -> Choice {
        let is_wanted = |language: Language| {
            let is_source = language.target_ending().is_some();
            match self.wanted {
                Wanted::Programs => true,
                Wanted::Sources => is_source,
                Wanted::Formattable => is_source && language != Language::IppeCode,
                Wanted::Judged => {
                    is_source && self.language == Some(language)
                        || path.with_extension("finding").is_file()
                }
            }
        };
        let choice = |is_taken| if is_taken { Choice::Take } else { Choice::Ignore };
        match Language::detect(path, "") {
            // VYPcode has the ending `.vc` too, and most XML is not IPPeCode's.
            Some(Language::Vc) => choice(recognise_file(path, path).is_some_and(is_wanted)),
            Some(Language::IppeXml) if !is_included => choice(
                is_wanted(Language::IppeXml)
                    && recognise_file(path, Path::new("")) == Some(Language::IppeXml),
            ),
            Some(language) => choice(is_wanted(language)),
            None => match recognise_file(path, path) {
                Some(language) if !is_wanted(language) => Choice::Ignore,
                Some(language) if is_included || self.language == Some(language) => Choice::Take,
                Some(_) => Choice::PassOverProgram,
                None => choice(is_included && path.is_file()),
            },
        }
    }

    /// A pattern matches a file's name, or its path from the folder that is searched.
    fn includes(&self, relative: &Path) -> bool {
        let name = relative.file_name().unwrap_or_default();
        let options = MatchOptions {
            case_sensitive: false,
            require_literal_separator: true,
            require_literal_leading_dot: false,
        };
        let matches = |path| self.include.iter().any(|glob| glob.matches_path_with(path, options));
        matches(Path::new(name)) || matches(relative)
    }
}

/// What a summary says of the files that look like programs and were not taken.
pub fn passed_over_note(passed_over: &[PathBuf]) -> Option<String> {
    let first = passed_over.first()?.display();
    Some(match passed_over.len() {
        1 => format!(
            "passed over 1 file that looks like a program, {first}: --lang or --include takes it"
        ),
        count => format!(
            "passed over {count} files that look like programs, such as {first}: --lang or --include takes them"
        ),
    })
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

impl Found {
    fn nothing(folder: &Path, cause: impl std::fmt::Display) -> Found {
        let problem = Some(Problem::unreadable(folder, cause));
        Found { path: folder.into(), relative: PathBuf::new(), problem }
    }
}
