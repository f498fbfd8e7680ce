//! What is found without running. Findings are separated by ` & `, and an error starts with `!`.

use esorun_toolkit::{Limits, Options, Program, Severity, Source};

use crate::codebox::{codebox, counted_loop};
use crate::table::{brief, fits, rows};

#[track_caller]
fn assert_finds(name: &str, options: &Options, code: &str, expected: &str) {
    let found = Program::new(Source::new(name, code), options).unwrap().check(&Limits::default());
    let mark = |severity| if severity == Severity::Warning { "" } else { "!" };
    let found: Vec<_> =
        found.iter().map(|it| format!("{}{}", mark(it.severity), brief(it))).collect();
    let expected: Vec<_> = expected.split_terminator(" & ").collect();
    let all_fit = found.iter().zip(&expected).all(|(found, expected)| fits(found, expected));
    assert!(found.len() == expected.len() && all_fit, "{code}: {found:?}");
}

fn finds(name: &str, choose: fn(&mut Options), table: &str) {
    let mut options = Options::default();
    choose(&mut options);
    rows(table).for_each(|(code, expected)| assert_finds(name, &options, &code, &expected));
}

#[test]
fn in_merriment() {
    finds(
        "a.merry",
        |_| {},
        r##"
        ####⏎#  #⏎#v=#⏎#@x#⏎#y #⏎####               ==>
        ###⏎# #⏎#v#⏎#"#⏎#x#⏎#"#⏎#@#⏎###             ==>
        {stdlib}⏎######⏎#    #⏎#v===#⏎#>i|x#⏎###### ==> 5:4 … (0, -1), which is an error if & 5:4 … (0, 1), which
        ###⏎# #⏎#v#⏎#x#⏎#@#⏎###                     ==> !4:2 no codebox defines the command `x`
        {arrows}⏎####⏎#  #⏎#v=#⏎#>1#⏎####           ==> !5:3 the path leaves
        ###⏎# #⏎#v#⏎#@#⏎###⏎###⏎# #⏎#v#⏎#@#⏎###     ==> 7:2 this codebox replaces the one on line 2
        ###⏎#o#⏎#v#⏎#@#⏎###                         ==> 2:2 `o` is a base command
        {arrows}⏎####⏎#vx#⏎#v=#⏎#@ #⏎####           ==> 3:2 the codebox `vx` in a.merry replaces the command `v`
        {arrows}⏎#####⏎#v x#⏎#v==#⏎#@  #⏎#####      ==>
        ###⏎#v#⏎#v#⏎#@#⏎###⏎{arrows}                ==> 2:2 … <arrows.merry> replaces the command `v`
        {gone}⏎###⏎#  #⏎#=#⏎#@#⏎###                 ==> !1: … no module & !3:1 this row is 4 & !4:1 the row under
        "##,
    );
}

#[test]
fn in_merriment_a_fault_is_an_error_only_in_a_box_that_is_sure_to_be_called() {
    let helper = ("Helper", ">{{{{..1}0}}}@");
    assert_finds_in_boxes(&[
        (&[("A", ">X@"), ("B", ">A@"), ("", ">B@")], "!5:3 no codebox defines the command `X`"),
        (&[("A", ">X@"), ("B", ">Y@"), ("", ">BA@")], "5:3 … if the run gets here & !10:3 no"),
        (
            &[("A", ">X@"), ("", "v @\n>i|@\n  A\n  @")],
            "5:3 … `X`, which is an error if the run gets",
        ),
        (&[("A", ">X@"), ("", ">@A")], ""),
        (&[("A", ">X@"), ("", ">\"A\"@")], ""),
        // `East` turns its caller through `Helper`.
        (&[helper, ("East", "H\n@"), ("Say", ">\"k\"o@"), ("", "ES@")], ""),
        // `n` no longer does what the manual says.
        (&[("? turn", ">.{{{{..1}0}}}{{..0}0}@"), ("", "1\nn@")], ""),
        // A module may get a command from its importer, and any of its boxes may go unused.
        (&[("A", ">1X@")], ""),
        (&[("A", ">1")], "5:3 the path leaves … if the run gets here"),
    ]);
}

