//! The files of the large workloads, with the same program in C.

use std::path::Path;

use crate::large::{Large, Statement};

/// About 1,400 multiplications, 400 branches and 300 loops.
fn program(turns: usize) -> Large {
    Large { turns, ..Large::new(1, 12, 5) }
}

/// The source of the workload with this file name.
pub fn source(name: &str, turns: usize) -> String {
    match Path::new(name).extension().and_then(|extension| extension.to_str()) {
        Some("mw") => program(turns).maentwrog(),
        Some("merry") => program(turns).merriment(),
        _ => format!("#!/usr/bin/env -S esorun --prelude\n{}", program(turns).mirth()),
    }
}

pub fn baseline(turns: usize) -> String {
    let block = c(&program(turns).block);
    format!(
        "#include <stdio.h>
        int main(void) {{
          long total = 1;
          for (long turn = 0; turn < {turns}; turn++) {{
            long x = total % 10001;
            {block}
            total += x + 1;
          }}
          printf(\"%ld\\n\", total);
        }}\n"
    )
}

fn c(block: &[Statement]) -> String {
    let code = |statement: &Statement| match statement {
        Statement::Mix { factor, addend } => format!("x = (x * {factor} + {addend}) % 10001;\n"),
        Statement::If { divisor, blocks: [first, second] } => {
            format!("if (x % {divisor}) {{\n{}}} else {{\n{}}}\n", c(first), c(second))
        }
        Statement::Repeat { divisor, block } => {
            format!("for (long n = x % {divisor}; n; n--) {{\n{}}}\n", c(block))
        }
    };
    block.iter().map(code).collect()
}
