//! When native code is made and dropped. `properties` shows that it is right.

use esorun_common::{Jit, Settings, Source};

use crate::codebox::{codebox, counted_loop};
use crate::harness::Language::{self, Maentwrog, Merriment, Mirth};
use crate::harness::Plan;
use crate::large::Large;

/// The final stack, and the percentage of steps that were native. The stepper must agree.
fn run(language: Language, code: &str) -> (String, u64) {
    let [(expected, _), (actual, native)] = [Jit::Never, Jit::WhenHot].map(|jit| {
        let mut settings = Settings::default();
        settings.jit = jit;
        let mut machine = language.load(Source::new("test", code), &settings).unwrap();
        (
            Plan { max_steps: 20_000_000, ..Plan::default() }.run(&mut machine),
            machine.native_steps(),
        )
    });
    assert_eq!(actual, expected, "{code}");
    (actual.stacks[0].text.clone(), 100 * native / actual.steps)
}

#[test]
fn hot_loops_are_compiled() {
    let programs = [
        (Maentwrog, "*p 9 alloc =p : f p p get 1 + put ; 9999999 $f"),
        (Merriment, "{stdlib}\n#########\n#       #\n#v======#\n#>1>3+7v#\n#  ^  %<#\n#########"),
        (Maentwrog, ": f rnd size + . ; 9999999 $f"),
        (Mirth, "[1][[abc][1+]M%]W"),
        (Mirth, "[]|% [1+][3*]* f: 0[1][f;! [ab]-+%]W"),
    ];
    for (language, code) in programs {
        assert_eq!(run(language, code).1 > 80, cfg!(feature = "jit"), "{code}");
    }
}

#[test]
fn whole_programs_are_compiled() {
    let large = Large::new(1, 3, 3);
    let generator = counted_loop("1\"d\":*:*", "5::**::**::***7+2:*:*:*:*:*:*%", "");
    let programs = [
        (Maentwrog, large.maentwrog()),
        (Merriment, large.merriment()),
        (Mirth, large.mirth()),
        (Maentwrog, ": f 3 alloc 70 alloc swap free free ; 9999999 $f".into()),
        (Maentwrog, format!(": f 1 + ; : g 999 $f ; 0 {}", "g 999 $f ".repeat(3000))),
        (Merriment, format!("{{stdlib}}\n{}", codebox("", &generator))),
        (Mirth, "1[1][$2O[[3*]][[7+]]I[1+dO]*!]W".into()),
        (Mirth, "[1][[ab][cd]*|$[abcd]=%,]W".into()),
    ];
    for (language, code) in programs {
        assert_eq!(run(language, &code).1 > 50, cfg!(feature = "jit"), "{code}");
    }
}

#[test]
fn division_by_a_constant_is_exact_up_to_the_largest_short_dividend() {
    for divisor in [3, 7, 10_001, 1 << 20, (1 << 30) + 1, i64::from(i32::MAX)] {
        // The remainder bounds the dividend, which runs through both ends of its range.
        let term = format!("n 2147483648 mod dup {divisor} / swap {divisor} mod + swap 3 * +");
        let code = format!("*n : f {term} 0 n - =n {term} 1 n - =n ; 2147183648 =n 0 400000 $f");
        let expected: i64 = (2_147_183_648..2_147_583_648_i64)
            .flat_map(|n| [n, -n])
            .map(|n| n % (1 << 31))
            .fold(0, |sum: i64, n| sum.wrapping_mul(3).wrapping_add(n / divisor + n % divisor));
        assert_eq!(run(Maentwrog, &code).0, expected.to_string());
    }
}

#[test]
fn compiled_code_reads_and_writes_halfway_into_a_cell() {
    let turn = "p i 7 mod 4 * + i -77777777777 * put  3 * p i 5 mod 4 * + get +  i 1 + =i";
    let (_, native) = run(Maentwrog, &format!("*p 5 alloc =p *i : f {turn} ; 0 200000 $f"));
    assert_eq!(native > 50, cfg!(feature = "jit"));
}

#[test]
fn compiled_code_compares_quotes_within_quotes() {
    let pairs = [
        ("[[a][[b]c]]", "[[a][[b]c]]", true),
        ("[[a][[b]c]]", "[[a][[x]c]]", false),
        ("[[a][b]]", "[[a][b]c]", false),
        ("[[a][]]", "[[a]b]", false),
        ("[[]a]", "[[]a]", true),
    ];
    let deep = format!("{}a{}", "[".repeat(40), "]".repeat(40));
    for (a, b, is_equal) in pairs.into_iter().chain([(&*deep, &*deep, true)]) {
        let expected = if is_equal { "50000" } else { "0" };
        assert_eq!(run(Mirth, &format!("0 dd*5*[{a}{b}=-]T")).0, expected, "{a} {b}");
    }
}

#[test]
fn a_name_that_was_missed_reaches_compiled_code_once_it_has_a_meaning() {
    let code = ": f 1 + dup 1000 mod 1 < @late ; 0 1000000 $f : late 1 + ; 999000 $f";
    assert_eq!(run(Maentwrog, code).0, "1999999");
}

#[test]
fn a_change_of_meaning_reaches_compiled_code() {
    let code = "*v 1 =v : f v + ; 0 1000000 $f : v 2 ; 1000000 $f";
    assert_eq!(run(Maentwrog, code).0, "3000000");
    assert_eq!(run(Mirth, "[1+][f]: 0 dd*5*[f]T [2+][f]: dd*5*[f]T").0, "150000");
}

#[test]
fn compiled_code_overflows_into_big_integers() {
    let code = "{number}\n##############################\n#                            #\n#v===========================#\n\
                #v                     >.@   #\n#>297*ⁿ↊5ⁿ-↊5ⁿ2*>     :|     #\n#               ^-1~+1~<     #\n\
                ##############################";
    assert_eq!(run(Merriment, code).0, "9223372036854875808");
}

#[test]
fn a_loop_whose_frame_takes_several_pages_is_compiled() {
    let each = |code: fn(usize) -> String| (0..900).map(code).collect::<String>();
    let variables = each(|n| format!("*v{n} "));
    let body = each(|n| format!("v{n} 1 + =v{n} "));
    let (stack, native) = run(Maentwrog, &format!("{variables} : f {body} ; 5000 $f v0 v899"));
    assert_eq!((&*stack, native > 0), ("5000 5000", cfg!(feature = "jit")));
}
