//! Mending codeboxes.

use esorun_common::{Settings, Source};
use esorun_merriment::mend;

use crate::harness::{Language::Merriment, Plan};
use crate::properties::{choices, for_all};
use crate::random_programs::Dice;
use crate::table::{brief, fits, rows};

#[test]
fn rows_are_padded_and_all_else_stays() {
    let table = "
        ###⏎# #⏎#=v#⏎# >1@#⏎###⏎a note ==> ######⏎#    #⏎#=v==#⏎# >1@#⏎######⏎a note
        #####\r⏎#é#\r⏎#v#⏎#@\r⏎##⏎     ==> #####\r⏎#é  #\r⏎#v==#⏎#@  #\r⏎#####⏎
        ###  ⏎# #⏎#v#⏎#@# ⏎###         ==> ###  ⏎# #⏎#v#⏎#@# ⏎###
    ";
    rows(table).for_each(|(ragged, mended)| assert_eq!(mend("test", &ragged).unwrap(), mended));
}

#[test]
fn it_refuses_to_guess() {
    let table = "
        ####⏎# #⏎#v#⏎#\t@#⏎###   ==> 4:1 cannot mend … tab
        ####⏎# #⏎#vv#⏎#@#⏎###    ==> 3:1 the row under
        ####⏎# #⏎#v#⏎#@# x⏎###   ==> 4:1 cannot mend … where this row ends
        ####⏎# #⏎#v#⏎@#⏎###      ==> 4:1 cannot mend … does not start with
        ####⏎# #⏎#v#⏎#@#         ==> 1:1 cannot mend … never closed
    ";
    for (text, pattern) in rows(table) {
        let refusal = brief(&mend("test", &text).unwrap_err());
        assert!(fits(&refusal, &pattern), "{refusal}");
    }
}

#[test]
fn mending_is_idempotent_and_keeps_behaviour() {
    let run = |text: &str| {
        let mut machine = Merriment.load(Source::new("test", text), &Settings::default()).unwrap();
        Plan { max_steps: 3000, ..Plan::default() }.run(&mut machine)
    };
    for_all(200, (choices(), choices()), |(program, damage)| {
        let (whole, mut dice) = (Dice(&program).program(Merriment), Dice(&damage));
        assert_eq!(mend("test", &whole).unwrap(), whole);
        // Each line loses some of its filler, as when code is typed into a box.
        let ragged = whole.lines().map(|line| match line.strip_suffix('#') {
            Some(open) if dice.below(2) == 0 && open.trim_matches('#').is_empty() => "###\n".into(),
            Some(open) if open.starts_with("#v=") => format!("{}#\n", open.trim_end_matches('=')),
            Some(open) if dice.below(2) == 0 && open.trim_end() != "#" => {
                format!("{}#\n", open.trim_end())
            }
            _ => format!("{line}\n"),
        });
        let mended = mend("test", &ragged.collect::<String>()).unwrap();
        assert_eq!(mend("test", &mended).unwrap(), mended);
        assert_eq!(run(&mended), run(&whole));
    });
}
