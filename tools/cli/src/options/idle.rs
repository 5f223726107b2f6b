//! Warnings of options that do nothing for the file at hand.

use quern_driver::Language;

/// The languages that an option has an effect on.
pub struct Scope {
    name: &'static str,
    languages: &'static [Language],
}

pub const COMPILED: Scope = Scope {
    name: "VYPlanguage, VC and PArL",
    languages: &[Language::Vyp, Language::Vc, Language::Parl],
};
pub const SOURCES: Scope = Scope {
    name: "source programs",
    languages: &[Language::Vyp, Language::Vc, Language::Parl, Language::IppeCode],
};
pub const EXTENSIBLE: Scope = Scope { name: "VYPlanguage", languages: &[Language::Vyp] };
pub const TRACED: Scope =
    Scope { name: "VYPcode and PArIR", languages: &[Language::VypCode, Language::ParIr] };
pub const DRAWING: Scope =
    Scope { name: "PArL and PArIR", languages: &[Language::Parl, Language::ParIr] };

/// The names of those options that were given.
pub fn given<const N: usize>(options: [(&'static str, bool); N]) -> Vec<&'static str> {
    options.into_iter().filter_map(|(name, is_given)| is_given.then_some(name)).collect()
}

impl Scope {
    pub fn has(&self, language: Language) -> bool {
        self.languages.contains(&language)
    }

    /// A line for each of `options`, unless one of the `languages` of `subject` is in this scope.
    pub fn warnings(&self, options: &[&str], subject: &str, languages: &[Language]) -> String {
        if languages.is_empty() || languages.iter().any(|&it| self.has(it)) {
            return String::new();
        }
        let scope = self.name;
        let warning =
            |option| format!("warning: {option} does nothing for {subject}; it is for {scope}\n");
        options.iter().map(warning).collect()
    }
}
