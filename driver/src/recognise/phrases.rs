//! Recognising VYPlanguage, VC and PArL by their typical phrases.

use quern_parse::string_length;

use crate::Language;

/// How many tokens are looked at.
const MAX_TOKENS: usize = 20_000;

/// Runs of tokens, each with how strongly it speaks for a language. `_` stands for any word, and
/// `a|b` for either.
type Phrases = &'static [(u32, &'static str)];

const TYPICAL: [(Language, Phrases); 3] = [
    (
        Language::Vyp,
        &[
            (4, "void main ( void )"),
            (2, "void main"),
            (1, "main ( void )"),
            (1, "_ ( void ) {"),
            (3, "class _ : _ {"),
            (1, "string _ ;|,|=|(|)"),
            (2, "{|}|; print ("),
            (2, "readInt|readString|readFloat|subStr ("),
            (1, "this|super . _"),
        ],
    ),
    (
        Language::Vc,
        &[
            (2, "int main ("),
            (3, "putInt|putIntLn|putFloat|putFloatLn|putBool|putBoolLn ("),
            (3, "putString|putStringLn|putLn|getInt|getFloat ("),
            (2, "boolean _ ;|,|=|(|)|["),
            (1, "int|float _ ["),
            (2, "void|int|float|boolean _ ( ) {"),
        ],
    ),
    (
        Language::Parl,
        &[
            (3, "let _ : int|float|bool|colour|color"),
            (2, "let _ =|:"),
            (2, "fun _ ("),
            (2, ") - > int|float|bool|colour"),
            (3, "__print|__write|__write_box|__delay|__clear|__pixel|__pixelr"),
            (3, "__width|__height|__read|__random_int|__randi"),
            (1, "as int|float|bool|colour"),
        ],
    ),
];

/// What speaks for some other language, such as that of a student's own compiler.
const FOREIGN: Phrases = &[
    (3, "# include|define|ifndef|pragma"),
    (2, "import|package|using|use|from _ .|;|:|import"),
    (2, "def|fn|func|function _ ("),
    (1, "printf|scanf|malloc|sizeof ("),
    (2, "System|console . out|log"),
    (2, "static|const|struct|typedef|extends|namespace|unsigned _"),
    (1, "char|double|long *|_"),
    (1, "_ : : _"),
    (1, "argc|argv"),
    // Markdown, and what `quern build --emit mir` shows.
    (9, "` ` `"),
    (9, "virtual _ . _ ="),
];

pub(super) fn recognise(text: &str) -> Option<Language> {
    let tokens: Vec<&str> = tokens(text).take(MAX_TOKENS).collect();
    if !reads_as_code(&tokens) {
        return None;
    }
    // A long VYPlanguage program may have no typical phrase but its `main`, which often comes last.
    if tokens.len() == MAX_TOKENS && text.contains("\nvoid main(void)") {
        return Some(Language::Vyp);
    }
    let tokens: Vec<&str> = tokens.into_iter().filter(|&token| token != LINE_END).collect();
    let weight = |phrases: Phrases| -> u32 {
        let found = phrases.iter().filter(|(_, phrase)| occurs(phrase, &tokens));
        found.map(|&(weight, _)| weight).sum()
    };
    let mut weights = TYPICAL.map(|(language, phrases)| (weight(phrases), language));
    weights.sort_by_cached_key(|&(weight, _)| weight);
    let [_, (second, _), (best, language)] = weights;
    (best >= 2 && best > second && best > weight(FOREIGN)).then_some(language)
}

fn occurs(phrase: &str, tokens: &[&str]) -> bool {
    let phrase: Vec<Vec<&str>> = phrase.split(' ').map(|part| part.split('|').collect()).collect();
    let fits = |(choices, token): (&Vec<&str>, &&str)| {
        choices.iter().any(|&choice| choice == *token || choice == "_" && is_word(token))
    };
    tokens.windows(phrase.len()).any(|window| phrase.iter().zip(window).all(fits))
}

/// Whether most lines end as lines of code do, and hardly any holds a run of plain words. A report
/// that quotes a program fails this.
fn reads_as_code(tokens: &[&str]) -> bool {
    const JOINING: &str =
        "and or not as return new else if let class extends public private static";
    let is_plain = |token: &&str| is_word(token) && !JOINING.split(' ').any(|word| word == *token);
    let (mut lines, mut unfinished, mut sentences) = (0, 0, 0);
    for line in tokens.split(|&token| token == LINE_END) {
        let Some(&last) = line.last() else { continue };
        lines += 1;
        unfinished += usize::from(![";", "{", "}", ")", "(", ",", "else"].contains(&last));
        sentences += usize::from(line.windows(4).any(|run| run.iter().all(is_plain)));
    }
    let starts_well = tokens.iter().find(|&&token| token != LINE_END).is_some_and(|&first| {
        first.starts_with(|it: char| it.is_alphabetic() || "_{#".contains(it))
    });
    let is_statement = |token: &&str| *token == "{" || token.starts_with("__");
    starts_well
        && (tokens.contains(&";") || lines <= 5 && tokens.iter().any(is_statement))
        && unfinished <= 1 + lines / 2
        && sentences * 10 <= lines
}

const LINE_END: &str = "\n";

/// Words, line ends and single signs, without comments. A string is just its quotation mark.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            text = text.trim_start_matches(|it: char| it.is_whitespace() && !is_line_end(it));
            let first = text.chars().next()?;
            let line_length = || text.find(is_line_end).unwrap_or(text.len());
            let (token, length) = if is_line_end(first) {
                (LINE_END, 1)
            } else if text.starts_with("//") {
                ("", line_length())
            } else if let Some(comment) = text.strip_prefix("/*") {
                ("", comment.find("*/").map_or(text.len(), |end| end + "/**/".len()))
            } else if first == '"' {
                ("\"", string_length(text).0)
            } else {
                let word = text.find(|it| !is_word_character(it)).unwrap_or(text.len());
                let length = word.max(first.len_utf8());
                (&text[..length], length)
            };
            text = &text[length..];
            if !token.is_empty() {
                return Some(token);
            }
        }
    })
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_word(token: &str) -> bool {
    token.starts_with(|it: char| it.is_alphabetic() || it == '_')
}
