//! One test for each rule by which the compiler decides. Each fails without its rule.
//!
//! The rules change only the speed, and a test may not measure time. So these look at the dump.
#![cfg(feature = "jit")]

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::{Jit, Settings, Source};

use crate::codebox::{codebox, counted_loop};
use crate::harness::Language::{self, Maentwrog, Merriment, Mirth};
use crate::harness::Plan;
use crate::large::Large;

struct Ran {
    dump: String,
    /// The percentage of the steps.
    native: u64,
}

/// Runs at most `max_steps`, `slice` at a time. The stepper must agree.
fn run_in_slices(language: Language, code: &str, max_steps: u64, slice: u64) -> Ran {
    let [(expected, _), (actual, machine)] = [Jit::Never, Jit::WhenHot].map(|jit| {
        let mut settings = Settings::default();
        settings.jit = jit;
        let mut machine = language.load(Source::new("test", code), &settings).unwrap();
        let plan = Plan { input: b"1000000\n", max_steps, budgets: &[slice], ..Plan::default() };
        (plan.run(&mut machine), machine)
    });
    assert_eq!(actual, expected, "{code}");
    Ran { dump: machine.dump_jit(), native: 100 * machine.native_steps() / actual.steps }
}

fn run(language: Language, code: &str) -> Ran {
    run_in_slices(language, code, 20_000_000, u64::MAX)
}

impl Ran {
    fn events(&self, text: &str) -> usize {
        self.dump.lines().filter(|line| line.starts_with("step ") && line.contains(text)).count()
    }

    /// The number that follows the first `text` in the dump.
    fn number_after(&self, text: &str) -> u64 {
        number_after(&self.dump, text).unwrap_or_else(|| panic!("no {text}: {}", self.dump))
    }

    fn interpreted_steps(&self) -> u64 {
        self.number_after("steps interpreted: ")
    }

    fn blocks(&self) -> impl Iterator<Item = &str> {
        self.dump.split("\n\n").filter(|paragraph| paragraph.starts_with('B'))
    }

    /// The text of the blocks that have native code.
    fn compiled(&self) -> Vec<&str> {
        self.blocks().filter(|block| block.contains("in region")).collect()
    }

    #[track_caller]
    fn assert_native_code_lacks(&self, text: &str) {
        let compiled = self.compiled();
        assert!(!compiled.is_empty(), "{}", self.dump);
        assert!(compiled.iter().all(|block| !block.contains(text)), "{}", self.dump);
    }
}

