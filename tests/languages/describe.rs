//! The description of source. Each picture has the [`letter_of`] a role under each character.

use esorun_common::engine::{DefinedIn, Role};
use esorun_common::{Io, Outcome, Settings, Source};

use crate::harness::Language;
use crate::properties::{choices, for_all};
use crate::random_programs::Dice;

fn roles(language: Language, code: &str) -> Vec<Option<Role>> {
    let mut roles = vec![None; code.len()];
    for token in language.describe(&Source::new("test", code)).tokens {
        roles[token.range].fill(Some(token.role));
    }
    roles
}

/// `D` is taken, so a delimiter is shown as `F`, for the frame around code.
fn letter_of(role: Role) -> char {
    match role {
        Role::Comment => 'C',
        Role::Number => 'N',
        Role::Text => 'T',
        Role::Operator => 'O',
        Role::Definition => 'D',
        Role::Use => 'U',
        Role::Delimiter => 'F',
    }
}

fn picture(language: Language, code: &str) -> String {
    let roles = roles(language, code);
    let letter = |(offset, character): (usize, char)| match roles[offset] {
        Some(role) if !character.is_whitespace() => letter_of(role),
        _ => character,
    };
    code.char_indices().map(letter).collect()
}

#[track_caller]
fn assert_pictures(language: Language, pairs: &[[&str; 2]]) {
    for [code, expected] in pairs {
        assert_eq!(&picture(language, code), expected, "{code}");
    }
}

#[test]
fn maentwrog() {
    let code = ": f rem é ; 1 ; rem open";
    let pairs = [
        ["*v -7 =v v @f $dup .", "OD NN OU U OU OOOO O"],
        [code, "F D CCC C C N F CCC CCCC"],
        ["@ :", "O F"],
        ["1 bye a : b", "N OOO C C C"],
        [": f 1 : g 2 ; f", "F D N C C C C U"],
    ];
    assert_pictures(Language::Maentwrog, &pairs);
    assert_pictures(Language::Classic, &[[code, "F D OOO U F N F CCC CCCC"]]);
}

#[test]
fn mirth() {
    let pairs = [
        ["[a [1]] % [f2], 3é", "CC CCCC O TTTTO NT"],
        ["[1f+][f]: f g N", "FNUOFFDFO U T U"],
        ["[[x]:]% x ] [", "CCCCCCO T F F"],
        ["[[1]%]-%! 0[1]? [[1]%]!", "FFNFOFOOO NCCCO FCCCOFO"],
        ["f [f][g]: [][f]:", "T FUFFDFO FFFDFO"],
    ];
    assert_pictures(Language::Mirth, &pairs);
}

#[test]
fn merthese() {
    let pairs = [
        ["mhmhm\n#exit\nm\n#end", "OOCCO\nFFFFF\nC\nCCCC"],
        ["mk X\n#extend nikky\nmk nX y2e", "OC C\nFFFFFFF UUUUU\nOO ON ONO"],
        [
            "#create a\n x print hi\nz run m\n#end\nx\n#extend a\nx",
            "FFFFFFF D\n D FFFFF TT\nD FFF O\nFFFF\nC\nFFFFFFF U\nU",
        ],
        [
            "#create a\nx run kz!\nz run k\n#end\n#extend a kerm\nx\n#retract kerm",
            "FFFFFFF D\nD FFF OUC\nD FFF O\nFFFF\nFFFFFFF U UUUU\nU\nFFFFFFFF UUUU",
        ],
    ];
    assert_pictures(Language::Merthese, &pairs);
}

/// A codebox that is entered in its first column.
fn codebox(name: &str, rows: &[&str]) -> String {
    let width = rows[0].chars().count();
    let border = "#".repeat(width + 2);
    let rows: String = rows.iter().map(|row| format!("#{row}#\n")).collect();
    format!("{border}\n#{name:width$}#\n#{:=<width$}#\n{rows}{border}\n", "v")
}

/// The picture of the code rows of a main box, which stands after `before`.
fn main_picture(before: &str, rows: &[&str]) -> Vec<String> {
    let picture = picture(Language::Merriment, &format!("{before}{}", codebox("", rows)));
    let lines = picture.lines().skip(before.lines().count() + 3).take(rows.len());
    lines.map(|line| line[1..line.len() - 1].into()).collect()
}

#[test]
fn merriment_tells_code_from_the_comments_among_it() {
    let whole = format!("{{stdlib}}\nnote\n{}", codebox("X", &["@a"]));
    assert_eq!(
        picture(Language::Merriment, &whole),
        "FUUUUUUF\nCCCC\nFFFF\nFD F\nFFFF\nFOCF\nFFFF\n"
    );
    let rows = ["v no  @ ", ">\"1\"↊ |2", " 12   @ "];
    assert_eq!(main_picture("{stdlib}\n", &rows), ["U CC  O ", "UTTTN UC", " CC   O "]);
}

/// The picture of the main row `>X@1`, given these other boxes.
fn after(boxes: &[(&str, &str)]) -> String {
    let boxes: String = boxes.iter().map(|(name, row)| codebox(name, &[row])).collect();
    main_picture(&format!("{{stdlib}}\n{boxes}"), &[">X@1"]).remove(0)
}

