//! Programs that are generated for a text: they write it, draw no finding, and are short.

use esorun_toolkit::internal::generate::{MAX_TEXT, generate, languages_with_generator};
use esorun_toolkit::internal::text::is_hidden;
use esorun_toolkit::{Language, Limits, Options, Program, Source};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::properties::for_all;

/// What source cannot hold as it is, or might take for more than text.
#[rustfmt::skip]
const AWKWARD: [&[u8]; 36] = [
    b"[", b"]", b"[a]", b"\"", b"\r", b"\r\n", b"\n", b"\0", b"\t", b" ", b"\x1A", b"\x1B[2J", b"\x7F",
    b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xC3", b"\xED\xB2\x80", b"\xC2\x85", b"\xE2\x80\xA8", b"\xE3\x80\x80",
    b"\n#end\n", b"\n#exit", b"#!/usr/bin/env esorun\n", b"#", b"\n###\n", b"\n{stdlib}\n", b" rem ; ",
    b"merth", b"ASHBAD IZ SMRT", b"T", b"Z", b"0", b"120", b"-7\n", "é".as_bytes(), "😀".as_bytes(),
];

fn program_for(language: &str, text: &[u8]) -> String {
    let language = Language::named(language).unwrap();
    generate(language, text).unwrap().text().into()
}

fn is_unseen(character: char) -> bool {
    is_hidden(character) && !matches!(character, '\t' | '\n')
}

/// The program goes through the bytes of a file, as a saved one does.
fn is_written_in_every_language(text: &[u8], seed: u64) {
    for language in languages_with_generator() {
        let generated = generate(language, text).unwrap();
        let code = generated.text();
        let source = Source::decode(generated.name(), code.into()).unwrap();
        let program = Program::new(source, &Options::default()).unwrap();
        assert_eq!(program.clone().check(&Limits::default()), [], "{code}");

        if language.name() == "maentwrog" {
            let mut options = Options::default();
            options.dialect.classic = true;
            let classic = Program::new(program.source().clone(), &options).unwrap();
            assert!(classic.run(b"", &Limits::default()).output == text, "{code}");
        }

        let capture = program.with_seed(seed).run(b"input", &Limits::default());
        assert_eq!((capture.error, capture.warnings), (None, vec![]), "{code}");
        assert!(capture.notices.is_empty() && !capture.read_input, "{code}");
        assert!(capture.output == text, "{}\n{code}", capture.output.escape_ascii());

        let needs_controls = language.name() == "merthese"
            && !str::from_utf8(text).is_ok_and(|text| !text.contains(is_unseen));
        let is_allowed = |character| needs_controls && matches!(character, '\x01'..='\x04');
        assert!(code.chars().filter(|&character| is_unseen(character)).all(is_allowed), "{code:?}");
    }
}

fn piece() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        prop::sample::select(&AWKWARD[..]).prop_map(Vec::from),
        vec(any::<u8>(), 1..4),
        "[ -~]{1,12}".prop_map(String::into_bytes),
        any::<char>().prop_map(|character| character.to_string().into_bytes()),
    ]
}

/// A few pieces, some of them repeated, in any order and any number.
fn text_that_repeats() -> impl Strategy<Value = Vec<u8>> {
    let count = prop_oneof![4 => Just(1), 2 => 2..12_usize, 1 => 12..300_usize];
    let picks = vec((any::<prop::sample::Index>(), count), 1..25);
    (vec(piece(), 1..7), picks, 1..4_usize).prop_map(|(pieces, picks, times)| {
        let picked = picks.iter().flat_map(|(index, count)| index.get(&pieces).repeat(*count));
        picked.collect::<Vec<_>>().repeat(times)
    })
}

#[test]
fn arbitrary_bytes_come_back() {
    for_all(100, (vec(any::<u8>(), 0..200), any::<u64>()), |(text, seed)| {
        is_written_in_every_language(&text, seed);
    });
}

#[test]
fn short_awkward_texts_come_back() {
    for_all(200, (vec(piece(), 0..6), any::<u64>()), |(pieces, seed)| {
        is_written_in_every_language(&pieces.concat(), seed);
    });
}

#[test]
fn texts_that_repeat_come_back() {
    for_all(150, (text_that_repeats(), any::<u64>()), |(text, seed)| {
        is_written_in_every_language(&text, seed);
    });
}

