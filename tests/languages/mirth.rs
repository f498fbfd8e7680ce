use crate::harness::Language::Mirth;

#[test]
fn a_stack_shows_characters_apart_from_numbers() {
    Mirth.leaves(include_str!("tables/mirth/shown_stack.txt"));
}

#[test]
fn prelude_operators() {
    Mirth.leaves(include_str!("tables/mirth/prelude.txt"));
    Mirth.writes(include_str!("tables/mirth/prelude_output.txt"));
}

#[test]
fn the_prelude_reads_numbers_and_lines() {
    let source = esorun_common::Source::new("test", "UUGG");
    let mut machine = Mirth.load(source, &Default::default()).unwrap();
    let record =
        crate::harness::Plan { input: b" 120\n-7 to\ngo", ..Default::default() }.run(&mut machine);
    assert_eq!(record.stacks[0].text, "120 -7 [to] [go]");
}

#[test]
fn errors() {
    Mirth.fails(include_str!("tables/mirth/errors.txt"));
}

#[test]
fn a_step_is_one_element() {
    Mirth.takes_steps(include_str!("tables/mirth/steps.txt"));
}
