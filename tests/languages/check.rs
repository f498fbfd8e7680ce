//! What is found without running. Findings are separated by ` & `.

use esorun_common::Source;

use crate::harness::Language::{self, Maentwrog, Merriment, Merthese, Mirth};
use crate::table::{brief, fits, rows};

fn finds(language: Language, table: &str) {
    for (code, expected) in rows(table) {
        let mut found = language.check(Source::new("test", &code));
        found.sort_by_key(|finding| finding.place.as_ref().map(|place| (place.line, place.column)));
        let found: Vec<_> = found.iter().map(brief).collect();
        let expected: Vec<_> = expected.split_terminator(" & ").collect();
        let all_fit = found.iter().zip(&expected).all(|(found, expected)| fits(found, expected));
        assert!(found.len() == expected.len() && all_fit, "{code}: {found:?}");
    }
}

#[test]
fn in_merriment() {
    finds(
        Merriment,
        r##"
        ####⏎#  #⏎#v=#⏎#@x#⏎#y #⏎####               ==>
        ###⏎# #⏎#v#⏎#"#⏎#x#⏎#"#⏎#@#⏎###             ==>
        {stdlib}⏎######⏎#    #⏎#v===#⏎#>i|x#⏎###### ==>
        ###⏎# #⏎#v#⏎#x#⏎#@#⏎###                     ==> 4:2 no codebox defines the command `x`
        {arrows}⏎####⏎#  #⏎#v=#⏎#>1#⏎####           ==> 5:3 the path leaves
        ###⏎# #⏎#v#⏎#@#⏎###⏎###⏎# #⏎#v#⏎#@#⏎###     ==> 7:2 this codebox replaces the one on line 2
        ###⏎#o#⏎#v#⏎#@#⏎###                         ==> 2:2 `o` is a base command
        {arrows}⏎####⏎#vx#⏎#v=#⏎#@ #⏎####           ==> 3:2 the codebox `vx` in test replaces the command `v`
        {arrows}⏎#####⏎#v x#⏎#v==#⏎#@  #⏎#####      ==>
        ###⏎#v#⏎#v#⏎#@#⏎###⏎{arrows}                ==> 2:2 … <arrows.merry> replaces the command `v`
        {gone}⏎###⏎#  #⏎#=#⏎#@#⏎###                 ==> 1: … no module & 3:1 this row is 4 & 4:1 the row under
        "##,
    );
}

#[test]
fn in_maentwrog() {
    finds(
        Maentwrog,
        "
        : f g x ; rem nonsense ; : g *x ; 1 1 1 @== f ==>
        : f gone 1 =y ; 1 @z  ==> 1:5 unknown word & 1:12 the variable `y` is not declared & 1:19 unknown word
        : f ; : f ; *a *a     ==> 1:9 the word `f` already exists & 1:16 the variable `a` already exists
        1 1 ==⏎               ==> 1:5 a bare `==`
        1 1 = 2               ==> 1:5 a bare `=`
        : 2dup dup dup ; 2dup ==> 1:3 the word `2dup` can never be called: its name is read as a number
        : =x ; : 2x ; 1 @2x   ==> 1:3 … an assignment
        *size 1+ -2 3.5       ==> 1:1 the variable `size` can never be read & 1:7 `1+` is read as 1 & 1:13 `3.5`
        : f 1                 ==> 1:1 the definition of `f` reaches the end
        ",
    );
}

#[test]
fn in_mirth() {
    finds(
        Mirth,
        r#"
        [it's #1], [{}]%  ==>
        1# [&]! ["][f]:f  ==> 1:2 `#` is not & 1:5 `&` is not & 1:10 `"` is not
        ] [               ==> 1:1 this `]` closes no quote & 1:3 this `[` is never closed
        "#,
    );
}

#[test]
fn in_merthese() {
    finds(
        Merthese,
        "mer #extend ==>\nm⏎#extend kerm⏎#exit ==> 2:1 this line looks like a directive & 3:1 this line",
    );
}
