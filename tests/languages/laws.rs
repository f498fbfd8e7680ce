//! What holds for every program. Property tests and the fuzzer both call these.

use esorun_common::engine::{Change, Definition};
use esorun_common::{Jit, Outcome, Settings, Source};

use crate::harness::{Language, Plan, stepper_alone};
use crate::random_programs::Dice;
use crate::themes::Theme;

const INPUT: &[u8] = b"12 words, \xC3\xA9\xE2\x82\xAC\xF0\x9F\x98\x80 and a stray \xFF\xE2\x82 byte\nthen a second line that is long enough\xC3";

/// Any bytes load or are refused with a position, can be described, and keep their limits if they load.
pub fn loaders_take_any_bytes(language: Language, bytes: &[u8]) {
    let source = match Source::decode("any", bytes.into()) {
        Ok(source) => source,
        Err(error) => return assert!(error.place.is_some()),
    };
    assert!(language.check(source.clone()).iter().all(|finding| finding.place.is_some()));
    let mut end = source.start();
    let description = language.describe(&source);
    for token in description.tokens {
        assert!(token.symbol.is_none_or(|symbol| symbol < description.symbols.len()));
        let text = source.text().get(token.range.clone());
        assert!(end <= token.range.start && text.is_some_and(|text| !text.is_empty()));
        end = token.range.end;
    }
    for Definition { name, whole, .. } in description.definitions {
        assert!(whole.start <= name.start && name.end <= whole.end);
        assert!(source.text().get(name).is_some() && source.text().get(whole).is_some());
    }
    if language == Language::Merriment
        && let Ok(mended) = esorun_merriment::mend("any", source.text())
    {
        assert_eq!(esorun_merriment::mend("any", &mended), Ok(mended));
    }
    if language == Language::Merriment {
        edits_fit_the_text(&source);
    }
    let mut settings = Settings::default();
    (settings.max_memory, settings.max_int_bits) = (1 << 16, 2000);
    match language.load(source, &settings) {
        Ok(mut machine) => {
            let record =
                Plan { input: INPUT, max_steps: 3000, max_output: 5000, ..Plan::default() }
                    .run(&mut machine);
            assert!(record.output.len() <= 5000 && machine.peak_memory() <= settings.max_memory);
            assert!(!matches!(record.outcome, Outcome::Failed(fault) if fault.place.is_none()));
            assert_eq!(machine.operation().is_some(), machine.position().is_some());
        }
        Err(error) => assert!(error.place.is_some()),
    }
}

/// Each gesture, at each of some places, gives changes that can be made and a cursor in the result.
fn edits_fit_the_text(source: &Source) {
    use esorun_merriment::editing::{Caret, Gesture::*, edit};
    let pasted = Paste("é\n\n##");
    let gestures =
        [Type("<^é"), Erase, Clear, NewRow, Align, NewBox, pasted, Replace("x"), Look, End];
    let places = source.text().char_indices().step_by(1 + source.text().len() / 40);
    for ((offset, _), gesture) in places.zip(gestures.into_iter().cycle()) {
        let anchor = source.text().floor_char_boundary(offset + offset % 3 * 7);
        let caret = Caret { anchor, ..Caret::at(offset) };
        let Some(edit) = edit(source, caret, gesture) else { continue };
        let mut text = source.text().to_owned();
        Change::apply_all(&edit.changes, &mut text);
        assert!(text.is_char_boundary(edit.caret.offset));
    }
}

/// A generated program gives the same record in one piece on the stepper alone as it does with the
/// inner loop and `jit`, cut into budgets and copied midway. Returns its steps, and how many of them
/// were native. Without a `theme`, the bytes choose one.
pub fn runs_agree(language: Language, theme: Option<Theme>, jit: Jit, bytes: &[u8]) -> (u64, u64) {
    let mut dice = Dice(bytes);
    let mut settings = stepper_alone();
    settings.seed = dice.below(256) as u64;
    settings.max_memory = [1 << 20, 1 << 20, 20_000, 3000][dice.below(4)] + dice.below(256);
    settings.max_int_bits = [1200, 1200, 1200, 300, 257, 129, 64, 63][dice.below(8)];
    // Blocks come into use by themselves only after a while.
    let scale = if jit == Jit::WhenHot { 60 } else { 1 };
    let max_steps = scale * (1 + dice.below(256) as u64) * [997, 397, 101, 7][dice.below(4)];
    let max_output = [1 << 20, 1 << 20, dice.below(256) as u64][dice.below(3)];
    let budgets =
        [(); 3].map(|()| 1 + scale * dice.below(256) as u64 * [1000, 40, 40, 1][dice.below(4)]);
    let fork_after = Some(dice.below(32));
    let theme = theme.unwrap_or_else(|| dice.theme());
    let text = dice.themed(language, theme);

    let whole = Plan { input: INPUT, max_steps, max_output, ..Plan::default() };
    let cut = Plan { budgets: &budgets, fork_after, ..whole.clone() };
    let mut with_shortcuts = settings.clone();
    (with_shortcuts.jit, with_shortcuts.uses_inner_loop) = (jit, true);
    let runs = [(whole, settings), (cut, with_shortcuts)];
    let [(expected, _), (actual, native)] = runs.map(|(plan, settings)| {
        let mut machine = language.load(Source::new("generated", &text), &settings).unwrap();
        let record = plan.run(&mut machine);
        assert!(
            machine.peak_memory() <= settings.max_memory
                && record.output.len() as u64 <= max_output
        );
        // The dump must cope with whatever blocks a program has led to.
        assert!(machine.dump_jit().ends_with('\n'));
        (record, machine.native_steps())
    });
    assert_eq!(actual, expected, "in this program:\n{text}");
    (actual.steps, native)
}
