//! `esorun-toolkit`.

use std::cell::Cell;
use std::fmt::Debug;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use esorun_toolkit::{
    Call, Caller, Capture, Diagnostic, Dialect, Event, Imports, Io, Language, Limit, Limits,
    Machine, Operation, Operator, Options, Outcome, Place, Program, Severity, Source, Sources,
    Span, View, run,
};

use crate::languages::{Seven, USES_SEVEN};
use crate::promises::implement;

implement!(Capture, Limits => [Clone + Debug + Default + Send + Sync]);
implement!(Dialect, Options => [Clone + Debug + Default]);
implement!(Language => [Debug + Eq + Send + Sync]);
implement!(Program => [Clone + Debug]);

// These are the language crates' own types, so the two can be used together.
implement!(Call => [Into<esorun_common::Call>]);
implement!(Caller => [Into<esorun_common::Caller>]);
implement!(Event<'static> => [Into<esorun_common::Event<'static>>]);
implement!(Operation => [Into<esorun_common::Operation>]);
implement!(Place => [Into<esorun_common::Place>]);
implement!(Sources => [Into<esorun_common::Sources>]);
implement!(Span => [Into<esorun_common::Span>]);
implement!(View => [Into<esorun_common::View>]);

fn program(name: &str, code: &str, options: &Options) -> Program {
    let program: Result<Program, Box<Diagnostic>> = Program::new(Source::new(name, code), options);
    program.unwrap()
}

fn output(program: Program) -> String {
    let capture = program.run(b"", &Limits::default());
    assert_eq!(capture.error, None);
    String::from_utf8(capture.output).unwrap()
}

fn reached(capture: &Capture) -> Option<Limit> {
    let Severity::Limit(limit) = capture.error.as_ref()?.severity else { return None };
    assert!(capture.hit_limit());
    Some(limit)
}

#[test]
fn a_language_is_found_by_name_or_extension() {
    let all: &'static [Language] = Language::all();
    let names: Vec<&'static str> = all.iter().map(Language::name).collect();
    assert_eq!(names[..4], ["merriment", "maentwrog", "merthese", "mirth"]);

    let mirth: &'static Language = Language::named("MIRTH").unwrap();
    assert_eq!(Language::of(Path::new("a.MRTH")), Some(mirth));
    assert_eq!((mirth.title(), mirth.extensions()), ("Mirth", &["mrth", "mirth"][..]));
    let operators: Vec<Operator> = mirth.operators();
    assert_eq!(operators, esorun_mirth::operators());
    assert_eq!(Language::of(Path::new("a.txt")), None);
}

#[test]
fn a_run_by_name_gives_output_and_diagnostics() {
    let Capture { output, error, warnings, steps, time, peak_memory, .. } =
        run("maentwrog", "7 . dupe 1 0 /", b"", &Limits::default());
    let output: Vec<u8> = output;
    let error: Option<Box<Diagnostic>> = error;
    let warnings: Vec<Diagnostic> = warnings;
    assert_eq!(output, b"7\n");
    assert_eq!(error.unwrap().to_string(), "<program>:1:14: division by zero");
    assert_eq!(warnings[0].hint.as_deref(), Some("did you mean `dup`?"));
    assert_eq!((steps, time, peak_memory), (5_u64, Duration::ZERO, 16_usize));
}

#[test]
fn a_program_reads_all_of_the_input_and_then_its_end() {
    assert_eq!(run("mirth", "^,^,^.", b"\xFFa", &Limits::default()).output, b"\xFFa-1");
}

#[test]
fn the_first_thousand_notices_are_kept() {
    let code = format!("#!esorun --imdb\n{}", "#nikky\n".repeat(1001));
    let notices: Vec<String> = run("merthese", &code, b"", &Limits::default()).notices;
    assert!(notices.len() == 1000 && notices[0].starts_with("nikky: "));
}

#[test]
fn what_cannot_start_says_why() {
    let error = |language, code| run(language, code, b"", &Limits::default()).error.unwrap();
    assert_eq!(error("mirht", "").hint.as_deref(), Some("did you mean `mirth`?"));
    assert_eq!(error("mirth", "1[").to_string(), "<program>:1:2: this `[` is never closed");
    assert_eq!(error("mirth", "#!esorun --seed x").place.unwrap().line, 1);
    let nameless = Program::new(Source::new("a", ""), &Options::default()).unwrap_err();
    assert_eq!(nameless.to_string(), "cannot tell the language of a");
}

