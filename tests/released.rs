//! Every released item of the library, used as a program written against the release would use it.
//!
//! A change that makes this file fail to compile breaks somebody's program. Add to it at each
//! release, and change nothing that is in it.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use quern::*;

const TEXT: &str = "class A : Object { int n; }\nint twice(int x) { return x * 2; }\n\
                    void main(void) { print(twice(readInt())); }";

#[test]
fn traits() {
    fn value<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
    fn small<T: Copy + Debug + Eq + Send + Sync + 'static>() {}
    fn key<T: Copy + Debug + Eq + Hash + Send + Sync + 'static>() {}
    fn shared<T: Clone + Debug + Display + Send + Sync + 'static>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}
    fn others<
        A: Copy + Debug,
        C: Default + Debug + Send,
        P: Clone + Debug + Send + Sync,
        R: Debug,
    >() {
    }
    fn ordered<T: Ord>() {}

    let _ = [value::<Symbol>, value::<Reference>, value::<OpenCall>, value::<Signature>];
    let _ = [value::<Completion>, value::<Highlight>, value::<Declaration>, value::<Call>];
    let _ = [value::<Diagnostic>, value::<Label>, value::<Picture>, ordered::<Position>];
    let _ = [small::<Executed>, small::<Engine>, small::<DisplayEvent>, small::<Pace>];
    let _ = [key::<SymbolKind>, key::<Style>, key::<Stage>, key::<Severity>, key::<Position>];
    let _ = [key::<Language>, key::<Dialect>, key::<Extension>];
    let _ = [shared::<Report>, shared::<Failure>, error::<Error>];
    others::<Analysis<'_>, Compiler, Program, Runner<'_>>();
    assert_eq!((Style::default(), Engine::default()), (Style::Plain, Engine::Auto));
    assert_eq!(Executed::default().parse, 0);
}

#[test]
fn languages() -> Result<(), Error> {
    use Extension::*;
    use Language::*;

    let endings = [Vyp, Vc, Parl, IppeCode, VypCode, ParIr, IppeXml].map(Language::target_ending);
    assert_eq!(
        endings.map(Option::unwrap_or_default),
        ["vypcode", "j", "parir", "xml", "", "", ""]
    );
    assert_eq!(Language::detect("a.vyp", ""), Some(Vyp));
    let extensions = [Float, For, IfOnly, InitVar, Minus, Overload, ShortEval, Visibility];
    assert!(extensions.iter().all(|extension| Extension::ALL.contains(extension)));
    assert_eq!(ShortEval.name(), "SHORTEVAL");
    assert_eq!(Dialect::new(Vyp, Extension::ALL.iter().copied()), Dialect::from(Vyp));
    assert_ne!(Dialect::from(VypCode).registers(9_u64), VypCode.into());
    assert_eq!((read_source(&b"a"[..])?, MAX_SOURCE_BYTES), ("a".to_owned(), 64_usize << 20));
    Ok(())
}

