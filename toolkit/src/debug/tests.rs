use std::time::Duration;

use esorun_common::{Source, View};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::lookahead::Lookahead;
use super::session::Session;
use super::timeline::{INTERVAL, MAX_SNAPSHOTS, Timeline};
use crate::limits::Limits;
use crate::options::Options;
use crate::program::Program;
use crate::run::state::State;

/// Each reads input or draws random numbers, where its language can, and runs long.
const PROGRAMS: [(&str, &str); 4] = [
    ("a.merry", "{stdlib}\n##########\n#        #\n#v=======#\n#>1>i+3*v#\n#  ^pn: <#\n##########"),
    ("a.mw", "*p : f rnd 9 mod alloc dup =p . p free rnd 2 mod @g f ; : g rnd ; f"),
    ("a.merth", "#!esorun --extend tev\nnAyÿtiviyÿyÿkyÿyÿe"),
    ("a.mrth", "[][^$.\\+$-%%f][f]:f"),
];

fn start((name, text): (&str, &str)) -> Session {
    let program = Program::new(Source::new(name, text), &Options::default()).unwrap();
    let mut timeline = Timeline::start(program.with_seed(7), &Limits::default()).unwrap();
    timeline.give("input é ".repeat(40).as_bytes(), true);
    let mut session = Session::new(timeline);
    session.libraries = true;
    session
}

fn forward(session: &mut Session, steps: u64) {
    let end = session.now().time() + steps;
    while session.now().time() < end {
        assert_eq!(session.now().state, State::Running);
        session.timeline.advance(end - session.now().time());
    }
}

fn back(session: &mut Session, to_breakpoint: bool) {
    session.go_back(to_breakpoint);
    while session.goal.is_some() {
        session.work_toward_goal(&|| Duration::ZERO);
    }
}

fn seen(session: &Session) -> (u64, Option<String>, Vec<View>, Vec<View>, Vec<u8>) {
    let machine = session.machine();
    let place = machine.position().map(|span| machine.sources().place(span).to_string());
    let output = session.now().output.clone();
    (machine.steps(), place, machine.stacks(500), machine.variables(50, 50), output)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn n_forward_and_k_back_is_n_less_k_forward(
        n in prop_oneof![20..400_u64, INTERVAL..INTERVAL + 10, 20..3 * INTERVAL],
        k in 0..20_u64,
    ) {
        for program in PROGRAMS {
            let mut wound = start(program);
            let mut direct = start(program);
            forward(&mut wound, n);
            (0..k).for_each(|_| back(&mut wound, false));
            forward(&mut direct, n - k);
            prop_assert_eq!(seen(&wound), seen(&direct));
            forward(&mut wound, 100);
            forward(&mut direct, 100);
            prop_assert_eq!(seen(&wound), seen(&direct));
        }
    }
}

#[test]
fn ten_million_steps_in_a_snapshot_is_near_and_the_start_can_be_found() {
    let mut session = start(("a.mw", "7 : f 1 + f ; f"));
    forward(&mut session, 10_000_000);
    let snapshots = &session.timeline.snapshots;
    assert!(snapshots.len() <= MAX_SNAPSHOTS);
    assert!(10_000_000 - snapshots.last().unwrap().time() <= INTERVAL);

    let (base, source) = session.machine().sources().iter().last().unwrap();
    assert!(session.toggle_breakpoint(base + source.text().len() - 1));
    back(&mut session, true);
    assert_eq!((session.machine().steps(), session.at_breakpoint), (2, true));
}

