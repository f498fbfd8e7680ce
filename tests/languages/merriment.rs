use esorun_common::{Settings, Source};

use crate::codebox::codebox;
use crate::harness::Language::Merriment;
use crate::table::{assert_covers, brief, fits};

const COMMANDS: &str = r#"
    09↊↋       ==> 0 9 10 11
    23+ 23- 23* ==> 5 -1 6
    72,        ==> 3
    07-2,      ==> -4
    702-,      ==> -4
    07-02-,    ==> 3
    1`0`01-`   ==> 1 0 0
    12:        ==> 1 2 2
    12.        ==> 1
    12~        ==> 2 1
    12}3{      ==> 1 3 2
    1@2        ==> 1
    "a é@"     ==> 97 32 233 64
    iii        ==> 97 233 -1
"#;
const OUTPUT: &str = r#"
    "é"o↊o ==> é⏎
    12}!   ==> ! DEBUG !⏎Codebox: ⏎Position: (3, 0)⏎Velocity: (1, 0)⏎Data stack: [1]⏎Velocity stack: [2]⏎
"#;

#[test]
fn base_commands() {
    Merriment.leaves(COMMANDS);
    Merriment.writes(OUTPUT);
    assert_covers(&[COMMANDS, OUTPUT], &esorun_merriment::operators(), |name| {
        name.trim_start_matches("0-")
    });
}

#[test]
fn integers_cross_the_size_of_a_cell_both_ways() {
    Merriment.leaves(
        "
        297*ⁿ:1-          ==> 9223372036854775808 9223372036854775807
        0297*ⁿ-:1-        ==> -9223372036854775808 -9223372036854775809
        0297*ⁿ-01-,       ==> 9223372036854775808
        288*ⁿ:*:,         ==> 1
        0288*ⁿ-3,         ==> -6148914691236517206
        1288*ⁿ}2{~:`      ==> 1 18446744073709551616 2 1
        288*ⁿ:0~-`~`      ==> 0 1
        ",
    );
}

#[test]
fn stdlib_boxes() {
    Merriment.leaves(
        "
        73% 07-3% 703-%  ==> 1 2 -2
        12( 22( 32(      ==> 1 0 0
        12) 22) 32)      ==> 0 0 1
        12= 22= 32=      ==> 0 1 0
        123r             ==> 2 3 1
        7890g            ==> 7 8 9 9
        7892g            ==> 7 8 9 7
        78901-g          ==> 7 8 9 9
        78952s           ==> 5 8 9
        789501-s         ==> 7 8 5
        0n               ==> 0 48
        026*-n           ==> 0 50 49 45
        ",
    );
    Merriment.writes(
        r#"
        0"ih"p       ==> hi
        "x"01-"a"po  ==> ax
        ↊44*ⁿnp      ==> 10000000000000000
        0↊57*ⁿ7+-np  ==> -100000000000000000000000000000000007
        "#,
    );
}

#[test]
fn number_boxes() {
    Merriment.leaves(
        "
        5a 05-a 0a            ==> 5 5 0
        72‰ 07-2‰             ==> 3 1 -4 1
        0√ 1√ 8√ 9√ 01-√      ==> 0 1 2 3 0
        ↊58*ⁿ1-√              ==> 99999999999999999999
        00ⁿ 2↊ⁿ 03-3ⁿ         ==> 1 1024 -27
        103-ⁿ 01-03-ⁿ 203-ⁿ   ==> 1 -1 0
        0f 5f 01-f            ==> 1 120 1
        ",
    );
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
    Merriment.fails(
        r#"
        1+        ==> 1:2 this command needs 2 values on the data stack, which holds 1
        .         ==> 1:1 the data stack is empty
        {         ==> 1:1 the velocity stack is empty
        10,       ==> 1:3 division by zero
        1 0%      ==> 1:4 division by zero
        01-o      ==> 1:4 cannot write -1
        288*ⁿo    ==> 1:6 cannot write 18446744073709551616
        1P        ==> 1:2 no codebox defines the command `P`; did you mean `p`?
        ٣         ==> 1:1 no codebox defines the command
        "ab       ==> 1:4 the path leaves … string mode is still on
        288*ⁿb    ==> 1:6 the path leaves … (18446744073709551616, 0)
        ###⏎# #⏎#v#⏎#>#⏎###  ==> 4:2 no codebox defines the command `>`; the bundled module {arrows}
        ###⏎#a#⏎#v#⏎#{#⏎#@#⏎###⏎###⏎# #⏎#v#⏎#a#⏎#@#⏎### ==> 5:2 this command needs 2 values on the velocity stack
        "#,
    );
}

#[test]
fn load_errors() {
    Merriment.fails(
        "
        ####⏎# #⏎#v=#⏎#@ #⏎####      ==> 2:1 this row is 3 characters wide, but its codebox is 4; `esorun fmt`
        #####⏎#   #⏎#v==#⏎#@\t#⏎#####  ==> 4:3 this row … a tab counts as one character
        ###⏎# #⏎#=#⏎#@#⏎###          ==> 3:1 the row under a codebox's name must be
        ###⏎# #⏎#v#⏎@⏎###            ==> 4:1 a row of a codebox must start and end with `#`
        ###⏎# #⏎#v#⏎ #@#⏎###         ==> 4:1 this row of a codebox is indented
        ###⏎# #⏎#v#⏎###              ==> 2:2 the main codebox has no code rows
        ###⏎#a#⏎#v#⏎#@#⏎###          ==> 1:1 there is no main codebox; a program starts
        ###⏎# #⏎#v#⏎#@#              ==> 1:1 there is no main codebox: this one is never closed
        {stdlip}⏎###⏎# #⏎#v#⏎#@#⏎### ==> 1: … there is no module `stdlip`; did you mean `stdlib`?
        ",
    );
    Merriment.warns("###⏎# #⏎#v#⏎#@#⏎###⏎###⏎#a# ==> 6:1 this codebox is never closed");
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
    Merriment.takes_steps("1 2 ==> 4\n> ==> 11");
}