#[test]
fn in_merriment_a_fault_on_a_branch_that_can_be_taken_is_a_warning() {
    // `|` leads to a `Q` in the south if the value is positive.
    let south = |test: &str| {
        let column = test.chars().count() + 1;
        format!("{:column$}@\n>{test}|\n{:column$}Q", "v", "")
    };
    let warning = "7: … `Q`, which is an error if the run gets here";
    let long_call = counted_loop("↊:*:*:*", "", "").join("\n");
    assert_finds_in_boxes(&[
        (
            &[("", ">iv  \n  _Q@")],
            "6:2 the path leaves … if the run & 6:5 … `Q`, which is an error if",
        ),
        (&[("", &south("i"))], warning),
        (&[("", &south("i\"q\"="))], warning),
        (&[("", &south("i\"é\"="))], warning),
        (&[("", &south("i9*1+↊:*="))], warning),
        (&[("", &south("ii+↊:*2*="))], warning),
        (&[("", &south("i0("))], warning),
        (&[("A", &south("")), ("", ">iA@")], warning),
        (&[("", &south("Li")), ("L", &long_call)], warning),
        (&[("", &south("LA0")), ("L", &long_call), ("A", ">iv\n  _@")], "21:2 the path leaves"),
        // Without input there is only one run.
        (&[("", &south("35("))], "!7:6 no codebox defines the command `Q`"),
        // A module's box can be given any character.
        (&[("A", "v\n_@")], "6:2 the path leaves … if the run gets here"),
    ]);
    for never in ["0", "53(", "i0*", "i:-", "i1+0(", "i2%2=", "i:5(~7)*", "i0(i`*", "0{."] {
        assert_finds_in_boxes(&[(&[("", &south(never))], "")]);
    }
}

#[test]
fn in_merriment_a_branch_that_cannot_be_taken_and_a_comment_are_silent() {
    assert_finds_in_boxes(&[
        (&[("", "v a note\n>i1+?@\n    @ another")], ""),
        (&[("", "v  @\n>i:|\n   _@ it is positive here")], ""),
        (&[("A", "v\n_@"), ("", ">1A@")], ""),
        (&[("A", ">?@\n @")], ""),
        // These fail on purpose, before they could leave the box.
        (&[("", "v @\n>i|\n  1\n  0\n  ,")], ""),
        (&[("", "v @\n>i|\n  0\n  1\n  -\n  o")], ""),
    ]);
}

/// The name and the rows of each codebox, which follow `{stdlib}`.
type Boxes<'a> = &'a [(&'a str, &'a str)];

