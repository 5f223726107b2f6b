//! The language that a file is written in.

/// A source language, with the choices that it leaves to the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    pub language: Language,
    pub extensions: Extensions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Vyp,
    Vc,
    Parl,
}

/// An optional part of VYPlanguage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extension {
    Float,
    For,
    IfOnly,
    InitVar,
    Minus,
    Overload,
    ShortEval,
    Visibility,
}

impl Extension {
    pub const ALL: [Extension; 8] = [
        Extension::Float,
        Extension::For,
        Extension::IfOnly,
        Extension::InitVar,
        Extension::Minus,
        Extension::Overload,
        Extension::ShortEval,
        Extension::Visibility,
    ];

    /// The name that the course registers it under.
    pub fn name(self) -> &'static str {
        match self {
            Extension::Float => "FLOAT",
            Extension::For => "FOR",
            Extension::IfOnly => "IFONLY",
            Extension::InitVar => "INITVAR",
            Extension::Minus => "MINUS",
            Extension::Overload => "OVERLOAD",
            Extension::ShortEval => "SHORTEVAL",
            Extension::Visibility => "VISIBILITY",
        }
    }

    /// The hint for a program that uses this extension while it is off.
    pub fn hint(self) -> String {
        format!("this needs the {} extension, which is turned off", self.name())
    }
}

/// A set of [`Extension`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extensions(u8);

impl Extensions {
    pub const NONE: Extensions = Extensions(0);
    pub const ALL: Extensions = Extensions(u8::MAX);

    pub fn has(self, extension: Extension) -> bool {
        self.0 & (1 << extension as u8) != 0
    }
}

impl FromIterator<Extension> for Extensions {
    fn from_iter<I: IntoIterator<Item = Extension>>(extensions: I) -> Extensions {
        Extensions(extensions.into_iter().fold(0, |bits, extension| bits | 1 << extension as u8))
    }
}