#[test]
fn a_breakpoint_goes_to_a_step_or_is_refused() {
    // The breakpoint is asked for at `‹`, and belongs at `›`.
    let cases = [
        ("a.mw", ": ‹f ›1 . ; f"),
        ("a.mw", ": f\n‹  ›dup ; f"),
        ("a.mw", ": f ›d‹up ; f"),
        ("a.mw", ": f 1 ‹; f"),
        ("a.mw", ": ‹f ; f"),
        ("a.mw", "rem ‹a ; : f rem b ; 1 ;"),
        ("a.mw", ": f rem ‹b ; 1 ;"),
        ("a.mw", "#!‹esorun\n1"),
        ("a.merry", "###\n#‹F#\n#v#\n#›@#\n###\n###\n# #\n#v#\n#F#\n#@#\n###"),
        ("a.merry", "‹note\n###\n# #\n#v#\n#@#\n###"),
        ("a.merry", "###\n# #\n#v#\n‹#@#\n###"),
        ("a.merth", "m‹ ›e"),
        ("a.merth", "m ‹k e"),
        ("a.merth", "#!esorun --imdb\n#extend kerm\nm ‹›k e"),
        ("a.merth", "#!esorun --imdb\n#create x\nq run ‹›m\nw print m\n#end\n#extend x\nq"),
        ("a.merth", "#!esorun --imdb\n#create x\nq run ‹m\nw print m\n#end\nq"),
        ("a.merth", "n‹›mk"),
        ("a.merth", "#!esorun --extend nikky\nn‹mk"),
        ("a.merth", "#!esorun --extend nikky\ny‹mk"),
        ("a.merth", "#!esorun --extend nikky\nym‹›?"),
        ("a.merth", "h‹mhe"),
        ("a.merth", "hm‹he"),
        ("a.merth", "#!esorun --imdb\n‹k\n#extend kerm"),
        ("a.merth", "#!esorun --imdb\n#exit\n‹m"),
        ("a.merth", "#!esorun --imdb\n#exit\n‹#nikky"),
        ("a.mw", "1 . bye ‹2 ."),
        ("a.mw", ": f ‹1 : g 2 ;"),
        ("a.mw", ": f 1 ; : ‹f 2 ;"),
        ("a.mw", "0 rnd @rem rem ‹›a ;"),
        ("a.merry", "####\n#  #\n#v=#\n#@‹1#\n####"),
        ("a.mrth", "[[‹›1]%]-%!"),
        ("a.mrth", "1 2[‹10]@"),
        ("a.mrth", "[1][‹f]:"),
        ("a.mrth", "[a]‹› %"),
        ("a.merth", "#!esorun --imdb\n#create x\nq run m\nw print ‹m\n#end"),
        ("a.mrth", "[1‹›+]!"),
        ("a.mrth", "[1+‹]!"),
        ("a.mrth", "[a ‹note]%"),
    ];
    for (name, marked) in cases {
        let without = |mark| marked.replace(mark, "");
        let mut session = start((name, &marked.replace(['‹', '›'], "")));
        let sources = session.machine().sources();
        let (base, _) = sources.iter().find(|(_, source)| !source.is_bundled()).unwrap();
        let is_accepted = session.toggle_breakpoint(base + without('›').find('‹').unwrap());
        let expected = without('‹').find('›').map(|offset| base + offset);
        assert_eq!(
            (is_accepted, session.breakpoints.first().copied()),
            (expected.is_some(), expected),
            "{marked}"
        );
    }
}

#[test]
fn any_time_can_be_gone_to_from_any_other() {
    for program in [PROGRAMS[0], PROGRAMS[1], PROGRAMS[3]] {
        let mut session = start(program);
        session.breakpoints.extend(0..200);
        for time in [2 * INTERVAL + 5, 7, 8, INTERVAL, 0] {
            session.go_to_time(time);
            session.work_toward_goal(&|| Duration::ZERO);
            let mut direct = start(program);
            forward(&mut direct, time);
            assert_eq!((session.goal, seen(&session)), (None, seen(&direct)));
        }
    }
}

#[test]
fn a_time_in_a_hidden_library_leads_on_to_a_step_that_is_shown() {
    let mut session = start(("a.mw", "#!esorun --prelude\n1 2 max 3 min ."));
    session.libraries = false;
    let mut place_at = |time| {
        session.go_to_time(time);
        session.work_toward_goal(&|| Duration::ZERO);
        let machine = session.machine();
        (machine.sources().text(machine.position().unwrap()).to_owned(), session.now().time())
    };
    let (text, after_call) = place_at(3);
    assert_eq!(text, "3");
    assert_eq!(place_at(after_call - 1), ("max".into(), 2));
}

#[test]
fn a_lookahead_finds_the_end_as_far_as_the_input_allows() {
    let program = Program::new(Source::new("a.mrth", "12^0/"), &Options::default()).unwrap();
    let mut timeline = Timeline::start(program, &Limits::default()).unwrap();
    let mut lookahead = Lookahead::new(&timeline);
    let mut explore = |timeline: &Timeline| {
        assert!(!lookahead.explore(timeline, &|| Duration::ZERO));
        (lookahead.extent(timeline), lookahead.has_seen_end(timeline))
    };
    assert_eq!(explore(&timeline), (2, false));
    timeline.give(b"x", false);
    assert_eq!(explore(&timeline), (5, true));
    assert_eq!(timeline.now.time(), 0);
}

#[test]
fn the_whole_output_is_that_of_the_present_however_long() {
    let source = Source::new("a.mw", "*n : f n 1 + =n n . ; 40000 $f");
    let program = Program::new(source, &Options::default()).unwrap();
    let mut timeline = Timeline::start_keeping_output(program, &Limits::default()).unwrap();
    let lines = |count: usize| (1..=count).map(|n| format!("{n}\n")).collect::<String>();
    while !timeline.now.has_ended() {
        timeline.advance(u64::MAX);
    }
    let end = timeline.now.time();
    assert_eq!(timeline.whole_output().unwrap(), lines(40000).as_bytes());

    timeline.seek(end / 2);
    let half = String::from_utf8(timeline.whole_output().unwrap()).unwrap();
    assert!((19_990..20_010).contains(&half.lines().count()));
    assert_eq!(half, lines(half.lines().count()));
    timeline.seek(end);
    assert_eq!(timeline.whole_output().unwrap(), lines(40000).as_bytes());
}