#[track_caller]
fn assert_finds_in_boxes(cases: &[(Boxes<'_>, &str)]) {
    for (boxes, expected) in cases {
        let drawn = boxes
            .iter()
            .map(|(name, rows)| codebox(name, &Vec::from_iter(rows.lines().map(Into::into))));
        let code = format!("{{stdlib}}\n{}", drawn.collect::<String>());
        assert_finds("a.merry", &Options::default(), &code, expected);
    }
}

#[test]
fn in_maentwrog() {
    finds(
        "a.mw",
        |_| {},
        "
        : f g x ; rem nonsense ; : g *x ; 1 1 1 @== f ==>
        : f gone 1 =y ; 1 @z  ==> 1:5 unknown word & 1:12 the variable `y` is not declared & 1:19 unknown word
        : f ; : f ; *a *a     ==> 1:9 the word `f` already exists & 1:16 the variable `a` already exists
        1 1 ==⏎               ==> 1:5 a bare `==`
        1 1 = 2               ==> 1:5 a bare `=`
        : 2dup dup dup ; 2dup ==> 1:3 the word `2dup` can never be called: its name is read as a number
        : =x ; : 2x ; 1 @2x   ==> 1:3 … an assignment
        *size 1+ -2 3.5       ==> 1:1 the variable `size` can never be read & 1:7 `1+` is read as 1 & 1:13 `3.5`
        : f 1                 ==> !1:1 the definition of `f` reaches the end
        6 =_y                 ==> 1:3 … starts with an ASCII letter: declare `*y`, and assign with `=y`
        6 =1                  ==> 1:3 … declare `*value`
        6 =dup                ==> 1:3 … declare a variable with another name
        ",
    );
}

#[test]
fn in_maentwrog_only_what_takes_effect_counts() {
    finds(
        "a.mw",
        |_| {},
        "
        : a : b ; : a 1 ; a .            ==> 1:5 definitions cannot nest
        : f 1 : g 2 ; f g                ==> 1:7 definitions cannot nest & 1:15 unknown word `f` & 1:17 unknown word `g`
        : f ; : f *x gone ; x            ==> 1:9 the word `f` already exists & 1:21 unknown word `x`
        : a *x ; : b *x ; rnd @a         ==>
        : a *x ; : b *x ; a b            ==> 1:14 the variable `x` already exists
        1 . bye notes follow : here      ==>
        : q 1 @bye ; 2 $q notes : here   ==>
        0 @bye : here                    ==> !1:8 the definition of `here`
        rnd @bye : here                  ==> 1:10 … which is an error if the program does not end before it
        : q late ; q : late bye ; q rem  ==> 1:5 unknown word `late` & 1:29 … if the program does not end
        f bye : f ;                      ==> 1:1 unknown word `f`
        1 @rem : ; gone                  ==>
        : skip 1 @rem ; gone             ==> 1:17 unknown word `gone`
        ",
    );
}

#[test]
fn in_maentwrog_a_name_has_no_meaning_before_its_definition_is_read() {
    finds(
        "a.mw",
        |_| {},
        "
        f⏎: f 1 . ;            ==> 1:1 unknown word `f`; … before line 2 gives the name its meaning
        : g f ; g : f ;        ==> 1:5 unknown word `f`
        : g f ; : f ; g        ==>
        : g dup @f ; 0 g : f ; ==>
        rnd @f : f ;           ==> 1:5 unknown word `f`
        0 @f : f ;             ==>
        1 =x x *x              ==> 1:3 the variable `x` is not declared & 1:6 unknown word `x`
        : g *x ; x g x         ==> 1:10 unknown word `x`
        : g *x ; rnd @g x      ==>
        *f f : f ;             ==>
        ",
    );
}

#[test]
fn in_mirth() {
    finds(
        "a.mrth",
        |_| {},
        r#"
        [it's #1], [{}]%  ==>
        1# [&]! ["][f]:f  ==> !1:2 `#` is not & !1:5 `&` is not & !1:10 `"` is not
        ] [               ==> !1:1 this `]` closes no quote & !1:3 this `[` is never closed
        0[#]? 1.          ==>
        0[#]? ^[1.]?      ==>
        11-[#]?           ==>
        1[#]?             ==> !1:3 `#` is not an operator
        ^[#]?             ==> 1:3 `#` is not an operator, which is an error if this quote runs
        ^[1]? [#]_        ==> !1:8
        [#][f]: [][f]: f  ==>
        [#][f]: ^[1]?     ==>
        [#][f]: ^[f]?     ==> 1:2 … if this quote runs
        [#][f]: ^[[][f]:]? f ==> 1:2 … if this quote runs
        [#]1: 1;!         ==> !1:2
        [#]1: ^[[]1:]? 1;! ==>
        [[#]%]-%!         ==> !1:3
        "#,
    );
}

#[test]
fn in_mirth_with_the_prelude() {
    finds(
        "a.mrth",
        |options| options.dialect.prelude = true,
        "
        3[#]T             ==> !1:3 `#` is not an operator
        0[#]T             ==>
        U[#]T             ==> 1:3 … if this quote runs
        0[#][&]I          ==> !1:6 `&` is not
        [a][#]M           ==> !1:5
        [][#]M            ==>
        [#][]W            ==> !1:2
        dd*d*[]T 1[#]T    ==> !1:12
        [%%][T]: ^[1]? 3[#]T ==>
        ",
    );
}

#[test]
fn in_mirth_the_prelude_is_suggested_only_for_a_quote_that_is_left_unused() {
    finds(
        "a.mrth",
        |_| {},
        "
        3[1.]T        ==> 1:6 `T` is not defined … --prelude defines it
        [abc]L.       ==> 1:6 `L` is not defined
        05[1+]T1++    ==> 1:7 `T` is not defined
        [orld]W,,     ==>
        5[he]T,,.     ==>
        [orld]W(,     ==>
        [[orld]W]!,,  ==>
        [x]T,         ==>
        ",
    );
}

#[test]
fn a_merthese_letter_that_is_unloaded_or_shared_gets_a_note_and_is_no_finding() {
    let cases = [
        ("eeek ak", vec!["`k` does nothing", "`a` does nothing"]),
        ("h k h K", vec![]),
        ("#!esorun --extend nikky\nna k", vec![]),
        ("#!esorun --imdb\n#create x\nq run k\n#end\n#extend x kerm\nq", vec![]),
        ("#!esorun --retract merth\nm", vec!["`m` does nothing here, since the module merth"]),
        (
            "#!esorun --imdb\n#create x\n h print hooray\n#end\n#extend x\nh\n#extend kerm\nh",
            vec!["`h` is also an operator of the module merth, so each use picks one"],
        ),
        ("#!esorun --imdb\n#create x chain\nm print !\n#end\n#extend x\nm", vec![]),
        ("#!esorun --imdb\n#create x\nh print !\n#end\n#extend x\n#retract merth\nh", vec![]),
    ];
    for (code, expected) in cases {
        let program = Program::new(Source::new("a.merth", code), &Options::default()).unwrap();
        let notes = program.notes();
        assert_eq!(notes.len(), expected.len(), "{code}: {notes:?}");
        assert!(notes.iter().zip(expected).all(|(note, start)| note.message.starts_with(start)));
        assert!(program.check(&Limits::default()).is_empty(), "{code}");
    }
}

#[test]
fn in_merthese() {
    finds(
        "a.merth",
        |_| {},
        "mer #extend ==>\nm⏎#extend kerm⏎#exit ==> 2:1 this line looks like a directive & 3:1 this line",
    );
    finds(
        "a.merth",
        |options| options.dialect.imdb = true,
        "
        #extend gone⏎#exit          ==> !1:1 there is no module `gone`
        m⏎#exit⏎#extend gone⏎#extnd ==>
        ",
    );
}
