use std::collections::BTreeMap;

use esorun_common::Settings;

use crate::harness::Language::Merthese;

const TEV: &str = "#extend tev\n#retract merth kerm\n";

#[test]
fn the_accumulator_is_shown_as_the_stack() {
    Merthese.leaves("#extend nikky⏎y!nA ==> 2145");
}

#[test]
fn errors() {
    Merthese.fails(include_str!("tables/merthese/errors.txt"));
}

#[test]
fn the_memory_limit_is_reported_at_the_operator_that_reaches_it() {
    for max_memory in [4000, 4020] {
        let mut settings = Settings::default();
        settings.max_memory = max_memory;
        let code = "#extend nikky\n#create own\nq run y!q\n#end\n#extend own\nq";
        let place = Merthese.attempt(code, &settings).unwrap_err().place.unwrap();
        assert_eq!((place.line, &*place.marked), (3, if max_memory == 4000 { "q" } else { "y" }));
    }
}

fn output(code: &str, seed: u64) -> String {
    let mut settings = Settings::default();
    settings.seed = seed;
    Merthese.text(&Merthese.attempt(code, &settings).unwrap().output)
}

/// Asserts that the samples fit `weights`, by a chi-squared test at about one in ten thousand.
fn assert_distribution<T: Ord + std::fmt::Debug>(
    samples: impl Iterator<Item = T>,
    weights: &[f64],
) {
    let mut counts = BTreeMap::new();
    samples.for_each(|sample| *counts.entry(sample).or_insert(0.0) += 1.0);
    assert_eq!(counts.len(), weights.len(), "{counts:?}");
    let scale = counts.values().sum::<f64>() / weights.iter().sum::<f64>();
    let terms = counts
        .values()
        .zip(weights)
        .map(|(count, weight)| (count - weight * scale).powi(2) / (weight * scale));
    let freedom = weights.len() as f64 - 1.0;
    assert!(terms.sum::<f64>() < freedom + 6.0 * freedom.sqrt() + 8.0, "{counts:?}");
}

#[test]
fn lengths_are_uniform_up_to_13_point_4() {
    let weights = [[1.0; 13].as_slice(), &[0.4]].concat();
    let words = output(&"te".repeat(50_000), 1);
    assert_distribution(words.lines().map(str::len), &weights);
    assert_distribution(words.chars().filter(|&c| c != '\n'), &[1.0; 26]);
    let runs = output(&format!("{TEV}{}", "itk".repeat(50_000)), 2);
    assert_distribution(runs.split_terminator("nikky").map(|run| run.chars().count()), &weights);
}

#[test]
fn tev_keeps_its_count_half_the_time() {
    let kept = (0..2000).filter_map(|seed| {
        let text = output(&format!("{TEV}n0tv"), seed);
        let (run, last) = text.split_at(text.len() - 1);
        assert!("0123456789:;<".starts_with(run));
        assert!(last == "0" || last.as_bytes() == [b'0' + run.len() as u8]);
        (!run.is_empty()).then_some(last == "0")
    });
    assert_distribution(kept, &[1.0; 2]);
}

#[test]
fn a_shared_letter_picks_each_module_equally() {
    let text = output(&format!("#extend kerm\n{}", "m".repeat(20_000)), 3);
    assert_distribution(text.replace("merth", "m").chars(), &[1.0; 2]);
    // Of the three `e`s, Kerm's writes nothing, so it is told by what is missing.
    let text = output(&format!("#extend tev\n{}", "e".repeat(30_000)), 4);
    let silent = std::iter::repeat_n('~', 30_000 - text.len());
    assert_distribution(
        text.chars().chain(silent),
        &[[8.0].as_slice(), &[1.0; 8], &[8.0]].concat(),
    );
}

#[test]
fn nikky_announces_the_line_that_it_runs() {
    for seed in 0..50 {
        let mut settings = Settings::default();
        settings.seed = seed;
        let record = Merthese.attempt("#retract merth\n#extend ashbad\n#nikky", &settings).unwrap();
        let length = record.output.len() / "ASHBAD IZ SMRT".len();
        assert!((1..=13).contains(&length));
        assert_eq!(record.remarks, [(0, format!("Notice(\"nikky: {}\")", "a".repeat(length)))]);
    }
}

/// Every release must give these.
#[test]
fn seeds_are_pinned() {
    Merthese.writes(include_str!("tables/merthese/repeatable.txt"));
    assert_eq!(output("trtrt", 0), "jjam  vhbibccbkqc");
    assert_eq!(output("trtrt", u64::MAX), "xxhr wmqwi ybgitejb");
    assert_eq!(
        output("#extend tev\nnAmetkvmetkv\n#nikky", 42),
        "65\nABCDEFGHInikkyWmerthowrbkofbomewnikkyXKLMNOPQRS!75X X"
    );
}

#[test]
fn a_step_is_one_operator_or_one_turn() {
    Merthese.takes_steps(include_str!("tables/merthese/steps.txt"));
}
