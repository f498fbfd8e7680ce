//! When native code is made and dropped. `properties` shows that it is right.

use esorun_common::{Jit, Settings, Source};

use crate::harness::Language::{self, Maentwrog, Merriment, Mirth};
use crate::harness::Plan;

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
fn a_short_program_is_not_compiled() {
    assert_eq!(run(Maentwrog, ": f 1 + ; 0 10000 $f"), ("10000".into(), 0));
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
