use crate::harness::Language::{Classic, Maentwrog};
use crate::table::assert_covers;

const WORDS: &str = "
    123 -45 6x                        ==> 123 -45 6
    7 2 +  7 2 -  7 2 *               ==> 9 5 14
    -7 2 /  -7 2 mod  7 -2 mod        ==> -3 -1 1
    9223372036854775807 1 +           ==> -9223372036854775808
    -9223372036854775808 dup -1 / swap -1 mod ==> -9223372036854775808 0
    1 2 <  2 2 <  3 2 >  2 2 >        ==> 1 0 1 0
    3 4 1 @==  0 0 1 @==  0 4 1 @==   ==> 1 1 0
    1 2 swap dup 3 pop size           ==> 2 1 1 3
    : twice dup + ; 4 twice ;         ==> 8
    rem 1 2 ; 3 : f 4 rem 5 ; 6 ; f   ==> 3 4 6
    1 bye 2                           ==> 1
    *name name 5 =name name           ==> 0 5
    : word 7 ; 0 @word 2 @word        ==> 7
    : word 7 ; 3 $word 0 $word -1 $word ==> 7 7 7
    : word 1 - dup dup ; 3 dup [word  ==> 2 1 0 0
    1 2 3 4 3 $+                      ==> 10
    *p 2 alloc =p p get p 8 + 9 put p 8 + get p free ==> 0 9
    *p 2 alloc =p p 4 + -1 put p get p 8 + get       ==> -4294967296 4294967295
    -1 alloc 0 free                   ==> 0
    3 alloc dup 5 put dup free 3 alloc dup get rot rot - ==> 0 0
    rnd rnd                           ==> 697020080 820852638
";
const OUTPUT: &str = "
    -5 . 321 ..          ==> -5⏎A
    *a *bb 2 =bb vars    ==> bb               2⏎a                0⏎prelude.top      0⏎
    : f 1 ; debug 2 $f rem x ; . ==> 2 $f 1 1 rem . 1⏎
";

#[test]
fn predefined_words_and_prefixes() {
    Maentwrog.leaves(WORDS);
    Maentwrog.writes(OUTPUT);
    let words = String::from_utf8(Maentwrog.run(": a ; : b ; words").output).unwrap();
    let builtin = "+ - * / mod .. . == < > rnd put get pop swap dup size : ; alloc free words vars debug rem bye \n";
    assert!(words.starts_with("b a ") && words.ends_with(builtin), "{words}");
    assert_covers(&[WORDS, OUTPUT, "words ==>"], &esorun_maentwrog::operators(), |name| name);
}

#[test]
fn names_bind_when_they_run() {
    Maentwrog.leaves(
        "
        : f g x ; : g 1 ; *x f              ==> 1 0
        : f *y 3 =y ; f y                   ==> 3
        *v : f v ; 1 =v f : v 2 ; f 3 =v f  ==> 1 2 2
        0 @nothing 1                        ==> 1
        1 @: f 8 ; f 1 @rem 9 ;             ==> 8
        ",
    );
}

#[test]
fn prelude_words() {
    Maentwrog.leaves(
        "
        1 2 over                  ==> 1 2 1
        1 2 3 rot                 ==> 2 3 1
        1 2 nip                   ==> 2
        3 neg -3 abs 3 abs        ==> -3 3 3
        1 2 min 2 1 min 1 2 max   ==> 1 1 2
        0 not 5 not               ==> 1 0
        2 3 and 2 0 and 0 0 and   ==> 1 0 0
        2 -2 or 0 2 or 0 0 or     ==> 1 1 0
        2 2 eq 2 3 eq             ==> 1 0
        ",
    );
    Maentwrog.writes(
        "
        0 105 104 puts cr            ==> hi⏎
        0 print -10 print 907 print  ==> 0-10907
        -9223372036854775808 print   ==> -9223372036854775808
        ",
    );
}

#[test]
fn faults_that_do_not_stop_the_program() {
    Maentwrog.warns(
        "
        1 dupe               ==> 1:3 unknown word `dupe`; did you mean `dup`?
        : f pop ; f f        ==> 1:5 the stack is empty
        1 over               ==> 1:3 the stack is empty
        : f ; : f ;          ==> 1:7 the word `f` already exists
        *a *a                ==> 1:4 the variable `a` already exists
        1 =a                 ==> 1:3 the variable `a` is not declared
        1 2 ==⏎              ==> 1:5 a bare `==` compares nothing
        *a 1 @a              ==> 1:6 `a` is a variable, and a prefix needs a word
        1 @                  ==> 1:3 this prefix has no word
        2 get                ==> 1:3 the address 2 is not a multiple of 4
        2 0 put              ==> 1:5 the address 2 is not a multiple of 4
        : f : g ;            ==> 1:5 definitions cannot nest
        99999999999999999999 ==> 1:1 this number does not fit 64 bits
        ",
    );
    assert_eq!(Maentwrog.run("5 - swap").stacks[0].text, "-5 0");
}

#[test]
fn classic_mode_writes_what_the_original_does() {
    Classic.writes(
        "
        x               ==> unknown command 'x'⏎
        +               ==> stack underflow⏎stack underflow⏎
        *a *a : dup ;   ==> already exists⏎already exists⏎
        2 get           ==> must be longword boundary⏎
        1 =x 1 @x 1 .   ==> 1⏎
        debug 1 + pop . ==> 1 + stack underflow⏎pop . stack underflow⏎0⏎
        ",
    );
    Classic.leaves(
        "
        4294967297 99999999999999999999 ==> 1 -1
        : f 1 rem ; f 2 ; 3             ==> 1 3
        : f : ; f g 4 ; g               ==> 4
        ",
    );
}

#[test]
fn errors() {
    Maentwrog.fails(
        "
        1 0 /                   ==> 1:5 division by zero
        1 0 mod                 ==> 1:5 division by zero
        1 : f 2                 ==> 1:3 the definition of `f` reaches the end of the file
        :                       ==> 1:1 `:` needs a name
        rem x                   ==> 1:1 this comment reaches the end of the file
        8 get                   ==> 1:3 the address 8 is outside every live block
        1 alloc 8 + get         ==> 1:13 the address … past the end of the 1-cell block
        1 alloc 4 + 0 put       ==> 1:15 the address … past the end of the 1-cell block
        1 alloc dup free get    ==> 1:18 the address … was freed
        1 alloc dup free free   ==> 1:18 cannot free … already freed
        2 alloc 8 + free        ==> 1:13 cannot free … inside the block
        16 free                 ==> 1:4 cannot free 16: it is not the address of a live block
        9223372036854775807 alloc ==> 1:21 the memory limit
        ",
    );
}

#[test]
fn a_step_is_one_word_or_one_turn() {
    Maentwrog.takes_steps(": f 1 ; f ==> 3\n: f ; 3 $f ==> 6\n0 1 1 [; ==> 6\n: f ; 1 @f ==> 3");
}
