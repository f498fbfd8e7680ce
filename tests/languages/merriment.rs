use esorun_common::{Settings, Source};

use crate::codebox::codebox;
use crate::harness::Language::Merriment;
use crate::table::{brief, fits};

const COMMANDS: &str = include_str!("tables/merriment/base_commands.txt");
const OUTPUT: &str = include_str!("tables/merriment/output.txt");

#[test]
fn base_commands() {
    Merriment.leaves(COMMANDS);
    Merriment.writes(OUTPUT);
    let missed = Merriment.not_run_by(&[COMMANDS, OUTPUT], &esorun_merriment::operators());
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn integers_cross_the_size_of_a_cell_both_ways() {
    Merriment.leaves(include_str!("tables/merriment/large_integers.txt"));
}

#[test]
fn stdlib_boxes() {
    Merriment.leaves(include_str!("tables/merriment/stdlib.txt"));
    Merriment.writes(include_str!("tables/merriment/stdlib_output.txt"));
}

#[test]
fn number_boxes() {
    Merriment.leaves(include_str!("tables/merriment/number.txt"));
}

/// The velocity that `code` leaves when it starts with `from`.
fn steered(from: [i64; 2], code: &str) -> String {
    let size = 41;
    let mut grid = vec![vec!['!'; size]; size];
    let number = |n: i64| format!("0{}-0{}--", (-n).max(0), n.max(0));
    let (operand, command) = code.split_at(code.char_indices().last().unwrap().0);
    (0..20).for_each(|row| grid[row][20] = ' ');
    let at = |steps: i64| ((20 + from[1] * steps) as usize, (20 + from[0] * steps) as usize);
    (grid[20][20], grid[at(1).0][at(1).1]) = ('S', command.parse().unwrap());
    let setter = format!(">{operand}{{.{{.{}}}{}}}@", number(from[0]), number(from[1]));
    let rows: Vec<String> = grid.into_iter().map(String::from_iter).collect();
    let entry = format!("#{}v{0}#", "=".repeat(20));
    let main = codebox("", &rows).replace(&format!("#v{}#", "=".repeat(40)), &entry);
    let text = format!("{{stdlib}}\n{{shmove}}\n{}{main}", codebox("S", &[setter]));
    let mut machine = Merriment.load(Source::new("test", text), &Settings::default()).unwrap();
    let output =
        crate::harness::Plan { max_steps: 2000, ..Default::default() }.run(&mut machine).output;
    let output = String::from_utf8(output).unwrap();
    output.lines().find_map(|line| line.strip_prefix("Velocity: ")).unwrap().into()
}

#[test]
fn steering_boxes() {
    let table = r"
        >     ==> (1, 0)
        <     ==> (-1, 0)
        v     ==> (0, 1)
        ^     ==> (0, -1)
        1_    ==> (1, 0)
        0_    ==> (-1, 0)
        1|    ==> (0, 1)
        01-|  ==> (0, -1)
        5?    ==> (-2, 3)
        0?    ==> (3, 2)
        05-?  ==> (2, -3)
        2b    ==> (6, 4)
        /     ==> (-2, -3)
        \     ==> (2, 3)
        ¯     ==> (3, -2)
        ¦     ==> (-3, 2)
        ↻     ==> (-2, 3)
        ↺     ==> (2, -3)
        →     ==> (4, 2)
        ←     ==> (2, 2)
        ↓     ==> (3, 3)
        ↑     ==> (3, 1)
        $     ==> (1, 1)
    ";
    for (code, velocity) in crate::table::rows(table) {
        assert_eq!(steered([3, 2], &code), velocity, "{code}");
    }
    assert_eq!(steered([-4, 0], "$"), "(-1, 0)");
    // Reversing goes back over the cell that set the velocity, so this looks at a plain row.
    Merriment.fails("1# ==> 1:1 the path leaves the main codebox here, with velocity (-1, 0)");
}

#[test]
fn the_last_definition_wins_and_an_import_counts_where_it_stands() {
    let (own, main) = (codebox("%", &[">..9@".into()]), codebox("", &[">73%@".into()]));
    assert_eq!(Merriment.run(&format!("{{stdlib}}\n{own}{main}")).stacks[0].text, "9");
    assert_eq!(Merriment.run(&format!("{{stdlib}}\n{own}{{number}}\n{main}")).stacks[0].text, "1");
}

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
