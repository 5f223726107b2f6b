//! The command that debugs a finding, and the files that it names.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use quern_driver::{Settings, usual_ending};
use quern_judge::trial::quote_word;
use quern_judge::{Finding, Reproduction};

use crate::options::idle::DRAWING;

/// A line for the shell. `saved` is the folder of `--save`.
pub fn command(finding: &Finding, saved: Option<&Path>) -> Option<String> {
    let Reproduction { code, language, input, loads } = finding.reproduction()?;
    let ending = usual_ending(language);
    let entries = saved.and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten();
    let mut paths = entries.flatten().map(|entry| entry.path());
    let saved = paths.find(|it| it.extension().is_some_and(|it| it == ending) && holds(it, code));
    let file = saved.or_else(|| temporary_file(code, ending))?;

    // The user may not have `quern` on their path, but has just started it by this name.
    let quern = env::args_os().next().and_then(|it| it.into_string().ok());
    let quern = quote_word(quern.as_deref().unwrap_or("quern"));
    if !loads {
        return Some(format!("{quern} check {}", argument(&file)?));
    }
    let mut command = format!("{quern} debug {}", argument(&file)?);
    if let Some(input) = input {
        let beside = Some(file.with_extension("in")).filter(|path| holds(path, input));
        let path = beside.or_else(|| temporary_file(input, "in"))?;
        command += &format!(" --input {}", argument(&path)?);
    }
    if DRAWING.has(language) {
        command += &format!(" --seed {}", Settings::default().seed);
    }
    Some(command)
}

/// A file that outlasts the judge. It is named after its text, so judging again adds no copy.
fn temporary_file(text: &str, ending: &str) -> Option<PathBuf> {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let path = env::temp_dir().join(format!("quern-{:08x}.{ending}", hasher.finish() as u32));
    if holds(&path, text) {
        return Some(path);
    }
    let suffix = format!(".{ending}");
    let mut file = tempfile::Builder::new().prefix("quern-").suffix(&suffix).tempfile().ok()?;
    file.write_all(text.as_bytes()).ok()?;
    match file.persist_noclobber(&path) {
        Ok(_) => Some(path),
        // Something else has that name, so the file keeps its random one.
        Err(error) => error.file.into_temp_path().keep().ok(),
    }
}

fn holds(path: &Path, text: &str) -> bool {
    fs::symlink_metadata(path).is_ok_and(|it| it.is_file() && it.len() == text.len() as u64)
        && fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes())
}

/// A path that starts with a dash would be taken for an option.
fn argument(path: &Path) -> Option<String> {
    let path = path.to_str()?;
    Some(quote_word(&if path.starts_with('-') { format!("./{path}") } else { path.to_owned() }))
}