#[test]
fn every_byte_and_every_awkward_piece_comes_back_alone() {
    (0..=255).for_each(|byte| is_written_in_every_language(&[byte], byte.into()));
    AWKWARD.iter().for_each(|piece| is_written_in_every_language(piece, 1));
    is_written_in_every_language(b"", 1);
}

#[test]
fn numbers_come_back() {
    for number in (0..200).step_by(3).chain([1000, 65_536, 1 << 31, 3_000_000_000, i64::MAX]) {
        is_written_in_every_language(format!("{number} 0{number}").as_bytes(), 1);
        is_written_in_every_language(format!("{number}\n-{number}\n").as_bytes(), 1);
    }
}

#[test]
fn a_row_of_number_signs_does_not_close_a_codebox() {
    for length in 1..40 {
        is_written_in_every_language(&b"#".repeat(length), 1);
        is_written_in_every_language(&[b"a", &b"#".repeat(length)[..], b"b"].concat(), 1);
    }
}

#[test]
fn counts_that_are_no_character_come_back() {
    for count in [34, 35, 91, 127, 128, 160, 173, 174, 1201, 55_297, 120_011] {
        is_written_in_every_language(&b"\0x".repeat(count), 1);
    }
}

#[test]
fn definitions_may_outnumber_the_shortest_names() {
    let word = |number: u64| format!("{0:x}{0} ", number.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let words = (1..=5).flat_map(|stride| (0..211).map(move |n| word(1 + n * stride % 211)));
    let text: String = words.collect();
    is_written_in_every_language(text.as_bytes(), 1);
    for language in languages_with_generator() {
        assert!(program_for(language.name(), text.as_bytes()).len() < text.len(), "{language:?}");
    }
}

#[test]
fn a_long_maentwrog_definition_is_split() {
    let digits =
        (1..150_u64).map(|number| format!("{:x}", number.wrapping_mul(0x9E37_79B9_7F4A_7C15)));
    let text = digits.collect::<String>().repeat(5);
    is_written_in_every_language(text.as_bytes(), 1);
    let program = program_for("maentwrog", text.as_bytes());
    let (definitions, _main) = program.rsplit_once(';').unwrap();
    assert!(program.len() < text.len() && definitions.split(';').all(|it| it.len() < 1024));
}

#[test]
fn the_same_text_gives_the_same_program() {
    for_all(30, text_that_repeats(), |text| {
        for language in languages_with_generator().map(Language::name) {
            assert_eq!(program_for(language, &text), program_for(language, &text));
        }
    });
}

#[test]
fn a_greeting_and_a_chant_are_short() {
    assert!(program_for("mirth", b"Hello, world!").len() <= 17);
    assert!(program_for("maentwrog", b"Hello, world!").len() <= 56);
    let chant = b"la ".repeat(3000);
    is_written_in_every_language(&chant, 1);
    for language in languages_with_generator() {
        assert!(program_for(language.name(), &chant).len() < 200, "{language:?}");
    }
}

#[test]
fn the_candidate_that_suits_the_text_wins() {
    const TEV: &str = "#!/usr/bin/env -S esorun --extend tev";
    for (language, text, program) in [
        ("mirth", "a", "a,".into()),
        ("mirth", "]", "Z3+,".into()),
        ("mirth", &"ab ".repeat(8), "[ab ]$*$*$*,".into()),
        ("maentwrog", "1000\n-5\n", "-5 1000 . .".into()),
        ("maentwrog", &"a".repeat(50), "97 49 $dup 50 $..".into()),
        ("merriment", "a", "###\n# #\n#v#\n#\"#\n#a#\n#\"#\n#o#\n#@#\n###".into()),
        ("merthese", "merth merth", "mrm".into()),
        ("merthese", " Ann", format!("{TEV} --retract merth\nn vn.vrnavv")),
        ("merthese", &"!".repeat(100), format!("{TEV}\nn!ydv")),
        ("merthese", "120", format!("{TEV} --retract merth\nnxm")),
    ] {
        assert_eq!(program_for(language, text.as_bytes()), program + "\n", "{text:?}");
    }
}

#[test]
fn a_text_past_the_limit_is_refused() {
    let mirth = Language::named("mirth").unwrap();
    assert!(generate(mirth, &vec![b'a'; MAX_TEXT]).is_ok());
    let refusal = generate(mirth, &vec![b'a'; MAX_TEXT + 1]).unwrap_err();
    assert_eq!(refusal.hint.unwrap(), "it may have up to 1.0 MiB, which is 1048576 bytes");
}