fn number_after(text: &str, before: &str) -> Option<u64> {
    text.split_once(before)?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// Defines the Maentwrog words `w0`, `w1` and so on. Each calls `up` or not, depending on the top value.
fn branching_words(count: usize) -> String {
    repeated(count, |n| format!(": w{n} dup {} mod @up ; ", 2 + n % 5))
}

/// Calls those of the [`branching_words`] that have these numbers.
fn calls_of(words: Range<usize>) -> String {
    words.map(|n| format!("w{n} ")).collect()
}

/// A Mirth loop that builds a quote anew in each turn and runs it, which takes several blocks for each
/// of the quote's elements.
fn loop_that_is_slow_to_interpret() -> String {
    format!("[{}]1: 1 ddd**[1;[]*!]T", "1+3*7-".repeat(60))
}

fn merriment_loop(head: &str, body: &str) -> String {
    format!("{{stdlib}}\n{}", codebox("", &counted_loop(head, body, "")))
}

// The compile budget.

#[test]
fn a_short_program_builds_nothing() {
    assert_eq!(run(Maentwrog, ": f 1 + ; 0 10000 $f").dump, "the stepper ran alone\n");
}

#[test]
fn a_large_program_does_not_wait_long_for_native_code() {
    let ran = run(Maentwrog, &Large::new(1, 4, 4).maentwrog());
    assert!(ran.native > 50, "{}", ran.native);
}

#[test]
fn building_stops_when_the_budget_is_spent_and_starts_again_with_enough_to_go_on() {
    let ran = run_in_slices(Maentwrog, &Large::new(1, 12, 5).maentwrog(), 5_000_000, u64::MAX);
    assert!((1..15).contains(&ran.events("budget is spent")), "{}", ran.events("budget is spent"));
}

#[test]
fn loops_that_each_end_too_soon_are_compiled_less_and_less() {
    let loops = repeated(400, |n| format!(": f{n} {n} + 3 * 10007 mod ; 7000 $f{n} "));
    let compilations = run(Maentwrog, &format!("0 {loops}")).events("compiled");
    assert!((1..11).contains(&compilations), "{compilations}");
}

#[test]
fn blocks_that_keep_being_dropped_are_built_less_and_less() {
    let (words, calls) = (branching_words(300), calls_of(0..300));
    let rounds = repeated(100, |n| format!("*v{n} : f{n} v{n} pop all ; 80 $f{n} : v{n} 1 ; "));
    let code = format!(": up 3 * 1 + 10007 mod ; {words} : all {calls} ; 1 {rounds}");
    let drops = run(Maentwrog, &code).events("dropped all blocks");
    assert!((1..25).contains(&drops), "{drops}");
}

#[test]
fn a_loop_that_is_mostly_side_exits_is_left_to_the_stepper() {
    let ran = run(Maentwrog, "*i : f pop i 1 + =i ; 9999999 $f");
    assert!((1..25).contains(&ran.native), "{}", ran.native);
}

#[test]
fn a_loop_that_the_interpreter_runs_slowly_is_left_to_the_stepper() {
    let code = loop_that_is_slow_to_interpret();
    let ran = run_in_slices(Mirth, &code, 8_000_000, u64::MAX);
    assert!(ran.interpreted_steps() < 400_000, "{}", ran.interpreted_steps());
    assert!(ran.events("budget is spent") > 0);
}

#[test]
fn the_stepper_saves_up_for_compiling_what_the_interpreter_runs_slowly() {
    let quotes = repeated(3, |k| format!("[{}][]*{k}:", format!("{k}+3*7-").repeat(50)));
    let code = format!("{quotes} 1 ddd**[5;1+$5:3O;!]T");
    assert!(run_in_slices(Mirth, &code, 60_000_000, u64::MAX).events("compiled") > 0);
}

#[test]
fn a_loop_that_native_code_runs_slowly_is_left_to_the_stepper() {
    // Native code reads each number of this built quote from the heap, and tests it in several blocks.
    let ran = run(Mirth, "[] 99*9*[[%]\\*dd*\\+]T 1: ddd**[1;[]*!]T");
    assert!(ran.events("compiled") > 0 && ran.native < 60, "{}%\n{}", ran.native, ran.dump);
}

#[test]
fn the_work_of_a_routine_that_refuses_is_paid_for() {
    let too_long = format!("[{}]", "a".repeat(70_000));
    let ran = run(Mirth, &format!("{too_long}0: {too_long}1: dd*2*[]T d[0;1;=%]T"));
    assert!(ran.events("budget is spent") > 0, "{}", ran.dump);
}

#[test]
fn what_one_loop_has_saved_is_not_all_lost_in_the_next() {
    let slow = loop_that_is_slow_to_interpret();
    let ran = run_in_slices(Mirth, &format!("ddd**[]T {slow}"), 50_000_000, u64::MAX);
    assert!(ran.events("budget is spent") > 0, "{}%", ran.native);
}

// What is compiled.

#[test]
fn the_way_into_a_loop_is_not_compiled() {
    run(Maentwrog, ": f 1 + ; 0 9999999 $f").assert_native_code_lacks("entry point");
}

#[test]
fn a_loop_that_ends_soon_after_it_is_built_is_not_compiled() {
    let code = ": f 1 + ; 0 9999999 $f";
    let first_built = run(Maentwrog, code).number_after("step ");
    let ran = run_in_slices(Maentwrog, code, first_built + 10_000, u64::MAX);
    assert!(ran.interpreted_steps() > 9000 && ran.events("compiled") == 0, "{}", ran.dump);
}

#[test]
fn a_hot_loop_is_compiled_without_the_large_setup_before_it() {
    let (words, calls) = (branching_words(600), calls_of(0..600));
    let setup = format!(": up 3 * 1 + 10007 mod ; {words} : all {calls} ; 1 700 $all");
    let ran = run_in_slices(Maentwrog, &format!("{setup} 9999999 $up"), 60_000_000, u64::MAX);
    assert_eq!(ran.compiled().len(), 1);
}

#[test]
fn the_hottest_part_of_a_large_program_is_compiled_first() {
    let words = branching_words(300);
    let all = format!(": all {} dup 7 mod 20 + $hot {} ;", calls_of(0..200), calls_of(200..300));
    let code = format!(": up 3 * 1 + 10007 mod ; : hot 5 * 777 mod ; {words} {all} 1 99999 $all");
    let ran = run(Maentwrog, &code);
    let hot: Vec<_> = ran.compiled().into_iter().filter(|it| it.contains("mod 777")).collect();
    assert!(ran.events("compiled") > 1, "{}", ran.dump);
    assert!(!hot.is_empty() && hot.iter().all(|block| block.contains("in region 0")), "{hot:#?}");
}

#[test]
fn the_parts_of_a_large_program_seldom_lead_to_each_other_and_stay_apart() {
    let ran = run_in_slices(Mirth, &Large::new(1, 6, 4).mirth(), 200_000_000, u64::MAX);
    let blocks = ran.compiled();
    let region_of = |block: &str| number_after(block, "in region ");
    let regions: HashMap<_, _> =
        blocks.iter().map(|block| (number_after(block, "B"), region_of(block))).collect();
    let crossings = blocks.iter().flat_map(|block| {
        let targets = block.lines().filter_map(|line| regions.get(&number_after(line, "go to B")));
        targets.filter(|&&region| region != region_of(block))
    });
    let (crossings, parts) = (crossings.count(), ran.events("compiled"));
    assert!(parts > 2 && crossings <= 6 * parts, "{crossings} edges between {parts} parts");
    assert_eq!(ran.events("in place of"), 0, "{}", ran.dump);
}

#[test]
fn a_path_that_turns_up_late_is_compiled_together_with_its_loop() {
    let ran = run(Maentwrog, "*i : late ; : f i 1 + =i i 500000 / i 2 mod * @late ; 9999999 $f");
    assert_eq!(ran.events("in place of region 0"), 1, "{}", ran.dump);
}

#[test]
fn transitions_that_compiling_cannot_remove_stop_leading_to_compilations() {
    let ran = run_in_slices(Maentwrog, ": f 3 * 7 + ; 0 9999999 $f", 20_000_000, 1000);
    assert!((1..8).contains(&ran.events("compiled")), "{}", ran.dump);
}

// Side exits.

#[test]
fn a_slow_operation_does_not_take_its_loop_off_native_code() {
    let mistake = format!("*i : f pop i {} =i ; 9999999 $f", "3 * 1 + 7 mod ".repeat(7));
    let bury = format!("\"{}\"{}1+", "a".repeat(30), ".".repeat(30));
    let deep_big_integer = merriment_loop("\"d\":*:*:*:*\"d\":*:*", &bury);
    let programs = [
        (Maentwrog, "*i : t i 2 mod 1 + alloc free i 1 + =i ; 9000000 $t"),
        (Maentwrog, "*p 100 alloc =p *i : t p i 50 mod 4 * + i put i 1 + =i ; 9000000 $t"),
        (Maentwrog, "*p 9 alloc =p : t p 4 + get + ; 0 9000000 $t"),
        (Maentwrog, &mistake),
        (Merriment, &deep_big_integer),
        (Mirth, "123 ddd**[(%]T"),
        (Mirth, "123 ddd**[()]T"),
        (Mirth, "ddd**[[[a][b]][[a][b]]=%]T"),
        (Mirth, "ddd**[[[a][[b]c]],]T"),
        (Mirth, "ddd**[[[a][]],]T"),
        (Mirth, "1 2 ddd**[0;1+0: 0;2O68*+[]+[1]*@%% 1 2]T"),
    ];
    for (language, code) in programs {
        let ran = run_in_slices(language, code, 40_000_000, u64::MAX);
        assert!(ran.native >= 90, "{code}: {}%\n{}", ran.native, ran.dump);
    }
}

#[test]
fn a_routine_compares_quotes_that_share_their_parts() {
    let doubled = format!("[a]{}", "$[]++".repeat(15));
    let ran = run_in_slices(
        Mirth,
        &format!("{doubled}0: {doubled}1: ddd**[0;1;=%]T"),
        2_000_000,
        u64::MAX,
    );
    let commonest_exit = ran.number_after("side exits:\n  ");
    assert!(ran.events("compiled") > 0 && commonest_exit < 10, "{}", ran.dump);
}

#[test]
fn a_guard_that_seldom_fails_does_not_split_its_block() {
    let ran = run(Mirth, "ddd**[1[]+%2[]+0:]T");
    assert!(ran.dump.contains("failed") && !ran.dump.contains("isolated"), "{}", ran.dump);
}

#[test]
fn a_loop_keeps_its_values_in_registers_after_the_stepper_has_had_a_turn() {
    let ran = run_in_slices(Mirth, "0 ddd**[1+$[]+0:]T", 20_000_000, 1_000_003);
    let is_in_loop = |block: &&str| !block.contains("entry point") && !block.contains("adapter");
    let headers: Vec<_> = ran.compiled().into_iter().filter(is_in_loop).collect();
    assert!(headers.iter().all(|block| !block.contains("data[top+")), "{}", ran.dump);
    assert!(ran.blocks().any(|block| block.contains("adapter")), "{}", ran.dump);
}

#[test]
fn paths_from_the_same_entry_point_join_without_an_adapter() {
    run(Merriment, include_str!("../../benches/programs/primes.merry"))
        .assert_native_code_lacks("adapter");
}

#[test]
fn a_late_path_with_wider_values_does_not_have_the_rest_of_the_program_built_again() {
    // All the words are built with the constant 0 on the stack. `late` puts a variable in its place.
    let (words, calls) = (branching_words(300), calls_of(0..300));
    let all = format!(": all i 1 + =i 0 i 2000 / @late i {calls} pop pop ;");
    let helpers = "*i *zero : up 3 * 1 + 10007 mod ; : late pop zero ;";
    let ran = run(Maentwrog, &format!("{helpers} {words} {all} 99999 $all"));
    let made = ran.blocks().filter_map(|block| number_after(block, "B")).max().unwrap();
    let kept = ran.blocks().count() as u64;
    assert!(made < kept + kept / 2, "{kept} of {made} blocks were kept");
}

#[test]
fn a_side_exit_within_a_call_leads_back_to_the_inlined_code() {
    run(Mirth, "123 ddd**[(%]T").assert_native_code_lacks("frames[top");
}

// The form of the blocks.

#[test]
fn a_loop_keeps_its_values_in_registers_wherever_it_was_entered() {
    for shift in 0..33 {
        let code = format!("{} [1+][3*]* [7+]* 0: 0 ddd**[0;!]T", " ".repeat(shift));
        run_in_slices(Mirth, &code, 1_000_000, u64::MAX).assert_native_code_lacks("data[top+");
    }
}

#[test]
fn a_quote_that_is_built_once_is_compiled_like_source_text() {
    run(Mirth, "[1+][3*]* 0: 0 ddd**[0;!]T").assert_native_code_lacks("heap[");
}

#[test]
fn a_short_loop_with_a_constant_count_is_written_out() {
    let ran = run(Merriment, &merriment_loop("1234\"d\":*:*", "3g."));
    assert_eq!(ran.compiled().len(), 1, "{}", ran.dump);
}

#[test]
fn a_small_hot_loop_is_unrolled_and_has_its_variable_in_a_register() {
    let ran = run(Maentwrog, "*x : f x 3 * 1 + =x ; 9999999 $f");
    let event = "compiled 1 block as region 0, unrolled to 4, with 1 variable in registers";
    assert_eq!(ran.events(event), 1, "{}", ran.dump);
}

#[test]
fn a_recursion_does_not_get_new_blocks_for_each_level() {
    let ran = run(Maentwrog, ": both dup 1 - f swap 2 - f + ; : f dup 1 > @both ; 40 f");
    assert!(ran.blocks().count() < 100 && ran.native > 90, "{}", ran.dump);
    assert_eq!(ran.events("dropped"), 0);
}

#[test]
fn inlining_that_multiplies_the_code_is_made_shallower() {
    let word = |n| format!(": w{} dup 3 mod @w{n} dup 2 mod @w{n} 5 * 1 + 1009 mod w{n} ; ", n + 1);
    let code = format!(": w0 1 + ; {} 1 9999 $w20", repeated(20, word));
    assert_eq!(run_in_slices(Maentwrog, &code, 150_000_000, u64::MAX).events("too many"), 1);
}
