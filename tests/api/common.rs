//! `esorun-common`.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::path::{Path, PathBuf};

use esorun_common::{
    Call, Caller, Diagnostic, Encoding, Event, Io, Jit, Limit, Machine, Operation, Operator,
    Outcome, Place, Settings, Severity, Source, Sources, Span, View,
};

use crate::promises::implement;

implement!(Call, Caller, Diagnostic, Operation, Outcome, Place, View => [Clone + Debug + Eq + Send + Sync]);
implement!(Encoding, Jit, Limit, Operator, Severity, Span => [Copy + Debug + Eq + Send + Sync]);
implement!(Io, Settings => [Clone + Debug + Default + Send + Sync]);
implement!(Diagnostic, Box<Diagnostic> => [Error]);
implement!(Limit, Place => [Display]);
implement!(Event<'static> => [Copy + Debug + Send + Sync]);
implement!(Source => [Clone + Debug + Send]);
implement!(Sources => [Clone + Debug + Default]);
implement!(Span => [Default + Hash]);

fn maentwrog(code: &str) -> Box<dyn Machine> {
    esorun_maentwrog::load(Source::new("a.mw", code), &Default::default(), &Settings::default())
        .unwrap()
}

#[test]
fn a_source_is_made_from_text_or_bytes() {
    let decoded: Result<Source, Box<Diagnostic>> =
        Source::decode(String::from("a"), b"#!esorun\r\n1".to_vec());
    let source: Source = decoded.unwrap().with_path(PathBuf::from("lib/a"));
    let texts: [&str; 2] = [source.name(), source.text()];
    assert_eq!(texts, ["a", "#!esorun\n1"]);
    assert_eq!(source.path(), Some(Path::new("lib/a")));
    assert_eq!((source.shebang(), source.start()), (Some("#!esorun"), 9_usize));
    assert!(!Source::new("b", String::new()).with_path("b").is_bundled());
}

#[test]
fn each_encoding_reads_what_it_writes() {
    use Encoding::{Utf8, Utf8Marked, Utf16Be, Utf16Le, Windows1252};
    for encoding in [Utf8, Utf8Marked, Utf16Le, Utf16Be, Windows1252] {
        let bytes: Vec<u8> = encoding.encode("é");
        let decoded: Result<(String, Encoding), Box<Diagnostic>> = Encoding::decode(bytes);
        assert_eq!(decoded, Ok(("é".into(), encoding)));
    }
}

#[test]
fn settings_keep_their_defaults() {
    let Settings { seed, strict, jit, max_source, max_memory, max_int_bits, .. } =
        Settings::default();
    assert_eq!((seed, strict, max_int_bits), (0_u64, false, 1_u64 << 23));
    assert_eq!((max_source, max_memory), (64_usize << 20, 1_usize << 30));
    assert_eq!(
        [Jit::Never, Jit::WhenHot, Jit::AtOnce].map(|mode| mode == jit),
        [false, true, false]
    );
}

#[test]
fn a_host_makes_its_own_diagnostics() {
    use Limit::{IntBits, Memory, Output, Steps, Time};
    let names =
        [Steps, Time, Memory, Output, IntBits, Limit::Source].map(|limit| limit.to_string());
    assert_eq!(names, ["step", "time", "memory", "output", "integer size", "source size"]);

    let made: [Box<Diagnostic>; 3] =
        [Diagnostic::warning("w"), Diagnostic::error(String::from("e")), Diagnostic::limit(Time)];
    let severities = [Severity::Warning, Severity::Error, Severity::Limit(Time)];
    assert_eq!(made.map(|diagnostic| diagnostic.severity), severities);

    let place: Place = Diagnostic::error("e").within(&*maentwrog(" 1")).place.unwrap();
    let placed: Box<Diagnostic> = Diagnostic::error("e").hint("h").at(place);
    assert_eq!((placed.to_string(), placed.hint), ("a.mw:1:2: e".into(), Some("h".into())));
}

#[test]
fn a_failure_has_its_place_and_its_callers() {
    let outcome = maentwrog(": f 0 / . ; 1 f").run(&mut Io::default(), 10_000);
    let Outcome::Failed(fault) = outcome else { panic!("{outcome:?}") };
    let Diagnostic { message, place, inside, calls, more_calls, .. } = *fault;
    assert_eq!(
        (message, inside, more_calls),
        (String::from("division by zero"), None::<Place>, 0_usize)
    );

    let Place { file, line, column, before, marked, after, .. } = place.unwrap();
    let texts: [String; 4] = [file, before, marked, after];
    assert_eq!(texts, ["a.mw", ": f 0 ", "/", " . ; 1 f"]);
    assert_eq!((line, column), (1_usize, 7_usize));

    let calls: Vec<Caller> = calls;
    let Caller { name, place, times, .. } = calls[0].clone();
    assert_eq!((name, place.column, times), (String::from("f"), 15, 1_usize));
}

#[test]
fn a_paused_machine_shows_its_state() {
    let mut machine = maentwrog("*v : f 7 dup ; f");
    for _ in 0..4 {
        assert_eq!(machine.run(&mut Io::default(), 1_u64), Outcome::Paused);
    }
    assert_eq!([machine.steps(), machine.native_steps()], [4_u64, 0]);
    assert_eq!([machine.depth(), machine.memory(), machine.peak_memory()], [1_usize, 16, 16]);

    let Operation { text, summary, tail_call, velocity, grid, .. } = machine.operation().unwrap();
    assert_eq!([text, summary], ["dup", "duplicate the top value"].map(String::from));
    assert_eq!((tail_call, velocity, grid), (false, None::<(i64, i64)>, None::<Span>));

    let views: [Vec<View>; 2] = [machine.stacks(80_usize), machine.variables(9_usize, 80_usize)];
    let views = views.concat().into_iter().map(|View { name, text, .. }| [name, text]);
    assert_eq!(views.collect::<Vec<[String; 2]>>(), [["stack", "7"], ["v", "0"]]);
    let vocabulary: Vec<String> = machine.vocabulary();
    assert!(vocabulary.contains(&"f".into()));

    let Call { name, span, .. } = machine.call(0_usize).unwrap();
    assert_eq!((name, machine.sources().place(span).column), (String::from("f"), 16));
}

#[test]
fn a_span_leads_to_its_source() {
    let machine = maentwrog(" dup");
    let sources: &Sources = machine.sources();
    let span: Span = machine.position().unwrap();
    let (base, source): (usize, &Source) = sources.find(span);
    let range: Range<usize> = span.range();
    assert_eq!((range, source.name(), sources.text(span)), (base + 1..base + 4, "a.mw", "dup"));
    let all: Vec<(usize, &Source)> = sources.iter().collect();
    assert_eq!(all.last().unwrap().0, base);
}

#[test]
fn a_copy_takes_more_source_by_itself() {
    let mut machine = maentwrog("1");
    assert_eq!(machine.run(&mut Io::default(), 10_000), Outcome::Finished);
    let mut copy: Box<dyn Machine> = machine.fork();
    let fed: Result<(), Box<Diagnostic>> = copy.feed(Source::new("more", "bye"));
    assert_eq!((fed, copy.run(&mut Io::default(), 10_000)), (Ok(()), Outcome::Finished));
    assert_eq!((machine.has_exited(), copy.has_exited()), (false, true));
}

#[test]
fn the_host_gives_input_and_takes_events() {
    let mut options = esorun_merthese::Options::default();
    options.extend = vec!["nikky".into()];
    options.imdb = true;
    let source = Source::decode("a", b"ia\xFF\n#extend ashbad\na\n#nikky".to_vec()).unwrap();
    let mut machine = esorun_merthese::load(source, &options, &Settings::default()).unwrap();
    let mut io = Io::new(1000_u64);
    assert_eq!(machine.run(&mut io, 10_000), Outcome::NeedsInput);
    io.give(b"xy");
    io.close();
    assert_eq!(machine.run(&mut io, 10_000), Outcome::Finished);
    assert_eq!(io.unread(), b"y");

    let mut events = Vec::new();
    io.drain(|event: Event<'_>| {
        events.push(match event {
            Event::Warning(warning) => Diagnostic::clone(warning).message,
            Event::Output(bytes) => String::from_utf8_lossy(bytes).into(),
            Event::Notice(line) => str::to_owned(line),
            _ => String::new(),
        })
    });
    assert!(events[0].contains("Windows-1252"), "{events:?}");
    assert!(events[1] == "ASHBAD IZ SMRT" && events[2].starts_with("nikky: "), "{events:?}");
}
