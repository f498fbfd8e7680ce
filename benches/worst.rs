//! Programs on which compiling gains little or nothing, beside `--no-jit`.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::codebox::{codebox, counted_loop};
use crate::large::{Large, in_digits};
use crate::measure::{ESORUN, best_of};
use crate::speed::print_summary;

/// A file name, the size at which `--no-jit` takes about a tenth of a second, and the source for a size.
type Workload = (&'static str, usize, fn(usize) -> String);

const WORKLOADS: [Workload; 12] = [
    // The interpreter is slower than the stepper on long quotes that are built at run time.
    ("three-quotes.mrth", 80_000, |turns| {
        let quotes = repeated(3, |k| format!("[{}][]*{k}:", format!("{k}+3*7-").repeat(50)));
        format!("{quotes} 1 {}[5;1+$5:3O;!]T.", in_digits(turns))
    }),
    ("rebuilt-quote.mrth", 3000, |turns| {
        format!("[{}]1: 1 {}[1;[]*!]T.", "1+3*7-".repeat(1000), in_digits(turns))
    }),
    // A routine could do far more work than the stepper here, or do it and then refuse.
    ("shared-parts.mrth", 70_000, |turns| compared(&format!("[a]{}", "$[]++".repeat(12)), turns)),
    ("long-quotes.mrth", 600, |turns| compared(&format!("[{}]", "a".repeat(70_000)), turns)),
    // Each loop ends before building it, or compiling it, has paid.
    ("short-loops.mrth", 6000, |loops| format!("1{}.", "d[3*5+dO]T".repeat(loops))),
    ("short-loops.merry", 1000, |loops| {
        let names: Vec<_> = ('\u{4E00}'..).take(loops).map(String::from).collect();
        let rows = counted_loop("\"d\"3*", "3*5+\"d\"%", "");
        let boxes = repeated(loops, |n| codebox(&names[n], &rows));
        format!("{{stdlib}}\n{boxes}{}", codebox("", &[format!(">1{}np@", names.concat())]))
    }),
    ("longer-loops.mw", 200, |loops| {
        format!("0 {} .", repeated(loops, |n| format!(": f{n} {n} + 3 * 10007 mod ; 30000 $f{n} ")))
    }),
    // So much code runs so seldom that most of the run goes by before it is all built.
    ("wide.mrth", 80, |turns| Large { turns, ..Large::new(1, 200, 5) }.mirth()),
    // One return leads to thousands of places.
    ("many-returns.mw", 250, |turns| {
        let words = repeated(3000, |n| format!(": w{n} {} r pop ; ", n % 9));
        let calls = repeated(3000, |n| format!("w{n} "));
        format!(": r dup @s ; : s 1 - r 1 + ; {words} : all {calls} ; {turns} $all")
    }),
    ("many-quotes.mrth", 100, |turns| {
        let quotes = repeated(3000, |n| format!("[{}+]", in_digits(n)));
        format!("[{quotes}]0: 1 {}[0;[$[]=~][-[!]_]W%]T.", in_digits(turns))
    }),
    // There is a side exit in each turn, since `(` is left to the stepper.
    ("side-exits.mrth", 500_000, |turns| format!("1 {}[(%(%(%(%]T.", in_digits(turns))),
    // Blocks keep being dropped, because a name that has run takes on another meaning.
    ("redefining.mw", 300, |rounds| {
        let words = repeated(300, |n| format!(": w{n} dup {} mod @up ; ", 2 + n % 5));
        let calls = repeated(300, |n| format!("w{n} "));
        let round = |n| format!("*v{n} : f{n} v{n} pop all ; 80 $f{n} : v{n} 1 ; ");
        format!(": up 3 * 1 + 10007 mod ; {words} : all {calls} ; 1 {} .", repeated(rounds, round))
    }),
];

/// Each program runs at these multiples of its size.
const LENGTHS: [usize; 3] = [1, 3, 10];
const PAIRS: usize = 9;

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// A Mirth program that makes `quote` twice, and keeps comparing the two. A loop before that takes
/// enough steps for the compiler to start.
fn compared(quote: &str, turns: usize) -> String {
    format!("{quote}0: {quote}1: dd*2*[]T 0 {}[0;1;=+]T.", in_digits(turns))
}

/// Returns the first command's time over the second's, and the second's time.
///
/// A machine's speed can drift by more than the two commands differ. So they run in pairs, one right
/// after the other, and the pair with the median ratio is taken.
fn median_ratio(commands: &mut [Command; 2], scratch: &Path) -> Result<(f64, f64)> {
    let mut pairs = Vec::new();
    for _ in 0..PAIRS {
        let both = best_of(1, commands, scratch)?;
        ensure!(both[0].output == both[1].output, "the outputs differ");
        pairs.push((both[0].seconds / both[1].seconds, both[1].seconds));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(pairs[PAIRS / 2])
}

pub fn report(scratch: &Path) -> Result<()> {
    std::fs::write(scratch.join("input"), "")?;
    let mut ratios = LENGTHS.map(|_| Vec::new());
    for (program, size, source) in WORKLOADS {
        print!("  {program:19}");
        for (length, ratios) in LENGTHS.into_iter().zip(&mut ratios) {
            std::fs::write(scratch.join(program), source(length * size))?;
            let mut commands = [None, Some("--no-jit")].map(|option| {
                let mut esorun = Command::new(ESORUN);
                esorun.args(option).args(program.ends_with(".mrth").then_some("--prelude"));
                esorun.arg(program);
                esorun
            });
            let (ratio, seconds) = median_ratio(&mut commands, scratch).context(program)?;
            print!(" {ratio:7.2} x {seconds:5.2} s");
            ratios.push(ratio);
        }
        println!();
    }
    for (length, ratios) in LENGTHS.into_iter().zip(ratios) {
        print_summary(&format!("worst, at length {length}"), "--no-jit", &ratios);
    }
    Ok(())
}
