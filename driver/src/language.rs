//! The languages that Quern reads, and their optional parts.

use std::path::Path;

use quern_vm::vypcode;

use crate::recognise::recognise;
use crate::target::Target;

/// A language that Quern reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// VYPlanguage, in files that end in `.vyp`.
    Vyp,
    /// VC, in files that end in `.vc`.
    Vc,
    /// PArL, in files that end in `.parl`.
    Parl,
    /// VYPcode, the target code of VYPlanguage, in files that end in `.vypcode` or `.vc`.
    VypCode,
    /// PArIR, the target code of PArL, in files that end in `.parir`.
    ParIr,
    /// IPPeCode as text, in files that end in `.ippecode`.
    IppeCode,
    /// IPPeCode as XML, which is its target code, in files that end in `.xml`.
    IppeXml,
}

impl Language {
    /// The language of a file: by its ending in any letter case, or else by its text, which may
    /// have a mistake in it. Prose, and code in other languages, give `None`.
    ///
    /// ```
    /// use quern::Language;
    ///
    /// assert_eq!(Language::detect("HELLO.VYP", ""), Some(Language::Vyp));
    /// assert_eq!(Language::detect("hello.txt", "void main(void) {}"), Some(Language::Vyp));
    /// assert_eq!(Language::detect("out.vc", "WRITEI 1"), Some(Language::VypCode));
    /// assert_eq!(Language::detect("hello.txt", "Hello"), None);
    /// ```
    pub fn detect(path: impl AsRef<Path>, text: &str) -> Option<Language> {
        let ending = path.as_ref().extension().unwrap_or_default().to_ascii_lowercase();
        match ending.to_str() {
            Some("vyp") => Some(Language::Vyp),
            Some("parir") => Some(Language::ParIr),
            Some("vypcode") => Some(Language::VypCode),
            Some("vc") if vypcode::starts_like_vypcode(text) => Some(Language::VypCode),
            Some("vc") => Some(Language::Vc),
            Some("parl") => Some(Language::Parl),
            Some("ippecode") => Some(Language::IppeCode),
            Some("xml") => Some(Language::IppeXml),
            _ => recognise(text),
        }
    }

    /// The file ending for this language's [target code](crate::Compiler::target_code), or `None`
    /// if it is target code itself.
    ///
    /// ```
    /// assert_eq!(quern::Language::Vyp.target_ending(), Some("vypcode"));
    /// ```
    pub fn target_ending(self) -> Option<&'static str> {
        match self {
            Language::Vyp => Some("vypcode"),
            Language::Vc => Some("j"),
            Language::Parl => Some("parir"),
            Language::IppeCode => Some("xml"),
            Language::VypCode | Language::ParIr | Language::IppeXml => None,
        }
    }

    /// What the courses call it, and its usual file ending.
    pub(crate) fn name_and_ending(self) -> (&'static str, &'static str) {
        match self {
            Language::Vyp => ("VYPlanguage", "vyp"),
            Language::Vc => ("VC", "vc"),
            Language::Parl => ("PArL", "parl"),
            Language::VypCode => ("VYPcode", "vypcode"),
            Language::ParIr => ("PArIR", "parir"),
            Language::IppeCode => ("IPPeCode", "ippecode"),
            Language::IppeXml => ("IPPeCode's XML", "xml"),
        }
    }
}

/// A [`Language`] with a choice of [`Extension`]s. Made from a language alone, it has them all.
///
/// ```
/// use quern::{Compiler, Dialect, Extension, Language};
///
/// let mut compiler = Compiler::new();
/// let text = "void main(void) { print(-1); }";
/// compiler.set_file("base.vyp", text, Dialect::new(Language::Vyp, []))?;
/// compiler.set_file("minus.vyp", text, Dialect::new(Language::Vyp, [Extension::Minus]))?;
/// assert!(compiler.check("base.vyp")?.has_errors());
/// assert!(!compiler.check("minus.vyp")?.has_errors());
/// # Ok::<(), quern::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect(pub(crate) Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Source(quern_db::Dialect),
    Target(Target),
}

impl Dialect {
    /// `language` with these extensions and no others.
    pub fn new(language: Language, extensions: impl IntoIterator<Item = Extension>) -> Dialect {
        let language = match language {
            Language::Vyp => quern_db::Language::Vyp,
            Language::Vc => quern_db::Language::Vc,
            Language::Parl => quern_db::Language::Parl,
            Language::IppeCode => return Dialect(Kind::Target(Target::IppeText)),
            Language::IppeXml => return Dialect(Kind::Target(Target::IppeXml)),
            Language::ParIr => return Dialect(Kind::Target(Target::ParIr)),
            Language::VypCode => {
                return Dialect(Kind::Target(Target::VypCode {
                    registers: vypcode::DEFAULT_REGISTERS,
                }));
            }
        };
        let extensions = extensions.into_iter().map(Extension::internal).collect();
        Dialect(Kind::Source(quern_db::Dialect { language, extensions }))
    }

    /// Gives VYPcode this many general registers instead of 8. Other languages ignore it.
    #[must_use]
    pub fn registers(mut self, count: u64) -> Dialect {
        if let Kind::Target(Target::VypCode { registers }) = &mut self.0 {
            *registers = count;
        }
        self
    }
}

impl From<Language> for Dialect {
    fn from(language: Language) -> Dialect {
        Dialect::new(language, Extension::ALL.iter().copied())
    }
}

/// An optional part of VYPlanguage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Extension {
    /// The type `float`.
    Float,
    /// `for`, `break` and `continue`.
    For,
    /// `if` without `else`, and bodies without braces.
    IfOnly,
    /// Initial values in the definitions of variables and fields.
    InitVar,
    /// Unary `-` and `+`.
    Minus,
    /// Functions, methods and constructors that share a name.
    Overload,
    /// `&&` and `||` that stop early.
    ShortEval,
    /// `public`, `protected` and `private`.
    Visibility,
}

impl Extension {
    /// Every extension.
    pub const ALL: &[Extension] = &[
        Extension::Float,
        Extension::For,
        Extension::IfOnly,
        Extension::InitVar,
        Extension::Minus,
        Extension::Overload,
        Extension::ShortEval,
        Extension::Visibility,
    ];

    /// The course's name for it, such as `SHORTEVAL`.
    pub fn name(self) -> &'static str {
        self.internal().name()
    }

    fn internal(self) -> quern_db::Extension {
        match self {
            Extension::Float => quern_db::Extension::Float,
            Extension::For => quern_db::Extension::For,
            Extension::IfOnly => quern_db::Extension::IfOnly,
            Extension::InitVar => quern_db::Extension::InitVar,
            Extension::Minus => quern_db::Extension::Minus,
            Extension::Overload => quern_db::Extension::Overload,
            Extension::ShortEval => quern_db::Extension::ShortEval,
            Extension::Visibility => quern_db::Extension::Visibility,
        }
    }
}

/// The ending that files in a language usually have.
pub fn usual_ending(language: Language) -> &'static str {
    language.name_and_ending().1
}

/// The language whose files have this ending, such as `vyp`.
pub fn language_with_ending(ending: &str) -> Option<Language> {
    Language::detect(format!("program.{ending}"), "")
}

/// The extension that has this name, in any letter case.
pub fn extension_named(name: &str) -> Option<Extension> {
    Extension::ALL.iter().copied().find(|known| known.name().eq_ignore_ascii_case(name))
}