#[test]
fn each_limit_stops_a_run() {
    let limited = |language, code, set: fn(&mut Limits)| {
        let mut limits = Limits::default();
        limits.no_jit = true;
        set(&mut limits);
        run(language, code, b"", &limits)
    };
    let endless = "[aa,f][f]:f";
    let capture = limited("mirth", endless, |limits| limits.max_steps = Some(20_u64));
    assert_eq!((reached(&capture), capture.steps), (Some(Limit::Steps), 20));
    let capture = limited("mirth", endless, |limits| limits.max_output = Some(3_u64));
    assert_eq!((reached(&capture), &capture.output[..]), (Some(Limit::Output), &b"aaa"[..]));
    let capture = limited("mirth", endless, |limits| limits.max_memory = Some(1000_u64));
    assert_eq!(reached(&capture), Some(Limit::Memory));
    let capture = limited("mirth", endless, |limits| limits.max_source = Some(5_u64));
    assert_eq!(reached(&capture), Some(Limit::Source));
    let code = "###\n# #\n#v#\n#9#\n#9#\n#*#\n#@#\n###";
    let capture = limited("merriment", code, |limits| limits.max_int_bits = Some(5_u64));
    assert_eq!(reached(&capture), Some(Limit::IntBits));
    let capture = limited("maentwrog", "dupe", |limits| limits.strict = true);
    assert!(capture.error.is_some() && !capture.hit_limit());
}

#[test]
fn time_is_kept_by_the_hosts_clock_or_refused() {
    let mut limits = Limits::default();
    limits.timeout = Some(Duration::from_secs(2));
    let endless = program("a.mw", ": f f ; f", &Options::default());
    let refusal = endless.clone().run(b"", &limits).error.unwrap();
    assert_eq!(refusal.message, "a time limit needs a clock");

    // Each look at this clock takes a second.
    let seconds = Cell::new(1000);
    let clock = || Duration::from_secs(seconds.replace(seconds.get() + 1));
    let capture = endless.run_with_clock(b"", &limits, clock);
    assert_eq!((reached(&capture), capture.time.as_secs()), (Some(Limit::Time), 3));
}

#[test]
fn options_win_over_the_first_line_which_wins_over_the_name() {
    let code = "#!esorun --lang maentwrog --seed 7\nrnd .";
    let own = program("a.mrth", code, &Options::default());
    assert_eq!((own.language().name(), own.seed()), ("maentwrog", Some(7_u64)));
    assert_eq!(own.source().text(), code);
    assert_eq!(output(own), "118885632\n");

    let mut options = Options::default();
    options.language = Language::named("merthese").ok();
    options.seed = Some(1_u64);
    let given = program("a.mrth", code, &options);
    assert_eq!((given.language().name(), given.seed()), ("merthese", Some(1)));
}

#[test]
fn the_seed_is_zero_unless_one_is_given() {
    let unseeded = program("a.merth", "ttt", &Options::default());
    assert_eq!(unseeded.seed(), None);
    assert_eq!(output(unseeded.clone()), "jjamvhbibccbkqc");
    assert_eq!(output(unseeded.with_seed(u64::MAX)), "xxhrwmqwiybgitejb");
}

#[test]
fn the_dialect_reaches_each_language() {
    let mut options = Options::default();
    let dialect: &mut Dialect = &mut options.dialect;
    dialect.imports = Some(Rc::new(Seven) as Rc<dyn Imports>);
    dialect.snippet = true;
    dialect.classic = true;
    dialect.prelude = true;
    dialect.extend = vec![String::from("kerm")];
    dialect.retract = vec![String::from("merth")];
    dialect.imdb = true;
    let cases = [
        ("a.merry", USES_SEVEN, "7"),
        ("a.merry", "5fnp", "120"),
        ("a.mw", "4294967299 1 max .", "3\n"),
        ("a.merth", "eem\n#exit\nm", "2"),
        ("a.mrth", "3[a,]T", "aaa"),
    ];
    for (name, code, expected) in cases {
        assert_eq!(output(program(name, code, &options)), expected, "{code}");
    }
}

#[test]
fn findings_come_in_order_of_position() {
    let faulty = program("a.mw", "dupe : f ; : f ;", &Options::default());
    let findings: Vec<Diagnostic> = faulty.check(&Limits::default());
    let columns = findings.into_iter().map(|finding| finding.place.unwrap().column);
    assert_eq!(columns.collect::<Vec<_>>(), [1, 14]);
}

#[test]
fn a_loaded_program_is_a_machine() {
    let loaded: Result<Box<dyn Machine>, Box<Diagnostic>> =
        program("a.mrth", "12+", &Options::default()).load(&Limits::default());
    let mut machine = loaded.unwrap();
    assert_eq!(machine.run(&mut Io::default(), 2), Outcome::Paused);
    assert_eq!(machine.stacks(80)[0].text, "1 2");
}
