//! Reading what a command says: whether it crashed or refused, and the gist of why.

const MAX_LINES: usize = 30;
const MAX_LINE_CHARS: usize = 300;
const MAX_GIST_WORDS: usize = 16;

/// What Java, .NET, JavaScript, Rust and C++ say of errors that nobody throws on purpose.
const ACCIDENTS: [&str; 19] = [
    "NullPointerException",
    "ClassCastException",
    "OutOfBoundsException",
    "NumberFormatException",
    "EmptyStackException",
    "StackOverflowError",
    "OutOfMemoryError",
    "NoClassDefFoundError",
    "NullReferenceException",
    "OutOfRangeException",
    "Cannot read propert",
    "is not a function",
    "Maximum call stack",
    "index out of bounds",
    "Option::unwrap()",
    "with overflow",
    "std::out_of_range",
    "std::bad_",
    "std::logic_error",
];

/// An uncaught exception, a panic or a fatal signal.
pub struct Exception {
    pub name: String,
    /// Where in the student's compiler it arose. It may be empty.
    pub place: String,
    /// Whether the compiler threw it to refuse the program.
    pub is_deliberate: bool,
}

pub fn exception(text: &str) -> Option<Exception> {
    python_exception(text).or_else(|| other_exception(text))
}

fn python_exception(text: &str) -> Option<Exception> {
    let (_, traceback) = text.rsplit_once("Traceback (most recent call last)")?;
    let (_, last_frame) = traceback.rsplit_once("  File \"")?;
    let mut lines = last_frame.lines();
    let place = file_name(lines.next()?).replace('"', "");
    let is_raised = lines.clone().next().is_some_and(|line| line.contains("raise "));
    let name = lines.find(|line| !line.starts_with(' '))?.split(':').next()?;
    // The last frame of an overflow is a matter of chance.
    let place = if name == "RecursionError" { String::new() } else { place };
    Some(Exception {
        name: name.into(),
        place,
        is_deliberate: is_raised || name == "AssertionError",
    })
}

fn other_exception(text: &str) -> Option<Exception> {
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let is_frame = |line: &str| line.starts_with("at ") && line.ends_with(')');
    let is_abort =
        |line: &str| line.contains("panicked at") || line.starts_with("terminate called");
    let start = (0..lines.len()).find(|&index| {
        let is_named = lines[index].contains("Exception") || lines[index].contains("Error");
        is_abort(lines[index]) || is_named && lines.get(index + 1).is_some_and(|it| is_frame(it))
    })?;
    let (head, next) = (lines[start], lines.get(start + 1).copied().unwrap_or_default());
    let is_accident = |line: &str| ACCIDENTS.iter().any(|it| line.contains(it));
    let is_deliberate = !is_accident(head) && !is_accident(next);
    if let Some((_, place)) = head.split_once("panicked at ") {
        return Some(Exception { name: "a panic".into(), place: place.into(), is_deliberate });
    }
    let is_name = |word: &&str| {
        *word != "Exception" && (word.ends_with("Exception") || word.ends_with("Error"))
    };
    let name = head.split([' ', ':', '.']).find(is_name).unwrap_or("an exception");
    let place = if is_frame(next) && name != "StackOverflowError" { file_name(next) } else { "" };
    Some(Exception { name: name.into(), place: place.into(), is_deliberate })
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The crash that an exit status stands for.
pub fn signal(status: i32) -> Option<Exception> {
    let name = match status {
        132 | 133 => "an illegal instruction",
        134 => "an abort",
        135 | 138 => "a bus error",
        136 => "an arithmetic fault",
        137 => "a kill signal",
        139 => "a segmentation fault",
        // Windows gives its faults codes from 0xC0000000 on.
        ..-0x3000_0000 => "a fault",
        _ => return None,
    };
    Some(Exception { name: name.into(), place: String::new(), is_deliberate: false })
}

pub fn reports_error(text: &str) -> bool {
    text.lines().any(is_error_line)
}

fn is_error_line(line: &str) -> bool {
    let line = line.to_lowercase();
    let has_any = |words: &[&str]| words.iter().any(|word| line.contains(word));
    // The zero must be a word of its own, unlike that in `10 errors` or `3:0 error`.
    let counts_none = line.match_indices("0 error").any(|(start, _)| {
        line[..start].chars().next_back().is_none_or(|it| it.is_whitespace() || "([".contains(it))
    });
    let is_denial = counts_none
        || line.trim_start().starts_with("no ")
        || has_any(&["no error", "errors: 0", "without error"]);
    has_any(&["error", "exception", "unsuccessful", "failed", "invalid"]) && !is_denial
}

/// The line that says why a program was refused, without the program's own names and numbers.
pub fn gist(stderr: &str, stdout: &str) -> Option<String> {
    // A traceback quotes source lines, which are indented, before it comes to the message.
    let after_frames = stderr.rsplit("  File \"").next().filter(|it| it.len() < stderr.len());
    let raised = after_frames.and_then(|it| it.lines().skip(1).find(|line| !line.starts_with(' ')));
    let line = raised
        .or_else(|| stderr.lines().chain(stdout.lines()).find(|line| is_error_line(line)))
        .or_else(|| stderr.lines().find(|line| !line.trim().is_empty()))?;
    Some(without_particulars(line))
}

/// Drops numbers, paths and quoted names. Quoted punctuation stays, as it tells syntax errors apart.
pub fn without_particulars(line: &str) -> String {
    let is_particular = |word: &&str| {
        let is_quoted = word.starts_with(['\'', '"', '`']) || word.ends_with(['\'', '"', '`']);
        word.contains(|it: char| it.is_ascii_digit())
            || (is_quoted || word.contains('/')) && word.contains(char::is_alphabetic)
    };
    let words = line.split_whitespace().filter(|word| !is_particular(word));
    shorten(&words.take(MAX_GIST_WORDS).collect::<Vec<_>>().join(" "))
}

/// The start and the end of a long message.
pub fn excerpt(text: &str) -> String {
    let lines: Vec<_> = text.trim().lines().collect();
    let join = |lines: &[&str]| lines.iter().map(|it| shorten(it)).collect::<Vec<_>>().join("\n");
    if lines.len() <= MAX_LINES {
        return join(&lines);
    }
    let (start, end) = (&lines[..MAX_LINES / 2], &lines[lines.len() - MAX_LINES / 2..]);
    format!("{}\n({} more lines)\n{}", join(start), lines.len() - MAX_LINES, join(end))
}

fn shorten(line: &str) -> String {
    match line.char_indices().nth(MAX_LINE_CHARS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    }
}