#[test]
fn merriment_takes_every_cell_for_code_past_a_turn_that_it_cannot_foresee() {
    assert_eq!(after(&[("X", ">}1{@")]), "UUOC");
    assert_eq!(after(&[("X", ">Y@"), ("Y", ">{1+}@")]), "UUOC");
    assert_eq!(after(&[("X", ">{i+}@")]), "UUON");
    assert_eq!(after(&[("X", ">2b @")]), "UUOC");
    assert_eq!(after(&[]), "UUON");
    // These reach past their own caller, or leave something on the velocity stack.
    assert_eq!(after(&[("X", ">Y@"), ("Y", ">{{{{..i}0}}}@")]), "UUON");
    assert_eq!(after(&[("X", ">Y@"), ("Y", ">i}0}1}0}@")]), "UUON");
    assert_eq!(main_picture("{stdlib}\n", &[">ib@1"]), ["UOUON"]);
}

#[test]
fn merriment_follows_a_turn_by_a_box_of_the_users() {
    // The first sends its caller out of the box, and the second over the `@`.
    assert_eq!(after(&[("X", ">{1+}@")]), "UUCC");
    assert_eq!(after(&[("X", ">{{2*}}@")]), "UUCN");
    assert_eq!(after(&[("X", ">{{i`1+*}}@")]), "UUON");
    assert_eq!(after(&[("X", ">Y@"), ("Y", ">{{{{..2}0}}}@")]), "UUCN");
    assert_eq!(main_picture("{stdlib}\n", &[">2b17x@ a"]), ["UNUCNCO C"]);
    assert_eq!(main_picture("{stdlib}\n", &[">i3%1+b@@@@"]), ["UONUNOUOOOC"]);
}

#[test]
fn merriment_trusts_a_bundled_box_whatever_its_comments_would_call() {
    let letters = ('a'..='z').filter(|letter| !"abfginoprsv".contains(*letter));
    let boxes: String = letters.map(|letter| codebox(&letter.to_string(), &["@"])).collect();
    let picture = main_picture(&format!("{{number}}\n{boxes}"), &[">%()=rgspna‰√ⁿf@1"]);
    assert_eq!(picture, ["UUUUUUUUUUUUUUUOC"]);
}

#[test]
fn a_name_refers_to_the_definition_that_runs() {
    // `‹` stands before the name, and `›` before the name in its definition, if it has one.
    let cases = [
        (Language::Maentwrog, ": a : b ; : ›a 1 ; ‹a ."),
        (Language::Maentwrog, ": f 1 : g 2 ; ‹f g"),
        (Language::Maentwrog, ": f 1 : g 2 ; f ‹g"),
        (Language::Maentwrog, ": ›f 1 ; : f 2 ; ‹f"),
        (Language::Maentwrog, "‹f bye : f ;"),
        (Language::Maentwrog, "*›f ‹f : f ;"),
        (Language::Maentwrog, ": f ; : f *x ; ‹x"),
        (Language::Mirth, "[1][f]: [‹f][g]: [2][›f]: g"),
        (Language::Mirth, "[1][›f]: [[2][f]:][g]: ‹f"),
    ];
    for (language, marked) in cases {
        let description = language.describe(&Source::new("test", marked.replace(['‹', '›'], "")));
        let token = description.token_at(marked.replace('›', "").find('‹').unwrap()).unwrap();
        let expected = marked.replace('‹', "").find('›').map(|at| DefinedIn::Here(at..at + 1));
        assert_eq!(
            description.symbol_of(token).map(|it| it.defined_in.clone()),
            expected,
            "{marked}"
        );
    }
}

/// How many steps it looked at.
fn assert_no_comment_runs(code: &str) -> usize {
    let roles = roles(Language::Merriment, code);
    let source = Source::new("test", code);
    let mut machine =
        esorun_merriment::load(source, &Default::default(), &Settings::default()).unwrap();
    let mut io = Io::default();
    io.give(b"1 some input\n");
    io.close();
    let mut own = 0;
    for _ in 0..20_000 {
        let Some(position) = machine.position() else { break };
        let (base, source) = machine.sources().find(position);
        if !source.is_bundled() {
            let place = || machine.sources().place(position);
            assert_ne!(
                roles[position.range().start - base],
                Some(Role::Comment),
                "{}\n{code}",
                place()
            );
            own += 1;
        }
        if machine.run(&mut io, 1) != Outcome::Paused {
            break;
        }
    }
    own
}

#[test]
fn no_comment_in_a_codebox_ever_runs() {
    let looked_at = std::cell::Cell::new(0);
    for_all(200, choices(), |choices| {
        let code = Dice(&choices).program(Language::Merriment);
        looked_at.set(looked_at.get() + assert_no_comment_runs(&code));
    });
    assert!(looked_at.get() > 10_000);

    // Each command that steers, met on a slant, among cells that all return.
    for command in "><v^_|?b/\\¯¦#↻↺→←↓↑$".chars() {
        for value in ["01-", "  0", "  2"] {
            let mut rows = vec![vec!['@'; 19]; 7];
            rows[0].splice(0..7, format!(">{value}→ ↓").chars());
            rows[1][8] = ' ';
            rows[2][10] = ' ';
            rows[3][12] = command;
            let rows: Vec<String> = rows.iter().map(String::from_iter).collect();
            let rows: Vec<_> = rows.iter().map(String::as_str).collect();
            let code = format!("{{stdlib}}\n{{shmove}}\n{}", codebox("", &rows));
            assert!(assert_no_comment_runs(&code) >= 9, "{code}");
        }
    }
}