#[test]
fn compiling() -> Result<(), Error> {
    let mut compiler = Compiler::new();
    compiler.set_stop_flag(Arc::new(AtomicBool::new(false)));
    compiler.set_file("a", TEXT, Language::Vyp)?;
    let mut appended = String::new();
    compiler.append_target_code("a", "Main", &mut appended)?;
    assert_eq!(compiler.target_code("a")?, appended);
    use Stage::*;
    for stage in [Tokens, Ast, Hir, Layout, Mir, Bytecode] {
        assert_ne!(compiler.show("a", stage)?, String::new());
    }
    let Executed { parse, resolve, layout, infer, lower, emit, .. } = compiler.take_executed();
    assert!([parse, resolve, layout, infer, lower, emit].iter().all(|&count: &usize| count > 0));

    compiler.edit_file("a", 0..0, "void main(void) {}")?;
    let report: Report = compiler.check("a")?;
    assert!(report.has_errors() && report.exit_status() == 14_u8);
    assert_ne!(report.render(Style::Plain), report.render(Style::Ansi));
    let Diagnostic {
        severity,
        code,
        course_code,
        message,
        primary,
        related,
        hint,
        replacement,
        ..
    } = report.diagnostics()[0].clone();
    let _: (&'static str, Option<u8>, String) = (code, course_code, message);
    let _: (Vec<Label>, Option<String>, Option<String>) = (related, hint, replacement);
    let Label { start: Position { offset, line, column, .. }, end, text, .. } = primary;
    let _: (Position, String) = (end, text);
    assert_eq!((&compiler.text("a")?[offset..][..4], line, column), ("main", 3_usize, 6_usize));
    assert_eq!([severity.name(), Severity::Warning.name()], [Severity::Error.name(), "warning"]);
    assert!(matches!(compiler.program("a"), Err(Error::Rejected(Report { .. }))));
    compiler.remove_file("a")
}

#[test]
fn errors() {
    let text = String::new;
    let errors = [
        Error::Stopped,
        Error::NotSource(text()),
        Error::UnknownFile(text()),
        Error::InvalidEdit(0..1_usize),
        Error::CannotRename(text()),
        Error::TooLarge,
        Error::NoJit(text()),
        Error::Io(std::io::ErrorKind::Other.into()),
        Error::Internal(text()),
    ];
    assert_eq!(errors.map(|error| error.exit_status()), [30, 2, 19, 19, 19, 19, 19, 19, 19]);
}

#[test]
fn running() -> Result<(), Error> {
    let mut compiler = Compiler::new();
    let listing = ".main\npush 1\nclear\npush 5\ndelay\npush 7\nprint\npush 9\npush 9\npush 9\nst";
    compiler.set_file("a", listing, Language::ParIr)?;
    let program: Program = compiler.program("a")?;
    let (mut output, mut trace, mut events) = (Vec::new(), Vec::new(), Vec::new());
    let mut runner: Runner<'_> = (program.runner().input(&b""[..]).output(&mut output))
        .flush_lines(true)
        .engine([Engine::Auto, Engine::Vm, Engine::Jit][0])
        .timeout(Duration::from_secs(600))
        .stop_flag(Arc::new(AtomicBool::new(false)))
        .max_memory(1_usize << 24)
        .stack_words(9_u64)
        .debug_output(&mut trace)
        .trace(true)
        .display(2_usize, 1_usize)
        .seed(1_u64)
        .delays(false)
        .viewer(|_: &Picture, event| {
            events.push(event);
            if event == DisplayEvent::Drawn { Pace::Step } else { Pace::Run }
        });
    let Err(Error::Failed(failure)) = runner.run() else { panic!("there is no such frame") };
    let picture: &Picture = runner.picture().unwrap();
    assert_eq!((picture.width(), picture.height(), picture.pixels()), (2, 1, &[1_u32, 1][..]));
    assert_eq!((Picture::MAX_SIDE, runner.instructions().is_some()), (4096_usize, true));
    drop(runner);

    let delay = DisplayEvent::Delay(Duration::from_millis(5));
    assert_eq!(events, [DisplayEvent::Drawn, DisplayEvent::Step(19), delay]);
    assert!(output == b"7\n" && !trace.is_empty());
    assert!(failure.exit_status() == 28 && failure.render(Style::Plain).contains("st"));

    compiler.set_file("b", "void main(void) { print(1 / readInt()); }", Language::Vyp)?;
    let Err(Error::Failed(failure)) = compiler.program("b")?.runner().run() else { panic!() };
    let Call { function, position, .. } = &failure.calls()[0];
    assert_eq!((&**function, *position), ("main", failure.diagnostic().primary.start));
    Ok(())
}

#[test]
fn analysis() -> Result<(), Error> {
    use SymbolKind::*;
    type Text = std::string::String;

    let mut compiler = Compiler::new();
    compiler.set_file("a", TEXT, Language::Vyp)?;
    let (analysis, call) = (compiler.analysis("a")?, TEXT.rfind("twice").unwrap());
    let name: Range<usize> = TEXT.find("twice").map(|start| start..start + 5).unwrap();

    let Symbol { range, kind, definition, description, .. } = analysis.symbol_at(call)?.unwrap();
    assert_eq!((range.start, kind, definition), (call, Function, Some(name.clone())));
    let Reference { range, is_definition, .. } = analysis.references(call)?.remove(0);
    assert!(range == name && is_definition);
    let OpenCall { signatures, best, argument, .. } = analysis.call_at(call + 6)?.unwrap();
    let Signature { text, parameters, .. } = &signatures[best];
    assert_eq!(&text[parameters[argument].clone()], "int x");
    assert!(analysis.completions(call + 2, 9)?.iter().any(|it: &Completion| {
        (&*it.name, it.kind, &it.description) == ("twice", Function, &description)
    }));
    let Highlight { range, kind, is_definition, .. } = analysis.highlights(0..5)?.remove(0);
    assert_eq!((range, kind, is_definition), (0..5, Keyword, false));
    let Declaration { name, kind, description, range, name_range, members, .. } =
        analysis.outline()?.remove(0);
    let _: (Text, Range<usize>) = (description, range);
    assert_eq!((&*name, kind, name_range, members[0].kind), ("A", Class, 6..7, Field));
    let _ = [Method, Parameter, Variable, Type, Number, String, Comment];
    let renamed: Vec<Range<usize>> = analysis.rename(call, "double")?;
    assert_eq!(renamed.len(), 2);
    Ok(())
}
