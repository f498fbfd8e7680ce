use crate::harness::Language::Mirth;
use crate::table::assert_covers;

const OPERATORS: &str = r"
    0 9 a é            ==> 0 9 a é
    [a [b]1]           ==> [a [b]1]
    1$ 2> 3% \         ==> 1 1 1 2
    12(                ==> 1 2 [2 1]
    9[ab])             ==> b a
    123[201]@          ==> 2 3 1
    123[0 2]@ []@      ==> 1 3
    72+ 72- 72* 07-2/  ==> 9 5 14 -3
    65|  0~            ==> 7 -1
    a1+                ==> 98
    2$*$*$*$*$*$*      ==> 0
    3[ab]+             ==> [3 ab]
    [135]-             ==> 1 [35]
    [ab][c]* [a[bc]]|  ==> [abc] [[bc]a]
    12< 21< 11= 12=    ==> -1 0 -1 0
    [a[b]][a[b]]= [a][b]= 0[]= ==> -1 0 0
    1` []`             ==> 1 0 [] -1
    [12+]!             ==> 3
    12[3]_             ==> 1 3 2
    0[1]? 5[2]?        ==> 2
    ^^^                ==> a é -1
    7 3: 3; 4;         ==> 7 0
    [$*][q]: 3q [1][q]: q ==> 9 1
    [g][f]: [5][g]: f  ==> 5
    [2][3+]*1\!        ==> 1 5
";
const OUTPUT: &str = "
    a, [b [c]], é, ==> ab cé
    07-. 1.        ==> -71
";

#[test]
fn operators() {
    Mirth.leaves(OPERATORS);
    Mirth.writes(OUTPUT);
    assert_covers(&[OPERATORS, OUTPUT], &esorun_mirth::operators(), |name| &name[..1]);
}

#[test]
fn prelude_operators() {
    Mirth.leaves(
        r"
        1[a][b]I 0[a][b]I   ==> a b
        1[$9<][2*]W         ==> 16
        3[a]T 0[b]T 0~[b]T  ==> a a a
        [abc]0[+]R          ==> 294
        [ab][a-]M [][a-]M   ==> [0 1] []
        [abc][b=~]F         ==> [ac]
        [a[bc]]L []L        ==> 2 0
        73O 07-3O           ==> 1 -1
        GG                  ==> [aé] []
        U                   ==> 0
        ",
    );
    Mirth.writes("aN, ==> ⏎a");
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
    Mirth.fails(
        "
        1.⏎[[]    ==> 2:1 this `[` is never closed
        []]       ==> 1:3 this `]` closes no quote
        %         ==> 1:1 `%` needs a value, but the stack is empty
        1+        ==> 1:2 `+` needs 2 values, but the stack holds 1
        []1+      ==> 1:4 `+` needs an integer, but found the quote []
        1!        ==> 1:2 `!` needs a quote, but found the integer 1
        1[]*      ==> 1:4 `*` needs a quote
        [][]?     ==> 1:5 `?` needs an integer
        []-       ==> 1:3 `-` cannot take the first element of an empty quote
        10/       ==> 1:3 division by zero
        10O       ==> 1:3 division by zero
        0~;       ==> 1:3 there is no variable -1
        1 88*2*:  ==> 1:8 there is no variable 128
        [][ab]:   ==> 1:7 an operator's name must be one letter, not [ab]
        1[1]@     ==> 1:5 the index 1 is past the stack
        1[x]@     ==> 1:5 `@` takes digit characters
        0~,       ==> 1:3 cannot write -1
        1#        ==> 1:2 `#` is not an operator; Mirth has no comments
        Z1+[]+!   ==> 1:7 `[` is not an operator
        ",
    );
}

#[test]
fn a_step_is_one_element() {
    Mirth.takes_steps("[1 2]! ==> 5\n0[1]? ==> 3");
}
