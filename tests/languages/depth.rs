//! Depth is bounded by memory alone. Test threads have small stacks, so recursion would show.

use esorun_common::{Jit, Settings};

use crate::codebox::codebox;
use crate::harness::Language::{self, Maentwrog, Merriment, Merthese, Mirth};
use crate::table::brief;

const MILLION: &str = "dd*d*";

#[test]
fn a_million_calls_nest() {
    let down = codebox("D", &["v @", ">:|", "  >1-D1+@"].map(Into::into));
    let text = format!("{{number}}\n{down}{}", codebox("", &[">↊6ⁿD@".into()]));
    assert_eq!(Merriment.run(&text).stacks[0].text, "1000000");
    Maentwrog.leaves(": in 1 - down 1 + ; : down dup @in ; 1000000 down ==> 1000000");
    Mirth.leaves(&format!("[$[1-f1+]?][f]: {MILLION}f ==> 1000000"));
}

#[test]
fn an_error_a_million_calls_deep_is_short() {
    let code = ": f dup 1 swap / pop 1 - f 1 ; 1000000 f";
    let fault = Maentwrog.attempt(code, &Settings::default()).unwrap_err();
    assert_eq!(brief(&fault), "1:16 division by zero");
    let listed: usize = fault.calls.iter().map(|caller| caller.times).sum();
    assert!(fault.calls.len() < 20 && listed + fault.more_calls == 1_000_001);
}

#[test]
fn a_million_nested_quotes_are_built_compared_and_written() {
    let built = format!("[a]{MILLION}[[]+]T");
    let typed = format!("{}a{}", "[".repeat(1_000_001), "]".repeat(1_000_001));
    let record = Mirth.run(&format!("{built}{typed}>=.$,"));
    assert_eq!(record.output, b"-1a");
    assert!(record.stacks[0].text.len() < 3000);
}

#[test]
fn a_quote_of_ten_million_elements_is_built_compared_and_written() {
    let record = Mirth.run("[aaaaaaaaaa]54*[$*]T $|>=.,");
    assert_eq!((&record.output[..3], record.output.len()), (&b"-1a"[..], 2 + (10 << 20)));
}

#[test]
fn a_token_may_be_a_million_characters_long() {
    let [name, blanks, digits] = ["é", " \u{a0}", "0"].map(|text| text.repeat(1_000_000));
    let code = format!("*v{name}{blanks}{digits}7 =v{name} v{name}");
    assert_eq!(Maentwrog.run(&code).stacks[0].text, "7");
    assert_eq!(Mirth.run(&format!("1{blanks}2[{name}]%")).stacks[0].text, "1 2");
}

#[test]
fn tail_calls_and_garbage_take_constant_memory() {
    let programs: [(Language, &str); 4] = [
        (Maentwrog, ": f 1 - dup @f ; 1000000 f"),
        (Maentwrog, "*n : f n 1 + dup =n 50 mod alloc free ; 300000 $f"),
        (Mirth, "[1-$[f]? ][f]: dd*d*f"),
        (Mirth, "dd*d*[[abc]$*|%]T"),
    ];
    for ((language, code), jit) in
        programs.into_iter().flat_map(|row| [(row, Jit::Never), (row, Jit::WhenHot)])
    {
        let mut settings = Settings::default();
        (settings.max_memory, settings.jit) = (32 << 10, jit);
        assert!(language.attempt(code, &settings).unwrap().steps > 1_000_000, "{code}");
    }
}

#[test]
fn endless_growth_meets_the_memory_limit() {
    let mut settings = Settings::default();
    settings.max_memory = 1 << 20;
    Merriment
        .fails_with(&settings, "###⏎#a#⏎#v#⏎#a#⏎###⏎###⏎# #⏎#v#⏎#a#⏎### ==> 4:2 the memory limit");
    Maentwrog.fails_with(
        &settings,
        ": f f 1 ; f ==> 1:5 the memory limit\n: f 9 alloc pop f ; f ==> 1:7 the memory limit",
    );
    Mirth.fails_with(
        &settings,
        "[f1][f]:f ==> 1:2 the memory limit\n[a][$*f][f]:f ==> 1:6 the memory limit",
    );
    Merthese.fails_with(&settings, "#create o⏎q run qm⏎#end⏎#extend o⏎q ==> 2: … the memory limit");
}
