use esorun_common::Settings;

use crate::codebox::codebox;
use crate::harness::Language::Merriment;
use crate::table::{brief, fits};

#[test]
fn a_path_fails_at_the_edge_in_every_direction() {
    let moves = [
        ("01-", "01-"),
        ("0", "01-"),
        ("1", "01-"),
        ("01-", "0"),
        ("1", "0"),
        ("01-", "1"),
        ("0", "1"),
        ("1", "1"),
        ("2", "0"),
    ];
    for (vx, vy) in moves {
        let turn = codebox("T", &[format!(">{{.{{.{vx}}}{vy}}}@")]);
        let text = format!("{{arrows}}\n###\n# #\n#v#\n#T#\n###\n{turn}");
        let fault = brief(&Merriment.attempt(&text, &Settings::default()).unwrap_err());
        assert!(fits(&fault, "5:2 the path leaves the main codebox"), "{fault}");
    }
}

#[test]
fn run_time_errors() {
    Merriment.fails(include_str!("tables/merriment/run_time_errors.txt"));
}

#[test]
fn load_errors() {
    Merriment.fails(include_str!("tables/merriment/load_errors.txt"));
    Merriment.warns(include_str!("tables/merriment/warnings.txt"));
}

#[test]
fn an_integer_may_fill_its_limit_but_not_pass_it() {
    for bits in [10, 64, 200] {
        let mut settings = Settings::default();
        settings.max_int_bits = bits;
        let doubled = |times| format!("1{}", ":+".repeat(times));
        assert!(Merriment.attempt(&doubled(bits as usize - 1), &settings).is_ok());
        let row =
            format!("{} ==> 1:{} the integer size limit", doubled(bits as usize), 2 * bits + 1);
        Merriment.fails_with(&settings, &row);
    }
}

#[test]
fn a_step_is_one_cell() {
    Merriment.takes_steps(include_str!("tables/merriment/steps.txt"));
}
